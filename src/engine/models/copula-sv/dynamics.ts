// The log-variances' VAR(1), equation 2.2 of Miller Lira (2012) in the parsimonious form of its section 2.2.2:
//   h[t+1] - mu = A (h[t] - mu) + C eta[t],   A = diag(phi) + spill 1' / assets,   C C' = S (I + common common') S,
// where spill = total - phi, S = diag(sigma), and the factors take no part in spill, common or the average.
// A is always stable: an eigenvalue z makes the mean of (z - total) / (z - phi) zero, and outside the unit circle every
// such ratio has a positive real part.
import type { PathPrior } from '../../filters/hessian/types.ts';
import { InputError } from '../../input-error.ts';
import { cholesky, drawNormal, inverseOf, logDeterminant } from '../../numerics/cholesky.ts';
import { dot, sandwich, square, times, timesTransposed, transposed } from '../../numerics/matrices.ts';
import type { Random } from '../../numerics/random.ts';
import type { CopulaParameters, Shape } from './parameters.ts';

const MAX_DOUBLINGS = 40;
const NEGLIGIBLE_POWER = 1e-7;

/** The X for which X = A X A' + `source`, by doubling. Nothing if A is not stable. */
export function solveLyapunov(
  transition: Float64Array,
  source: Float64Array,
  size: number,
): Float64Array | undefined {
  const sum = source.slice();
  let power = transition;
  for (let i = 0; i < MAX_DOUBLINGS; i++) {
    if (dot(power, power) < NEGLIGIBLE_POWER ** 2) return sum;
    const added = sandwich(power, sum, size);
    for (let cell = 0; cell < sum.length; cell++) sum[cell] += added[cell];
    power = timesTransposed(power, transposed(power, size), size);
  }
  return undefined;
}

export class Dynamics {
  readonly shape: Shape;
  readonly parameters: CopulaParameters;
  readonly spill: Float64Array;
  /** sqrt(1 + |common|^2). C is S (I + common common' / (1 + this)). */
  readonly commonLength: number;
  readonly transition: Float64Array;
  readonly shockCovariance: Float64Array;
  /** The stationary law of the log-variances. Absent if rounding keeps it from being computed. */
  readonly stationary?: { covariance: Float64Array; root: Float64Array; precision: Float64Array };

  constructor(shape: Shape, parameters: CopulaParameters) {
    const { assets, rows, isLinked } = shape;
    const { phi, total, sigma, common } = parameters;
    this.shape = shape;
    this.parameters = parameters;
    const spill = (this.spill = phi.map((own, i) => (isLinked && i < assets ? total[i] - own : 0)));
    this.commonLength = Math.sqrt(1 + dot(common, common));
    this.transition = square(rows, (i, j) => (i === j ? phi[i] : 0) + (j < assets ? spill[i] / assets : 0));
    this.shockCovariance = square(
      rows,
      (i, j) => sigma[i] * sigma[j] * (Number(i === j) + common[i] * common[j]),
    );
    const covariance = solveLyapunov(this.transition, this.shockCovariance, rows);
    const root = covariance && cholesky(covariance, rows);
    if (root) this.stationary = { covariance, root, precision: inverseOf(root, rows) };
  }

  requireStationary(): NonNullable<Dynamics['stationary']> {
    if (this.stationary) return this.stationary;
    throw new InputError(
      'The stationary law of the log-variances is beyond computing. Keep each phi and total further from 1 and -1, and each sigma and common less extreme.',
    );
  }

  drawFirst(random: Random): Float64Array {
    const first = drawNormal(this.requireStationary().root, new Float64Array(this.shape.rows), random);
    return first.map((deviation, i) => deviation + this.parameters.mu[i]);
  }

