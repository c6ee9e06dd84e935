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
}

export const plainRecursion: Recursion = { mean: 0, omega: 0, alpha: 0, beta: 0, gamma: 0, law: normalLaw };

export const persistence = ({ alpha, beta, gamma, law }: Recursion): number =>
  alpha + gamma * law.downsideVariance + beta;

/** A missing shock's square is replaced by its expectation. */
export function nextVariance(recursion: Recursion, variance: number, shock: number): number {
  const { omega, alpha, beta, gamma } = recursion;
  if (Number.isNaN(shock)) return omega + persistence(recursion) * variance;
  return omega + (shock < 0 ? alpha + gamma : alpha) * shock * shock + beta * variance;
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
export function variancePath(recursion: Recursion, returns: Float64Array): Float64Array {
  const path = new Float64Array(returns.length + 1);
  path[0] = nextVariance(recursion, meanSquare(returns, recursion.mean), NaN);
  for (let t = 0; t < returns.length; t++)
    path[t + 1] = nextVariance(recursion, path[t], returns[t] - recursion.mean);
  return path;
}

export function logLikelihood(recursion: Recursion, returns: Float64Array): number {
  const { mean, law } = recursion;
  const variances = variancePath(recursion, returns);
  let sum = 0;
  for (let t = 0; t < returns.length; t++) {
    if (Number.isNaN(returns[t])) continue;
    const sd = Math.sqrt(variances[t]);
    sum += law.logDensity((returns[t] - mean) / sd) - Math.log(sd);
  }
  return sum;
}
