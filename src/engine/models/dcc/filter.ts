// Engle (2002): Q[t+1] = (1 - a - b) target + a z z' + b Q[t], and the correlation is Q scaled to a unit diagonal.
// The scores z are each series' shocks over their GARCH volatility. An update changes Q and the variances in place.
import { nextVariance, variancePath, type Recursion } from '../../filters/garch.ts';
import { addOuterProduct } from '../../numerics/matrices.ts';
import { meanProduct, periodsOf } from '../../numerics/mean-product.ts';
import { Conditioning, isComplete, toCorrelation } from '../../numerics/multivariate-normal.ts';
import { garchRecursion } from '../garch/model.ts';
import type { Values } from '../shared/estimation/maximum-likelihood.ts';
import { givenTarget } from '../shared/recursions/correlation-target.ts';
import type { CovarianceFilter } from '../shared/recursions/covariance.ts';
import { meanReturn } from '../shared/returns/mean.ts';
import type { Problem } from '../types.ts';
import { marginValues, requireMeanReverting } from './parameters.ts';

export interface Dynamics {
  a: number;
  b: number;
  target: Float64Array;
}

/** Moves `state`, which is Q, past these standardised shocks. Missing products are replaced by their expectation. */
export function advance({ a, b, target }: Dynamics, state: Float64Array, scores: Float64Array): void {
  const partial = isComplete(scores)
    ? undefined
    : new Conditioning(toCorrelation(state, scores.length, state.slice()), scores);
  for (let cell = 0; cell < state.length; cell++) state[cell] = (1 - a - b) * target[cell] + b * state[cell];
  if (partial) partial.addProduct(state, scores, a);
  else addOuterProduct(state, scores, a);
}

export function dccFilter(
  margins: Recursion[],
  dynamics: Dynamics,
  start: { variances: Float64Array; state: Float64Array },
): CovarianceFilter {
  const size = margins.length;
  const mean = Float64Array.from(margins, (margin) => margin.mean);
  const [variances, state] = [start.variances.slice(), start.state.slice()];
  const [scores, scales] = [0, 1].map(() => new Float64Array(size));
  const covariance = new Float64Array(size * size);
  return {
    mean: () => mean,
    covariance() {
      for (let i = 0; i < size; i++) scales[i] = Math.sqrt(variances[i] / state[i * size + i]);
      for (let i = 0; i < size; i++)
        for (let j = 0; j < size; j++)
          covariance[i * size + j] = state[i * size + j] * (scales[i] * scales[j]);
      return covariance;
    },
    update(returns) {
      for (let i = 0; i < size; i++) {
        const shock = returns[i] - mean[i];
        scores[i] = shock / Math.sqrt(variances[i]);
        variances[i] = nextVariance(margins[i], variances[i], shock);
      }
      advance(dynamics, state, scores);
    },
    fork: () => dccFilter(margins, dynamics, { variances, state }),
  };
}

/** All that follows from the margins' parameters: the standardised shocks, and the correlation that they target. */
export function firstStep(
  { sample: { names, values: series }, options }: Problem,
  values: Values,
): { margins: Recursion[]; variances: Float64Array; scores: Float64Array[]; target: Float64Array } {
  const margins = names.map((name, i) =>
    garchRecursion(options, marginValues(options, values, name), meanReturn(series[i], options)),
  );
  const paths = margins.map((margin, i) => variancePath(margin, series[i]));
  const scores = periodsOf(
    series.map((returns, i) => returns.map((value, t) => (value - margins[i].mean) / Math.sqrt(paths[i][t]))),
  );
  const size = names.length;
  const target =
    givenTarget(options, size) ??
    toCorrelation(meanProduct(scores, names), size, new Float64Array(size * size));
  return { margins, variances: Float64Array.from(paths, (path) => path[0]), scores, target };
}

export function fittedFilter(problem: Problem, values: Values): CovarianceFilter {
  requireMeanReverting(values);
  const { margins, variances, target } = firstStep(problem, values);
  return dccFilter(margins, { a: values.a, b: values.b, target }, { variances, state: target });
}
