// The sampler of y = exp(h / 2) z and h' = mu + phi (h - mu) + sigma eta in section 2.3.1 of Miller Lira (2012).
// The parameters take a random-walk step, a whole path is drawn from the HESSIAN approximation given them, and the two
// are accepted or refused together. A second path is then proposed alone. An accepted trial swaps places with `draw`.
import { HessianApproximation } from '../../../filters/hessian/approximation.ts';
import { learnShare, refresh } from '../../../filters/hessian/refresh.ts';
import { initialWalk, RobustWalk, type WalkState } from '../../../filters/hessian/robust-walk.ts';
import { StudentMeasurement } from '../../../filters/hessian/student-measurement.ts';
import type { PathPrior } from '../../../filters/hessian/types.ts';
import { roughLogVariance } from '../../../filters/rough-log-variance.ts';
import { endsWindow } from '../../../mcmc/warmup-schedule.ts';
import type { Random } from '../../../numerics/random.ts';
import { Coordinates, levelPrior } from '../../shared/joint-sampler/coordinates.ts';
import type { Level } from '../../shared/joint-sampler/latent-path.ts';
import { dispersedStart } from '../../shared/joint-sampler/start.ts';
import { svParameters, type SvParameters } from '../../shared/sv-parameters.ts';
import type { SvSetup } from '../../shared/sv-setup.ts';
import type { MoveCount, Sampler } from '../../types.ts';
import { pathLogDensity, roughLevel, writePathPrior } from './autoregression.ts';

interface Tuning {
  /** Where each search for the mode starts: the mean path of the last window of warm-up. */
  typicalPath: Float64Array;
  pathSums: Float64Array;
  pathCount: number;
  freshShare: number;
}

export interface HessianState {
  parameters: SvParameters;
  innovations: Float64Array;
  tuning: Tuning;
  walk: WalkState;
  moves: Record<'parameters with path' | 'whole path', MoveCount>;
}

interface PathDraw {
  innovations: Float64Array;
  logVariance: Float64Array;
  /** The joint density of path and returns, over the approximation's density of the path. */
  logWeight: number;
}

const FIRST_STEPS: Record<string, number> = { mu: 1, phi: 0.4, sigma: 0.04, nu: 0.3 };

const noMoves = (): HessianState['moves'] => ({
  'parameters with path': { accepted: 0, proposed: 0 },
  'whole path': { accepted: 0, proposed: 0 },
});

export class HessianSampler implements Sampler<HessianState> {
  private readonly returns: Float64Array;
  private readonly random: Random;
  private readonly coordinates: Coordinates;
  private readonly levelPrior: Level;
  private readonly walk: RobustWalk;
  private readonly tuning: Tuning;
  private readonly prior: PathPrior;
  private readonly volatility: Float64Array;
  private current: SvParameters;
  private counts: HessianState['moves'];
  private approximation: HessianApproximation;
  private trialApproximation: HessianApproximation;
  private draw: PathDraw;
  private trialDraw: PathDraw;

  constructor({ returns, definitions, priors, fixed }: SvSetup, random: Random, saved?: HessianState) {
    const state = structuredClone(saved);
    const array = (): Float64Array => new Float64Array(returns.length);
    this.returns = returns;
    this.random = random;
    this.coordinates = new Coordinates(definitions, priors);
    this.levelPrior = levelPrior(priors.mu);
    this.walk = new RobustWalk(
      state?.walk ?? initialWalk(this.coordinates.free.map(({ name }) => FIRST_STEPS[name])),
    );
    this.tuning = state?.tuning ?? {
      typicalPath: roughLogVariance(returns),
      pathSums: array(),
      pathCount: 0,
      freshShare: 1,
    };
    this.counts = state?.moves ?? noMoves();
    this.prior = { diagonal: array(), link: 0, covector: array() };
    this.volatility = array();
    this.approximation = new HessianApproximation(returns.length);
    this.trialApproximation = new HessianApproximation(returns.length);
    this.draw = {
      innovations: state?.innovations ?? array().map(() => random.normal()),
      logVariance: array(),
      logWeight: 0,
    };
    this.trialDraw = { innovations: array(), logVariance: array(), logWeight: 0 };
    this.current =
      state?.parameters ?? dispersedStart(this.coordinates, svParameters(fixed), returns, random);
    if (!state) this.coordinates.startMu(2 * random.normal(), this.level(this.current), this.current);
    this.approximate(this.current, this.approximation);
    this.weigh(this.current, this.approximation, this.draw);
  }

