import type { Unit, ValueKind } from '../engine/models/types.ts';
import { mean, present } from '../engine/numerics/statistics.ts';
import { extent, presentRows, take, typical } from './arrays.ts';
import type { Column, Frequency } from './table.ts';
import { means } from './vocabulary.ts';

/** A column before anyone knows what it holds. */
export interface RawColumn {
  name: string;
  values: Float64Array;
  /** The cells carried a percent sign. */
  percentSign?: boolean;
  /** A workbook shows the cells in percent, so they hold decimals. */
  isFraction?: boolean;
  /** The heading that says what is measured, where `name` is a ticker. */
  field?: string;
}

interface Shape {
  count: number;
  negativeShare: number;
  zeroShare: number;
  whole: boolean;
  /** The usual step between neighbours, against the usual distance between values far apart: 1 for noise. */
  roughness: number;
  /** The usual step, against the usual size. */
  relativeStep: number;
}

// Medians throughout, so that a split or a typo cannot turn prices into something else.
function shapeOf(all: Float64Array): Shape {
  const values = all.includes(NaN) ? take(all, presentRows(all)) : all;
  const count = values.length;
  let negative = 0;
  let zero = 0;
  let whole = true;
  for (let i = 0; i < count; i++) {
    if (values[i] < 0) negative++;
    else if (values[i] === 0) zero++;
    whole &&= Number.isInteger(values[i]);
  }
  const step = typical(count - 1, (i) => Math.abs(values[i + 1] - values[i]));
  const half = count >> 1;
  const spread = typical(count - half, (i) => Math.abs(values[i + half] - values[i]));
  return {
    count,
    negativeShare: negative / count,
    zeroShare: zero / count,
    whole,
    roughness: step / spread || 0,
    relativeStep: step / typical(count, (i) => Math.abs(values[i])) || 0,
  };
}

/** Some databases mark a quoted price, as against a traded one, with a minus sign: the size carries on regardless. */
function isSignedPrice(values: Float64Array): boolean {
  let flips = 0;
  let smooth = 0;
  for (let i = 1; i < values.length; i++) {
    if (!(values[i] * values[i - 1] < 0)) continue;
    flips++;
    if (Math.abs(values[i] / values[i - 1] + 1) < 0.2) smooth++;
  }
  // One day below zero, as oil had, is two flips.
  return flips > 2 && smooth > 0.7 * flips;
}

/** From the values first and the heading second: a "total return" may well be an index. */
export function guessKind({ name, field = name, values, percentSign, isFraction }: RawColumn): ValueKind {
  const { count, negativeShare, zeroShare, whole, roughness, relativeStep } = shapeOf(values);
  const isShort = count < 30;
  const changesSign = negativeShare > 0.15 * (1 - zeroShare);
  if (negativeShare > 0 && headingRank(field) > 0 && !means.returns(field) && isSignedPrice(values))
    return 'prices';
  // A few rows cannot show how rough a series is, but a rate below zero stays there.
  const mayBeReturns = isShort && (negativeShare < 1 || means.returns(field));
  if (changesSign) return mayBeReturns || relativeStep > 0.4 || zeroShare > 0.3 ? 'returns' : 'levels';
  if (means.measure(field)) return 'levels';
  const isJumpy = relativeStep > 0.25;
  if (percentSign || isFraction) return isShort || isJumpy ? 'returns' : 'levels';
  if (means.returns(field) && (isJumpy || zeroShare > 0.3)) return 'returns';
  if (negativeShare > 0 && relativeStep > 0.5) return 'returns';
  const isCount = whole && negativeShare === 0;
  if (means.logarithm(field)) return 'levels';
  if (means.close(field) || means.price(field)) return 'prices';
  if (means.quantity(field)) return isCount ? 'counts' : 'levels';
  if (means.otherPrice(field)) return 'prices';
  if (means.level(field)) return 'levels';
  if (isCount && (relativeStep > 0.15 || zeroShare > 0.05)) return 'counts';
  // A price wanders; it does not scatter widely around one level.
  const scatters = !isShort && roughness > (relativeStep > 0.07 ? 0.45 : count < 200 ? 0.9 : 0.7);
  return isJumpy || zeroShare > 0.3 || scatters ? 'levels' : 'prices';
}

/**
 * Read as decimals, the yearly volatility of an asset is rarely above 1.8 (180%);
 * read as percent, it is rarely below 1.8 (1.8%). Near that line the guess is doubtful.
 */
export function guessUnit(column: RawColumn, frequency: Frequency): { unit: Unit; doubtful: boolean } {
  if (column.percentSign) return { unit: 'percent', doubtful: false };
  if (column.isFraction) return { unit: 'decimal', doubtful: false };
  const volatility =
    mean(present(column.values).map(Math.abs)) * Math.sqrt((Math.PI / 2) * (frequency.periodsPerYear ?? 252));
  const heading = column.field ?? column.name;
  // The heading only tips the balance, and the `pct_change` of pandas is a decimal.
  if (means.percent(heading) && !/pct_change/.test(heading)) {
    const line = means.inPercent(heading) ? 0.4 : 0.9;
    return { unit: volatility > line ? 'percent' : 'decimal', doubtful: volatility <= 0.9 };
  }
  // What trades at weekends is mostly coins.
  const line = frequency.periodsPerYear === 365 ? 3 : 1.8;
  return {
    unit: volatility > line ? 'percent' : 'decimal',
    doubtful: volatility > 0.9 && volatility < 2 * line,
  };
}

/** How well a heading suits the main column; 0 says nothing. */
export function headingRank(name: string): number {
  if (means.quantity(name)) return -1;
  // A closing bid is still better than an opening one.
  if (means.otherPrice(name))
    return /^close\b|\bclose$/i.test(name) && !/^pre|^unadj/i.test(name) ? -0.75 : -1;
  if (means.close(name)) return (means.adjusted(name) ? 4 : 2) - (means.lastTrade(name) ? 0.5 : 0);
  if (means.price(name)) return means.adjusted(name) ? 3 : 1;
  return /(^|[._])adjusted$/i.test(name) ? 3 : 0;
}

/** As `headingRank`, but prices with minus signs for marks give way to any returns beside them. */
export function columnRank({ name, field = name, values }: RawColumn): number {
  const rank = headingRank(field);
  return rank > 0 && !means.returns(field) && isSignedPrice(values) ? -0.5 : rank;
}

/** Adjusted close, then close, then any price; else the first column that can give returns. */
export function guessMainColumn(columns: (Column & RawColumn)[]): string {
  const ranks = columns.map((column) => {
    const { name, field = name, kind, values } = column;
    const [min, max] = extent(values);
    if (min === max && headingRank(field) <= 0) return -4;
    if (kind === 'prices') return columnRank(column);
    return kind === 'returns' ? 0 : means.quantity(field) ? -3 : -2;
  });
  return columns[ranks.indexOf(Math.max(...ranks))].name;
}
