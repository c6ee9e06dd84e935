import { selectQuantile } from '../numerics/select.ts';
import type { SeriesDescription, TimeSeries } from '../result.ts';

export interface PathDraws {
  /** Each chain's sums over all its draws. */
  sums: Float64Array[];
  drawsPerChain: number;
  /** Each chain's thinned draws. All chains have as many. */
  kept: Float32Array[][];
}

export interface PathSummary {
  series: TimeSeries;
  /** The largest R-hat over the periods, from the thinned draws. */
  rhat?: number;
}

const BAND = [0.05, 0.95];
/** With fewer kept paths in each chain, chance alone would give a large R-hat in one of thousands of periods. */
export const MIN_PATHS_FOR_RHAT = 50;
/** Periods gathered at once, so that each thinned draw is read a cache line at a time. */
const TILE = 16;

/** Gelman and Rubin's ratio for equally long chains laid end to end. Infinite if they never moved. */
function plainRhat(values: Float64Array, chains: number): number {
  const length = Math.floor(values.length / chains);
  const origin = values[0];
  let within = 0;
  let sumOfMeans = 0;
  let sumOfSquaredMeans = 0;
  for (let start = 0; start < chains * length; start += length) {
    let sum = 0;
    let squares = 0;
    for (let i = start; i < start + length; i++) {
      const value = values[i] - origin;
      sum += value;
      squares += value * value;
    }
    within += (squares - (sum * sum) / length) / (length - 1) / chains;
    sumOfMeans += sum / length;
    sumOfSquaredMeans += (sum / length) ** 2;
  }
  const between = (sumOfSquaredMeans - sumOfMeans ** 2 / chains) / (chains - 1);
  return within > 0 ? Math.sqrt((length - 1) / length + Math.max(between, 0) / within) : Infinity;
}

/** The mean of one latent path from all draws, and its band from the thinned ones. */
export function summarisePath(
  description: SeriesDescription,
  { sums, drawsPerChain, kept }: PathDraws,
): PathSummary {
  const periods = sums[0].length;
  const mean = new Float64Array(periods);
  for (const chain of sums) {
    for (let t = 0; t < periods; t++) mean[t] += chain[t] / (sums.length * drawsPerChain);
  }

  const draws = kept.flat();
  const comparesChains = kept[0].length >= MIN_PATHS_FOR_RHAT;
  // A lone chain is compared with itself, in halves.
  const parts = Math.max(kept.length, 2);
  const lower = new Float64Array(periods);
  const upper = new Float64Array(periods);
  const tile = new Float64Array(TILE * draws.length);
  let rhat = 1;
  for (let start = 0; start < periods; start += TILE) {
    const width = Math.min(TILE, periods - start);
    for (let draw = 0; draw < draws.length; draw++) {
      const path = draws[draw];
      for (let i = 0; i < width; i++) tile[i * draws.length + draw] = path[start + i];
    }
    for (let i = 0; i < width; i++) {
      const values = tile.subarray(i * draws.length, (i + 1) * draws.length);
      if (comparesChains) rhat = Math.max(rhat, plainRhat(values, parts));
      lower[start + i] = selectQuantile(values, BAND[0]);
      upper[start + i] = selectQuantile(values, BAND[1]);
    }
  }
  return { series: { ...description, mean, lower, upper }, ...(comparesChains && { rhat }) };
}
