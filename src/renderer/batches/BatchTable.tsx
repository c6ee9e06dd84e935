import type { ReactNode } from 'react';
import { batchFigures } from '../../views/batch/figures.ts';
import { runKinds } from '../../views/run-kinds.ts';
import type { BatchFlag, BatchQuery, BatchRow, BatchView } from '../../workspace/batches/types.ts';
import { hrefTo } from '../frame/route.ts';
import { statuses } from '../runs/status.tsx';
import { DataTable, RowLink, type TableColumn } from '../ui/DataTable.tsx';
import { Badge, type Tone } from '../ui/Notice.tsx';

export const flagBadges: Record<BatchFlag, { label: string; tone: Tone }> = {
  failed: { label: 'Failed', tone: 'bad' },
  'not-converged': { label: 'Not converged', tone: 'bad' },
  'failed-coverage': { label: 'Failed coverage', tone: 'bad' },
  caution: { label: 'Caution', tone: 'caution' },
};

const statusBadges: Record<BatchRow['status'], { label: string; tone: Tone }> = {
  ...statuses,
  waiting: { label: 'Waiting', tone: 'neutral' },
  deleted: { label: 'Run deleted', tone: 'neutral' },
};

function Findings({ row: { status, flags, finding } }: { row: BatchRow }): ReactNode {
  if (flags.length === 0)
    return <Badge tone={statusBadges[status].tone}>{finding ?? statusBadges[status].label}</Badge>;
  return (
    <div className="batch-findings">
      {flags.map((flag) => (
        <Badge key={flag} tone={flagBadges[flag].tone}>
          {flagBadges[flag].label}
        </Badge>
      ))}
      <div className="muted small">{finding}</div>
    </div>
  );
}

export interface BatchProps {
  view: BatchView;
  query: BatchQuery;
  onChange(changes: BatchQuery): void;
}

export function BatchTable({ view, query, onChange }: BatchProps): ReactNode {
  function sortable(sort: string, column: TableColumn<BatchRow>): TableColumn<BatchRow> {
    const isCurrent = sort === (query.sort ?? 'flags');
    const direction = (sort !== 'series') === Boolean(query.reverse) ? 'ascending' : 'descending';
    return {
      ...column,
      sorted: isCurrent ? direction : undefined,
      onSort: () => onChange({ sort, reverse: isCurrent && !query.reverse }),
    };
  }
  const columns = [
    sortable('series', {
      heading: 'Series',
      cell: ({ series, run }) =>
        run === undefined ? (
          series
        ) : (
          <RowLink href={hrefTo(runKinds[view.kind].home.name, run)} title={series} />
        ),
    }),
    sortable('flags', { heading: 'Finding', cell: (row) => <Findings row={row} /> }),
    ...batchFigures(view).map(({ key, heading, help, cell }) =>
      sortable(key, { heading, kind: 'figure', cell: (row) => <span title={help}>{cell(row).text}</span> }),
    ),
  ];
  if (view.rows.length === 0) return <p className="state muted">No series matches.</p>;
  return <DataTable label="Series" columns={columns} rows={view.rows} keyOf={({ series }) => series} />;
}
