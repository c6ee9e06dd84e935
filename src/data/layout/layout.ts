import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import { commonest } from '../arrays.ts';
import { calendarWord } from '../cells/calendar-words.ts';
import { textOf } from '../cells/cell-kind.ts';
import { distinctNames } from '../find-name.ts';
import { firstRows, type Cell, type Context, type Grid } from '../grid.ts';
import { checkLimit, limits } from '../limits.ts';
import { means } from '../vocabulary.ts';
import { counted } from '../wording.ts';
import { classify, findBody, type SampleRow } from './find-table.ts';
import { findHeader, givenHeader, withDateHeading, type Header } from './header.ts';
import { assignRoles, columnKind, type Block } from './roles.ts';

/** Where the table is in a grid, and what its columns are for. */
export interface Layout {
  grid: Grid;
  names: string[];
  header: Header;
  /** The number of the first row of data. */
  firstRow: number;
  /** How many cells a row usually has. */
  usualLength: number;
  blocks: Block[];
}

const SAMPLE_ROWS = 200;
const MAX_YEARS = 1000;

const filledWidth = (cells: Cell[]): number => cells.findLastIndex((cell) => cell !== '') + 1;

function hasDatesAcross(rows: SampleRow[]): boolean {
  const dated = rows.map(({ kinds }) => kinds.filter((kind) => kind === 'date').length);
  const across = dated.findIndex((count, i) => count >= 3 && count > rows[i].kinds.length / 2);
  return across >= 0 && dated.filter(Boolean).length < dated[across] && !dated[across + 1];
}

async function transposed(grid: Grid): Promise<Grid> {
  const rows = (await firstRows(grid, limits.columns + 1)).filter(({ cells }) => filledWidth(cells) > 1);
  checkLimit('columns', rows.length);
  const length = Math.max(...rows.map(({ cells }) => cells.length));
  return {
    maxRows: length,
    scan(visit) {
      for (let i = 0; i < length; i++) {
        const line = rows.map(({ cells }) => cells[i] ?? '');
        if (!visit(line, i + 1)) return;
      }
    },
  };
}

/** The row that names the twelve months, over rows that start with a year. */
function monthsAcross(rows: SampleRow[]): { row: number; column: number } | undefined {
  for (const [i, { cells, number }] of rows.slice(0, 20).entries()) {
    if (cells.length < 13 || !/^\d{4}$/.test(textOf(rows[i + 1]?.cells[0]))) continue;
    const months = cells.map((cell) =>
      /^\p{L}{3,}\.?$/u.test(textOf(cell)) ? calendarWord(textOf(cell)) : undefined,
    );
    const column = months.indexOf(1);
    if (column > 0 && months.slice(column, column + 12).filter((month, k) => month === k + 1).length === 12)
      return { row: number, column };
  }
  return undefined;
}

/** Turns the first table of years by months into a grid with one row for each month. */
async function unrolled(grid: Grid, { row, column }: { row: number; column: number }): Promise<Grid> {
  const below = await firstRows(grid, MAX_YEARS, row + 1);
  const end = below.findIndex(({ cells }) => !/^\d{4}$/.test(textOf(cells[0])));
  const months = below
    .slice(0, end < 0 ? undefined : end)
    .flatMap(({ cells }) =>
      Array.from({ length: 12 }, (_, k): Cell[] => [`${textOf(cells[0])}-${k + 1}`, cells[column + k] ?? '']),
    );
  const lines = [['Month', 'Value'], ...months.filter(([, value]) => value !== '')];
  return { maxRows: lines.length, scan: (visit) => void lines.every((cells, i) => visit(cells, i + 1)) };
}

/** A header that does not line up with the data would put names on the wrong columns. */
function alignHeader(header: Header, body: SampleRow[], dataWidth: number, { delimiter }: Grid): Header {
  const { headings, rows } = header;
  if (delimiter === undefined || rows.length === 0) return header;
  const length = commonest(body.map(({ cells }) => cells.length)) ?? 0;
  const isShifted =
    columnKind(body, 0) === 'date'
      ? !means.date(headings[0])
      : body.every(({ cells }, i) => Number(cells[0]) === i + 1);
  // R gives its row names no heading.
  if (headings.length === dataWidth - 1 && headings[0] !== '' && isShifted)
    return { rows, headings: ['', ...headings] };
  if (headings.length >= dataWidth && (delimiter[0] !== ' ' || headings.length === length)) return header;
  if (headings.length === dataWidth - 1 && columnKind(body, 1) === 'clock')
    return { rows, headings: headings.toSpliced(1, 0, '') };
  throw new InputError(
    `Row ${rows[0].number} names ${counted(headings.length, 'column')}, but row ${body[0].number} and those ` +
      `below have ${dataWidth} cells. Put quotation marks around names and numbers that hold the separator, ` +
      `or set ${mention('delimiter')} or ${mention('headerRow')} (0 for none).`,
  );
}

