import { squaredShocks, type Autoregression } from '../../../numerics/autoregression.ts';
import type { Random } from '../../../numerics/random.ts';

const MIN_BLOCK_LENGTH = 4;
const MAX_BLOCK_LENGTH = 48;
/** Some blocks take a short step, because a fresh draw can be refused for long where the approximation is poor. */
const SHORT_STEP_SHARE = 0.25;
const SHORT_STEP_MEMORY = 0.85;
const RESCALE_ABOVE = 1e100;

/**
 * One log-variance given the regimes and the other log-variances, with all factors integrated out. Period t then has
 * density exp(v pull^2 / 2d) / sqrt(d), where v = exp(h) and d = 1 + v precision. A quadratic in place of its log
 * gives a Gaussian with tridiagonal precision L L', and h = inverse(L') (offset + u). Moves are made in u or with u
 * held, and accepted on the exact density.
 */
export class LogVariancePath {
  readonly precisions: Float64Array;
  readonly pulls: Float64Array;
  private readonly curvatures: Float64Array;
  private readonly slopes: Float64Array;
  /** The inverse of L's diagonal. */
  private readonly inverses: Float64Array;
  private readonly offsets: Float64Array;
  private readonly innovations: Float64Array;
  private readonly trial: Float64Array;
  private readonly periods: number;
  /** The prior precision's entry between neighbours, and log det L, at the last `factor`. */
  private coupling = 0;
  private logDeterminant = 0;
  private logTarget = 0;

  constructor(periods: number) {
    const array = (): Float64Array => new Float64Array(periods);
    this.periods = periods;
    this.precisions = array();
    this.pulls = array();
    this.curvatures = array();
    this.slopes = array();
    this.inverses = array();
    this.offsets = array();
    this.innovations = array();
    this.trial = array();
  }

  /** Takes the quadratics around `centre`, which must not depend on the current path. */
  approximate(centre: Float64Array): void {
    const { precisions, pulls, curvatures, slopes } = this;
    for (let t = 0; t < this.periods; t++) {
      const variance = Math.exp(centre[t]);
      const growth = 1 + variance * precisions[t];
      const share = 1 - 1 / growth;
      const surprise = (variance * pulls[t] * pulls[t]) / (growth * growth);
      // Between the observed curvature, which can be negative, and the expected one.
      curvatures[t] = share * (0.35 * surprise + 0.15 * share);
      slopes[t] = 0.5 * (surprise - share) + curvatures[t] * centre[t];
    }
  }

  /** Renews the path block by block, and tells `count` the fate of each. */
  updateBlocks(
    path: Float64Array,
    dynamics: Autoregression,
    random: Random,
    count: (accepted: boolean) => void,
  ): void {
    const { innovations, trial, periods } = this;
    const length = Math.round(MIN_BLOCK_LENGTH * (MAX_BLOCK_LENGTH / MIN_BLOCK_LENGTH) ** random.uniform());
    for (let from = 0, to = 1 + random.integer(length); from < periods; from = to, to += length) {
      to = Math.min(to, periods);
      const memory = random.uniform() < SHORT_STEP_SHARE ? SHORT_STEP_MEMORY : 0;
      const fresh = Math.sqrt(1 - memory * memory);
      this.factor(dynamics, path, from, to);
      this.whiten(path, from, to);
      for (let t = from; t < to; t++) innovations[t] = memory * innovations[t] + fresh * random.normal();
      this.unwhiten(from, to);
      const accepted =
        Math.log(random.uniform()) < this.misfit(trial, from, to) - this.misfit(path, from, to);
      if (accepted) for (let t = from; t < to; t++) path[t] = trial[t];
      count(accepted);
    }
  }

  /** Fixes u, so that the whole path follows any change of its dynamics. */
  hold(path: Float64Array, dynamics: Autoregression): void {
    this.factor(dynamics, path, 0, this.periods);
    this.whiten(path, 0, this.periods);
    this.logTarget = this.logJoint(path, dynamics);
  }

