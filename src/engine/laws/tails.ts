// Functions of an error's size, tabulated against its logarithm, since each period needs them at every cell.
import { LOG_ROOT_TWO_PI, normalQuantile } from '../numerics/special.ts';
import type { ErrorLaw } from './types.ts';

const STEP = 1 / 64;
/** Errors smaller than exp(-LOG_RANGE), or larger than its inverse, count as that size. */
const LOG_RANGE = 32;
const MIN_TAIL = 1e-300;

type Knot = (x: number) => [value: number, slope: number];

/** Cubic Hermite interpolation between -limit and limit. Each knot is computed when it is first needed. */
function interpolate(limit: number, step: number, knot: Knot): (x: number) => number {
  const last = (2 * limit) / step;
  const values = new Float64Array(last + 2).fill(NaN);
  const slopes = new Float64Array(last + 2);
  const fill = (i: number): void => {
    const [value, slope] = knot(i * step - limit);
    values[i] = value;
    slopes[i] = slope * step;
  };
  return (x) => {
    const position = Math.min(Math.max((x + limit) / step, 0), last);
    const i = Math.floor(position);
    if (Number.isNaN(values[i])) fill(i);
    if (Number.isNaN(values[i + 1])) fill(i + 1);
    return hermite(values[i], values[i + 1], slopes[i], slopes[i + 1], position - i);
  };
}

/** A function of an error's size, as one of its logarithm. */
const tabulate = (knot: Knot): ((logSize: number) => number) =>
  interpolate(LOG_RANGE, STEP, (logSize) => {
    const size = Math.exp(logSize);
    const [value, slope] = knot(size);
    return [value, slope * size];
  });

/** The cubic with these values and slopes at 0 and 1. */
export function hermite(from: number, to: number, fromSlope: number, toSlope: number, x: number): number {
  const rise = to - from;
  return from + x * (rise + (1 - x) * ((1 - x) * (fromSlope - rise) - x * (toSlope - rise)));
}

/** The sign of an error. Each side has its own table, since a law need not be symmetric. */
type Side = -1 | 1;

const tailProbability = (law: ErrorLaw, error: number): number =>
  error < 0 ? law.cdf(error) : law.survival(error);

/** The log of the chance that an error lies further out on this side than its size. */
export function logTailTable(law: ErrorLaw, side: Side): (logSize: number) => number {
  return tabulate((size) => {
    const tail = tailProbability(law, side * size);
    return tail > MIN_TAIL
      ? [Math.log(tail), -Math.exp(law.logDensity(side * size)) / tail]
      : [Math.log(MIN_TAIL), 0];
  });
}

/** The standard normal value with the same rank as this error. */
export function normalScore(law: ErrorLaw, error: number): number {
  const score = normalQuantile(Math.max(tailProbability(law, error), MIN_TAIL));
  return error < 0 ? score : -score;
}

/** The normal score of an error on this side. */
export function normalScoreTable(law: ErrorLaw, side: Side): (logSize: number) => number {
  return tabulate((size) => {
    const score = normalScore(law, side * size);
    const logNormalDensity = -0.5 * score * score - LOG_ROOT_TWO_PI;
    return [score, side * Math.exp(law.logDensity(side * size) - logNormalDensity)];
  });
}

const SCORE_STEP = 1 / 16;
/** No normal draw is larger. */
const MAX_SCORE = 12;
const BISECTIONS = 44;

/** The error that has this normal score. */
export function errorOfScoreTable(law: ErrorLaw): (score: number) => number {
  return interpolate(MAX_SCORE, SCORE_STEP, (score) => {
    let [below, above] = [-LOG_RANGE, LOG_RANGE];
    for (let step = 0; step < BISECTIONS; step++) {
      const middle = (below + above) / 2;
      if (normalScore(law, Math.sinh(middle)) < score) below = middle;
      else above = middle;
    }
    const error = Math.sinh((below + above) / 2);
    return [error, Math.exp(-0.5 * score * score - LOG_ROOT_TWO_PI - law.logDensity(error))];
  });
}
