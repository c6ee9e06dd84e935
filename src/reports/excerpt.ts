import { formatFixed } from '../charts/format.ts';
import type { TableBlock } from './document.ts';

const MOST_ROWS = 60;
const MOST_COLUMNS = 25;

/** As much of a table as belongs on pages. Its subtitle says what is left out. */
export function excerpt(table: TableBlock): TableBlock {
  const { rows, columns, mostRows = MOST_ROWS } = table;
  const cuts = [
    rows.length > mostRows && `${mostRows} of ${formatFixed(rows.length)} rows`,
    columns.length > MOST_COLUMNS && `${MOST_COLUMNS} of ${formatFixed(columns.length)} columns`,
  ].filter(Boolean);
  if (cuts.length === 0) return table;
  return {
    ...table,
    subtitle: [table.subtitle, `The first ${cuts.join(' and ')}; the XLSX report has them all`]
      .filter(Boolean)
      .join(' · '),
    columns: columns.slice(0, MOST_COLUMNS),
    rows: rows.slice(0, mostRows).map((row) => row.slice(0, MOST_COLUMNS)),
  };
}
