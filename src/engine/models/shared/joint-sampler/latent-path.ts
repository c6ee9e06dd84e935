import * as layout from '../../../kernels/assembly/lib/joint-layout.ts';
import type { Random } from '../../../numerics/random.ts';
import { logGamma } from '../../../numerics/special.ts';
import type { MoveCount } from '../../types.ts';
import type { SvParameters } from '../sv-parameters.ts';
import { JointArrays, type Group } from './arrays.ts';

/** A normal law for mu. */
export interface Level {
  mean: number;
  sd: number;
}

/** What factoring the Gaussian approximation at some parameters yields. */
export interface Factoring {
  /** The approximate law of mu, with the path integrated out. */
  level: Level;
  /** log |dh / du|, and the log densities that depend on the parameters but not on mu or the path. */
  logConstant: number;
}

/** A large nu changes no digit of the density, but would cancel all digits of its constant. */
const MAX_NU = 1e6;

/**
 * The log-variance path of one series, with the exact density and its Gaussian approximation. The moves here
 * leave p(h | y, parameters) unchanged; `tryParameters` lets a caller move the parameters with the path.
 */
export class LatentPath {
  readonly arrays: JointArrays;
  private readonly levelPrior: Level;
  private observations = 0;
  private observedLinks = 0;

  /** `levelPrior` is mu's prior, or a normal law near it. It shapes proposals only. */
  constructor(periods: number, levelPrior: Level, arrays = new JointArrays(periods)) {
    this.arrays = arrays;
    this.levelPrior = levelPrior;
  }

  get logVariance(): Float64Array {
    return this.arrays.path.current.arrays[layout.LOG_VARIANCE];
  }

  get mixing(): Float64Array {
    return this.arrays.series.arrays[layout.MIXING];
  }

  /** NaN marks a missing return. Call `rebuild` before the next move. */
  setReturns(returns: Float64Array): void {
    const { arrays } = this.arrays.series;
    this.observations = 0;
    for (let t = 0; t < returns.length; t++) {
      const observed = Number.isNaN(returns[t]) ? 0 : 1;
      arrays[layout.RETURN][t] = observed ? returns[t] : 0;
      arrays[layout.OBSERVED][t] = observed;
      this.observations += observed;
    }
    this.observedLinks = this.observations - arrays[layout.OBSERVED][returns.length - 1];
  }

  /** The mean and variance of each h to expand around. Call `rebuild` before the next move. */
  setMoments(center: Float64Array, spread: Float64Array): void {
    const { arrays } = this.arrays.series;
    arrays[layout.CENTER].set(center);
    arrays[layout.SPREAD].set(spread);
    for (let t = 0; t < center.length; t++) {
      arrays[layout.MEAN_PRECISION][t] = Math.exp(spread[t] / 2 - center[t]);
      arrays[layout.MEAN_SCALE][t] = Math.exp(spread[t] / 8 - center[t] / 2);
    }
  }

  /** Recomputes all that derives from the returns, moments, mixing variables and path. */
  rebuild(parameters: SvParameters): Factoring {
    const { kernel, expansion, gaussian, path } = this.arrays;
    const factoring = this.factor(parameters, expansion.current, gaussian.current, true);
    kernel.rescale(path.current.pointer);
    this.evaluate(expansion.current, parameters.mu, path.current);
    return factoring;
  }

  /** The first log-variance's variance, over the stationary one. */
  protected firstWidening(parameters: SvParameters): number;
  protected firstWidening(): number {
    return 1;
  }

  /** The degrees of freedom of the errors' mixing variables. Infinity if they have none. */
  mixingDegrees({ nu }: SvParameters): number {
    return nu === Infinity ? nu : Math.min(nu, MAX_NU);
  }

  protected use(parameters: SvParameters): void {
    const { phi, sigma, rho } = parameters;
    const nu = this.mixingDegrees(parameters);
    this.arrays.kernel.useParameters(phi, sigma, nu, rho, this.firstWidening(parameters));
  }

