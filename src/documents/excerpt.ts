import { formatFixed } from '../views/format.ts';
import { displayed, type DisplayedTable, type Table } from '../views/table.ts';

const MAX_ROWS = 60;
const MAX_COLUMNS = 25;

/** As much of a table as belongs on pages. Its subtitle says what is left out. */
export function excerpt(source: Table): DisplayedTable {
  const table = displayed(source);
  const { rows, columns, maxRows = MAX_ROWS } = table;
  const cuts = [
    rows.length > maxRows && `${maxRows} of ${formatFixed(rows.length)} rows`,
    columns.length > MAX_COLUMNS && `${MAX_COLUMNS} of ${formatFixed(columns.length)} columns`,
  ].filter(Boolean);
  if (cuts.length === 0) return table;
  return {
    ...table,
    subtitle: [table.subtitle, `The first ${cuts.join(' and ')}; the XLSX report has them all`]
      .filter(Boolean)
      .join(' · '),
    columns: columns.slice(0, MAX_COLUMNS),
    rows: rows.slice(0, maxRows).map((row) => row.slice(0, MAX_COLUMNS)),
  };
}
