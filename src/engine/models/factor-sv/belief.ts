import { stationaryDeviation, type Autoregression } from '../../numerics/autoregression.ts';
import { LOG_TWO_PI } from '../../numerics/special.ts';

/** What one return, seen through noise, says. V is the return's whole variance, and means are over the posterior. */
export interface Evidence {
  logDensity: number;
  /** The mean of 1 / V, the variance of 1 / V, and the mean of exp(h) / V. */
  precision: number;
  precisionVariance: number;
  ownShare: number;
  /** The posterior cumulants of h. */
  mean: number;
  variance: number;
  third: number;
}

/** A log-variance's sd is capped at this. A wider law says no more, and would need thousands of points. */
const MAX_DEVIATION = 4;
const MAX_BEND = 0.12;
/** Points are evenly spaced in z, at most this far apart in z and in h. They cover at least `REACH` either way. */
const SPACING = 0.8;
const REACH = 4.8;
/** They go on upwards until their log weight has fallen this far, wherever a crash puts the posterior. */
const NEGLIGIBLE = 10;
const MAX_POINTS = 2000;

/**
 * The law of one log-variance, by three cumulants: h = mean + scale (z + bend (z^2 - 1)) for a standard normal z.
 * Filtered laws lean to the right, and a normal one would respond too little to a crash.
 */
export class Belief {
  mean: number;
  private scale = 0;
  private bend = 0;
  private readonly dynamics: Autoregression;
  private cumulants = { variance: 0, third: 0 };
  /** exp(h) at the points used so far. */
  private readonly variances: number[] = [];

  /** Starts at the stationary law. */
  constructor(dynamics: Autoregression) {
    this.dynamics = dynamics;
    this.mean = dynamics.mu;
    this.shape(stationaryDeviation(dynamics) ** 2, 0);
  }

  private shape(variance: number, third: number): void {
    const deviation = Math.min(Math.sqrt(variance), MAX_DEVIATION);
    this.cumulants = { variance, third };
    this.bend = Math.min(
      Math.max(third / (6 * deviation ** 3) || 0, 0),
      MAX_BEND / Math.max(deviation, 1) ** 2,
    );
    this.scale = deviation / Math.sqrt(1 + 2 * this.bend ** 2);
    this.variances.length = 0;
  }

  at(z: number): number {
    return this.mean + this.scale * (z + this.bend * (z * z - 1));
  }

  /** The belief about the next period, after this period's evidence if there is any. */
  next(evidence?: Evidence): Belief {
    const { mu, phi, sigma } = this.dynamics;
    if (sigma === 0) return this;
    const { mean, variance, third } = evidence ?? { mean: this.mean, ...this.cumulants };
    const next = new Belief(this.dynamics);
    next.mean = mu + phi * (mean - mu);
    next.shape(phi * phi * variance + sigma * sigma, phi * phi * phi * third);
    return next;
  }

  /** The evidence of a residual that is N(0, noise + exp(h)), integrated over h by the trapezoid rule. */
  weigh(residual: number, noise: number): Evidence {
    const { scale, variances, mean } = this;
    const spacing = SPACING / Math.max(scale, 1);
    const first = scale === 0 ? 0 : -REACH;
    let largest = -Infinity;
    let [total, a1, a2, own, d1, d2, d3] = [0, 0, 0, 0, 0, 0, 0];
    for (let point = 0; point < MAX_POINTS; point++) {
      const z = first + point * spacing;
      const d = this.at(z) - mean;
      const variance = (variances[point] ??= Math.exp(mean + d));
      const precision = 1 / (noise + variance);
      const exponent = -0.5 * (z * z + residual * residual * precision);
      let weight = Math.sqrt(precision);
      if (exponent > largest) {
        const shrink = Math.exp(largest - exponent);
        total *= shrink;
        a1 *= shrink;
        a2 *= shrink;
        own *= shrink;
        d1 *= shrink;
        d2 *= shrink;
        d3 *= shrink;
        largest = exponent;
      } else weight *= Math.exp(exponent - largest);
      total += weight;
      a1 += weight * precision;
      a2 += weight * precision * precision;
      own += weight * precision * variance;
      d1 += weight * d;
      d2 += weight * d * d;
      d3 += weight * d * d * d;
      // No later exponent can exceed -z^2 / 2.
      if (scale === 0 || (z > 0 && -0.5 * z * z < largest - NEGLIGIBLE)) break;
    }
    const shift = d1 / total;
    const logRule = scale === 0 ? 0 : Math.log(spacing) - 0.5 * LOG_TWO_PI;
    return {
      logDensity: largest + Math.log(total) + logRule - 0.5 * LOG_TWO_PI,
      precision: a1 / total,
      precisionVariance: Math.max(a2 / total - (a1 / total) ** 2, 0),
      ownShare: own / total,
      mean: mean + shift,
      variance: Math.max(d2 / total - shift * shift, 0),
      third: d3 / total - (3 * shift * d2) / total + 2 * shift * shift * shift,
    };
  }
}
