import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import { commonest, typical } from '../arrays.ts';
import { textOf, type CellKind } from '../cells/cell-kind.ts';
import { Form, parseDate } from '../cells/date-cell.ts';
import { findScheme } from '../cells/numeric-dates.ts';
import { findNameOrNumber } from '../find-name.ts';
import type { Context } from '../grid.ts';
import { headingRank } from '../kinds.ts';
import { means, plainWords } from '../vocabulary.ts';
import { listed, quoted } from '../wording.ts';
import type { SampleRow } from './find-table.ts';

/** Where a row's date is, by column. */
export interface DateSource {
  /** The date, or its year where `month` is given. */
  column: number;
  month?: number;
  /** 3 where the month column counts quarters. */
  monthsPerStep?: number;
  day?: number;
  clock?: number;
  /** What a bare number in the clock column is multiplied by to give HHMMSS. */
  clockScale?: number;
}

/** Columns that share their dates. Tables side by side make several. */
export interface Block {
  date?: DateSource;
  values: number[];
  labels: number[];
}

/** One column, as far as the top of the file shows it. */
interface Profile {
  index: number;
  name: string;
  heading: string;
  kind: CellKind;
  /** The cells that are bare numbers. */
  numbers: Float64Array;
  example: SampleRow;
}

export function columnKind(body: SampleRow[], column: number): CellKind {
  return (
    commonest(body.map(({ kinds }) => kinds[column] ?? 'missing').filter((kind) => kind !== 'missing')) ??
    'missing'
  );
}

/** `EUR1` and `JPY100` in one column are the names of series, though each could be an amount. */
function holdsCurrencyKeys(body: SampleRow[], index: number): boolean {
  const codes = body.map(({ cells }) => /^([A-Z]{3})10*$/.exec(textOf(cells[index]))?.[1]);
  return codes.every(Boolean) && new Set(codes).size > 1;
}

function profile(body: SampleRow[], index: number, name: string, heading = ''): Profile {
  const kind = holdsCurrencyKeys(body, index) ? 'text' : columnKind(body, index);
  const rows = body.filter(({ kinds }) => kinds[index] === kind);
  const dates = kind === 'number' ? rows.slice(0, 60).map(({ cells }) => parseDate(cells[index])) : [];
  const numbers = Float64Array.from(dates, (date) => (date?.form === Form.number ? date.code : NaN));
  return { index, name, heading, kind, numbers, example: rows[0] ?? body[0] };
}

const stepsOf = ({ numbers }: Profile): Float64Array =>
  numbers.subarray(1).map((value, i) => value - numbers[i]);

const isNamedDate = ({ heading }: Profile): boolean =>
  means.date(heading) &&
  !means.returns(heading) &&
  !means.level(heading) &&
  !/\d ?-?(day|week|month|year)/i.test(heading) &&
  (headingRank(heading) === 0 || /(date|time)$/i.test(heading));

