import { insideUnit } from '../../laws/distribution.ts';
import type { ErrorLaw } from '../../laws/types.ts';
import type { TimeSeries } from '../../result.ts';
import { CheckedFilter } from './checked-filter.ts';
import type { Grid, GridFamily, Row } from './grid.ts';
import { smooth } from './smoother.ts';
import { hermite, logTailTable } from '../../laws/tails.ts';

type BandedSeries = Required<TimeSeries>;

const BAND = [0.05, 0.95];
const QUANTILE_TOLERANCE = 1e-6;
const MAX_STEPS = 60;

/** The mean and deviation of the log-variance, and the mean of the volatility. */
export function moments(law: Row[]): { mean: number; sd: number; volatility: number } {
  const origin = law[0].start;
  let first = 0;
  let second = 0;
  let volatility = 0;
  for (const { start, spacing, weights } of law) {
    const ratio = Math.exp(spacing / 2);
    let scale = Math.exp(start / 2);
    for (let i = 0; i < weights.length; i++, scale *= ratio) {
      const h = start - origin + i * spacing;
      first += weights[i] * h;
      second += weights[i] * h * h;
      volatility += weights[i] * scale;
    }
  }
  return { mean: origin + first, sd: Math.sqrt(Math.max(second - first * first, 0)), volatility };
}

/** The distribution function of the smooth density that the weights sample, to fourth order in the spacing. */
function cumulative(law: Row[], logVariance: number): number {
  let sum = 0;
  for (const { start, spacing, weights } of law) {
    const position = (logVariance - start) / spacing;
    const cell = Math.floor(Math.min(Math.max(position, -1), weights.length) + 0.5) | 0;
    for (let i = 0; i < cell; i++) sum += weights[i];
    if (cell < 0 || cell >= weights.length) continue;
    const a = cell > 1 ? weights[cell - 2] : 0;
    const b = cell > 0 ? weights[cell - 1] : 0;
    const c = weights[cell];
    const d = cell + 1 < weights.length ? weights[cell + 1] : 0;
    const e = cell + 2 < weights.length ? weights[cell + 2] : 0;
    // The midpoint rule with its Euler-Maclaurin term, and the density, at both edges of the cell.
    sum += hermite(
      (c - b) / 24,
      c + (d - c) / 24,
      (9 * (b + c) - a - d) / 16,
      (9 * (c + d) - b - e) / 16,
      position - cell + 0.5,
    );
  }
  return sum;
}

/** The secant method, inside Cantelli's bounds. */
function quantile(law: Row[], mean: number, sd: number, probability: number): number {
  const odds = Math.sqrt((1 - probability) / probability);
  let below = mean - sd * odds - law[0].spacing;
  let above = mean + sd / odds + law[0].spacing;
  let previous = NaN;
  let previousGap = NaN;
  let value = mean - sd * Math.log(odds);
  for (let step = 0; step < MAX_STEPS; step++) {
    const gap = cumulative(law, value) - probability;
    if (Math.abs(gap) < QUANTILE_TOLERANCE) break;
    if (gap < 0) below = value;
    else above = value;
    const next = value - gap * (step === 0 ? 8 * sd : (value - previous) / (gap - previousGap));
    previous = value;
    previousGap = gap;
    value = next > below && next < above ? next : (below + above) / 2;
  }
  return value;
}

function emptyVolatility(subject: string, timing: TimeSeries['timing'], periods: number): BandedSeries {
  const [mean, lower, upper] = [0, 1, 2].map(() => new Float64Array(periods));
  return { quantity: 'volatility', subject, timing, mean, lower, upper };
}

function record(series: BandedSeries, period: number, law: Row[]): void {
  const { mean, sd, volatility } = moments(law);
  series.mean[period] = volatility;
  series.lower[period] = Math.exp(quantile(law, mean, sd, BAND[0]) / 2);
  series.upper[period] = Math.exp(quantile(law, mean, sd, BAND[1]) / 2);
}

export function smoothedVolatility<Datum>(
  grid: Grid<Datum>,
  data: ArrayLike<Datum>,
  subject: string,
): TimeSeries {
  const series = emptyVolatility(subject, 'smoothed', data.length);
  smooth(grid, data, (period, law) => record(series, period, law));
  return series;
}

/** Returns the function that gives a return's probability integral transform under a law of the log-variance. */
function pitUnder(errors: ErrorLaw): (law: Row[], value: number) => number {
  const [ofFall, ofRise] = [logTailTable(errors, -1), logTailTable(errors, 1)];
  return (law, value) => {
    if (Number.isNaN(value)) return NaN;
    const logTail = value < 0 ? ofFall : ofRise;
    const logSize = Math.log(Math.abs(value));
    let tail = 0;
    for (const { start, spacing, weights } of law) {
      for (let i = 0; i < weights.length; i++)
        tail += weights[i] * Math.exp(logTail(logSize - (start + i * spacing) / 2));
    }
    return insideUnit(value < 0 ? tail : 1 - tail);
  };
}

/** Filtered volatility and each return's one-step probability integral transform. Neither sees later returns. */
export function filteredSeries<Datum = number>(
  family: GridFamily<Datum>,
  errors: ErrorLaw,
  returns: Float64Array,
  subject: string,
  data = returns as ArrayLike<number> as ArrayLike<Datum>,
): { series: TimeSeries[]; logLikelihood: number } {
  const filter = new CheckedFilter(family);
  const pitOf = pitUnder(errors);
  const volatility = emptyVolatility(subject, 'filtered', returns.length);
  const pit = new Float64Array(returns.length);
  for (let t = 0; t < returns.length; t++) {
    pit[t] = pitOf(filter.predicted(), returns[t]);
    record(volatility, t, filter.update(data[t]));
  }
  return {
    series: [volatility, { quantity: 'pit', subject, timing: 'forecast', mean: pit }],
    logLikelihood: filter.logLikelihood,
  };
}
