import type { UseQueryResult } from '@tanstack/react-query';
import { Plus, ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatDuration, formatFixed } from '../../views/format.ts';
import { runKindNames } from '../../views/run-kinds.ts';
import type { BatchSummary } from '../../workspace/batches/types.ts';
import { useOperation } from '../api/hooks.ts';
import { hrefTo, navigate, type ScreenProps } from '../frame/route.ts';
import { RunState } from '../runs/status.tsx';
import { Button } from '../ui/Button.tsx';
import { DataTable, RowLink, TwoLines, type TableColumn } from '../ui/DataTable.tsx';
import { localMoment } from '../ui/dates.ts';
import { Page } from '../ui/Page.tsx';
import { FoldedPanel } from '../ui/Panel.tsx';
import { Empty, Loaded } from '../ui/states.tsx';
import { CancelOrResumeBatch, DeleteBatch, DeletedBatchActions } from './actions.tsx';
import { BatchPage, POLL_MILLISECONDS } from './BatchPage.tsx';
import { NewBatch } from './NewBatch.tsx';

const isRunning = ({ status }: BatchSummary): boolean => status === 'running';

/** Also polls when idle, because the command line may add batches to the same workspace. */
function useBatches(): UseQueryResult<BatchSummary[]> {
  return useOperation(
    'batches',
    {},
    { refetchInterval: ({ state }) => (state.data?.some(isRunning) ? POLL_MILLISECONDS : 5000) },
  );
}

export function ActiveBatchCount(): ReactNode {
  const count = useBatches().data?.filter(isRunning).length;
  return count ? (
    <span className="badge info">
      {count}
      <span className="visually-hidden"> active</span>
    </span>
  ) : null;
}

const described: TableColumn<BatchSummary>[] = [
  {
    heading: 'Batch',
    cell: ({ batch, title, method, testFrom, restorableUntil }) => (
      <TwoLines below={`${testFrom ? `Backtest from ${testFrom}` : 'Fit'} · ${method} · batch ${batch}`}>
        <RowLink href={restorableUntil ? undefined : hrefTo('batches', batch)} title={title} />
      </TwoLines>
    ),
  },
  { heading: 'Data', cell: ({ dataset }) => dataset },
  { heading: 'Series', kind: 'figure', cell: ({ counts }) => formatFixed(counts.series) },
  { heading: 'Failed', kind: 'figure', cell: ({ counts }) => formatFixed(counts.failed) },
];

const keptColumns: TableColumn<BatchSummary>[] = [
  ...described,
  { heading: 'Status', cell: (batch) => <RunState run={batch} /> },
  { heading: 'Took', kind: 'figure', cell: ({ seconds }) => formatDuration(seconds) },
  { heading: 'Started', kind: 'figure', cell: ({ createdAt }) => localMoment(createdAt) },
  {
    heading: 'Actions',
    kind: 'actions',
    cell: (batch) => (
      <>
        {batch.status !== 'done' && <CancelOrResumeBatch batch={batch} variant="quiet" />}
        <DeleteBatch batch={batch} variant="quiet" />
      </>
    ),
  },
];

const deletedColumns: TableColumn<BatchSummary>[] = [
  ...described,
  { heading: 'Restorable until', kind: 'figure', cell: (batch) => localMoment(batch.restorableUntil ?? '') },
  { heading: 'Actions', kind: 'actions', cell: (batch) => <DeletedBatchActions batch={batch} /> },
];

function BatchLists({ batches }: { batches: BatchSummary[] }): ReactNode {
  const kept = batches.filter(({ restorableUntil }) => !restorableUntil);
  const deleted = batches.filter(({ restorableUntil }) => restorableUntil);
  return (
    <>
      {kept.length === 0 ? (
        <Empty title="No batches yet">
          Import a file with a column for each series, and fit or backtest them all at once.
          <br />
          One table then shows which did not converge, and whose VaR failed.
        </Empty>
      ) : (
        <div className="panel">
          <DataTable tall label="Batches" columns={keptColumns} rows={kept} keyOf={({ batch }) => batch} />
        </div>
      )}
      {deleted.length > 0 && (
        <FoldedPanel title={`Deleted (${deleted.length})`}>
          <DataTable
            label="Deleted batches"
            columns={deletedColumns}
            rows={deleted}
            keyOf={({ batch }) => batch}
          />
        </FoldedPanel>
      )}
    </>
  );
}

function BatchList(): ReactNode {
  return (
    <Page
      title="Batches"
      subtitle="The same fit or backtest for each of many series, in one table"
      actions={
        <>
          <Button icon={ShieldCheck} onClick={() => navigate('batches', 'backtest')}>
            Backtest each series
          </Button>
          <Button variant="primary" icon={Plus} onClick={() => navigate('batches', 'fit')}>
            Fit each series
          </Button>
        </>
      }
    >
      <Loaded query={useBatches()}>{(batches) => <BatchLists batches={batches} />}</Loaded>
    </Page>
  );
}

export function BatchesScreen({ path: [page] }: ScreenProps): ReactNode {
  if (page === undefined) return <BatchList />;
  const kind = runKindNames.find((name) => name === page);
  return kind ? <NewBatch kind={kind} /> : <BatchPage batch={page} />;
}
