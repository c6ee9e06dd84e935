import { mean, variance } from '../numerics/statistics.ts';
import type { Distribution } from './distribution.ts';

/** How many of the ascending values pass a test that only the lowest can pass. */
export function countLowest(sorted: ArrayLike<number>, passes: (value: number) => boolean): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(sorted[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The law that a sample suggests. The k-th lowest of n values is the k / (n + 1) quantile, which is the chance that
 * one more draw falls below it (type 6 of Hyndman and Fan 1996). Quantiles are linear in between, and flat beyond.
 */
export class Empirical implements Distribution {
  readonly mean: number;
  readonly sd: number;
  readonly sorted: Float64Array;

  /** Takes two or more values in ascending order, and keeps the array. */
  constructor(sorted: Float64Array) {
    this.sorted = sorted;
    this.mean = mean(sorted);
    this.sd = Math.sqrt(variance(sorted));
  }

  /** Ties, and values beyond the sample, get the middle of the probabilities that they could have. */
  cdf(value: number): number {
    const { sorted } = this;
    const below = countLowest(sorted, (other) => other < value);
    const upTo = countLowest(sorted, (other) => other <= value);
    const between = below === upTo && below > 0 && below < sorted.length;
    const rank = between
      ? below + (value - sorted[below - 1]) / (sorted[below] - sorted[below - 1])
      : (below + upTo + 1) / 2;
    return rank / (sorted.length + 1);
  }

  private atRank(rank: number): number {
    const position = Math.min(Math.max(rank, 1), this.sorted.length) - 1;
    const below = this.sorted[Math.floor(position)];
    return below + (position % 1) * (this.sorted[Math.ceil(position)] - below);
  }

  quantile(probability: number): number {
    return this.atRank(probability * (this.sorted.length + 1));
  }

  /** The mean of the quantiles up to this one. */
  tailMean(probability: number): number {
    const end = probability * (this.sorted.length + 1);
    const top = this.atRank(end);
    let shortfall = 0;
    for (let rank = 0; rank < end; rank++) {
      const next = Math.min(rank + 1, end);
      shortfall += (next - rank) * (top - (this.atRank(rank) + this.atRank(next)) / 2);
    }
    return top - shortfall / end;
  }

  negated(): Empirical {
    return new Empirical(this.sorted.map((value) => -value).reverse());
  }
}
