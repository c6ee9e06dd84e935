// Philipov and Glickman (2006): precision[t+1] ~ W(nu, R' precision[t]^d R / nu), with R upper triangular.
// The filter keeps the Wishart law that has the same expected precision and log-determinant, to second order.
import {
  combined,
  congruent,
  drawWishart,
  inverse,
  product,
  root,
  sizeOf,
  spectrumOf,
  triangularInverse,
  withSpectrum,
} from '../../../kernels/simd-matrices.ts';
import { sumOf } from '../../../numerics/statistics.ts';
import { observe, precisionLaw, type Belief, type Dynamics } from '../filter/belief.ts';

/** Log-eigenvalues that are closer count as equal. */
const TIED = 1e-4;
const NEWTON_STEPS = 5;

/**
 * How far a Wishart matrix's expected log-determinant lies below that of its mean, with the digamma function of x
 * taken as log(x - 1/2).
 */
function dispersion(degrees: number, size: number): number {
  let share = 1;
  for (let i = 1; i <= size; i++) share *= 1 - i / degrees;
  return -Math.log(share);
}

/** The inverse of `dispersion`, but no less than `minDegrees`. Newton's method on 1 / degrees, in which it is convex. */
function degreesWith(target: number, size: number, minDegrees: number): number {
  if (dispersion(minDegrees, size) <= target) return minDegrees;
  let reciprocal = Math.min((2 * target) / (size * (size + 1)), 1 / minDegrees);
  for (let step = 0; step < NEWTON_STEPS; step++) {
    let slope = 0;
    for (let i = 1; i <= size; i++) slope += i / (1 - i * reciprocal);
    reciprocal -= (dispersion(1 / reciprocal, size) - target) / slope;
  }
  return 1 / reciprocal;
}

/**
 * For a Wishart matrix whose mean has these eigenvalues m: log(E[matrix^d] / m^d) along each eigenvector, for each
 * unit of dispersion. The terms are the power's second divided differences.
 */
function powerBiases(values: Float64Array, d: number): Float64Array {
  const size = values.length;
  const powers = values.map((value) => value ** d);
  const tied = (d * (d - 1)) / 2;
  return values.map((value, i) => {
    let sum = tied;
    for (let j = 0; j < size; j++) {
      const gap = values[j] / value - 1;
      sum += Math.abs(gap) < TIED ? tied : ((1 + gap) * (powers[j] / powers[i] - 1 - d * gap)) / (gap * gap);
    }
    return (2 * sum) / (size * (size + 1));
  });
}

/**
 * R, such that the process moves around `longRun`: without data the filter would settle at a multiple of it, and the
 * expected log-determinant of the covariance is its own.
 */
export function sensitivityRoot(nu: number, d: number, longRun: Float64Array): Float64Array {
  const size = sizeOf(longRun);
  const precision = inverse(longRun);
  const { values, vectors } = spectrumOf(precision);
  const biases = powerBiases(values, d);
  const settled = dispersion(nu, size) / (1 - d - sumOf(biases));
  const level = ((1 - d) * settled) / size;
  const powers = values.map((value, i) => value ** d * Math.exp(settled * biases[i] - level));
  return product(triangularInverse(root(withSpectrum({ vectors, values: powers }))), root(precision));
}

export function pgDynamics(nu: number, d: number, longRun: Float64Array): Dynamics {
  const size = sizeOf(longRun);
  const sensitivity = sensitivityRoot(nu, d, longRun);
  const around = (power: Float64Array): Float64Array => congruent(sensitivity, power);
  // With fewer, the t law would have no variance, though the model's returns have one.
  const minDegrees = Math.min(nu, size + 2);

  function predict({ degrees, scatter }: Belief): Belief {
    const spectrum = spectrumOf(scatter);
    const means = spectrum.values.map((value) => degrees / value);
    const biases = powerBiases(means, d);
    const before = dispersion(degrees, size);
    const values = means.map((mean, i) => mean ** d * Math.exp(before * biases[i]));
    const next = degreesWith(dispersion(nu, size) + before * (d + sumOf(biases)), size, minDegrees);
    return { degrees: next, scatter: combined(next, inverse(around(withSpectrum({ ...spectrum, values })))) };
  }

  return {
    law: precisionLaw,
    first: { degrees: nu, scatter: combined(nu, longRun) },
    advance: (belief, shocks) => predict(observe(belief, shocks)),
    draw(precision, random) {
      const { values, vectors } = spectrumOf(precision);
      return drawWishart(
        nu,
        around(withSpectrum({ vectors, values: values.map((value) => value ** d / nu) })),
        random,
      );
    },
  };
}
