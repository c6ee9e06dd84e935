import { ChartLine, Dices, Merge, Play, Timer } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { datasetColumns } from '../../views/dataset/tables.ts';
import { table, tableValues } from '../../views/table.ts';
import type { DatasetSummary } from '../../workspace/datasets/types.ts';
import { useAction, useOperation } from '../api/hooks.ts';
import { hrefTo, navigate } from '../frame/route.ts';
import { Button } from '../ui/Button.tsx';
import { DataTable, RowLink, type TableColumn } from '../ui/DataTable.tsx';
import { SaveButton, screenColumns } from '../ui/TablePanel.tsx';
import { localMoment } from '../ui/dates.ts';
import { ErrorNotice } from '../ui/Notice.tsx';
import { Page } from '../ui/Page.tsx';
import { Panel } from '../ui/Panel.tsx';
import { saveCsv } from '../ui/save.ts';
import { Loaded } from '../ui/states.tsx';
import { JoinDialog } from './dataset-dialogs.tsx';
import { DropZone } from './DropZone.tsx';
import { openImported } from './imported.ts';
import { Welcome } from './Welcome.tsx';

const columns: TableColumn<DatasetSummary>[] = [
  {
    heading: 'Name',
    cell: ({ id, name }) => <RowLink href={hrefTo('data', id)} title={name} />,
  },
  ...screenColumns(datasetColumns.slice(1)),
  { heading: 'Imported', kind: 'figure', cell: (dataset) => localMoment(dataset.createdAt) },
  {
    heading: 'Actions',
    kind: 'actions',
    cell: ({ id, name }) => (
      <Button
        variant="quiet"
        icon={Play}
        aria-label={`Fit a model to ${name}`}
        onClick={() => navigate('runs', 'new', id)}
      >
        Fit
      </Button>
    ),
  },
];

function Datasets({ datasets }: { datasets: DatasetSummary[] }): ReactNode {
  const [isJoining, setJoining] = useState(false);
  const save = (): void =>
    saveCsv('Datasets', tableValues(table({ title: 'Datasets' }, datasets, datasetColumns)));
  const sample = useAction('loadSample', openImported);
  return (
    <Page
      title="Data"
      subtitle="Importing newer data under the same name makes a new version"
      actions={
        <>
          <Button icon={ChartLine} disabled={sample.isPending} onClick={() => sample.mutate({})}>
            S&amp;P 500 sample
          </Button>
          <Button icon={Dices} onClick={() => navigate('data', 'simulate')}>
            Simulate
          </Button>
          <Button icon={Timer} onClick={() => navigate('data', 'realized')}>
            Realized measures
          </Button>
          <Button icon={Merge} disabled={datasets.length < 2} onClick={() => setJoining(true)}>
            Join
          </Button>
        </>
      }
    >
      <ErrorNotice error={sample.error} />
      <Panel flush title="Datasets" actions={<SaveButton title="Datasets" onSave={save} />}>
        <DataTable label="Datasets" columns={columns} rows={datasets} keyOf={({ id }) => id} />
      </Panel>
      <DropZone />
      {isJoining && <JoinDialog datasets={datasets} onClose={() => setJoining(false)} />}
    </Page>
  );
}

export function DatasetList(): ReactNode {
  return (
    <Loaded query={useOperation('datasets', {}, { refetchOnWindowFocus: true })}>
      {(all) => (all.length === 0 ? <Welcome /> : <Datasets datasets={all.filter(({ latest }) => latest)} />)}
    </Loaded>
  );
}