  /** Moves the path to these dynamics if the gain in log density is above `threshold`, and returns that gain. */
  tryDynamics(path: Float64Array, dynamics: Autoregression, threshold: number): number {
    this.factor(dynamics, path, 0, this.periods);
    this.unwhiten(0, this.periods);
    const logTarget = this.logJoint(this.trial, dynamics);
    const gain = logTarget - this.logTarget;
    if (gain > threshold) {
      path.set(this.trial);
      this.logTarget = logTarget;
    }
    return gain;
  }

  /** The Gaussian of a block given its neighbours in `path`. */
  private factor({ mu, phi, sigma }: Autoregression, path: Float64Array, from: number, to: number): void {
    const { curvatures, slopes, inverses, offsets, periods } = this;
    const precision = 1 / (sigma * sigma);
    const coupling = (this.coupling = -phi * precision);
    let below = 0;
    let offset = 0;
    let product = 1;
    this.logDeterminant = 0;
    for (let t = from; t < to; t++) {
      const neighbours = Number(t > 0) + Number(t < periods - 1);
      const own = precision * (1 + (neighbours - 1) * phi * phi);
      let information = slopes[t] + (own + neighbours * coupling) * mu;
      if (t === from && t > 0) information -= coupling * path[t - 1];
      if (t === to - 1 && to < periods) information -= coupling * path[to];
      const diagonal = Math.sqrt(own + curvatures[t] - below * below);
      const inverse = (inverses[t] = 1 / diagonal);
      offset = offsets[t] = (information - below * offset) * inverse;
      below = coupling * inverse;
      if ((product *= diagonal) > RESCALE_ABOVE || product < 1 / RESCALE_ABOVE) {
        this.logDeterminant += Math.log(product);
        product = 1;
      }
    }
    this.logDeterminant += Math.log(product);
  }

  private whiten(path: Float64Array, from: number, to: number): void {
    const { inverses, offsets, innovations, coupling } = this;
    for (let t = from; t < to; t++) {
      innovations[t] =
        path[t] / inverses[t] + (t + 1 < to ? coupling * inverses[t] * path[t + 1] : 0) - offsets[t];
    }
  }

  private unwhiten(from: number, to: number): void {
    const { inverses, offsets, innovations, trial, coupling } = this;
    for (let t = to - 1, next = 0; t >= from; t--) {
      next = trial[t] = (offsets[t] + innovations[t] - coupling * inverses[t] * next) * inverses[t];
    }
  }

  private logLikelihood(path: Float64Array, from: number, to: number): number {
    const { precisions, pulls } = this;
    let sum = 0;
    let product = 1;
    for (let t = from; t < to; t++) {
      const variance = Math.exp(path[t]);
      const growth = 1 + variance * precisions[t];
      sum += (variance * pulls[t] * pulls[t]) / growth;
      if ((product *= growth) > RESCALE_ABOVE) {
        sum -= Math.log(product);
        product = 1;
      }
    }
    return 0.5 * (sum - Math.log(product));
  }

  /** The exact log density less its quadratic. */
  private misfit(path: Float64Array, from: number, to: number): number {
    let sum = this.logLikelihood(path, from, to);
    for (let t = from; t < to; t++) sum -= path[t] * (this.slopes[t] - 0.5 * this.curvatures[t] * path[t]);
    return sum;
  }

  /** The density of the returns and of u. */
  private logJoint(path: Float64Array, dynamics: Autoregression): number {
    const { phi, sigma } = dynamics;
    const squares = squaredShocks(dynamics, path);
    const { periods } = this;
    const logPrior =
      0.5 * Math.log(1 - phi * phi) - periods * Math.log(sigma) - squares / (2 * sigma * sigma);
    return logPrior + this.logLikelihood(path, 0, periods) - this.logDeterminant;
  }
}