  /** Writes the log-variances that follow those at `from`, under these standard shocks, at `to`. */
  advance(path: Float64Array, from: number, to: number, shocks: Float64Array, shocksFrom: number): void {
    const { assets, rows } = this.shape;
    const { mu, phi, sigma, common } = this.parameters;
    let sum = 0;
    let shared = 0;
    for (let i = 0; i < assets; i++) {
      sum += path[from + i] - mu[i];
      shared += common[i] * shocks[shocksFrom + i];
    }
    const average = sum / assets;
    shared /= 1 + this.commonLength;
    for (let i = 0; i < rows; i++) {
      const shock = sigma[i] * (shocks[shocksFrom + i] + common[i] * shared);
      path[to + i] = mu[i] + phi[i] * (path[from + i] - mu[i]) + this.spill[i] * average + shock;
    }
  }

  /** The standard shocks that lead from each period to the next. */
  writeShocks(path: Float64Array, shocks: Float64Array): void {
    const { assets, rows } = this.shape;
    const { mu, phi, sigma, common } = this.parameters;
    const { spill, commonLength } = this;
    for (let at = 0; at + rows < path.length; at += rows) {
      let sum = 0;
      for (let i = 0; i < assets; i++) sum += path[at + i] - mu[i];
      const average = sum / assets;
      let shared = 0;
      for (let i = 0; i < rows; i++) {
        const error = path[at + rows + i] - mu[i] - phi[i] * (path[at + i] - mu[i]) - spill[i] * average;
        shared += common[i] * (shocks[at + i] = error / sigma[i]);
      }
      shared /= commonLength * (1 + commonLength);
      for (let i = 0; i < assets; i++) shocks[at + i] -= common[i] * shared;
    }
  }

  /** The log density of the first log-variances but for a constant, and its slope in them. */
  weighFirst(path: Float64Array): { logDensity: number; slope: Float64Array } {
    const { root, precision } = this.requireStationary();
    const gap = this.parameters.mu.map((mu, i) => mu - path[i]);
    const slope = times(precision, gap);
    return { logDensity: -0.5 * dot(gap, slope) - logDeterminant(root, gap.length), slope };
  }

  /** The log density of all the paths, but for a constant. `shocks` is scratch as long as they are. */
  logDensity(path: Float64Array, shocks: Float64Array): number {
    const { rows } = this.shape;
    this.writeShocks(path, shocks);
    const used = shocks.subarray(0, path.length - rows);
    const logScale = this.parameters.sigma.reduce(
      (sum, sigma) => sum + Math.log(sigma),
      Math.log(this.commonLength),
    );
    return this.weighFirst(path).logDensity - 0.5 * dot(used, used) - (used.length / rows) * logScale;
  }

  /** The law of one row's path given the others (Miller Lira 2012, Appendix 2.7.1). It zeroes that row of `path`. */
  writeConditional(row: number, path: Float64Array, shocks: Float64Array, prior: PathPrior): void {
    const { rows } = this.shape;
    const { sigma, common } = this.parameters;
    const { diagonal, covector } = prior;
    const whiten = (effect: (i: number) => number): Float64Array => {
      const scaled = sigma.map((own, i) => effect(i) / own);
      const shared = dot(common, scaled) / (this.commonLength * (1 + this.commonLength));
      return scaled.map((value, i) => value - common[i] * shared);
    };
    // How the shocks into a period, and out of it, move with this row's log-variance there.
    const arriving = whiten((i) => Number(i === row));
    const leaving = whiten((i) => -this.transition[i * rows + row]);
    const last = diagonal.length - 1;
    diagonal.fill(dot(arriving, arriving) + dot(leaving, leaving));
    diagonal[0] = this.requireStationary().precision[row * rows + row] + dot(leaving, leaving);
    diagonal[last] = dot(arriving, arriving);
    prior.link = dot(arriving, leaving);

    for (let at = row; at < path.length; at += rows) path[at] = 0;
    this.writeShocks(path, shocks);
    covector[0] = this.weighFirst(path).slope[row];
    for (let t = 0; t < last; t++) {
      let here = 0;
      let next = 0;
      for (let i = 0; i < rows; i++) {
        here -= leaving[i] * shocks[t * rows + i];
        next -= arriving[i] * shocks[t * rows + i];
      }
      covector[t] += here;
      covector[t + 1] = next;
    }
  }
}
