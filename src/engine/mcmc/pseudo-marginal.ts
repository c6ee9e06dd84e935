// Working with unbiased estimates of a likelihood, which are averaged as they are and stored as logs.
import type { Random } from '../numerics/random.ts';
import { mean, variance } from '../numerics/statistics.ts';

/** The variance of the log estimate at which a chain gains most for its work (Doucet et al. 2015). */
const BEST_LOG_VARIANCE = 1;

/** The estimates themselves, as shares of the largest. */
export function relativeEstimates(logEstimates: number[]): number[] {
  const largest = Math.max(...logEstimates);
  return logEstimates.map((estimate) => Math.exp(estimate - largest));
}

export function logMeanExp(logEstimates: number[]): number {
  const largest = Math.max(...logEstimates);
  return largest === -Infinity ? largest : largest + Math.log(mean(relativeEstimates(logEstimates)));
}

/** The Monte Carlo error of `logMeanExp`, by the delta method. */
export function standardErrorOfLogMean(logEstimates: number[]): number {
  const estimates = relativeEstimates(logEstimates);
  return Math.sqrt(variance(estimates) / estimates.length) / mean(estimates);
}

/** How many particles in all a chain needs, given repeated estimates at one point from `particles` each. */
export function particlesNeeded(logEstimates: number[], particles: number): number {
  const spread = variance(logEstimates);
  return Number.isNaN(spread) ? Infinity : (particles * spread) / BEST_LOG_VARIANCE;
}

/** An index with probability proportional to its weight. */
export function drawIndex(weights: ArrayLike<number>, random: Random): number {
  let left = random.uniform() * mean(weights) * weights.length;
  let index = 0;
  while (index < weights.length - 1 && (left -= weights[index]) > 0) index++;
  return index;
}
