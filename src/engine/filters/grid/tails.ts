// Functions of an error's size, tabulated against its logarithm, since each period needs them at every cell.
import type { ErrorLaw } from '../../numerics/error-laws.ts';
import { normalLaw } from '../../numerics/error-laws.ts';
import { normalQuantile } from '../../numerics/special.ts';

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

/** The log of the chance that an error is below minus this size. */
export function logTailTable(law: ErrorLaw): (logSize: number) => number {
  return tabulate((size) => {
    const tail = law.cdf(-size);
    return tail > MIN_TAIL
      ? [Math.log(tail), -Math.exp(law.logDensity(size)) / tail]
      : [Math.log(MIN_TAIL), 0];
  });
}

/** The standard normal value with the same rank as this error. */
export function normalScore(law: ErrorLaw, error: number): number {
  return -Math.sign(error) * normalQuantile(Math.max(law.cdf(-Math.abs(error)), MIN_TAIL));
}

/** The normal score of a positive error. */
export function normalScoreTable(law: ErrorLaw): (logSize: number) => number {
  return tabulate((size) => {
    const score = normalScore(law, size);
    return [score, Math.exp(law.logDensity(size) - normalLaw.logDensity(score))];
  });
}
