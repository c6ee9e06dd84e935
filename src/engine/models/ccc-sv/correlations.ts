// The returns' correlations. Log squares keep nothing of their signs, and little of their sizes unless these are large.
import { inverse } from 'ml-matrix';
import { asMatrix, symmetricEigen } from '../../numerics/eigen.ts';
import { matrixOf } from '../../numerics/matrices.ts';
import { factorsOf } from '../../numerics/matrix-blocks.ts';
import type { StateMoments } from '../../filters/state-space/model.ts';
import { toCorrelation } from '../../numerics/multivariate-normal.ts';
import { meanProduct, periodsOf } from '../../numerics/mean-product.ts';
import { bisect } from '../../numerics/select.ts';
import { pairsOf } from '../shared/returns/pairs.ts';
import { logVariancesAt } from './linear-form.ts';
import { noiseCorrelation, type Measurements } from './measurement.ts';
import { type Dynamics } from './parameters.ts';

/** However uncertain the volatilities, every portfolio keeps this share of the variance that it was seen to have. */
const MIN_SHARE_KEPT = 0.25;
const BISECTIONS = 30;

/** The returns over their forecast volatilities, and what the errors of those forecasts do to each pair. */
export interface Standardised {
  scores: Float64Array[];
  /** The scores' correlation is the returns' times exp(-dilution). */
  dilution: Float64Array;
}

/** An eighth of the variance of the difference between two log-variances. */
export const dilutionOf = (covariance: Float64Array, size: number, i: number, j: number): number =>
  (covariance[i * size + i] + covariance[j * size + j] - 2 * covariance[i * size + j]) / 8;

export function standardise(
  { shocks }: Measurements,
  dynamics: Dynamics,
  predicted: StateMoments,
): Standardised {
  const size = shocks.length;
  const scores = shocks.map((values) => values.slice());
  const [sums, counts] = [0, 1].map(() => new Float64Array(size * size));
  for (let t = 0; t < shocks[0].length; t++) {
    const { mean, covariance } = logVariancesAt(dynamics, predicted, t);
    for (let i = 0; i < size; i++) {
      scores[i][t] *= Math.exp(-mean[i] / 2 - covariance[i * size + i] / 4);
      for (let j = 0; j < size; j++) {
        if (Number.isNaN(shocks[i][t] + shocks[j][t])) continue;
        sums[i * size + j] += dilutionOf(covariance, size, i, j);
        counts[i * size + j]++;
      }
    }
  }
  return { scores, dilution: sums.map((sum, cell) => sum / Math.max(counts[cell], 1)) };
}

export function correlationOf(scores: Float64Array[], names: string[]): Float64Array {
  const products = meanProduct(periodsOf(scores), names);
  return toCorrelation(products, names.length, products.slice());
}

/** The scores' correlations with the dilution undone, as far as they stay well clear of singular. */
export function returnCorrelation({ scores, dilution }: Standardised, names: string[]): Float64Array {
  const size = names.length;
  const diluted = correlationOf(scores, names);
  const root = asMatrix(factorsOf(diluted, size));
  const whiten = inverse(root);
  const restored = asMatrix(diluted.map((value, cell) => value * Math.exp(dilution[cell])));
  const shares = symmetricEigen(whiten.mmul(restored).mmul(whiten.transpose()));
  const half = root
    .mmul(shares.vectors)
    .mulRowVector(shares.values.map((share) => Math.sqrt(Math.max(share, MIN_SHARE_KEPT))));
  const covariance = Float64Array.from(half.mmul(half.transpose()).to1DArray());
  return toCorrelation(covariance, size, covariance.slice());
}

function sizeFromNoise(correlation: number): number {
  return bisect((size) => noiseCorrelation(size) < correlation, 0, 1, BISECTIONS)[0];
}

/**
 * As Harvey, Ruiz and Shephard read them, pair by pair: the size from the covariance of the log squares' noise, and the
 * sign from whether most products of the two returns are positive. Null for a pair with no period in common.
 */
export function fromLogSquares(
  { shocks, series }: Measurements,
  dynamics: Dynamics,
  predicted: StateMoments,
): (number | null)[] {
  const size = shocks.length;
  const [noise, votes, counts] = [0, 1, 2].map(() => matrixOf(size, size, () => 0));
  for (let t = 0; t < shocks[0].length; t++) {
    const { mean, covariance } = logVariancesAt(dynamics, predicted, t);
    const errors = mean.map((level, i) => series[i].values[t] - level);
    for (let cell = 0; cell < size * size; cell++) {
      const [i, j] = [Math.floor(cell / size), cell % size];
      if (Number.isNaN(errors[i] + errors[j])) continue;
      noise[cell] += errors[i] * errors[j] - covariance[cell];
      votes[cell] += Math.sign(shocks[i][t] * shocks[j][t]);
      counts[cell]++;
    }
  }
  return pairsOf(dynamics.shape.names.length).map(([i, j]) => {
    const cell = i * size + j;
    if (counts[cell] === 0) return null;
    const magnitude = sizeFromNoise(
      noise[cell] / (counts[cell] * series[i].noiseDeviation * series[j].noiseDeviation),
    );
    return votes[cell] < 0 ? 0 - magnitude : magnitude;
  });
}
