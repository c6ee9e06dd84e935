import type { ProposalState } from '../../../mcmc/adaptive-proposal.ts';
import type { Autoregression } from '../../../numerics/autoregression.ts';
import { copyArrays } from '../../../numerics/matrices.ts';
import type { Random } from '../../../numerics/random.ts';
import { FactorSystem } from '../factor-system.ts';
import type { Family, PanicParameters } from '../parameters.ts';
import { Period } from '../period.ts';
import type { Shape } from '../shape.ts';
import { LogVariancePath } from './log-variance-path.ts';
import { RegimePath } from './regime-path.ts';
import { updatePremium, updateRegression, type HiddenPaths } from './regressions.ts';
import { Block, sliceUpdate, type Unknown } from './unknowns.ts';

/** Where a chain stands. Regimes and factors are drawn afresh in each sweep, so they are no part of it. */
export interface Position {
  parameters: PanicParameters;
  logVariances: Float64Array[];
}

/** What the sweeps learn in warm-up. It is frozen afterwards. */
export interface GibbsTuning {
  /** A running mean of each log-variance path. */
  centres: Float64Array[];
  dynamics: ProposalState[];
  /** For each factor, the log step of its rescaling. */
  logScaleSteps: Float64Array;
}

export type Tally = (move: string, accepted: boolean) => void;

export const DYNAMICS: Family[] = ['mu', 'phi', 'sigma'];
const DYNAMICS_MOVES = 3;
const STAY_SLICE_WIDTH = 0.3;
const CENTRE_LEARNING_RATE = 0.03;
const SCALE_LEARNING_RATE = 0.05;
const SCALE_ACCEPTANCE = 0.44;
const FIRST_SCALE_STEP = 0.1;

const dynamicsOf = ({ mu, phi, sigma }: PanicParameters, k: number): Autoregression => ({
  mu: mu[k],
  phi: phi[k],
  sigma: sigma[k],
});

/** Exact updates of every parameter and state given a path of the log-variances. They need no particles. */
export class Gibbs {
  readonly tuning: GibbsTuning;
  readonly hidden: HiddenPaths;
  private readonly shape: Shape;
  private readonly values: Float64Array[];
  private readonly unknowns: Unknown[];
  private readonly position: Position;
  private readonly period: Period;
  private readonly system: FactorSystem;
  private readonly regimePath: RegimePath;
  private readonly path: LogVariancePath;
  private readonly blocks: Block[];
  private readonly rows: Unknown[][];
  private readonly variances: Float64Array;

  /** Each sweep changes `position` in place. */
  constructor(
    shape: Shape,
    values: Float64Array[],
    unknowns: Unknown[],
    position: Position,
    tuning?: GibbsTuning,
  ) {
    const { logVariances } = position;
    const { factors, components } = shape;
    const periods = values[0].length;
    this.shape = shape;
    this.values = values;
    this.unknowns = unknowns;
    this.position = position;
    this.period = new Period(shape);
    this.system = new FactorSystem(shape);
    this.regimePath = new RegimePath(shape, this.period, values);
    this.path = new LogVariancePath(periods);
    this.variances = new Float64Array(components);
    this.hidden = {
      logVariances,
      regimes: new Int32Array(periods),
      factors: new Float64Array(periods * components),
    };
    this.blocks = logVariances.map(
      (_, k) =>
        new Block(
          unknowns.filter(({ family, index }) => DYNAMICS.includes(family) && index === k),
          tuning?.dynamics[k],
        ),
    );
    this.rows = values.map((_, i) =>
      unknowns.filter(({ family, index }) =>
        family === 'loadings' ? Math.floor(index / factors) === i : family === 'noise' && index === i,
      ),
    );
    this.tuning = tuning ?? {
      centres: logVariances.map((path) => path.slice()),
      dynamics: this.blocks.map((block) => block.proposal.state),
      logScaleSteps: new Float64Array(factors).fill(Math.log(FIRST_SCALE_STEP)),
    };
  }

  sweep(random: Random, isLearning: boolean, tally: Tally): void {
    const { shape, hidden, values } = this;
    const { parameters } = this.position;
    this.period.use(parameters);
    if (shape.regimes.length > 1) this.updateRegimes(random);
    for (let k = 0; k < shape.components; k++) this.updateLogVariance(k, random, isLearning, tally);
    for (let k = 0; k < shape.factors; k++) this.rescale(k, random, isLearning, tally);
    this.drawFactors(random);
    this.rows.forEach((unknowns, i) => {
      if (unknowns.length > 0)
        updateRegression(shape, hidden, { i, returns: values[i], unknowns }, parameters, random);
    });
    for (const unknown of this.unknowns) {
      if (unknown.family === 'premium') updatePremium(hidden, unknown, parameters, random);
    }
  }

  /** Refits the proposals of the dynamics. Call it at the end of each window of warm-up. */
  refit(): void {
    for (const { unknowns, proposal } of this.blocks) if (unknowns.length > 0) proposal.refit();
  }

