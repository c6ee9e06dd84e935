import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import { countSteps, extent, typical } from '../arrays.ts';
import type { Context } from '../grid.ts';
import type { DateOrder } from '../read-options.ts';
import { calendarTime, DAY, formatTime, isPlausibleTime, weekdayOf } from '../times.ts';
import { Form, ordersOfForm, unpack } from './date-cell.ts';

/** A column's dates as `parseDate` left them, without any bare numbers. */
export interface UnsettledDates {
  forms: Uint8Array;
  codes: Float64Array;
  /** Such as `Row 7, column "Date"`. */
  place(index: number): string;
}

const labels: Record<DateOrder, string> = {
  dmy: 'day/month/year',
  mdy: 'month/day/year',
  ymd: 'year/month/day',
};

/** The position of the year, the month and the day. */
const positions: Record<DateOrder, number[]> = { dmy: [2, 1, 0], mdy: [2, 0, 1], ymd: [0, 1, 2] };

/** A fixed limit, so that a file reads the same in any year. */
const LAST_SHORT_YEAR = 2049;

/**
 * The first year of the hundred that two-digit years fall in: the data starts after the longest
 * run of unused years, and ends by `LAST_SHORT_YEAR`. NaN if every year is used.
 */
function centuryStart(used: Set<number>): number {
  const years = [...used].sort((a, b) => a - b);
  const gaps = years.map((year, i) => year - (i === 0 ? years[years.length - 1] - 100 : years[i - 1]));
  const widest = Math.max(...gaps);
  if (widest === 1) return NaN;
  const last = years.at(gaps.indexOf(widest) - 1) as number;
  return LAST_SHORT_YEAR - ((LAST_SHORT_YEAR - last) % 100) - (100 - widest);
}

interface Attempt {
  order: DateOrder;
  dates: Float64Array;
  /** The first index that is no date in this order, or -1. */
  failure: number;
  hasShortYears: boolean;
}

function attempt({ forms, codes }: UnsettledDates, order: DateOrder): Attempt {
  const yearMonthDay = (i: number): number[] | undefined => {
    const orders = ordersOfForm[forms[i]];
    if (!orders) return undefined;
    const fields = unpack(codes[i]);
    return positions[orders.includes(order) ? order : orders[0]].map((position) => fields[position]);
  };
  const shortYears = new Set<number>();
  for (let i = 0; i < codes.length; i++)
    if (forms[i] > Form.yearLast) shortYears.add(yearMonthDay(i)?.[0] ?? 0);
  const start = shortYears.size > 0 ? centuryStart(shortYears) : 0;
  if (Number.isNaN(start)) {
    throw new InputError('The two-digit years span a century or more. Write the years with four digits.');
  }
  const dates = codes.map((code, i) => {
    const [year, month, day] = yearMonthDay(i) ?? [];
    if (year === undefined) return code;
    return calendarTime(year < 100 ? start + ((year - (start % 100) + 100) % 100) : year, month, day);
  });
  return {
    order,
    dates,
    failure: dates.findIndex((date) => !isPlausibleTime(date)),
    hasShortYears: start > 0,
  };
}

/** Steps against the file's direction, and holes in the calendar. The wrong order makes many of both. */
function oddities(dates: Float64Array): number {
  const { up, down } = countSteps(dates);
  const distinct = dates.toSorted().filter((date, i, sorted) => date !== sorted[i - 1]);
  const steps = distinct.subarray(1).map((date, i) => date - distinct[i]);
  const longest = Math.max(10 * DAY, 4.5 * typical(steps.length, (i) => steps[i]));
  return Math.min(up, down) + steps.filter((step) => step > longest).length;
}

/** Every weekday of a stretch that spans a weekend: months or years would not skip just those two by chance. */
function isRunOfWeekdays(dates: Float64Array): boolean {
  const days = [...new Set(dates)].sort((a, b) => a - b);
  const next = (day: number): number => day + (weekdayOf(day) === 4 ? 3 : 1) * DAY;
  return (
    days.length >= 6 && days.every((day, i) => weekdayOf(day) < 5 && (i === 0 || day === next(days[i - 1])))
  );
}

const written = (code: number): string =>
  `"${unpack(code)
    .map((field) => String(field).padStart(2, '0'))
    .join('/')}"`;

