// The model confidence set of Hansen, Lunde and Nason (2011), with their range statistic.
import type { Random } from '../numerics/random.ts';
import { mean } from '../numerics/statistics.ts';

/** A model stays in the set while its p-value is at least this. */
export const SET_SIGNIFICANCE = 0.1;
const RESAMPLES = 2000;

/** Blocks are long enough that few overlapping forecasts are parted. */
const blockLength = (length: number, horizon: number): number =>
  Math.min(Math.ceil(Math.cbrt(length)) + 3 * (horizon - 1), Math.ceil(length / 4));

/** The share of a mean's variance that the resamples keep, after centring and after cutting sums of `horizon` shocks. */
function varianceKept(length: number, horizon: number): number {
  const block = blockLength(length, horizon);
  return 1 - block / length - (horizon - 1 / horizon) / (3 * block);
}

/** For each model, its mean loss in each circular block resample, less its mean. All models share the blocks. */
function resampledMeans(
  losses: Float64Array[],
  horizon: number,
  random: Random,
  resamples: number,
): Float64Array[] {
  const { length } = losses[0];
  const block = blockLength(length, horizon);
  const sums = losses.map((loss) => {
    const centre = mean(loss);
    const running = new Float64Array(length + block + 1);
    for (let t = 0; t < length + block; t++) running[t + 1] = running[t] + loss[t % length] - centre;
    return running;
  });
  const means = losses.map(() => new Float64Array(resamples));
  for (let resample = 0; resample < resamples; resample++) {
    for (let filled = 0; filled < length; filled += block) {
      const start = random.integer(length);
      const end = start + Math.min(block, length - filled);
      for (let i = 0; i < sums.length; i++) means[i][resample] += (sums[i][end] - sums[i][start]) / length;
    }
  }
  return means;
}

/** Each model's p-value: the lowest significance at which it is dropped from the set. */
export function confidenceSet(
  losses: Float64Array[],
  horizon: number,
  random: Random,
  resamples = RESAMPLES,
): number[] {
  const means = losses.map(mean);
  const resampled = resampledMeans(losses, horizon, random, resamples);
  const kept = Math.sqrt(varianceKept(losses[0].length, horizon));
  let pairs = means.flatMap((_, a) =>
    means.slice(0, a).map((_, b) => {
      const noise = resampled[a].map((value, resample) => value - resampled[b][resample]);
      const gap = Math.abs(means[a] - means[b]);
      const error = Math.sqrt(mean(noise.map((value) => value * value))) || Number.MIN_VALUE;
      const worse = means[a] > means[b] ? a : b;
      return {
        a,
        b,
        worse,
        statistic: (kept * gap) / error,
        noise: noise.map((value) => Math.abs(value) / error),
      };
    }),
  );
  const pValues = means.map(() => 1);
  for (let highest = 0; pairs.length > 0;) {
    const { worse, statistic } = pairs.reduce((largest, pair) =>
      pair.statistic > largest.statistic ? pair : largest,
    );
    let beyond = 1;
    for (let resample = 0; resample < resamples; resample++)
      if (pairs.some(({ noise }) => noise[resample] >= statistic)) beyond++;
    pValues[worse] = highest = Math.max(highest, beyond / (resamples + 1));
    pairs = pairs.filter(({ a, b }) => a !== worse && b !== worse);
  }
  return pValues;
}
