// An assumed-density filter for two factors. It takes their law given the past to be normal, which is its only
// approximation. A period's data bear on the factors only through h = mu + x1 + x2, so one quadrature over h gives the
// data's density and the moments of h and of the return's shock z, and the factors' next moments follow from those.
// `update` changes the moments in place.
import type { SvErrors } from '../../../laws/types.ts';
import { LOG_ROOT_TWO_PI } from '../../../numerics/special.ts';
import type { Extensions } from '../../shared/covariates/parameters.ts';
import type { Period } from '../../shared/covariates/periods.ts';
import { RANGE_DEGREES, rangeNoiseLaw } from '../../shared/covariates/range.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import { startingCovariances } from '../parameters.ts';
import { CELLS, CELLS_PER_UNIT, DOUBLES_PER_CELL, LOG_RANGE, type ErrorTable } from './error-table.ts';

/** The means, variances and covariance of the two factors. */
export interface Moments {
  mean1: number;
  mean2: number;
  first: number;
  second: number;
  cross: number;
}

export interface QuickModel {
  values: Values;
  errors: SvErrors;
  table: ErrorTable;
  extensions: Extensions;
}

/** In standard deviations of h given the data. The trapezoid rule is then off by about 1e-5. */
const SPACING = 1.3;
/** The nodes go outwards until one adds less than this share, so they follow a crash however far it pulls h. */
const NEGLIGIBLE = 1e-5;
const MAX_NODES = 2000;
/** The largest curvature of the range's log density, times its noise squared. */
const RANGE_CURVATURE = (RANGE_DEGREES + 1) / (RANGE_DEGREES - 2);
const RANGE_PEAK = rangeNoiseLaw.logDensity(0);

export const logVarianceSpread = ({ first, second, cross }: Moments): number => first + 2 * cross + second;

export class QuickFilter implements Moments {
  // The next period's factors, given all periods so far.
  mean1 = 0;
  mean2 = 0;
  first = NaN;
  second = NaN;
  cross = NaN;
  // The last period's log-variance and shock, given its own data too.
  filteredMean = NaN;
  filteredVariance = NaN;
  private shockMean = NaN;
  private shockVariance = NaN;
  /** The covariance of that log-variance with that shock. */
  shockCovariance = NaN;
  private readonly model: QuickModel;
  private readonly dynamics: Record<'mu' | 'phi1' | 'phi2' | 'pull1' | 'pull2' | 'noise1' | 'noise2', number>;
  /** The log of the range's density at its centre. */
  private readonly rangePeak: number;
  /** The precision that a large return gives h. */
  private readonly returnPrecision: number;

  constructor(model: QuickModel) {
    const { mu, phi1, sigma1, rho1 = 0, phi2, sigma2, rho2 = 0 } = model.values;
    this.model = model;
    this.dynamics = {
      mu,
      phi1,
      phi2,
      pull1: sigma1 * rho1,
      pull2: sigma2 * rho2,
      noise1: sigma1 * sigma1 * (1 - rho1 * rho1),
      noise2: sigma2 * sigma2 * (1 - rho2 * rho2),
    };
    ({ first: this.first, second: this.second, cross: this.cross } = startingCovariances(model.values));
    this.rangePeak = RANGE_PEAK - Math.log(model.extensions.range?.noise ?? 1);
    this.returnPrecision = 0.5 / model.errors.scale ** 2;
  }

  /** The mean of the next period's log-variance. */
  get logVariance(): number {
    return this.dynamics.mu + this.mean1 + this.mean2;
  }

  /** Takes one more period, and returns its log density. That is not finite if no log-variance explains it. */
  update(period: Period): number {
    this.filteredMean = this.logVariance;
    this.filteredVariance = logVarianceSpread(this);
    let logDensity = period.measures.length > 0 ? this.observeMeasures(period) : 0;
    if (Number.isNaN(period.value)) [this.shockMean, this.shockVariance, this.shockCovariance] = [0, 1, 0];
    else logDensity += this.observeReturn(period);
    this.advance();
    return logDensity;
  }

  /** Measures are linear in h with normal noise, so Kalman's update is exact. */
  private observeMeasures({ measures }: Period): number {
    let logDensity = 0;
    this.model.extensions.measures.forEach(({ intercept, slope, noise }, k) => {
      const error = measures[k] - intercept - slope * this.filteredMean;
      if (Number.isNaN(error)) return;
      const variance = slope * slope * this.filteredVariance + noise * noise;
      this.filteredMean += (slope * this.filteredVariance * error) / variance;
      this.filteredVariance *= (noise * noise) / variance;
      logDensity -= 0.5 * (Math.log(variance) + (error * error) / variance) + LOG_ROOT_TWO_PI;
    });
    return logDensity;
  }