  private updateRegimes(random: Random): void {
    const { regimePath } = this;
    const { parameters, logVariances } = this.position;
    const stay = this.unknowns.find(({ family }) => family === 'stay');
    regimePath.tabulate(logVariances);
    if (stay) sliceUpdate(stay, parameters, (value) => regimePath.filter(value), STAY_SLICE_WIDTH, random);
    regimePath.draw(parameters.stay[0], random, this.hidden.regimes);
  }

  /** Sets the period and the variances to those of `t`, and returns its regime. */
  private visit(t: number): number {
    const { logVariances, regimes } = this.hidden;
    this.period.observe(this.values, t, regimes[t]);
    for (let k = 0; k < logVariances.length; k++) this.variances[k] = Math.exp(logVariances[k][t]);
    return regimes[t];
  }

  private updateLogVariance(k: number, random: Random, isLearning: boolean, tally: Tally): void {
    const { path, system } = this;
    const { parameters, logVariances } = this.position;
    const [current, centre, block] = [logVariances[k], this.tuning.centres[k], this.blocks[k]];
    for (let t = 0; t < current.length; t++) {
      system.isolate(this.period, this.visit(t), this.variances, k);
      path.precisions[t] = system.precision;
      path.pulls[t] = system.pull;
    }
    path.approximate(centre);
    path.updateBlocks(current, dynamicsOf(parameters, k), random, (accepted) => tally('path', accepted));
    if (block.unknowns.length > 0) {
      path.hold(current, dynamicsOf(parameters, k));
      for (let move = 0; move < DYNAMICS_MOVES; move++) {
        const before = dynamicsOf(parameters, k);
        const logRatio = block.propose(parameters, random);
        const threshold = Math.log(random.uniform()) - logRatio;
        const gain = path.tryDynamics(current, dynamicsOf(parameters, k), threshold);
        if (!(gain > threshold))
          ({ mu: parameters.mu[k], phi: parameters.phi[k], sigma: parameters.sigma[k] } = before);
        tally('dynamics', gain > threshold);
        if (isLearning) block.proposal.learn(logRatio + gain, block.pointAt(parameters));
      }
    }
    if (isLearning) current.forEach((h, t) => (centre[t] += CENTRE_LEARNING_RATE * (h - centre[t])));
  }

  /** The log-likelihood given the regimes and the log-variances, with the factors integrated out. */
  private logLikelihood(): number {
    const { period } = this;
    let sum = 0;
    for (let t = 0; t < this.hidden.regimes.length; t++) {
      sum += this.system.logEvidence(period, this.visit(t), this.variances) + period.logNoiseDensity;
    }
    return sum;
  }

  /**
   * Stretches a factor's loadings and shrinks its variances to match. Only the anchor series resists that, so
   * alternating between loadings and factors would crawl along it.
   */
  private rescale(k: number, random: Random, isLearning: boolean, tally: Tally): void {
    const { series, factors, components } = this.shape;
    const { parameters, logVariances } = this.position;
    const { logScaleSteps } = this.tuning;
    const moved = this.unknowns.filter(
      ({ family, index }) => (family === 'loadings' || family === 'mu') && index % factors === k,
    );
    if (moved.length < series - k - 1 + components / factors) return;
    const before = copyArrays(parameters);
    const paths = logVariances.filter((_, component) => component % factors === k);
    const shift = (by: number): void => paths.forEach((path) => path.forEach((h, t) => (path[t] = h + by)));
    const logScale = Math.exp(logScaleSteps[k]) * random.normal();

    let logRatio = (series - k - 1) * logScale - this.logLikelihood();
    for (const { family, index, logPrior } of moved) {
      const value = before[family][index];
      parameters[family][index] = family === 'mu' ? value - 2 * logScale : value * Math.exp(logScale);
      logRatio += logPrior(parameters[family][index]) - logPrior(value);
    }
    shift(-2 * logScale);
    this.period.use(parameters);
    logRatio += this.logLikelihood();
    const accepted = Math.log(random.uniform()) < logRatio;
    if (!accepted) {
      for (const { family, index } of moved) parameters[family][index] = before[family][index];
      shift(2 * logScale);
      this.period.use(parameters);
    }
    tally('scale', accepted);
    if (isLearning) logScaleSteps[k] += SCALE_LEARNING_RATE * (Number(accepted) - SCALE_ACCEPTANCE);
  }

  private drawFactors(random: Random): void {
    const { factors, regimes } = this.hidden;
    const { premium } = this.position.parameters;
    const drawn = new Float64Array(this.shape.components);
    for (let t = 0; t < regimes.length; t++) {
      this.system.draw(this.period, this.visit(t), this.variances, random, drawn);
      for (let k = 0; k < drawn.length; k++) {
        factors[t * drawn.length + k] = drawn[k] + (k < premium.length ? premium[k] : 0);
      }
    }
  }
}
