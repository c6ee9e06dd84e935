// The GJR-GARCH(1,1) filter: variance' = omega + (alpha + gamma [shock < 0]) shock^2 + beta variance.
// Nothing here changes its arguments.
import { normalLaw } from '../laws/normal/law.ts';
import type { ErrorLaw } from '../laws/types.ts';

/** GJR-GARCH(1,1). Plain GARCH has no gamma, and an exponentially weighted average has no omega either. */
export interface Recursion {
  mean: number;
  omega: number;
  alpha: number;
  beta: number;
  gamma: number;
  law: ErrorLaw;
  /** If the squared range takes the squared shock's place: how many times larger it is on average. */
  rangeRatio?: number;
}

export const plainRecursion: Recursion = { mean: 0, omega: 0, alpha: 0, beta: 0, gamma: 0, law: normalLaw };

/**
 * Where the range is unknown, as it is in the future, its expectation given the shock stands in for it. That is this
 * share of the squared shock, and the variance for the rest, as for a random walk with a gap overnight.
 */
const SHOCK_SHARE_OF_RANGE = 0.4;
/** A random walk's squared range is 4 log 2 times its variance. Gaps overnight and sparse trades make it less. */
const USUAL_RANGE_RATIO = 2.5;
/** The usual ratio counts for this many periods, so that a handful of ranges does not decide it. */
const USUAL_RANGE_PERIODS = 20;

export function persistence({ alpha, beta, gamma, law, rangeRatio }: Recursion): number {
  if (!rangeRatio) return alpha + gamma * law.downsideVariance + beta;
  const ofFalls = SHOCK_SHARE_OF_RANGE * law.downsideVariance + (1 - SHOCK_SHARE_OF_RANGE) * law.cdf(0);
  return alpha + gamma * ofFalls + beta;
}

/** A missing shock's square is replaced by its expectation. `range` is the squared range. */
export function nextVariance(recursion: Recursion, variance: number, shock: number, range = NaN): number {
  const { omega, alpha, beta, gamma, rangeRatio } = recursion;
  if (Number.isNaN(shock)) return omega + persistence(recursion) * variance;
  const weight = shock < 0 ? alpha + gamma : alpha;
  if (!rangeRatio) return omega + weight * shock * shock + beta * variance;
  const expected = variance + SHOCK_SHARE_OF_RANGE * (shock * shock - variance);
  return omega + weight * (Number.isNaN(range) ? expected : range / rangeRatio) + beta * variance;
}

export function rangeRatioOf(returns: Float64Array, ranges: Float64Array): number {
  let squares = USUAL_RANGE_PERIODS * meanSquare(returns, 0);
  let total = USUAL_RANGE_RATIO * squares;
  for (let t = 0; t < returns.length; t++) {
    if (Number.isNaN(returns[t] + ranges[t])) continue;
    squares += returns[t] ** 2;
    total += ranges[t];
  }
  return total / squares;
}

export function meanSquare(returns: Float64Array, mean: number): number {
  let squares = 0;
  let count = 0;
  for (let t = 0; t < returns.length; t++) {
    if (Number.isNaN(returns[t])) continue;
    squares += (returns[t] - mean) ** 2;
    count++;
  }
  return squares / count;
}

/**
 * The variance of each return given the earlier ones, and last that of the next return. Before the sample, variance
 * and squared shock are the sample's mean square, as in Fiorentini, Calzolari and Panattoni's (1996) benchmark.
 */
export function variancePath(
  recursion: Recursion,
  returns: Float64Array,
  ranges?: Float64Array,
): Float64Array {
  const path = new Float64Array(returns.length + 1);
  path[0] = nextVariance(recursion, meanSquare(returns, recursion.mean), NaN);
  for (let t = 0; t < returns.length; t++)
    path[t + 1] = nextVariance(recursion, path[t], returns[t] - recursion.mean, ranges ? ranges[t] : NaN);
  return path;
}

export function logLikelihood(recursion: Recursion, returns: Float64Array, ranges?: Float64Array): number {
  const { mean, law } = recursion;
  const variances = variancePath(recursion, returns, ranges);
  let sum = 0;
  for (let t = 0; t < returns.length; t++) {
    if (Number.isNaN(returns[t])) continue;
    const sd = Math.sqrt(variances[t]);
    sum += law.logDensity((returns[t] - mean) / sd) - Math.log(sd);
  }
  return sum;
}