  step(iteration: number, warmup: number): void {
    const adapting = iteration < warmup;
    if (this.coordinates.free.length > 0) this.updateJointly(adapting);
    const logRatio = this.proposePath(this.current, this.approximation);
    this.decide(logRatio, this.counts['whole path']);
    if (!adapting) return;
    this.tuning.freshShare = learnShare(this.tuning.freshShare, logRatio);
    this.adapt(iteration, warmup);
  }

  private updateJointly(adapting: boolean): void {
    const { coordinates, current, trialApproximation } = this;
    const point = new Float64Array(coordinates.free.length);
    const level = this.level(current);
    coordinates.locate(current, level, point);
    const trialPoint = this.walk.propose(point, this.random);
    const trial = { ...current };
    coordinates.setOthers(trialPoint, trial);
    const trialLevel = this.level(trial);
    coordinates.setMu(trialPoint, trialLevel, trial);

    let logRatio = this.logPrior(trialPoint, trial, trialLevel) - this.logPrior(point, current, level);
    if (Number.isFinite(logRatio)) {
      this.approximate(trial, trialApproximation);
      logRatio += this.proposePath(trial, trialApproximation);
    } else logRatio = -Infinity;
    if (adapting) this.walk.learn(logRatio);
    if (!this.decide(logRatio, this.counts['parameters with path'])) return;
    this.current = trial;
    [this.approximation, this.trialApproximation] = [trialApproximation, this.approximation];
  }

  protected logPrior(point: Float64Array, parameters: SvParameters, level: Level): number {
    return this.coordinates.logPrior(point, parameters, level);
  }

  private level(parameters: SvParameters): Level {
    return roughLevel(parameters, this.tuning.typicalPath, this.levelPrior);
  }

  private approximate(parameters: SvParameters, approximation: HessianApproximation): void {
    writePathPrior(parameters, this.prior);
    approximation.build(
      this.prior,
      new StudentMeasurement(this.returns, parameters.nu),
      this.tuning.typicalPath,
    );
  }

  private weigh(parameters: SvParameters, approximation: HessianApproximation, draw: PathDraw): void {
    const logProposal = approximation.toPath(draw.innovations, draw.logVariance);
    const logWeight =
      pathLogDensity(parameters, draw.logVariance) +
      new StudentMeasurement(this.returns, parameters.nu).logDensity(draw.logVariance) -
      logProposal;
    draw.logWeight = Number.isFinite(logWeight) ? logWeight : -Infinity;
  }

  /** Returns the log ratio of the trial's weight to the current one. */
  private proposePath(parameters: SvParameters, approximation: HessianApproximation): number {
    refresh(this.draw.innovations, this.tuning.freshShare, this.random, this.trialDraw.innovations);
    this.weigh(parameters, approximation, this.trialDraw);
    return this.trialDraw.logWeight - this.draw.logWeight;
  }

  private decide(logRatio: number, count: MoveCount): boolean {
    count.proposed++;
    if (!(Math.log(this.random.uniform()) < logRatio)) return false;
    count.accepted++;
    [this.draw, this.trialDraw] = [this.trialDraw, this.draw];
    return true;
  }

  private adapt(iteration: number, warmup: number): void {
    const { tuning } = this;
    const { logVariance } = this.draw;
    for (let t = 0; t < logVariance.length; t++) tuning.pathSums[t] += logVariance[t];
    tuning.pathCount++;
    if (!endsWindow(iteration, warmup)) return;
    tuning.typicalPath = tuning.pathSums.map((sum) => sum / tuning.pathCount);
    tuning.pathSums.fill(0);
    tuning.pathCount = 0;
    this.counts = noMoves();
    this.setPath(logVariance);
  }

  /** Stands at this path, under the approximation that the returns and the tuning now give. */
  setPath(logVariance: Float64Array): void {
    this.approximate(this.current, this.approximation);
    this.approximation.toInnovations(logVariance, this.draw.innovations);
    this.weigh(this.current, this.approximation, this.draw);
  }

  parameters(): number[] {
    return this.coordinates.free.map(({ name }) => this.current[name]);
  }

  paths(): Float64Array[] {
    const { volatility, draw } = this;
    for (let t = 0; t < volatility.length; t++) volatility[t] = Math.exp(draw.logVariance[t] / 2);
    return [volatility];
  }

  moves(): HessianState['moves'] {
    return this.counts;
  }

  save(): HessianState {
    const { current: parameters, tuning, counts: moves } = this;
    return structuredClone({
      parameters,
      innovations: this.draw.innovations,
      tuning,
      walk: this.walk.state,
      moves,
    });
  }
}
