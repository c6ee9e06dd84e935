import { useMutation } from '@tanstack/react-query';
import { Dices } from 'lucide-react';
import type { ReactNode } from 'react';
import { capitalise, formatFixed } from '../../views/format.ts';
import type { DatasetSummary } from '../../workspace/datasets/types.ts';
import { upload } from '../api/client.ts';
import { useOperation } from '../api/hooks.ts';
import { hrefTo, navigate } from '../frame/route.ts';
import { Button } from '../ui/Button.tsx';
import { dateSpan } from '../../views/periods.ts';
import { DataTable, RowLink, type TableColumn } from '../ui/DataTable.tsx';
import { FileDrop } from '../ui/FileDrop.tsx';
import { ErrorNotice } from '../ui/Notice.tsx';
import { Page } from '../ui/Page.tsx';
import { Panel } from '../ui/Panel.tsx';

const columns: TableColumn<DatasetSummary>[] = [
  {
    heading: 'Name',
    cell: ({ id, name }) => <RowLink href={hrefTo('data', 'realized', 'dataset', id, name)} title={name} />,
  },
  { heading: 'Frequency', cell: (dataset) => capitalise(dataset.frequency.name) },
  { heading: 'Dates', kind: 'figure', cell: dateSpan },
  { heading: 'Rows', kind: 'figure', cell: (dataset) => formatFixed(dataset.rows) },
];

export function ChooseSource(): ReactNode {
  const listing = useOperation('datasets', {});
  const stored = listing.data?.filter(({ latest, firstDate }) => latest && firstDate) ?? [];
  const send = useMutation({
    async mutationFn(files: File[]) {
      if (files.length > 1) throw new Error('Choose one file. It may hold several assets.');
      if (files.length === 1)
        navigate('data', 'realized', 'file', (await upload(files[0])).upload, files[0].name);
    },
  });
  return (
    <Page
      title="Realized measures"
      parent={{ label: 'Data', href: hrefTo('data') }}
      subtitle="Each day’s variance from its own prices, or the number of trades in each interval"
      actions={
        <Button icon={Dices} onClick={() => navigate('data', 'realized', 'simulate')}>
          Simulate intraday prices
        </Button>
      }
    >
      <FileDrop title="Drop intraday prices or trades here" request={send} onFiles={send.mutate}>
        Daily highs and lows give the Parkinson range.
      </FileDrop>
      <ErrorNotice error={listing.error} />
      {stored.length > 0 && (
        <Panel flush title="Or measure a dataset">
          <DataTable label="Datasets" columns={columns} rows={stored} keyOf={({ id }) => id} />
        </Panel>
      )}
    </Page>
  );
}
