import { withFlags } from '../engine/mention.ts';

export type CsvCell = string | number | null | undefined;

function cellText(cell: CsvCell): string {
  if (typeof cell !== 'string') return Number.isFinite(cell) ? String(cell) : '';
  const spelled = withFlags(cell);
  // A spreadsheet would run such text as a formula. Numbers never come this way, so they stay numbers.
  const text = /^(\s*[=+\-@]|[\t\r])/.test(spelled) ? `'${spelled}` : spelled;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Numbers in full precision, missing values empty, and text that stays text in a spreadsheet. */
export const csvLine = (cells: CsvCell[]): string => cells.map(cellText).join(',');

export function csvText(rows: CsvCell[][]): string {
  return rows.map((row) => `${csvLine(row)}\n`).join('');
}

/** A heading for people as a column for programs: "Monte Carlo error" is monte_carlo_error, and essBulk is ess_bulk. */
export const columnName = (heading: string): string =>
  (heading.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? []).join('_').toLowerCase();
