// The HESSIAN approximation (McCausland 2012) to the posterior of a path with a normal Markov prior.
//
// The posterior is a product of the laws of h[t] given h[t+1]. The slope of the log of each is exactly
//   covector[t] - diagonal[t] h[t] - link (h[t+1] + E(h[t-1] | h[t])) + the measurement's slope,
// so a forward pass need only carry the conditional mean, which it holds as a quartic. Each law is an exponential
// family in h[t+1], so the quartic's derivatives are its variance and third cumulant. A backward pass then bends one
// standard normal innovation into each state. The map is increasing, so its Jacobian gives the density of the draws
// exactly, however poor the approximation.
import { LOG_ROOT_TWO_PI } from '../../numerics/special.ts';
import { ModeSearch } from './mode.ts';
import { DERIVATIVES, type Measurement, type PathPrior } from './types.ts';

/** Each period's variance and tilt at the expansion points, then the quartic's coefficients. */
const WIDTH = 7;
/** Innovations are bent along a hyperbola, which is nearly a parabola within this many deviations. */
const BEND_RANGE = 6;
const MAX_BEND = 0.8;
/** The quartic is trusted while its higher terms are below this share of the linear one, and is a line beyond. */
const TRUSTED_SHARE = 0.5;
const MAX_SHRINKINGS = 60;
const MIN_VARIANCE_SHARE = 0.25;
/** Bounds the correction from mode to mean, which is a series in the conditional variance. */
const MAX_CORRECTION = 0.3;
/** Jacobians are multiplied over this many periods before a log is taken. */
const PRODUCT_LENGTH = 8;

function trusted(w: number, m2: number, m3: number, m4: number): number {
  let size = Math.abs(w);
  // Coefficients that have overflowed are never trusted.
  for (
    let count = 0;
    size * (Math.abs(m2) + size * (Math.abs(m3) + size * Math.abs(m4))) > TRUSTED_SHARE;
    count++
  ) {
    if (count === MAX_SHRINKINGS) return 0;
    size *= 0.8;
  }
  return w < 0 ? -size : size;
}

export class HessianApproximation {
  private readonly search: ModeSearch;
  private readonly laws: Float64Array;
  private link = 0;

  constructor(periods: number) {
    this.search = new ModeSearch(periods);
    this.laws = new Float64Array(WIDTH * periods);
  }

  /** The result depends on these arguments alone. For a sampler to be exact, `start` must not depend on its path. */
  build(prior: PathPrior, measurement: Measurement, start: Float64Array): void {
    this.search.run(prior, measurement, start);
    const { points, derivatives, minPivots } = this.search;
    const { diagonal, link, covector } = prior;
    const { laws } = this;
    this.link = link;
    // The previous state's conditional mean, in powers of this state's distance from its point.
    let [e0, e1, e2, e3, e4] = [0, 0, 0, 0, 0];
    for (let t = 0; t < points.length; t++) {
      const d = DERIVATIVES * t;
      const next = t + 1 < points.length ? points[t + 1] : 0;
      const variance = 1 / Math.max(diagonal[t] + link * e1 - derivatives[d + 1], minPivots[t]);
      const tilt = variance * (covector[t] - diagonal[t] * points[t] - link * (next + e0) + derivatives[d]);
      // The mode's distance u from the point solves u = w + a u^2 + b u^3 + c u^4, where w is linear in h[t+1].
      const m2 = variance * (derivatives[d + 2] / 2 - link * e2);
      const b = variance * (derivatives[d + 3] / 6 - link * e3);
      const c = variance * (derivatives[d + 4] / 24 - link * e4);
      // Reverting that series gives u = w + m2 w^2 + m3 w^3 + m4 w^4. The mean exceeds it by variance u'' / 2u'.
      const m3 = 2 * m2 * m2 + b;
      const m4 = 5 * m2 * (m2 * m2 + b) + c;
      const size = variance * (2 * m2 * m2 + 3 * Math.abs(m3));
      const weight = size > MAX_CORRECTION ? (variance * MAX_CORRECTION) / size : variance;
      const k0 = weight * m2;
      const k1 = 1 + weight * (3 * m3 - 2 * m2 * m2);
      const k2 = m2 + weight * (6 * m4 - 9 * m2 * m3 + 4 * m2 * m2 * m2);
      const at = WIDTH * t;
      laws[at] = variance;
      laws[at + 1] = tilt;
      laws[at + 2] = k0;
      laws[at + 3] = k1;
      laws[at + 4] = k2;
      laws[at + 5] = m3;
      laws[at + 6] = m4;

      const w = trusted(tilt, k2, m3, m4);
      const gain = -link * variance;
      const slope = Math.max(k1 + w * (2 * k2 + w * (3 * m3 + 4 * w * m4)), MIN_VARIANCE_SHARE);
      e0 = points[t] + k0 + w * (k1 + w * (k2 + w * (m3 + w * m4))) + slope * (tilt - w);
      e1 = gain * slope;
      e2 = gain * gain * (k2 + w * (3 * m3 + 6 * w * m4));
      e3 = gain * gain * gain * (m3 + 4 * w * m4);
      e4 = gain * gain * gain * gain * m4;
    }
  }

