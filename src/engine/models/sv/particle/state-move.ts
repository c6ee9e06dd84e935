// Section 3.6.3 of Miller Lira (2012) takes log y^2 - h for a mixture of ten normals, which gives each particle's
// predictive density and its next state in closed form. Here the mixture only proposes: a second weight, the exact
// density over the mixture's, removes its error.
import type { Random } from '../../../numerics/random.ts';
import { LOG_ROOT_TWO_PI } from '../../../numerics/special.ts';
import { MIXTURES } from '../gibbs/normal-mixtures.ts';

const { weights: WEIGHTS, means: MEANS, variances: VARIANCES } = MIXTURES[10];
const PARTS = WEIGHTS.length;
const HEIGHTS = WEIGHTS.map((weight, j) => weight / Math.sqrt(VARIANCES[j]));
const DECAYS = VARIANCES.map((variance) => -0.5 / variance);
/** Bounds on log y^2 less its predicted log-variance. Outside them, as at zero or in a crash, the mixture's tails are wrong. */
const INLIER = -14;
const OUTLIER = 2.5;
const NEWTON_STEPS = 8;

/** The exact log density of a return, given its log square and its log-variance. */
const logDensity = (logSquare: number, h: number): number =>
  -0.5 * (h + Math.exp(logSquare - h)) - LOG_ROOT_TWO_PI;

/** The h that maximises that density times N(mean, variance): the root of h - mean = variance (y^2 exp(-h) - 1) / 2. */
function modeOf(logSquare: number, mean: number, variance: number): number {
  const calm = mean - variance / 2;
  // h = calm + w, where w exp(w) = exp(size).
  const size = logSquare - calm + Math.log(variance / 2);
  if (size < INLIER) return calm;
  let w = size > 1 ? size : Math.exp(size - 1);
  for (let step = 0; step < NEWTON_STEPS; step++) w *= (1 + size - Math.log(w)) / (1 + w);
  return calm + w;
}

/** Moves particles through one return. Each has a normal law for its log-variance before the return is seen. */
export class StateMove {
  readonly means: Float64Array;
  readonly variances: Float64Array;
  /** The log of the weight that makes the latest `draw` exact. */
  correction = 0;
  /** For each particle, the running sums of the components' posterior weights. */
  private readonly totals: Float64Array;

  constructor(count: number) {
    this.means = new Float64Array(count);
    this.variances = new Float64Array(count);
    this.totals = new Float64Array(count * PARTS);
  }

  private isMixed(i: number, logSquare: number): boolean {
    const gap = logSquare - this.means[i];
    return gap > INLIER && gap < OUTLIER;
  }

  /** The approximate log predictive density of the return, by which particles are resampled. */
  foresee(i: number, logSquare: number): number {
    const mean = this.means[i];
    const variance = this.variances[i];
    if (!this.isMixed(i, logSquare)) {
      const mode = modeOf(logSquare, mean, variance);
      return logDensity(logSquare, mode) - (mode - mean) ** 2 / (2 * variance);
    }
    let total = 0;
    for (let j = 0; j < PARTS; j++) {
      const precision = 1 / (VARIANCES[j] + variance);
      const error = logSquare - mean - MEANS[j];
      total += WEIGHTS[j] * Math.sqrt(precision) * Math.exp(-0.5 * precision * error * error);
      this.totals[i * PARTS + j] = total;
    }
    return Math.log(total) - LOG_ROOT_TWO_PI - logSquare / 2;
  }

  /** The log-variance of a child of particle i, after `foresee`. */
  draw(i: number, logSquare: number, random: Random): number {
    if (!this.isMixed(i, logSquare)) return this.drawAroundMode(i, logSquare, random);
    // Miller Lira (2012) draws the component from its prior. It must come from its posterior, given the return.
    const level = random.uniform() * this.totals[i * PARTS + PARTS - 1];
    let part = 0;
    while (this.totals[i * PARTS + part] < level) part++;
    const gain = this.variances[i] / (this.variances[i] + VARIANCES[part]);
    const centre = this.means[i] + gain * (logSquare - MEANS[part] - this.means[i]);
    const h = centre + Math.sqrt(gain * VARIANCES[part]) * random.normal();

    const error = logSquare - h;
    let mixture = 0;
    for (let j = 0; j < PARTS; j++) {
      const gap = error - MEANS[j];
      mixture += HEIGHTS[j] * Math.exp(DECAYS[j] * gap * gap);
    }
    this.correction = 0.5 * (error - Math.exp(error)) - Math.log(mixture);
    return h;
  }

  /** Draws around the mode with the prior's variance, so that the correction is at most one. It is exact at a zero return. */
  private drawAroundMode(i: number, logSquare: number, random: Random): number {
    const mean = this.means[i];
    const variance = this.variances[i];
    const mode = modeOf(logSquare, mean, variance);
    const h = mode + Math.sqrt(variance) * random.normal();
    this.correction =
      logDensity(logSquare, h) - logDensity(logSquare, mode) - ((h - mode) * (mode - mean)) / variance;
    return h;
  }
}
