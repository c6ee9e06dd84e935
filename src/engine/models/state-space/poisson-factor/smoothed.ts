import type { TimeSeries } from '../../../result.ts';
import type { StateMoments } from '../../../filters/state-space/model.ts';
import { factorLabel } from '../../shared/factors/names.ts';
import { bandedSeries, lawsOf, unitWeights } from '../readouts.ts';
import type { Approximation } from './approximation.ts';
import { loadingRows } from './filter.ts';
import { forEachPair, type NoiseOf } from './likelihood.ts';

/** The factors' mean and covariance in each period, over importance draws with or without their weights. */
export function smoothedMoments(
  approximation: Approximation,
  pairs: number,
  noiseOf: NoiseOf,
  isWeighted: boolean,
): StateMoments {
  const { centre } = approximation;
  const { states } = approximation.system;
  const [sums, products] = [new Float64Array(centre.length), new Float64Array(centre.length * states)];
  let [total, largest] = [0, -Infinity];
  forEachPair(approximation, pairs, noiseOf, (deviation, ...logWeights) => {
    if (!isWeighted) logWeights.fill(0);
    const next = Math.max(largest, ...logWeights);
    const kept = Math.exp(largest - next);
    const [above, below] = logWeights.map((logWeight) => Math.exp(logWeight - next));
    largest = next;
    total = kept * total + above + below;
    for (let i = 0; i < centre.length; i++) {
      sums[i] = kept * sums[i] + (above - below) * deviation[i];
      for (let k = 0, first = i - (i % states); k < states; k++)
        products[i * states + k] =
          kept * products[i * states + k] + (above + below) * deviation[i] * deviation[first + k];
    }
  });
  return {
    mean: centre.map((value, i) => value + sums[i] / total),
    covariance: products.map((product, cell) => {
      const i = Math.floor(cell / states);
      return product / total - (sums[i] * sums[i - (i % states) + (cell % states)]) / total ** 2;
    }),
  };
}

/** Each intensity, then each factor. Bands are those of normal laws on the log scale. */
export function smoothedSeries(
  { system }: Approximation,
  names: string[],
  moments: StateMoments,
): TimeSeries[] {
  const intensities = loadingRows(system).map((weights, i) => {
    const readout = { quantity: 'intensity', subject: names[i], weights };
    const laws = lawsOf(readout, moments);
    const logs = bandedSeries({ ...readout, timing: 'smoothed' }, laws);
    return {
      ...logs,
      mean: Float64Array.from(laws, ({ mean, variance }) => Math.exp(mean + variance / 2)),
      lower: logs.lower.map(Math.exp),
      upper: logs.upper.map(Math.exp),
    };
  });
  const factors = Array.from({ length: system.states }, (_, k) => {
    const readout = { quantity: 'factor', subject: factorLabel(k), weights: unitWeights(system.states, k) };
    return bandedSeries({ ...readout, timing: 'smoothed' }, lawsOf(readout, moments));
  });
  return [...intensities, ...factors];
}