/** 1, 2, 3 down the rows, as R and pandas write. */
function isCounter(column: Profile): boolean {
  const { numbers, heading, index } = column;
  if (/^(__index_level_\d+__|unnamed: 0(\.\d+)?|level_0)$/i.test(heading)) return true;
  const isIndexName =
    heading === '' ? index === 0 : isNamedDate(column) || /^(t|n|no|nr|obs|row|index|#)\.?$/i.test(heading);
  const steps = stepsOf(column);
  if (steps.length < 2 || !numbers.every(Number.isInteger)) return false;
  if (steps.every((step) => step === 1))
    return isIndexName || (index === 0 && headingRank(heading) === 0 && numbers[0] <= 1);
  return isIndexName && heading !== '' && steps.every((step) => step > 0);
}

/** DDMMYYYY or MMDDYYYY in every row, which no price or volume keeps up. */
const endsInYear = (value: number): boolean =>
  value > 1e6 &&
  value < 32e6 &&
  Math.floor(value / 1e4) % 100 <= 31 &&
  Math.abs((value % 1e4) - 2000) < 100 &&
  Number.isInteger(value);

function holdsNumericDates(column: Profile): boolean {
  const { numbers, heading, index } = column;
  if (numbers.length === 0 || numbers.includes(NaN)) return false;
  const scheme = findScheme(numbers);
  if (isNamedDate(column))
    return (
      scheme !== undefined || (/^\d{5,8}$/.test(textOf(column.example.cells[index])) && !means.clock(heading))
    );
  if (heading === '' && new Set(numbers).size >= 5 && numbers.every(endsInYear)) return true;
  if (!scheme || headingRank(heading) !== 0 || means.identifier(heading) || numbers.length < 3) return false;
  // Without a heading to say so, they must also advance like dates, which prices and volumes never do.
  const steps = stepsOf(column).filter((step) => step !== 0);
  const forward = steps.filter((step) => step > 0).length / steps.length;
  if (scheme.label.startsWith('YYYYMMDD')) return steps.length > 0;
  if ((index > 1 && !(scheme.isEpoch && heading === 't')) || !(forward > 0.95 || forward < 0.05))
    return false;
  const usual = typical(steps.length, (i) => Math.abs(steps[i]));
  const isSteady =
    steps.filter((step) => Math.abs(Math.abs(step) - usual) < 0.11 * usual).length > steps.length / 2;
  return scheme.isEpoch
    ? isSteady || steps.length > 20
    : isSteady && (usual <= 1 || (scheme.isSerial === true && usual < 370 && steps.length > 5));
}

function dateSource(date: Profile, columns: Profile[]): DateSource {
  const others = columns.filter((column) => column !== date);
  const isShort = (column: Profile): boolean => !plainWords(column.heading).includes(' ');
  const part = (test: (name: string) => boolean): number | undefined =>
    others.find((column) => isShort(column) && test(column.heading) && column.kind !== 'date')?.index;
  const isYear = date.kind === 'number' && date.numbers[0] < 3000;
  const coded = (pattern: RegExp): number | undefined =>
    others.find(({ example, index }) => pattern.test(textOf(example.cells[index])))?.index;
  const ownMonth = isYear ? (part(means.month) ?? coded(/^M\d\d$/)) : undefined;
  const quarter = isYear && ownMonth === undefined ? (part(means.quarter) ?? coded(/^Q0?[1-4]$/)) : undefined;
  const month = ownMonth ?? quarter;
  const clock =
    others.find(({ kind }) => kind === 'clock') ??
    others.find(
      (column) =>
        means.clock(column.heading) &&
        isShort(column) &&
        column.kind === 'number' &&
        column.numbers.every((value) => value < 240_001),
    );
  const largest = Math.max(...(clock?.numbers ?? []));
  return {
    column: date.index,
    month,
    monthsPerStep: quarter === undefined ? 1 : 3,
    day: month === undefined ? undefined : part(means.day),
    clock: clock?.index,
    clockScale:
      /hour|heure/i.test(clock?.heading ?? '') && largest <= 24
        ? 1e4
        : largest <= 2400 && !/^\d{6}$/.test(textOf(clock?.example.cells[clock.index]))
          ? 100
          : 1,
  };
}

/** Reading such a file as undated would lose its order and its frequency. */
function refuseUnreadDates(columns: Profile[]): void {
  const cellOf = ({ example, index }: Profile): string => textOf(example.cells[index]);
  const suspect = columns.find(
    (column) =>
      column.kind === 'text' &&
      (isNamedDate(column) || (column.index === 0 && /\d\D+\d+\D+\d/.test(cellOf(column)))),
  );
  if (!suspect) return;
  throw new InputError(
    `Row ${suspect.example.number}, column ${quoted(suspect.name)}: ${quoted(cellOf(suspect))} is not a date ` +
      `in a known spelling. Write dates as 2020-03-31, or read the rows in their order with ${mention('dateColumn')} none.`,
  );
}

/** The date columns that each start a table of their own: set off by an empty column, or headed alike. */
function blockStarts(first: Profile, dates: Profile[], columns: Profile[]): Profile[] {
  const stem = ({ heading }: Profile): string => plainWords(heading).replace(/[\d ]/g, '');
  const repeats =
    dates.length > 1 &&
    dates.every(
      ({ index, kind }, i) =>
        kind === 'date' && index === first.index + (i * (columns.length - first.index)) / dates.length,
    );
  return dates.filter((date) => {
    if (date.index <= first.index + 1 || date.index === columns.length - 1) return date === first;
    const before = columns[date.index - 1];
    const isAlike = stem(date) === stem(first) && (date.kind === 'date' || date.heading !== '');
    return repeats || isAlike || (before.kind === 'missing' && before.heading === '');
  });
}

function chooseDates(
  dates: Profile[],
  columns: Profile[],
  body: SampleRow[],
  option: string | undefined,
): Profile[] {
  if (option === 'none') return [];
  const isConstant = ({ index, example }: Profile): boolean =>
    body.every(({ cells }) => textOf(cells[index]) === textOf(example.cells[index]));
  const merit = (date: Profile): number =>
    (means.otherDate(date.heading) ? -1.5 : 0) +
    (isConstant(date) ? -0.6 : 0) +
    (date.kind === 'date' ? 2.5 : means.year(date.heading) ? 0 : 2) +
    Number(/^(trade ?)?date$|^datetime$|^timestamp$/i.test(date.heading));
  const best = dates.toSorted((a, b) => merit(b) - merit(a))[0];
  const names = columns.map(({ name }) => name);
  const first = option === undefined ? best : columns[findNameOrNumber(names, option)];
  if (!first) refuseUnreadDates(columns);
  return !first ? [] : first === best ? blockStarts(first, dates, columns) : [first];
}

const isWhole = ({ kind, numbers }: Profile): boolean => kind === 'number' && numbers.every(Number.isInteger);

/** A security's number. A whole number under "Stock" or "Asset" is more likely its price. */
const isIdentifier = (column: Profile): boolean =>
  isWhole(column) &&
  means.identifier(column.heading) &&
  headingRank(column.heading) === 0 &&
  !/stock|asset|security/i.test(column.heading);

/** A further date or time, or a helper column such as the month's number. */
const isCalendar = (column: Profile, dates: Profile[]): boolean =>
  column.kind === 'clock' ||
  column.kind === 'date' ||
  dates.includes(column) ||
  (isWhole(column) && isNamedDate(column) && !plainWords(column.heading).includes(' '));

/** A frame's index stays without a heading, however the rows were filtered or sorted. */
const isSavedIndex = (column: Profile, date: Profile | undefined): boolean =>
  column.index === 0 && column.heading === '' && Boolean(date?.heading) && isWhole(column);

/** Says what each column is for. */
export function assignRoles(
  body: SampleRow[],
  names: string[],
  headings: string[],
  context: Context,
): Block[] {
  const { options, notes, guesses } = context;
  const columns = names.map((name, index) => profile(body, index, name, headings[index]));
  const dates = columns.filter(
    (column) => column.kind === 'date' || (names.length > 1 && holdsNumericDates(column)),
  );
  const starts = chooseDates(dates, columns, body, options.dateColumn);
  guesses.dateColumn = starts[0]?.name ?? 'none';
  if (starts.length === 0) notes.push('No dates: the rows are taken to be in order, oldest first');
  if (starts.length > 1)
    notes.push(`${starts.length} tables side by side, each with its own dates, lined up by date`);
  const series = options.seriesColumn;
  const ticker =
    series === undefined || series === 'none' ? undefined : columns[findNameOrNumber(names, series)];

  const leftOut: string[] = [];
  const blocks = (starts.length > 0 ? starts : [undefined]).map((start, i): Block => {
    const own = columns.slice(i === 0 ? 0 : start?.index, starts[i + 1]?.index);
    const date = start && dateSource(start, own);
    const used = date ? [date.column, date.month, date.day, date.clock] : [];
    if (date && i === 0)
      notes.push(
        `Dates from ${listed(own.filter(({ index }) => used.includes(index)).map(({ name }) => name))}`,
      );
    const block: Block = { date, values: [], labels: [] };
    for (const column of own.filter(({ index }) => !used.includes(index))) {
      if (column === ticker || column.kind === 'text') block.labels.push(column.index);
      else if (column.name === options.mainColumn) block.values.push(column.index);
      else if (isIdentifier(column)) block.labels.push(column.index);
      else if (
        isCalendar(column, start ? dates : []) ||
        isSavedIndex(column, start) ||
        (names.length > 1 && isCounter(column))
      )
        leftOut.push(column.name);
      else block.values.push(column.index);
    }
    return block;
  });
  if (leftOut.length > 0) notes.push(`Left out as row numbers or further dates: ${listed(leftOut)}`);
  return blocks;
}
