import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import { commonest } from '../arrays.ts';
import { kindOf, textOf, type CellKind } from '../cells/cell-kind.ts';
import type { Row } from '../grid.ts';
import { quoted } from '../wording.ts';

/** A row from the top of the file, with what each of its cells looks like. */
export interface SampleRow extends Row {
  kinds: CellKind[];
}

/** A run of this many rows is the table, and not a few figures in its preamble. */
const LONG_RUN = 8;

export const classify = (row: Row): SampleRow => ({ ...row, kinds: row.cells.map((cell) => kindOf(cell)) });

const has = (row: SampleRow, kind: CellKind): boolean => row.kinds.includes(kind);

/** The leftmost column that has nearly the most cells of a kind, and how many it has. */
function fullestColumn(rows: SampleRow[], kind: CellKind): { column: number; count: number } {
  const counts: number[] = [];
  for (const { kinds } of rows)
    kinds.forEach((each, i) => (counts[i] = (counts[i] ?? 0) + Number(each === kind)));
  const column = counts.findIndex((count) => count >= 0.6 * Math.max(...counts));
  return { column, count: counts[column] ?? 0 };
}

function firstLongRun(flags: boolean[]): { start: number; end: number } {
  const runs: { start: number; end: number }[] = [];
  flags.forEach((flag, i) => {
    if (flag && flags[i - 1]) runs[runs.length - 1].end++;
    else if (flag) runs.push({ start: i, end: i + 1 });
  });
  const enough = Math.min(LONG_RUN, Math.max(...runs.map(({ start, end }) => end - start)));
  const run = runs.find(({ start, end }) => end - start >= enough);
  if (run) return run;
  throw new InputError(
    `No rows look like a table of numbers. Check the file, and its ${mention('delimiter')} or ${mention('sheet')}.`,
  );
}

const isHeadings = (row: SampleRow): boolean =>
  !has(row, 'number') && !has(row, 'date') && row.kinds.filter((kind) => kind === 'text').length >= 2;

function datedStart(rows: SampleRow[], column: number, run: number): number {
  // Rows of data above a stray line belong to the table too, up to its headings.
  let start = run;
  for (let i = run - 1; i >= 0 && !isHeadings(rows[i]); i--) {
    const hasBrokenDate = rows[i].kinds[column] === 'text' && /^\d.*\d$/.test(textOf(rows[i].cells[column]));
    if ((rows[i].kinds[column] === 'date' || hasBrokenDate) && has(rows[i], 'number')) start = i;
  }
  // A short first table with its own headings is still the first table.
  const earlier = rows.findIndex(
    (row, i) => i > 0 && row.kinds[column] === 'date' && has(row, 'number') && isHeadings(rows[i - 1]),
  );
  const repeatsHeadings =
    earlier > 0 && start > earlier && rows[earlier - 1].cells.join() === rows[start - 1].cells.join();
  return repeatsHeadings ? earlier : start;
}

/** The rows from the first one of data, to the end of the first long run. */
export function findBody(rows: SampleRow[]): SampleRow[] {
  const numeric = rows.filter((row) => has(row, 'number'));
  const dates = fullestColumn(rows, 'date');
  if (dates.count > 0 && dates.count >= Math.min(numeric.length / 2, LONG_RUN)) {
    const isDated = ({ kinds, cells }: SampleRow): boolean =>
      kinds[dates.column] === 'date' || (cells.length > 1 && kinds[dates.column] === 'number');
    const { start, end } = firstLongRun(rows.map(isDated));
    // pandas numbers the columns of a frame that has no names.
    const first =
      datedStart(rows, dates.column, start) + Number(isNumberedHeader(rows[start], rows[start + 1]));
    return rows.slice(first, end);
  }
  if (numeric.length === 0) {
    const last = rows.at(-1);
    throw new InputError(
      last
        ? `No numbers were found: row ${last.number} reads ${quoted(last.cells.map(textOf).join(' '))}. ` +
            `Check that the file has rows of data, and its ${mention('delimiter')} or ${mention('sheet')}.`
        : 'The file is empty. Choose one with rows of data.',
    );
  }
  const { column } = fullestColumn(numeric, 'number');
  const wordsOf = ({ kinds }: SampleRow): string =>
    kinds.flatMap((kind, i) => (kind === 'text' ? [i] : [])).join();
  const usualWords = commonest(numeric.map(wordsOf));
  const isData = (row: SampleRow): boolean =>
    (row.kinds[column] === 'number' && (wordsOf(row) === usualWords || row.kinds[0] === 'number')) ||
    (row.kinds[column] === 'missing' && wordsOf(row) === usualWords && !has(row, 'date'));
  const { start, end } = firstLongRun(rows.map(isData));
  const first = rows.findIndex(
    (row, i) =>
      i === start || (isData(row) && has(row, 'number') && row.cells.length === rows[start].cells.length),
  );
  return rows.slice(first + Number(isNumberedHeader(rows[first], rows[first + 1])), end);
}

/** `0,1,2` or `,0,1` above rows that look nothing like it. */
function isNumberedHeader({ cells }: SampleRow, next: SampleRow | undefined): boolean {
  const labels = cells.map(textOf).slice(cells[0] === '' ? 1 : 0);
  const isFraction = next?.cells.some((cell) => /[^\d]/.test(textOf(cell))) ?? false;
  return isFraction && cells.length > 1 && labels.every((label, i) => label === String(i));
}
