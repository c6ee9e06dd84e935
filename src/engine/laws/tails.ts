// Functions of an error's size, tabulated against its logarithm, since each period needs them at every cell.
import { LOG_ROOT_TWO_PI, normalQuantile } from '../numerics/special.ts';
import type { ErrorLaw } from './types.ts';

const STEP = 1 / 64;
/** Errors smaller than exp(-LOG_RANGE), or larger than its inverse, count as that size. */
const LOG_RANGE = 32;
const MIN_TAIL = 1e-300;

/** Cubic Hermite interpolation. Each knot is computed when it is first needed. */
function tabulate(knot: (size: number) => [value: number, slope: number]): (logSize: number) => number {
  const last = (2 * LOG_RANGE) / STEP;
  const values = new Float64Array(last + 2).fill(NaN);
  const slopes = new Float64Array(last + 2);
  const fill = (i: number): void => {
    const size = Math.exp(i * STEP - LOG_RANGE);
    const [value, slope] = knot(size);
    values[i] = value;
    slopes[i] = slope * size * STEP;
  };
  return (logSize) => {
    const position = Math.min(Math.max((logSize + LOG_RANGE) / STEP, 0), last);
    const i = Math.floor(position);
    if (Number.isNaN(values[i])) fill(i);
    if (Number.isNaN(values[i + 1])) fill(i + 1);
    return hermite(values[i], values[i + 1], slopes[i], slopes[i + 1], position - i);
  };
}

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
