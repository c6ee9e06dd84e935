import type { ReactNode } from 'react';
import {
  decimalsFor,
  formatFixed,
  formatNumber,
  formatPercent,
  formatProbability,
} from '../../views/format.ts';
import type {
  BatchColumn,
  BatchFlag,
  BatchQuery,
  BatchRow,
  BatchView,
} from '../../workspace/batches/types.ts';
import { hrefTo } from '../frame/route.ts';
import { statuses } from '../runs/status.tsx';
import { DataTable, type TableColumn } from '../ui/DataTable.tsx';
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

const formats: Record<BatchColumn['format'], (value?: number) => string> = {
  count: formatFixed,
  number: formatNumber,
  percent: (value) => formatPercent(value, 1),
  probability: formatProbability,
  decimal: (value) => formatFixed(value, 1),
  rhat: (value) => formatFixed(value, 3),
};

const MAX_ALIGNED_DECIMALS = 6;

/** Figures of any size share the decimals that suit the middle one, so that they line up. */
function formatOf({ name, format }: BatchColumn, rows: BatchRow[]): (value?: number) => string {
  const sizes = rows.flatMap(({ figures }) => Math.abs(figures[name]) || []).sort((a, b) => a - b);
  if (format !== 'number' || sizes.length === 0) return formats[format];
  const decimals = decimalsFor(sizes[sizes.length >> 1], 4);
  return decimals > MAX_ALIGNED_DECIMALS ? formatNumber : (value) => formatFixed(value, decimals);
}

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

interface Props {
  view: BatchView;
  query: BatchQuery;
  onChange(changes: BatchQuery): void;
}

export function BatchTable({ view, query, onChange }: Props): ReactNode {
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
          <a className="row-title" href={hrefTo(view.kind === 'fit' ? 'runs' : 'risk', run)}>
            {series}
          </a>
        ),
    }),
    sortable('flags', { heading: 'Finding', cell: (row) => <Findings row={row} /> }),
    ...view.columns
      .filter(({ isDetail }) => !isDetail)
      .map((column) => {
        const { name, heading, help } = column;
        const format = formatOf(column, view.rows);
        return sortable(name, {
          heading,
          kind: 'figure',
          cell: ({ figures }) => <span title={help}>{format(figures[name])}</span>,
        });
      }),
  ];
  if (view.rows.length === 0) return <p className="state muted">No series matches.</p>;
  return <DataTable label="Series" columns={columns} rows={view.rows} keyOf={({ series }) => series} />;
}
