import type { ReactNode } from 'react';
import { describeDesign } from '../../views/study/sections.ts';
import type { StudyRequest } from '../../engine/study/design.ts';
import type { StudyState } from '../../workspace/study/types.ts';
import { useOperation } from '../api/hooks.ts';
import { hrefTo, type ScreenProps } from '../frame/route.ts';
import { RunState } from '../runs/status.tsx';
import { DataTable, RowLink, type TableColumn } from '../ui/DataTable.tsx';
import { Page } from '../ui/Page.tsx';
import { Panel } from '../ui/Panel.tsx';
import { Loaded } from '../ui/states.tsx';
import { StudyForm } from './StudyForm.tsx';
import { POLL_MILLISECONDS, StudyPage } from './StudyPage.tsx';

const columns: TableColumn<StudyState>[] = [
  {
    heading: 'Model',
    cell: ({ study, design }) => <RowLink href={hrefTo('studies', study)} title={design.title} />,
  },
  { heading: 'Methods', cell: ({ design }) => design.methods.map(({ method }) => method).join(', ') },
  { heading: 'Design', cell: ({ design }) => describeDesign(design) },
  { heading: 'Status', cell: (study) => <RunState run={study} /> },
];

function NewStudy({ like }: { like?: StudyRequest }): ReactNode {
  const { data: studies = [] } = useOperation(
    'studies',
    {},
    {
      refetchInterval: ({ state }) =>
        state.data?.some(({ status }) => status === 'running') === true && POLL_MILLISECONDS,
    },
  );
  return (
    <Page
      title="Studies"
      subtitle="Simulate many samples, and see how well each method recovers the true parameters"
    >
      <Loaded query={useOperation('models', {})}>
        {(models) => <StudyForm models={models} like={like} />}
      </Loaded>
      {studies.length > 0 && (
        <Panel flush title="Earlier studies" subtitle="Kept until Volscope closes">
          <DataTable label="Earlier studies" columns={columns} rows={studies} keyOf={({ study }) => study} />
        </Panel>
      )}
    </Page>
  );
}

function StudyLike({ study }: { study: string }): ReactNode {
  return (
    <Loaded query={useOperation('study', { study })}>{({ request }) => <NewStudy like={request} />}</Loaded>
  );
}

export function StudyScreen({ path: [page, study] }: ScreenProps): ReactNode {
  if (page === undefined) return <NewStudy />;
  return page === 'like' ? <StudyLike key={study} study={study} /> : <StudyPage study={page} />;
}
