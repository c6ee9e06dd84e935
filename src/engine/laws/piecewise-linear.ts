import type { Distribution } from './distribution.ts';
import { countLowest, Empirical } from './empirical.ts';

/**
 * The law whose quantiles are those of an empirical one, with the distribution function and moments that follow from
 * them. The empirical law's own are estimates: it gives a value beyond the sample a probability above zero.
 */
class PiecewiseLinear implements Distribution {
  readonly mean: number;
  readonly sd: number;
  private readonly law: Empirical;

  constructor(law: Empirical) {
    const { sorted } = law;
    let [sum, squares] = [0, 0];
    for (let rank = 0; rank <= sorted.length; rank++) {
      const from = sorted[Math.max(rank - 1, 0)] - law.mean;
      const to = sorted[Math.min(rank, sorted.length - 1)] - law.mean;
      sum += (from + to) / 2;
      squares += (from * from + from * to + to * to) / 3;
    }
    const shift = sum / (sorted.length + 1);
    this.law = law;
    this.mean = law.mean + shift;
    this.sd = Math.sqrt(Math.max(squares / (sorted.length + 1) - shift * shift, 0));
  }

  cdf(value: number): number {
    const { sorted } = this.law;
    const rank = countLowest(sorted, (other) => other <= value);
    if (rank === 0 || rank === sorted.length) return Math.min(rank, 1);
    return (rank + (value - sorted[rank - 1]) / (sorted[rank] - sorted[rank - 1])) / (sorted.length + 1);
  }

  quantile(probability: number): number {
    return this.law.quantile(probability);
  }

  tailMean(probability: number): number {
    return this.law.tailMean(probability);
  }

  negated(): Distribution {
    return new PiecewiseLinear(this.law.negated());
  }
}

/** The law in a form whose `cdf` is the exact inverse of its quantiles, as one that is built on it needs. */
export const invertible = (law: Distribution): Distribution =>
  law instanceof Empirical ? new PiecewiseLinear(law) : law;
