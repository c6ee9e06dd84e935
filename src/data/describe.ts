import type { Unit, ValueKind } from '../engine/models/types.ts';
import { chiSquareSurvival } from '../engine/numerics/special.ts';
import { mean as meanOf, present } from '../engine/numerics/statistics.ts';
import { extent, presentRows } from './arrays.ts';
import type { QualityFlag } from './quality.ts';
import type { Reading } from './read-file.ts';
import type { ReadOptions } from './read-options.ts';
import type { Frequency, Table } from './table.ts';
import { formatTime, hasClock } from './times.ts';

/** Counts only usable values, oldest first. */
export interface ColumnDescription {
  name: string;
  kind: ValueKind;
  unit?: Unit;
  rows: number;
  firstDate?: string;
  lastDate?: string;
  firstValue?: number;
  lastValue?: number;
}

/** What `volscope inspect --json` prints. */
export interface Inspection {
  mainColumn: string;
  frequency: Frequency;
  notes: string[];
  columns: ColumnDescription[];
  quality: QualityFlag[];
  guesses: ReadOptions;
  sheets?: string[];
}

export function describeColumns({ times, columns }: Table): ColumnDescription[] {
  const withClock = times !== undefined && hasClock(times);
  return columns.map(({ name, kind, unit, values }) => {
    const rows = presentRows(values);
    const description = { name, kind, ...(unit && { unit }), rows: rows.length };
    if (rows.length === 0) return description;
    const [first, last] = [rows[0], rows[rows.length - 1]];
    return {
      ...description,
      ...(times && {
        firstDate: formatTime(times[first], withClock),
        lastDate: formatTime(times[last], withClock),
      }),
      firstValue: values[first],
      lastValue: values[last],
    };
  });
}

export function describeReading({ table, notes, quality, guesses, sheets }: Reading): Inspection {
  const { mainColumn, frequency } = table;
  return {
    mainColumn,
    frequency,
    notes,
    columns: describeColumns(table),
    quality,
    guesses,
    ...(sheets && { sheets }),
  };
}

export interface LjungBox {
  lags: number;
  statistic: number;
  p: number;
}

/** A statistic that the series is too short or too flat for is absent. */
export interface ReturnStatistics {
  /** The number of values that are not missing. */
  n: number;
  missing: number;
  zeros: number;
  mean?: number;
  sd?: number;
  annualisedSd?: number;
  skewness?: number;
  /** Not the excess kurtosis: a normal law has 3. */
  kurtosis?: number;
  min?: number;
  max?: number;
  ljungBox?: LjungBox;
  ljungBoxSquares?: LjungBox;
}

const LAGS = 10;

/** Ljung and Box (1978): Q = n (n + 2) sum of r_k^2 / (n - k), against a chi-squared law. */
function ljungBox(values: Float64Array): LjungBox | undefined {
  const n = values.length;
  if (n <= 2 * LAGS || values.every((value) => value === values[0])) return undefined;
  const mean = meanOf(values);
  const covariance = (lag: number): number => {
    let sum = 0;
    for (let t = lag; t < n; t++) sum += (values[t] - mean) * (values[t - lag] - mean);
    return sum;
  };
  const variance = covariance(0);
  let statistic = 0;
  for (let lag = 1; lag <= LAGS; lag++)
    statistic += (n * (n + 2) * (covariance(lag) / variance) ** 2) / (n - lag);
  return Number.isFinite(statistic)
    ? { lags: LAGS, statistic, p: chiSquareSurvival(statistic, LAGS) }
    : undefined;
}

/** Missing values are left out, and the rest closed up. */
export function describeReturns(series: Float64Array, periodsPerYear?: number): ReturnStatistics {
  const values = present(series);
  const n = values.length;
  const mean = meanOf(values);
  const [min, max] = extent(values);
  const moment = (power: number): number =>
    min === max ? 0 : values.reduce((sum, value) => sum + (value - mean) ** power, 0) / n;
  const variance = moment(2);
  const sd = Math.sqrt((variance * n) / (n - 1));
  const optional = {
    mean,
    sd,
    annualisedSd: sd * Math.sqrt(periodsPerYear ?? NaN),
    skewness: moment(3) / variance ** 1.5,
    kurtosis: moment(4) / variance ** 2,
    min,
    max,
    ljungBox: ljungBox(values),
    ljungBoxSquares: ljungBox(values.map((value) => value * value)),
  };
  const known = Object.entries(optional).filter(
    ([, value]) => typeof value === 'object' || Number.isFinite(value),
  );
  const zeros = values.filter((value) => value === 0).length;
  return { n, missing: series.length - n, zeros, ...Object.fromEntries(known) };
}
