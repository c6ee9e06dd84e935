// The next returns: normal given their log-variances, which are taken to be normal with the filter's mean and covariance.
import { logMeanExp } from '../../mcmc/pseudo-marginal.ts';
import { Bfgs, type Differentiable } from '../../numerics/bfgs.ts';
import { logDeterminant, multiplyLower } from '../../numerics/cholesky.ts';
import { normalLaw } from '../../laws/normal/law.ts';
import { difference, dot, matrixOf } from '../../numerics/matrices.ts';
import type { Random } from '../../numerics/random.ts';
import { LOG_TWO_PI, normalQuantile } from '../../numerics/special.ts';
import { sumOf } from '../../numerics/statistics.ts';
import { Mixture } from '../../laws/mixture.ts';
import { choleskyInPlace, dotAt, inverseFromFactor } from '../../numerics/matrix-blocks.ts';
import type { StateMoments } from '../../filters/state-space/model.ts';
import type { Prediction } from '../forecaster.ts';
import { rootOf } from './simulate.ts';

const PAIRS_OF_PARTICLES = 512;

/** A Latin hypercube of standard normal vectors, each beside its negative. */
export function particleScores(size: number, random: Random): Float64Array[] {
  const half = Array.from({ length: PAIRS_OF_PARTICLES }, () => new Float64Array(size));
  const sizes = half.map((_, rank) => normalQuantile((rank + 0.5) / (2 * PAIRS_OF_PARTICLES)));
  for (let i = 0; i < size; i++) {
    const left = [...sizes];
    for (const scores of half)
      scores[i] = left.splice(random.integer(left.length), 1)[0] * (2 * random.integer(2) - 1);
  }
  return half.flatMap((scores) => [scores, scores.map((score) => -score)]);
}

/** The log density of these shocks together with the standard scores of their log-variances, but for the scores' constant. */
function jointDensity(
  shocks: Float64Array,
  correlation: Float64Array,
  mean: Float64Array,
  root: Float64Array,
): Differentiable {
  const size = shocks.length;
  const seen = [...shocks.keys()].filter((i) => !Number.isNaN(shocks[i]));
  const count = seen.length;
  const factor = matrixOf(count, count, (a, b) => correlation[seen[a] * size + seen[b]]);
  choleskyInPlace(factor, 0, count);
  const precision = inverseFromFactor(factor, count);
  const constant = -logDeterminant(factor, count) - 0.5 * count * LOG_TWO_PI;
  return (scores) => {
    const errors = new Float64Array(count);
    let value = constant - 0.5 * dot(scores, scores);
    for (let a = 0; a < count; a++) {
      const logDeviation = (mean[seen[a]] + dotAt(root, seen[a] * size, scores, 0, seen[a] + 1)) / 2;
      errors[a] = shocks[seen[a]] * Math.exp(-logDeviation);
      value -= logDeviation;
    }
    const term = (a: number): number => errors[a] * dotAt(precision, a * count, errors, 0, count);
    for (let a = 0; a < count; a++) value -= term(a) / 2;
    return {
      value,
      gradient() {
        const byLogVariance = errors.map((_, a) => (term(a) - 1) / 2);
        return scores.map((score, k) =>
          seen.reduce((sum, i, a) => sum + root[i * size + k] * byLogVariance[a], -score),
        );
      },
    };
  };
}

/** Integrates out the scores with particles moved to their mode, which after a crash lies beyond them all. */
function integrate(density: Differentiable, particles: Float64Array[]): number {
  const size = particles[0].length;
  const bfgs = new Bfgs(new Float64Array(size), Array<number>(size).fill(1));
  bfgs.climb(density);
  const point = new Float64Array(size);
  const terms = particles.map((scores) => {
    for (let k = 0; k < size; k++) point[k] = bfgs.point[k] + scores[k];
    return density(point).value + 0.5 * dot(scores, scores);
  });
  return logMeanExp(terms);
}

export function predictionOf(
  { means, correlation }: { means: Float64Array; correlation: Float64Array },
  { mean, covariance: spread }: StateMoments,
  particles: Float64Array[],
): Prediction {
  const size = means.length;
  const root = rootOf(spread, size);
  // The correlations times a matrix of expected products: positive definite, by Schur's product theorem.
  const covariance = matrixOf(size, size, (i, j) => {
    const ofSum =
      spread[i * size + i] + spread[j * size + j] + 2 * spread[Math.min(i, j) * size + Math.max(i, j)];
    return correlation[i * size + j] * Math.exp((mean[i] + mean[j]) / 2 + ofSum / 8);
  });
  const quadratic = (matrix: Float64Array, x: Float64Array): number => {
    let sum = 0;
    for (let i = 0; i < size; i++) sum += x[i] * dotAt(matrix, i * size, x, 0, size);
    return sum;
  };
  return {
    mean: means.slice(),
    covariance,
    portfolio(given) {
      const weights = Float64Array.from(given);
      const exposures = new Float64Array(size);
      const variances = particles.map((scores) => {
        exposures.set(scores);
        multiplyLower(root, exposures);
        for (let i = 0; i < size; i++) exposures[i] = weights[i] * Math.exp((mean[i] + exposures[i]) / 2);
        return quadratic(correlation, exposures);
      });
      // The particles give the law its shape, and the covariance its variance.
      const scale = (quadratic(covariance, weights) * particles.length) / sumOf(variances);
      const sds = variances.map((variance) => Math.sqrt(variance * scale));
      const shares = sds.map(() => 1 / sds.length);
      return new Mixture([{ law: normalLaw, mean: dot(weights, means), weights: shares, sds }]);
    },
    logDensity: (returns) =>
      integrate(jointDensity(difference(returns, means), correlation, mean, root), particles),
  };
}
