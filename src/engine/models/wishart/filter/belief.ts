// What a filter knows of one period's covariance.
import { combined, drawWishart, inverse, sizeOf } from '../../../kernels/simd-matrices.ts';
import type { Distribution } from '../../../laws/distribution.ts';
import { Mixture } from '../../../laws/mixture.ts';
import { studentLaw } from '../../../laws/t/law.ts';
import { addOuterProduct, difference } from '../../../numerics/matrices.ts';
import { Conditioning, isComplete, portfolioMoments } from '../../../numerics/multivariate-normal.ts';
import type { Random } from '../../../numerics/random.ts';
import { logGamma } from '../../../numerics/special.ts';
import type { Prediction } from '../../forecaster.ts';

/** A Wishart law, whose meaning a `BeliefLaw` gives. Replaced, never changed. */
export interface Belief {
  degrees: number;
  scatter: Float64Array;
}

export interface BeliefLaw {
  /** The expected covariance. */
  covariance(belief: Belief): Float64Array;
  drawPrecision(belief: Belief, random: Random): Float64Array;
  /** The log density of the shocks that are not missing. */
  logDensity(belief: Belief, shocks: Float64Array): number;
  /** The law of a weighted sum of the returns that has this mean and standard deviation. */
  portfolio(belief: Belief, mean: number, sd: number): Distribution;
}

/** How a model's precision matrix moves, at given parameters. */
export interface Dynamics {
  law: BeliefLaw;
  /** The belief about the first period. */
  first: Belief;
  /** The belief about the next period, from that about this one and its shocks. NaN marks a missing one. */
  advance(belief: Belief, shocks: Float64Array): Belief;
  /** An exact draw of the next period's precision. */
  draw(precision: Float64Array, random: Random): Float64Array;
}

/** How many shocks are seen, their normal log density at zero under this covariance, and their squared distance. */
export function shockDistance(
  scatter: Float64Array,
  shocks: Float64Array,
): { seen: number; peak: number; distance: number } {
  const seen = shocks.reduce((count, shock) => count + Number(!Number.isNaN(shock)), 0);
  const normal = new Conditioning(scatter, shocks);
  const peak = normal.logDensity(new Float64Array(shocks.length));
  return { seen, peak, distance: peak === -Infinity ? 0 : 2 * (peak - normal.logDensity(shocks)) };
}

/** The precision is W(degrees, inverse(scatter)), so the shocks are multivariate t. */
export const precisionLaw: BeliefLaw = {
  covariance: ({ degrees, scatter }) => combined(1 / (degrees - sizeOf(scatter) - 1), scatter),
  drawPrecision: ({ degrees, scatter }, random) => drawWishart(degrees, inverse(scatter), random),
  logDensity({ degrees, scatter }, shocks) {
    const tail = degrees - shocks.length + 1;
    const { seen, peak, distance } = shockDistance(scatter, shocks);
    const constant = logGamma((tail + seen) / 2) - logGamma(tail / 2) + (seen / 2) * Math.LN2;
    return constant + peak - ((tail + seen) / 2) * Math.log1p(distance);
  },
  portfolio: ({ degrees, scatter }, mean, sd) =>
    new Mixture([{ law: studentLaw(degrees - sizeOf(scatter) + 1), mean, weights: [1], sds: [sd] }]),
};

/**
 * Bayes' rule under that law, exact for a complete period. A missing shock takes its regression on the others, and the scatter
 * around that regression grows by the share `unseenGrowth`, which by default keeps its expected precision.
 */
export function observe(belief: Belief, shocks: Float64Array, unseenGrowth = 1 / belief.degrees): Belief {
  if (shocks.every(Number.isNaN)) return belief;
  const scatter = belief.scatter.slice();
  if (isComplete(shocks)) addOuterProduct(scatter, shocks, 1);
  else new Conditioning(combined(unseenGrowth, scatter), shocks).addProduct(scatter, shocks, 1);
  return { degrees: belief.degrees + 1, scatter };
}

export function predictionOf(law: BeliefLaw, belief: Belief, mean: Float64Array): Prediction {
  const covariance = law.covariance(belief);
  return {
    mean: mean.slice(),
    covariance,
    portfolio(weights) {
      return law.portfolio(belief, ...portfolioMoments(weights, mean, covariance));
    },
    logDensity: (returns) => law.logDensity(belief, difference(returns, mean)),
  };
}
