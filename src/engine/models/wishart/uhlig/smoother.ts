// Backward sampling. Given the next period's precision and the data so far, this period's is lambda times it plus
// z z', where z is normal with the inverse of the filtered scatter as its covariance.
import { combined, inverse, root, transposed } from '../../../kernels/simd-matrices.ts';
import { summarisePath } from '../../../mcmc/summarise-paths.ts';
import { drawNormal } from '../../../numerics/cholesky.ts';
import type { Random } from '../../../numerics/random.ts';
import type { FitResult } from '../../../result.ts';
import { pairsOf } from '../../shared/returns/pairs.ts';
import type { Belief, Dynamics } from '../filter/belief.ts';

export const SMOOTHER_DRAWS = 200;
/** Periods whose beliefs are held at once. */
const STRETCH = 256;

/** Turns the next period's covariance into this one's, by Sherman and Morrison's formula. */
function stepBack(covariance: Float64Array, lambda: number, z: Float64Array, image: Float64Array): void {
  const size = z.length;
  let length = lambda;
  for (let i = 0; i < size; i++) {
    let sum = 0;
    for (let j = 0; j < size; j++) sum += covariance[i * size + j] * z[j];
    image[i] = sum;
    length += sum * z[i];
  }
  const [shrink, grow] = [1 / length, 1 / lambda];
  for (let i = 0; i < size; i++)
    for (let j = 0; j < size; j++)
      covariance[i * size + j] = (covariance[i * size + j] - image[i] * image[j] * shrink) * grow;
}

/** Each period, last first, with the belief about the one after it. Stretches are filtered twice to save memory. */
function* backwards(dynamics: Dynamics, periods: Float64Array[]): Generator<[number, Belief]> {
  const through = (from: number, belief: Belief): Belief[] =>
    periods.slice(from, from + STRETCH).map((shocks) => (belief = dynamics.advance(belief, shocks)));
  const starts = [dynamics.first];
  for (let from = 0; from + STRETCH < periods.length; from += STRETCH)
    starts.push(through(from, starts[starts.length - 1])[STRETCH - 1]);
  for (let stretch = starts.length - 1; stretch >= 0; stretch--) {
    const beliefs = through(stretch * STRETCH, starts[stretch]);
    for (let k = beliefs.length - 1; k >= 0; k--) yield [stretch * STRETCH + k, beliefs[k]];
  }
}

export function smooth(
  dynamics: Dynamics,
  lambda: number,
  { periods, names }: { periods: Float64Array[]; names: string[] },
  random: Random,
  count = SMOOTHER_DRAWS,
): Required<Pick<FitResult, 'series' | 'correlations'>> {
  const [size, pairs] = [names.length, pairsOf(names.length)];
  const sums = names.map(() => new Float64Array(periods.length));
  const kept = names.map(() => Array.from({ length: count }, () => new Float32Array(periods.length)));
  const values = new Float32Array(periods.length * pairs.length);
  const [z, image, volatility] = [0, 1, 2].map(() => new Float64Array(size));
  let covariances: Float64Array[] | undefined;
  for (const [t, next] of backwards(dynamics, periods)) {
    covariances ??= Array.from({ length: count }, () => inverse(dynamics.law.drawPrecision(next, random)));
    const isHeld = periods[t].every(Number.isNaN);
    const factor = transposed(root(combined(lambda, inverse(next.scatter))));
    const correlations = new Float64Array(pairs.length);
    covariances.forEach((covariance, draw) => {
      if (!isHeld) {
        drawNormal(factor, z, random);
        stepBack(covariance, lambda, z, image);
      }
      for (let i = 0; i < size; i++)
        sums[i][t] += kept[i][draw][t] = volatility[i] = Math.sqrt(covariance[i * size + i]);
      for (let i = 0, pair = 0; i < size; i++)
        for (let j = i + 1; j < size; j++)
          correlations[pair++] += covariance[i * size + j] / (volatility[i] * volatility[j] * count);
    });
    values.set(correlations, t * pairs.length);
  }
  const series = names.map(
    (subject, i) =>
      summarisePath(
        { quantity: 'volatility', subject, timing: 'smoothed' },
        { sums: [sums[i]], drawsPerChain: count, kept: [kept[i]] },
      ).series,
  );
  return { series, correlations: { timing: 'smoothed', values } };
}
