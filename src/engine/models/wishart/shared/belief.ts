// A Wishart law of one period's precision matrix, under which that period's shocks are multivariate t.
import { studentLaw } from '../../../numerics/error-laws.ts';
import type { Random } from '../../../numerics/random.ts';
import { logGamma } from '../../../numerics/special.ts';
import { Mixture } from '../../../risk/mixture.ts';
import { addOuterProduct, Conditioning, isComplete } from '../../covariance/gaussian.ts';
import type { Prediction } from '../../forecaster.ts';
import { combined, drawWishart, inverse, sizeOf } from './matrices.ts';

/** The precision is W(degrees, inverse(scatter)). Replaced, never changed. */
export interface Belief {
  degrees: number;
  scatter: Float64Array;
}

/** How a model's precision matrix moves, at given parameters. */
export interface Dynamics {
  /** About the first period. */
  first: Belief;
  /** The belief about the next period, from that about this one and its shocks. NaN marks a missing one. */
  advance(belief: Belief, shocks: Float64Array): Belief;
  /** An exact draw of the next period's precision. */
  draw(precision: Float64Array, random: Random): Float64Array;
  /** Where `first` only approximates the first period's law. */
  drawFirst?(random: Random): Float64Array;
}

export const covarianceOf = ({ degrees, scatter }: Belief): Float64Array =>
  combined(1 / (degrees - sizeOf(scatter) - 1), scatter);

export const drawPrecision = ({ degrees, scatter }: Belief, random: Random): Float64Array =>
  drawWishart(degrees, inverse(scatter), random);

/**
 * Bayes' rule, exact for a complete period. A missing shock takes its regression on the others, and the scatter
 * around that regression grows by the share `unseenGrowth`, which by default keeps its expected precision.
 */
export function observe(belief: Belief, shocks: Float64Array, unseenGrowth = 1 / belief.degrees): Belief {
  if (shocks.every(Number.isNaN)) return belief;
  const scatter = belief.scatter.slice();
  if (isComplete(shocks)) addOuterProduct(scatter, shocks, 1);
  else new Conditioning(combined(unseenGrowth, scatter), shocks).addProduct(scatter, shocks, 1);
  return { degrees: belief.degrees + 1, scatter };
}

/** Of the shocks that are not missing. */
export function logDensity({ degrees, scatter }: Belief, shocks: Float64Array): number {
  const tail = degrees - shocks.length + 1;
  const seen = shocks.reduce((count, shock) => count + Number(!Number.isNaN(shock)), 0);
  // The normal law's density at zero holds the determinant, and its fall from there the quadratic form.
  const normal = new Conditioning(scatter, shocks);
  const peak = normal.logDensity(new Float64Array(shocks.length));
  if (peak === -Infinity) return peak;
  const distance = 2 * (peak - normal.logDensity(shocks));
  const constant = logGamma((tail + seen) / 2) - logGamma(tail / 2) + (seen / 2) * Math.LN2;
  return constant + peak - ((tail + seen) / 2) * Math.log1p(distance);
}

export function predictionOf(belief: Belief, mean: Float64Array): Prediction {
  const size = mean.length;
  const covariance = covarianceOf(belief);
  const law = studentLaw(belief.degrees - size + 1);
  return {
    mean: mean.slice(),
    covariance,
    portfolio(weights) {
      let [centre, variance] = [0, 0];
      for (let i = 0; i < size; i++) {
        centre += weights[i] * mean[i];
        for (let j = 0; j < size; j++) variance += weights[i] * weights[j] * covariance[i * size + j];
      }
      return new Mixture([{ law, mean: centre, weights: [1], sds: [Math.sqrt(variance)] }]);
    },
    logDensity: (returns) =>
      logDensity(
        belief,
        mean.map((centre, i) => returns[i] - centre),
      ),
  };
}