  protected expand(expansion: Group): void {
    this.arrays.kernel.expand(expansion.pointer);
  }

  protected evaluate(expansion: Group, mu: number, path: Group): void {
    this.arrays.kernel.evaluate(expansion.pointer, mu, path.pointer);
  }

  private factor(parameters: SvParameters, expansion: Group, gaussian: Group, expands: boolean): Factoring {
    const { kernel, periods } = this.arrays;
    const { phi, sigma, rho } = parameters;
    this.use(parameters);
    let logConstant =
      0.5 * Math.log((1 - phi * phi) / this.firstWidening(parameters)) -
      periods * Math.log(sigma) -
      0.5 * this.observedLinks * Math.log(1 - rho * rho);
    const nu = this.mixingDegrees(parameters);
    if (nu !== Infinity) {
      const shape = (nu + 1) / 2;
      logConstant += this.observations * (logGamma(shape) - logGamma(nu / 2) - 0.5 * Math.log(nu - 2));
      if (rho !== 0) {
        const d = shape - 1 / 3;
        logConstant += kernel.spreadMixing(expansion.pointer);
        logConstant += periods * ((shape - 0.5) * Math.log(d) - d - logGamma(shape));
      }
    }
    if (expands) this.expand(expansion);
    logConstant += kernel.factorPath(expansion.pointer, gaussian.pointer);
    const priorPrecision = this.levelPrior.sd ** -2;
    const precision = Math.max(kernel.levelPrecision(), 0) + priorPrecision;
    const mean = (kernel.levelInformation() + priorPrecision * this.levelPrior.mean) / precision;
    return { level: { mean, sd: 1 / Math.sqrt(precision) }, logConstant };
  }

  protected logDensityOf(path: Group, parameters: SvParameters): number {
    const { mu, phi, sigma } = parameters;
    const { kernel, periods } = this.arrays;
    const first = (path.arrays[layout.LOG_VARIANCE][0] - mu) / sigma;
    const weight = (1 - phi * phi) / this.firstWidening(parameters);
    return kernel.total(path.pointer, layout.DENSITY, 0, periods) - 0.5 * weight * first * first;
  }

  /** Holds the current path's innovations u for `tryParameters`. Returns its log density, less `logConstant`. */
  holdInnovations(parameters: SvParameters): number {
    const { kernel, gaussian, path, noise } = this.arrays;
    kernel.whiten(gaussian.current.pointer, parameters.mu, path.current.pointer, noise.byteOffset);
    return this.logDensityOf(path.current, parameters);
  }

  /** Whether the expansion depends on the parameters. If not, the current one serves a trial. */
  protected expandsAnew({ nu }: SvParameters): boolean {
    return nu !== Infinity;
  }

  private trialExpansion(parameters: SvParameters): Group {
    return this.expandsAnew(parameters) ? this.arrays.expansion.trial : this.arrays.expansion.current;
  }

  /** The first half of a trial, which does not read `parameters.mu`. */
  factorTrial(parameters: SvParameters): Factoring {
    const { gaussian } = this.arrays;
    return this.factor(
      parameters,
      this.trialExpansion(parameters),
      gaussian.trial,
      this.expandsAnew(parameters),
    );
  }

  /** The second half: the log density of the path that the held innovations now give, less `logConstant`. */
  tryParameters(parameters: SvParameters): number {
    const { gaussian, path } = this.arrays;
    this.fillTrialPath(this.trialExpansion(parameters), gaussian.trial, parameters.mu);
    return this.logDensityOf(path.trial, parameters);
  }

  /**
   * A trial of other returns, set since `holdInnovations`. Writes the path that the innovations now give, and
   * returns its log density with `logConstant`.
   */
  tryReturns(parameters: SvParameters, out: Float64Array): number {
    const { expansion, gaussian, path } = this.arrays;
    const { logConstant } = this.factor(parameters, expansion.trial, gaussian.trial, true);
    this.fillTrialPath(expansion.trial, gaussian.trial, parameters.mu);
    out.set(path.trial.arrays[layout.LOG_VARIANCE]);
    return logConstant + this.logDensityOf(path.trial, parameters);
  }

