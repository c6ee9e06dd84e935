import { addOuterProduct } from '../../numerics/matrices.ts';
import { isComplete } from '../../numerics/multivariate-normal.ts';
import type { CovarianceFilter } from '../shared/recursions/covariance.ts';

/** Running sums are made afresh before a subtraction leaves less than this of one, and so mostly rounding. */
const MIN_REMAINDER = 1e-4;

/** The mean and covariance of the latest periods in which no return is missing. */
export class CovarianceLookBack implements CovarianceFilter {
  private readonly periods: Float64Array[];
  private readonly length: number;
  private readonly demean: boolean;
  /** Complete periods that are already among `periods`, and are passed over when they arrive. */
  private foreseen: number;
  /** Sums are of distances from this, so that a constant series has no variance at all. */
  private readonly origin: Float64Array;
  private readonly sums: Float64Array;
  private readonly products: Float64Array;
  private readonly peaks: Float64Array;
  private moments?: { mean: Float64Array; covariance: Float64Array };

  /** `first` are the first complete periods, which stand in for a history until they have passed. */
  constructor(first: Float64Array[], length: number, demean: boolean) {
    const size = first[0].length;
    this.periods = [...first];
    this.foreseen = first.length;
    this.length = length;
    this.demean = demean;
    [this.origin, this.sums, this.peaks] = [0, 1, 2].map(() => new Float64Array(size));
    this.products = new Float64Array(size * size);
    this.recount();
  }

  private count(returns: Float64Array, sign: number): void {
    const distances = returns.map((value, i) => value - this.origin[i]);
    addOuterProduct(this.products, distances, sign);
    distances.forEach((distance, i) => {
      this.sums[i] += sign * distance;
      this.peaks[i] = Math.max(this.peaks[i], this.products[i * distances.length + i]);
    });
  }

  private recount(): void {
    if (this.demean) this.origin.set(this.periods[0]);
    for (const totals of [this.sums, this.products, this.peaks]) totals.fill(0);
    for (const returns of this.periods) this.count(returns, 1);
  }

  private spread(i: number, j: number): number {
    const centring = this.demean ? (this.sums[i] * this.sums[j]) / this.periods.length : 0;
    return this.products[i * this.sums.length + j] - centring;
  }

  update(returns: ArrayLike<number>): void {
    if (!isComplete(returns) || this.foreseen-- > 0) return;
    const latest = Float64Array.from(returns);
    this.periods.push(latest);
    this.count(latest, 1);
    for (const oldest of this.periods.splice(0, this.periods.length - this.length)) this.count(oldest, -1);
    if (this.peaks.some((peak, i) => this.spread(i, i) < MIN_REMAINDER * peak)) this.recount();
    this.moments = undefined;
  }

  private current(): { mean: Float64Array; covariance: Float64Array } {
    const [size, count] = [this.sums.length, this.periods.length];
    const divisor = this.demean ? count - 1 : count;
    return (this.moments ??= {
      mean: this.sums.map((sum, i) => (this.demean ? this.origin[i] + sum / count : 0)),
      covariance: this.products.map((_, cell) => this.spread(Math.floor(cell / size), cell % size) / divisor),
    });
  }

  mean(): Float64Array {
    return this.current().mean;
  }

  covariance(): Float64Array {
    return this.current().covariance;
  }
}
