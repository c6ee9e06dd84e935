// Rough values of the extended model's parameters, from which a search or a chain starts.
import { mean, variance, present } from '../../../numerics/statistics.ts';
import type { Values } from '../estimation/maximum-likelihood.ts';
import type { Problem } from '../../types.ts';
import { estimatesMean, measureNames, regressorNames } from './options.ts';
import { exogName } from './parameters.ts';
import { logColumn } from './periods.ts';
import { RANGE_START } from './range.ts';

/** Keeps a measure that hardly ever changes from starting on a vast grid. */
const MIN_NOISE = 0.05;

/**
 * The path turned upside down, with the slopes' signs changed, is a second mode that no search or chain leaves. So a
 * slope starts below zero if its measure clearly falls as returns grow.
 */
function slopeSign(returns: Float64Array, logs: Float64Array): number {
  const sizes = returns.map((value) => Math.sqrt(Math.abs(value)));
  const [usualSize, usualLog] = [sizes, logs].map((values) => mean(present(values)));
  const products = present(sizes.map((size, t) => (size - usualSize) * (logs[t] - usualLog)));
  return mean(products) < -2 * Math.sqrt(variance(products) / products.length) ? -1 : 1;
}

/** `mu` is a guess at the mean log-variance. Each measure starts in proportion to the variance, and each regressor idle. */
export function extensionStart(problem: Pick<Problem, 'sample' | 'options' | 'fixed'>, mu: number): Values {
  const { sample, options, fixed } = problem;
  const start: Values = {
    ...(estimatesMean(options) && { mean: mean(present(sample.values[0])) }),
    ...(options.range && RANGE_START),
    ...(options.mean === 'ar1' && { ar1: 0 }),
    ...Object.fromEntries(regressorNames(options).map((name) => [exogName(name), 0])),
  };
  for (const name of measureNames(options)) {
    const logs = present(logColumn(problem, name));
    const changes = logs.subarray(1).map((value, t) => value - logs[t]);
    const slope = fixed[`slope[${name}]`] ?? slopeSign(sample.values[0], logColumn(problem, name));
    start[`intercept[${name}]`] = mean(logs) - slope * mu;
    start[`slope[${name}]`] = slope;
    // As if noise made up all of the changes. Too much of it is the safer side.
    start[`noise[${name}]`] = Math.max(Math.sqrt(variance(changes) / 2), MIN_NOISE);
  }
  return start;
}
