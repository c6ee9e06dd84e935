import { countLowest, Empirical } from '../../laws/empirical.ts';
import type { Random } from '../../numerics/random.ts';
import { singleSeriesPrediction, type Forecaster, type Future, type Prediction } from '../forecaster.ts';

/** The latest returns that are not missing, up to a set number. */
export class LookBack implements Forecaster {
  private readonly arrivals: Float64Array;
  private readonly sorted: Float64Array;
  private seen = 0;

  constructor(length: number) {
    this.arrivals = new Float64Array(length);
    this.sorted = new Float64Array(length);
  }

  get size(): number {
    return Math.min(this.seen, this.sorted.length);
  }

  update(returns: ArrayLike<number>): void {
    const { arrivals, sorted } = this;
    const value = returns[0];
    if (Number.isNaN(value)) return;
    const slot = this.seen % arrivals.length;
    let kept = this.size;
    if (kept === sorted.length) {
      const oldest = sorted.indexOf(arrivals[slot]);
      sorted.copyWithin(oldest, oldest + 1, kept--);
    }
    const place = countLowest(sorted.subarray(0, kept), (other) => other < value);
    sorted.copyWithin(place + 1, place, kept);
    sorted[place] = arrivals[slot] = value;
    this.seen++;
  }

  law(): Empirical {
    return new Empirical(this.sorted.slice(0, this.size));
  }

  predict(): Prediction {
    return singleSeriesPrediction(this.law());
  }

  /** Independent draws from the look-back as it stands. */
  futures(random: Random): (future: Future) => void {
    const { sorted, size } = this;
    const { sd } = this.law();
    return (future) => {
      const returns = future.returns[0];
      for (let t = 0; t < returns.length; t++) returns[t] = sorted[random.integer(size)];
      future.volatility[0].fill(sd);
    };
  }
}