  private observeReturn({ value, range: logRange }: Period): number {
    const { filteredMean: centre, filteredVariance: variance } = this;
    const { table, extensions } = this.model;
    const range = Number.isNaN(logRange) ? undefined : extensions.range;
    const cubics = value < 0 ? table.ofFall : table.ofRise;
    const rangePrecision = range ? RANGE_CURVATURE / (range.noise * range.noise) : 0;
    const step = SPACING / Math.sqrt(1 / variance + this.returnPrecision + rangePrecision);
    const centreCell = (Math.log(Math.abs(value)) - centre / 2 + LOG_RANGE) * CELLS_PER_UNIT;
    const rangeError = range ? logRange - range.intercept - centre : 0;
    const own = range ? range.own : 0;
    const perNoise = range ? 1 / (range.noise * Math.sqrt(RANGE_DEGREES - 2)) : 0;
    const halfPrecision = 0.5 / variance;

    // Weighted sums over the nodes, where d is h less the centre.
    let total = 0;
    let sumD = 0;
    let sumDD = 0;
    let sumZ = 0;
    let sumZZ = 0;
    let sumDZ = 0;
    for (let side = 1; side >= -1; side -= 2) {
      for (let node = side > 0 ? 0 : 1; node < MAX_NODES; node++) {
        const d = side * node * step;
        const position = Math.min(Math.max(centreCell - (d * CELLS_PER_UNIT) / 2, 0), CELLS - 1);
        const cell = position | 0;
        const x = position - cell;
        const at = DOUBLES_PER_CELL * cell;
        const logDensity = cubics[at] + x * (cubics[at + 1] + x * (cubics[at + 2] + x * cubics[at + 3]));
        const z = cubics[at + 4] + x * (cubics[at + 5] + x * (cubics[at + 6] + x * cubics[at + 7]));
        const size = cubics[at + 8] + x * (cubics[at + 9] + x * (cubics[at + 10] + x * cubics[at + 11]));
        // The range's t density is (1 + u^2)^-6, and 1 where there is no range.
        const u = (rangeError - d - own * size) * perNoise;
        const base = 1 + u * u;
        const cube = base * base * base;
        const weight = Math.exp(logDensity - d * (0.5 + d * halfPrecision)) / (cube * cube);
        total += weight;
        sumD += weight * d;
        sumDD += weight * d * d;
        sumZ += weight * z;
        sumZZ += weight * z * z;
        sumDZ += weight * d * z;
        if (!(weight >= NEGLIGIBLE * total)) break;
      }
    }
    const shift = sumD / total;
    const shock = sumZ / total;
    this.filteredMean = centre + shift;
    this.filteredVariance = sumDD / total - shift * shift;
    this.shockMean = shock;
    this.shockVariance = sumZZ / total - shock * shock;
    this.shockCovariance = sumDZ / total - shift * shock;
    const logMass = Math.log((total * step) / Math.sqrt(variance));
    return logMass - LOG_ROOT_TWO_PI - centre / 2 + (range ? this.rangePeak : 0);
  }

  /** Each factor is its regression on h plus a remainder that the data do not touch, and then takes its shock. */
  private advance(): void {
    const { phi1, phi2, pull1, pull2, noise1, noise2 } = this.dynamics;
    const { first, second, cross, shockMean, shockVariance, shockCovariance } = this;
    const variance = first + 2 * cross + second;
    const slope1 = (phi1 * (first + cross)) / variance;
    const slope2 = (phi2 * (second + cross)) / variance;
    const shift = this.filteredMean - this.logVariance;
    const change = this.filteredVariance - variance;
    this.mean1 = phi1 * this.mean1 + slope1 * shift + pull1 * shockMean;
    this.mean2 = phi2 * this.mean2 + slope2 * shift + pull2 * shockMean;
    this.first =
      phi1 * phi1 * first +
      slope1 * (slope1 * change + 2 * pull1 * shockCovariance) +
      pull1 * pull1 * shockVariance +
      noise1;
    this.second =
      phi2 * phi2 * second +
      slope2 * (slope2 * change + 2 * pull2 * shockCovariance) +
      pull2 * pull2 * shockVariance +
      noise2;
    this.cross =
      phi1 * phi2 * cross +
      slope1 * slope2 * change +
      (slope1 * pull2 + slope2 * pull1) * shockCovariance +
      pull1 * pull2 * shockVariance;
  }
}