/** A row of figures between the header and the first sound row is data with a fault, and is treated as such. */
function spoiltStart(above: SampleRow[], { rows }: Header, values: number[]): SampleRow | undefined {
  const lowest = Math.max(...rows.map((row) => row.number));
  const hasFigure = ({ kinds, cells }: SampleRow): boolean =>
    values.some((i) => kinds[i] === 'number' || /\d[.,]\d|^-?inf/i.test(String(cells[i])));
  return rows.length > 0 ? above.find((row) => row.number > lowest && hasFigure(row)) : undefined;
}

/** Works from the top of the file only; whatever needs every row is settled after the scan. */
export async function findLayout(grid: Grid, context: Context): Promise<Layout> {
  const given = grid.hasHeader ? 1 : context.options.headerRow;
  const rows = (await firstRows(grid, SAMPLE_ROWS, given || 1)).map(classify);
  if (given === undefined && hasDatesAcross(rows)) {
    context.notes.push('The dates run across, so rows are read as columns');
    const layout = await findLayout(await transposed(grid), context);
    delete context.guesses.headerRow;
    return layout;
  }
  const calendar = given === undefined ? monthsAcross(rows) : undefined;
  if (calendar) {
    context.notes.push(
      `Row ${calendar.row} names the months, so the years below it are read as one monthly series, and all else is left out`,
    );
    const layout = await findLayout(await unrolled(grid, calendar), context);
    delete context.guesses.headerRow;
    return layout;
  }
  if (given && (rows[0]?.number !== given || rows.length < 2)) {
    throw new InputError(
      grid.hasHeader
        ? 'The file has no rows of data.'
        : `Row ${given} is empty or has no data below it. Change ${mention('headerRow')}.`,
    );
  }
  const body = grid.hasHeader ? rows.slice(1) : findBody(given ? rows.slice(1) : rows);
  const above = rows.filter((row) => row.number < body[0].number);
  const dataWidth = commonest(body.map(({ cells }) => filledWidth(cells))) ?? 0;
  const fullWidth = Math.max(...body.map(({ cells }) => filledWidth(cells)));
  const all = Array.from({ length: fullWidth }, (_, i) => i);
  const numeric = all.filter((i) => columnKind(body, i) === 'number');
  // A first column of bare numbers may be the dates, which often have no heading.
  const named = numeric.length > 1 && numeric[0] === 0 ? numeric.slice(1) : numeric;
  const found = given
    ? givenHeader(rows[0])
    : findHeader(
        given === 0 ? [] : above,
        named.length > 0 ? named : all,
        Math.max(fullWidth, body[0].cells.length),
      );
  const header = alignHeader(withDateHeading(found, above.at(-1)), body, dataWidth, grid);

  const hasHeader = header.rows.length > 0;
  const usualLength = commonest(body.map(({ cells }) => cells.length)) ?? 0;
  const width = hasHeader
    ? Math.max(filledWidth(header.headings), dataWidth)
    : Math.min(fullWidth, Math.max(usualLength, dataWidth));
  checkLimit('cells', width * grid.maxRows);
  const names = distinctNames(
    Array.from({ length: width }, (_, i) => header.headings[i] || `Column ${i + 1}`),
  );
  const firstRow = (spoiltStart(above, header, named) ?? body[0]).number;
  if (!grid.hasHeader) {
    const numbers = header.rows.map((row) => row.number).sort((a, b) => a - b);
    if (numbers.length <= 1) context.guesses.headerRow = numbers[0] ?? 0;
    const skipped = above.filter((row) => !header.rows.includes(row) && row.number < firstRow).length;
    context.notes.push(
      (hasHeader
        ? `Column names from row ${numbers.join(' and ')}`
        : 'No header, so the columns are numbered') +
        (skipped > 0 ? `; ${counted(skipped, 'other row')} above the data skipped` : ''),
    );
  }
  const blocks = assignRoles(body, names, header.headings, context);
  return { grid, names, header, firstRow, usualLength, blocks };
}
