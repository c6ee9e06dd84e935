import type { Random } from '../../../numerics/random.ts';
import type { SvParameters } from '../../shared/sv-parameters.ts';

/**
 * The Gaussian with log density linear' x - x' P x / 2, for a tridiagonal P. Its mean and its draws are those of a
 * Kalman smoother and a simulation smoother, for less work (Miller Lira 2012, Result 1.2.1). Indices are periods.
 */
export class GaussianBlock {
  readonly diagonal: Float64Array;
  /** P's entry for t and t + 1. */
  readonly beside: Float64Array;
  readonly linear: Float64Array;
  /** Given x[t+1], x[t] has this variance, and the mean variance (reduced - beside x[t+1]). */
  private readonly variance: Float64Array;
  private readonly reduced: Float64Array;
  private from = 0;
  private to = 0;

  constructor(periods: number) {
    [this.diagonal, this.beside, this.linear, this.variance, this.reduced] = Array.from(
      { length: 5 },
      () => new Float64Array(periods),
    );
  }

  /** Sets the law of h - mu from `from` up to `to`, given the rest of the path, under a stationary AR(1). */
  setAutoregression({ mu, phi, sigma }: SvParameters, path: Float64Array, from: number, to: number): void {
    const { diagonal, beside, linear } = this;
    const precision = 1 / (sigma * sigma);
    diagonal.fill((1 + phi * phi) * precision, from, to);
    beside.fill(-phi * precision, from, to);
    linear.fill(0, from, to);
    if (from === 0) diagonal[0] = precision;
    else linear[from] += phi * precision * (path[from - 1] - mu);
    if (to === path.length) diagonal[to - 1] = precision;
    else linear[to - 1] += phi * precision * (path[to] - mu);
  }

  factor(from: number, to: number): void {
    const { diagonal, beside, linear, variance, reduced } = this;
    this.from = from;
    this.to = to;
    variance[from] = 1 / diagonal[from];
    reduced[from] = linear[from];
    for (let t = from + 1; t < to; t++) {
      const gain = beside[t - 1] * variance[t - 1];
      variance[t] = 1 / (diagonal[t] - gain * beside[t - 1]);
      reduced[t] = linear[t] - gain * reduced[t - 1];
    }
  }

  /** Writes a draw, or without `random` the mean. */
  solve(out: Float64Array, random?: Random): void {
    const { beside, variance, reduced, from, to } = this;
    for (let t = to - 1; t >= from; t--) {
      const pull = t + 1 < to ? beside[t] * out[t + 1] : 0;
      out[t] = variance[t] * (reduced[t] - pull) + (random ? Math.sqrt(variance[t]) * random.normal() : 0);
    }
  }

  /** The log density at x, less its value at zero. */
  logDensity(x: Float64Array): number {
    const { diagonal, beside, linear, from, to } = this;
    let sum = 0;
    for (let t = from; t < to; t++)
      sum += x[t] * (linear[t] - 0.5 * diagonal[t] * x[t] - (t + 1 < to ? beside[t] * x[t + 1] : 0));
    return sum;
  }
}
