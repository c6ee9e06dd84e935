import { extent } from '../arrays.ts';
import { calendarTime, DAY, isPlausibleTime } from '../times.ts';

/** One way to write dates as bare numbers. */
export interface NumericScheme {
  label: string;
  /** NaN for a number that does not fit. */
  toTime(value: number): number;
  isEpoch?: boolean;
  isSerial?: boolean;
}

/** A spreadsheet's day number. The 1900 system counts a 29 February 1900 that never was. */
export function serialTime(serial: number, uses1904 = false): number {
  const daysTo1970 = uses1904 ? 24_107 : serial < 60 ? 25_568 : 25_569;
  const time = (serial - daysTo1970) * DAY;
  // A day fraction written with few decimals misses its second by a little.
  const second = Math.round(time / 1000) * 1000;
  return Math.abs(time - second) < 1 || Number(serial.toFixed(6)) === serial ? second : Math.round(time);
}

const twoDigits = (value: number, from: number): number => Math.floor(value / 10 ** from) % 100;
const isYear = (year: number): boolean => year >= 1500 && year <= 2200;
const dateOf = (year: number, month: number, day: number): number =>
  isYear(year) && Number.isInteger(year) ? calendarTime(year, month, day) : NaN;
const whole = (toTime: (value: number) => number) => (value: number) =>
  Number.isInteger(value) ? toTime(value) : NaN;
const yearMonthDay = (value: number): number =>
  dateOf(Math.floor(value / 1e4), twoDigits(value, 2), value % 100);

/** HHMMSS as milliseconds, or NaN. */
export function compactClock(value: number): number {
  const [hour, minute, second] = [Math.floor(value / 1e4), twoDigits(value, 2), value % 100];
  return value >= 0 && hour <= 24 && minute < 60 && second < 60
    ? ((hour * 60 + minute) * 60 + second) * 1000
    : NaN;
}

const withClock = (value: number): number =>
  yearMonthDay(Math.floor(value / 1e6)) + compactClock(value % 1e6);

/** `1871.01` to `1871.12`. */
function yearPointMonth(value: number): number {
  const month = (value % 1) * 100;
  return Math.abs(month - Math.round(month)) < 1e-6 ? dateOf(Math.floor(value), Math.round(month), 1) : NaN;
}

/** `1871.25` for April. */
function yearAndFraction(value: number): number {
  const months = Math.round(value * 12);
  return Math.abs(value * 12 - months) < 0.07 ? dateOf(Math.floor(months / 12), (months % 12) + 1, 1) : NaN;
}

const calendarSchemes: NumericScheme[] = [
  { label: 'years', toTime: whole((value) => dateOf(value, 1, 1)) },
  { label: 'year.month', toTime: yearPointMonth },
  { label: 'years with fractions', toTime: yearAndFraction },
  { label: 'YYYYMM', toTime: whole((value) => dateOf(Math.floor(value / 100), value % 100, 1)) },
  { label: 'YYYYMMDD', toTime: whole(yearMonthDay) },
  { label: 'YYYYMMDDhhmm', toTime: whole((value) => withClock(value * 100)) },
  { label: 'YYYYMMDDhhmmss', toTime: whole(withClock) },
];

/** How many seconds' worth of 1e-3, 1e-6 or 1e-9 a number of this size must be counting. */
const epochPrecision = (size: number): number => [1e10, 1e13, 1e16].filter((bound) => size >= bound).length;

function epochScheme(min: number, max: number): NumericScheme {
  const precision = epochPrecision(Math.max(-min, max));
  // A source may change its precision part-way; the size of a time since 2001 tells which it has.
  const isMixed = epochPrecision(min) < precision && min / 1000 ** epochPrecision(min) > 1e9;
  const unit = isMixed
    ? 'units of mixed precision'
    : ['seconds', 'milliseconds', 'microseconds', 'nanoseconds'][precision];
  return {
    label: `${unit} since 1970, in UTC`,
    isEpoch: true,
    toTime: (value) => {
      const power = (isMixed ? epochPrecision(value) : precision) - 1;
      return power < 0 ? value * 1000 : value / 1000 ** power;
    },
  };
}

/** YYMMDD and its kin, which can be as large as day numbers: those would soon end in more than 31. */
const looksCompact = (values: Float64Array): boolean =>
  new Set(values.subarray(0, 5000)).size > 31 && values.every((value) => value % 100 <= 31);

/**
 * The scheme that fits the numbers, if any. One that fits all but a few is returned too,
 * so that a typo is reported and does not turn YYYYMMDD into something else.
 */
export function findScheme(values: Float64Array, uses1904 = false): NumericScheme | undefined {
  const [min, max] = extent(values);
  const size = Math.max(-min, max);
  const schemes = [...calendarSchemes];
  if (size >= 1e8 && size < 1e19) schemes.push(epochScheme(min, max));
  else if (min >= 3000 && !looksCompact(values)) {
    schemes.push({
      label: `spreadsheet day numbers (${uses1904 ? 1904 : 1900} system)`,
      isSerial: true,
      toTime: (value) => (value < 80_000 ? serialTime(value, uses1904) : NaN),
    });
  }
  const stride = Math.ceil(values.length / 500);
  const sample = values.filter((_, i) => i % stride === 0);
  return schemes.find(
    ({ toTime }) => sample.filter((value) => isPlausibleTime(toTime(value))).length > 0.9 * sample.length,
  );
}

/** DDMMYYYY, MMDDYYYY or six digits with a short year, as three packed fields; NaN for any other number. */
export function compactFields(value: number, hasLongYear: boolean): number {
  if (!Number.isInteger(value) || value < 101 || value >= (hasLongYear ? 32e6 : 1e6)) return NaN;
  if (hasLongYear) return isYear(value % 1e4) ? value : NaN;
  return twoDigits(value, 4) * 1e6 + twoDigits(value, 2) * 1e4 + (value % 100);
}