  keepTrial(parameters: SvParameters): void {
    const { expansion, gaussian, path } = this.arrays;
    if (this.expandsAnew(parameters)) expansion.keepTrial();
    gaussian.keepTrial();
    path.keepTrial();
  }

  private fillTrialPath(expansion: Group, gaussian: Group, mu: number): void {
    const { kernel, path, noise } = this.arrays;
    kernel.unwhiten(gaussian.pointer, mu, noise.byteOffset, path.trial.pointer);
    kernel.rescale(path.trial.pointer);
    this.evaluate(expansion, mu, path.trial);
  }

  /** Replaces the path by a draw from the approximation. Only for a start. */
  drawApproximately(parameters: SvParameters, random: Random): void {
    const { bulk, expansion, gaussian, path, noise, periods } = this.arrays;
    this.factor(parameters, expansion.current, gaussian.current, true);
    bulk.normals(random, noise, periods);
    this.fillTrialPath(expansion.current, gaussian.current, parameters.mu);
    path.keepTrial();
  }

  /**
   * Proposes every block between two knots at once, and accepts each on its own: given the knots they are
   * independent. `knots` rise from -1 to the number of periods. The parameters are those of the current factoring.
   */
  updateBlocks(parameters: SvParameters, knots: number[], random: Random, count: MoveCount): void {
    const { kernel, bulk, expansion, gaussian, path, noise, scratch, periods } = this.arrays;
    const { current, trial } = path;
    const factored = gaussian.current.pointer;
    this.use(parameters);
    bulk.normals(random, noise, periods);
    kernel.startPath(factored, parameters.mu, noise.byteOffset, trial.pointer);
    for (let i = 1; i < knots.length; i++)
      kernel.bridge(factored, current.pointer, trial.pointer, scratch.byteOffset, knots[i - 1], knots[i]);
    kernel.rescale(trial.pointer);
    this.evaluate(expansion.current, parameters.mu, trial);
    for (let i = 1; i < knots.length; i++) {
      // From the left knot, whose terms hold the transition into the block.
      const from = Math.max(knots[i - 1], 0);
      const logRatio =
        kernel.total(trial.pointer, layout.EXCESS, from, knots[i]) -
        kernel.total(current.pointer, layout.EXCESS, from, knots[i]);
      const isEmpty = knots[i] === knots[i - 1] + 1;
      if (!isEmpty) count.proposed++;
      if (!isEmpty && Math.log(random.uniform()) < logRatio) count.accepted++;
      else kernel.copyPeriods(trial.pointer, current.pointer, from, knots[i]);
    }
    // Most blocks are accepted, so it is the refused ones that were copied.
    path.keepTrial();
  }

  /** Redraws the mixing variables, which only t errors with leverage need. Call `rebuild` before the next move. */
  updateMixing(parameters: SvParameters, random: Random, count: MoveCount): void {
    const { kernel, bulk, expansion, path, noise, scratch, periods } = this.arrays;
    this.use(parameters);
    bulk.normals(random, noise, periods);
    bulk.uniforms(random, scratch, periods);
    count.proposed += periods;
    count.accepted += kernel.updateMixing(
      expansion.current.pointer,
      parameters.mu,
      path.current.pointer,
      noise.byteOffset,
      scratch.byteOffset,
    );
  }

  /** The variances of normal noise on the returns, if any. Call `rebuild` before the next move. */
  setNoise(noise: Float64Array | undefined, curvatureShare = 1): void {
    this.arrays.kernel.useNoise(noise !== undefined, curvatureShare);
    if (noise) this.arrays.series.arrays[layout.NOISE].set(noise);
  }

  /** exp(h / 2). Valid until the next move. */
  volatility(): Float64Array {
    const { kernel, path, scratch } = this.arrays;
    kernel.writeVolatility(path.current.pointer, scratch.byteOffset);
    return scratch;
  }
}
