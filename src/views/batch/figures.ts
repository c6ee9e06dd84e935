import type { BatchColumn, BatchRow, BatchView } from '../../workspace/batches/types.ts';
import type { RunSummary } from '../../workspace/runs/types.ts';
import { decimalsFor, formatFixed, formatNumber, formatPercent, formatProbability } from '../format.ts';
import { exportOnly, figureColumn, type Column, type Table } from '../table.ts';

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

/** The figures that are displayed. Each column's key is what sorts by it. */
export const batchFigures = ({ columns, rows }: BatchView): Column<BatchRow>[] =>
  columns
    .filter(({ isDetail }) => !isDetail)
    .map((column) => {
      const { name: key, heading, help } = column;
      return figureColumn(heading, ({ figures }) => figures[key], formatOf(column, rows), { key, help });
    });

/** `summaries` are those of the series' runs. */
export function batchExport(
  { columns, rows }: BatchView,
  summaries: Map<string, RunSummary | undefined>,
): Table {
  return exportOnly('Batch', rows, {
    series: ({ series }) => series,
    run: ({ run }) => run,
    status: ({ status }) => status,
    flags: ({ flags }) => flags.join(' '),
    finding: ({ finding }) => finding,
    first_date: ({ series }) => summaries.get(series)?.firstDate,
    last_date: ({ series }) => summaries.get(series)?.lastDate,
    unit: ({ series }) => summaries.get(series)?.unit,
    ...Object.fromEntries(columns.map(({ name }) => [name, ({ figures }: BatchRow) => figures[name]])),
  });
}
