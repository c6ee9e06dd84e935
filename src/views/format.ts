// Figures as people read them. They are the same in every locale, so that screens and reports agree.
import { describeTable } from '../engine/quantities.ts';
import type { ResultTable } from '../engine/result.ts';

/** Stands for a figure that is absent or could not be computed. */
export const absent = '–';

type Figure = number | null | undefined;

const isFigure = (value: Figure): value is number => Number.isFinite(value);
const withTrueMinus = (text: string): string => text.replaceAll('-', '−');
const formats = new Map<number, Intl.NumberFormat>();

export function formatFixed(value: Figure, decimals = 0): string {
  if (!isFigure(value)) return absent;
  let format = formats.get(decimals);
  if (!format) {
    format = new Intl.NumberFormat('en-US', {
      minimumFractionDigits: decimals,
      maximumFractionDigits: decimals,
      signDisplay: 'negative',
    });
    formats.set(decimals, format);
  }
  return withTrueMinus(format.format(value));
}

/** The decimals that show `digits` significant digits of a value. */
export function decimalsFor(value: number, digits: number): number {
  if (value === 0) return 0;
  return Math.max(0, digits - 1 - Math.floor(Math.log10(Math.abs(Number(value.toPrecision(digits))))));
}

/** The decimals that a column of data needs, up to eight significant digits. */
export function decimalsInUse(values: Figure[]): number {
  const decimals = values.filter(isFigure).map((value) => {
    const text = value.toFixed(Math.min(decimalsFor(value, 8), 12));
    return /\.(\d*?)0*$/.exec(text)?.[1].length ?? 0;
  });
  return Math.max(0, ...decimals);
}

/** At least `digits` significant digits; whole digits are never rounded away. */
export function formatNumber(value: Figure, digits = 4): string {
  if (!isFigure(value)) return absent;
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-6 || size >= 1e12)) return withTrueMinus(value.toExponential(digits - 1));
  return formatFixed(value, decimalsFor(value, digits));
}

/** A format for a column of a method's own table, judged from its figures alone. */
export function columnFormat(figures: number[]): (value: Figure) => string {
  if (figures.every(Number.isInteger)) return formatFixed;
  // Log-likelihoods and the like differ in their decimals.
  const isLarge = figures.every((value) => Math.abs(value) >= 100 && Math.abs(value) < 1e6);
  if (isLarge) return (value) => formatFixed(value, 2);
  // Figures of like size share their decimals, so that they line up. The smallest keeps three digits.
  const sizes = figures
    .filter((value) => isFigure(value) && value !== 0)
    .map(Math.abs)
    .sort((a, b) => a - b);
  const [min, max] = [sizes[0], sizes[sizes.length - 1]];
  if (!(min >= 1e-6 && max < 1e12 && max / min < 100)) return formatNumber;
  const decimals = Math.max(decimalsFor(max, 4), decimalsFor(min, 3));
  return (value) => formatFixed(value, decimals);
}

/** Where a table's columns are one quantity, such as an estimate and its interval, they share their decimals. */
const ofOneQuantity = ['estimate', 'mean', 'median', 'lower', 'upper'];

/** The format of each column of a method's own table. */
export function tableFormats({ name, columns, rows }: ResultTable): ((value: Figure) => string)[] {
  const figuresUnder = (names: string[]): number[] =>
    rows
      .flatMap((row) => row.filter((_, index) => names.includes(columns[index])))
      .filter((cell) => typeof cell === 'number');
  const shared = columnFormat(figuresUnder(ofOneQuantity));
  const { decimals } = describeTable({ name });
  return columns.map((column) => {
    if (decimals !== undefined) return (value) => formatFixed(value, decimals);
    if (column === 'essBulk' || column === 'essTail') return (value) => formatFixed(Math.floor(value ?? NaN));
    // Figures too unlike in size to share decimals may still line up within their own column.
    const isShared = ofOneQuantity.includes(column) && shared !== formatNumber;
    return isShared ? shared : columnFormat(figuresUnder([column]));
  });
}

/** For figures of a forecast, to so many digits of the narrowest of its spreads: more would be noise. */
export function spreadFormat(spreads: number[], digits = 3): (value: Figure) => string {
  const min = Math.min(...spreads);
  return min >= 1e-6 && min < 1e12 ? (value) => formatFixed(value, decimalsFor(min, digits)) : formatNumber;
}

const headings = new Map(
  Object.entries({ sd: 'SD', rhat: 'R-hat', essBulk: 'Bulk ESS', essTail: 'Tail ESS', mcse: 'MCSE' }),
);

/** The heading that people read for a column's name in a method's own table. */
export const columnHeading = (name: string): string => headings.get(name) ?? capitalise(name);

/** An axis tick, which is already round: no trailing zeros. */
export function formatTick(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e6 || (size > 0 && size < 1e-5))
    return withTrueMinus(Number(value.toPrecision(8)).toExponential());
  return formatFixed(value, 10).replace(/\.?0+$/, '');
}

export function formatPercent(share: Figure, decimals = 0): string {
  return isFigure(share) ? `${formatFixed(100 * share, decimals)}%` : absent;
}

export function formatProbability(value: Figure): string {
  return isFigure(value) && value < 0.001 ? '<0.001' : formatFixed(value, 3);
}

export function formatDuration(seconds: Figure): string {
  if (!isFigure(seconds)) return absent;
  if (seconds < 9.95) return `${formatFixed(seconds, 1)} s`;
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

/** An ISO time, to the minute. */
export const minute = (time = ''): string => time.slice(0, 16).replace('T', ' ');

export function formatCount(count: number, noun: string): string {
  return `${formatFixed(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export const holdings = ({ datasets, runs }: { datasets: number; runs: number }): string =>
  `${formatCount(datasets, 'dataset')} and ${formatCount(runs, 'run')}`;