function refuseAll({ codes, place }: UnsettledDates, attempts: Attempt[]): never {
  const failures = ({ dates }: Attempt): number => dates.filter(Number.isNaN).length;
  const [{ order, failure }] = attempts.toSorted((a, b) => failures(a) - failures(b));
  throw new InputError(
    `${place(failure)}: ${written(codes[failure])} is not a date in the order ${labels[order]}. ` +
      `Correct it, or set the order of all the dates with ${mention('dateOrder')}.`,
  );
}

function chooseAttempt(unsettled: UnsettledDates, valid: Attempt[]): Attempt {
  const [first] = valid;
  const differing = (other: Attempt): number => other.dates.findIndex((date, i) => date !== first.dates[i]);
  if (valid.every((other) => differing(other) < 0)) return first;
  const [best, next] = valid
    .map((each) => ({ ...each, odd: oddities(each.dates) }))
    .sort((a, b) => a.odd - b.odd);
  if (2 * best.odd < next.odd) return best;
  const runs = valid.filter(({ dates }) => isRunOfWeekdays(dates) && oddities(dates) === best.odd);
  if (runs.length === 1) return runs[0];
  // With the month in words, the day comes first by custom.
  if (!unsettled.forms.some((form) => form === Form.short || form === Form.yearLast)) return first;
  const at = Math.max(
    0,
    best.dates.findIndex((date, i) => date !== next.dates[i]),
  );
  throw new InputError(
    `${unsettled.place(at)}: ${written(unsettled.codes[at])} could be ${formatTime(best.dates[at])} or ` +
      `${formatTime(next.dates[at])}, and no other row settles it. ` +
      `Say which with ${mention('dateOrder')} ${best.order} or ${mention('dateOrder')} ${next.order}.`,
  );
}

/** A spreadsheet set to the other order converts the dates that it can, wrongly, and leaves the rest as text. */
function checkHalfConverted({ forms, place }: UnsettledDates, dates: Float64Array): void {
  if (!forms.includes(Form.known)) return;
  const swapped = dates.map((time, i) => {
    if (forms[i] !== Form.known) return time;
    const date = new Date(time);
    return calendarTime(date.getUTCFullYear(), date.getUTCDate(), date.getUTCMonth() + 1);
  });
  if (swapped.includes(NaN) || 2 * oddities(swapped) >= oddities(dates)) return;
  throw new InputError(
    `${place(swapped.findIndex((time, i) => time !== dates[i]))}: the day and the month seem to have been swapped, ` +
      'as when a spreadsheet converts only some dates. Import the original file.',
  );
}

/** `Jan-02, Jan-03, Jan-06` are days of an unknown year, not Januaries. */
function checkMonthsAdvance({ forms, codes, place }: UnsettledDates): void {
  if (forms[0] !== Form.monthOnly) return;
  const step = typical(codes.length - 1, (i) => Math.abs(codes[i + 1] - codes[i]));
  if (step > 0 && step < 100 && new Set(codes.map((code) => unpack(code)[0])).size > 1) {
    throw new InputError(
      `${place(0)}: the dates have no year. Add it, or use ${mention('dateColumn')} none.`,
    );
  }
}

/** Settles day, month and century from the whole column. */
export function settleDates(unsettled: UnsettledDates, { options, notes, guesses }: Context): Float64Array {
  const forms = Object.values(Form).filter((form) => unsettled.forms.includes(form));
  const possible = [...new Set(forms.flatMap((form) => ordersOfForm[form] ?? []))];
  if (possible.length === 0) return unsettled.codes;
  checkMonthsAdvance(unsettled);
  const given = options.dateOrder;
  if (given && possible.length > 1 && !possible.includes(given)) {
    throw new InputError(
      `The dates cannot be in the order ${labels[given]}. Use ${mention('dateOrder')} ${possible.join(' or ')}.`,
    );
  }
  const attempts = (given ? [given] : possible).map((order) => attempt(unsettled, order));
  const valid = attempts.filter(({ failure }) => failure < 0);
  if (valid.length === 0) refuseAll(unsettled, attempts);
  const { order, dates, hasShortYears } = chooseAttempt(unsettled, valid);
  checkHalfConverted(unsettled, dates);
  if (possible.length > 1) {
    guesses.dateOrder = order;
    notes.push(`Dates read as ${labels[order]}`);
  }
  if (hasShortYears) {
    const [first, last] = extent(dates).map((time) => formatTime(time).slice(0, 4));
    notes.push(`Two-digit years read as ${first} to ${last}`);
  }
  return dates;
}