  /** Writes the path that these standard normal innovations give, and returns its log density. */
  toPath(innovations: Float64Array, path: Float64Array): number {
    return this.walk(innovations, path, true);
  }

  /** Writes the innovations that give this path, and returns its log density. */
  toInnovations(path: Float64Array, innovations: Float64Array): number {
    return this.walk(innovations, path, false);
  }

  private walk(innovations: Float64Array, path: Float64Array, writesPath: boolean): number {
    const { laws, link } = this;
    const { points } = this.search;
    let logDensity = -LOG_ROOT_TWO_PI * points.length;
    let jacobian = 1;
    let later = 0;
    for (let t = points.length - 1; t >= 0; t--) {
      const at = WIDTH * t;
      const variance = laws[at];
      const k1 = laws[at + 3];
      const k2 = laws[at + 4];
      const k3 = laws[at + 5];
      const k4 = laws[at + 6];
      const tilt = laws[at + 1] - link * variance * later;
      const w = trusted(tilt, k2, k3, k4);
      const slope = Math.max(k1 + w * (2 * k2 + w * (3 * k3 + 4 * w * k4)), MIN_VARIANCE_SHARE);
      const mean = laws[at + 2] + w * (k1 + w * (k2 + w * (k3 + w * k4))) + slope * (tilt - w);
      const sd = Math.sqrt(variance * slope);
      const skewness = (2 * sd * (k2 + w * (3 * k3 + 6 * w * k4))) / (slope * slope);
      // x = z + bend (hypot(z, range) - its mean) has about that skewness.
      const bend = Math.min(Math.max((BEND_RANGE / 3) * skewness, -MAX_BEND), MAX_BEND);
      const centre = mean - sd * bend * (BEND_RANGE + 0.5 / BEND_RANGE);
      if (!writesPath) {
        const x = (path[t] - points[t] - centre) / sd;
        const flat = 1 - bend * bend;
        innovations[t] = (x - bend * Math.sqrt(x * x + flat * BEND_RANGE * BEND_RANGE)) / flat;
      }
      const z = innovations[t];
      const radius = Math.sqrt(z * z + BEND_RANGE * BEND_RANGE);
      later = centre + sd * (z + bend * radius);
      if (writesPath) path[t] = points[t] + later;
      jacobian *= sd * (1 + (bend * z) / radius);
      logDensity -= 0.5 * z * z;
      if (t % PRODUCT_LENGTH === 0) {
        logDensity -= Math.log(jacobian);
        jacobian = 1;
      }
    }
    return logDensity;
  }
}
