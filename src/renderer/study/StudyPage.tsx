import { Copy, CircleStop } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { formatCount } from '../../views/format.ts';
import {
  describeDesign,
  MAX_STUDY_CHARTS,
  studyCharts,
  studyTables,
  studyVerdict,
} from '../../views/study/sections.ts';
import type { StudyTable, StudyView } from '../../workspace/study/types.ts';
import { useAction, useOperation } from '../api/hooks.ts';
import { ChartPanel } from '../charts/ChartPanel.tsx';
import { TablePanel } from '../ui/TablePanel.tsx';
import { hrefTo, navigate } from '../frame/route.ts';
import { RunProgressBar } from '../runs/status.tsx';
import { Button } from '../ui/Button.tsx';
import { CommandLine } from '../ui/CommandLine.tsx';
import { Menu } from '../ui/Menu.tsx';
import { ErrorNotice, Notice } from '../ui/Notice.tsx';
import { Page } from '../ui/Page.tsx';
import { Panel, Sentences } from '../ui/Panel.tsx';
import { saveDownload } from '../ui/save.ts';
import { Loaded } from '../ui/states.tsx';

export const POLL_MILLISECONDS = 1000;

const downloads: [StudyTable | 'json', string][] = [
  ['summary', 'Summary as CSV'],
  ['estimates', 'Every estimate as CSV'],
  ['json', 'Design and summary as JSON'],
];

function Results({ view }: { view: StudyView }): ReactNode {
  const charts = useMemo(() => studyCharts(view), [view]);
  const { level, headline, sentences } = studyVerdict(view);
  return (
    <>
      {view.status !== 'running' && (
        <Notice tone={level} title={headline}>
          {sentences.length > 0 && <Sentences items={sentences} />}
        </Notice>
      )}
      {studyTables(view).map((table) => (
        <TablePanel key={table.name} table={table} />
      ))}
      <div className="columns">
        {charts.map((chart) => (
          <ChartPanel key={chart.title} chart={chart} />
        ))}
      </div>
      {view.design.estimated.length > MAX_STUDY_CHARTS && (
        <p className="muted">The charts are of the first {MAX_STUDY_CHARTS} parameters.</p>
      )}
    </>
  );
}

function StudyDetail({ view }: { view: StudyView }): ReactNode {
  const { study, status, design, replications } = view;
  const cancel = useAction('cancelStudy');
  const save = useAction('exportStudy', saveDownload);
  const soFar =
    replications === 0
      ? 'No replication has ended.'
      : `The figures are those of the first ${formatCount(replications, 'replication')}.`;
  return (
    <Page
      title={design.title}
      parent={{ label: 'Studies', href: hrefTo('studies') }}
      subtitle={`${describeDesign(design)} · Kept until Volscope closes`}
      actions={
        <>
          {status === 'running' && (
            <Button icon={CircleStop} disabled={cancel.isPending} onClick={() => cancel.mutate({ study })}>
              Cancel
            </Button>
          )}
          <Button icon={Copy} onClick={() => navigate('studies', 'like', study)}>
            Change and repeat
          </Button>
          <Menu
            items={downloads.map(([table, label]) => ({
              label,
              action: () => save.mutate({ study, table }),
            }))}
          >
            Save
          </Menu>
        </>
      }
    >
      <ErrorNotice error={cancel.error ?? save.error} />
      {status === 'running' && (
        <Panel title="Under way" subtitle={soFar}>
          <RunProgressBar run={view} />
        </Panel>
      )}
      {status === 'cancelled' && (
        <Notice tone="neutral" title="Cancelled">
          {soFar}
        </Notice>
      )}
      {status === 'failed' && <Notice tone="bad" title="Stopped">{`${view.error} ${soFar}`}</Notice>}
      {replications > 0 && <Results view={view} />}
      <CommandLine command={view.commandLine} />
    </Page>
  );
}

export function StudyPage({ study }: { study: string }): ReactNode {
  const query = useOperation(
    'study',
    { study },
    {
      refetchInterval: ({ state }) => !state.error && state.data?.status === 'running' && POLL_MILLISECONDS,
    },
  );
  return <Loaded query={query}>{(view) => <StudyDetail view={view} />}</Loaded>;
}
