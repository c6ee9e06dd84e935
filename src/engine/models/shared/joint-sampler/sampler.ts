// The joint sampler for one stochastic volatility: y = exp(h / 2) z, and h' = mu + phi (h - mu) + sigma eta.
// A Gaussian approximation to the path given the parameters writes it as h = m + inverse(L') u. The parameters move
// with u held, so the whole path moves with them; then the path moves in blocks. Every move is Metropolis-Hastings on
// the exact posterior, so the approximation affects speed alone. A step changes `current` and `path` in place.
// A model with more to it, such as covariates or a panel, holds one of these and makes its own moves between steps.
import { roughLogVariance } from '../../../filters/rough-log-variance.ts';
import { AdaptiveProposal, type ProposalState } from '../../../mcmc/adaptive-proposal.ts';
import { endsWindow } from '../../../mcmc/warmup-schedule.ts';
import type { Random } from '../../../numerics/random.ts';
import type { MoveCount, Sampler } from '../../types.ts';
import { svParameters, type SvParameters } from '../sv-parameters.ts';
import type { SvSetup } from '../sv-setup.ts';
import type { JointArrays } from './arrays.ts';
import { Coordinates, levelPrior, type Scale } from './coordinates.ts';
import { LatentPath, type Factoring } from './latent-path.ts';
import { drawKnots, initialTuning, observePath, retune, type PathTuning } from './path-tuning.ts';
import { dispersedStart } from './start.ts';

export interface JointSetup extends SvSetup {
  /** Memory that several samplers use in turn. */
  arrays?: JointArrays;
  /** Replaces the usual path, for a model that adds terms to its density. */
  path?: LatentPath;
  scales?: Record<string, Scale>;
  /** For a model with many parameters: the fewest proposals of them in a sweep. */
  minProposals?: number;
  /** Replaces the usual refit at the end of each window of warm-up. `done` is the share of warm-up that is over. */
  refitProposal?: (done: number) => void;
}

export interface JointState {
  parameters: SvParameters;
  logVariance: Float64Array;
  mixing: Float64Array;
  tuning: PathTuning;
  proposal: ProposalState;
  moves: Record<'parameters' | 'path blocks' | 'mixing variables', MoveCount>;
}

/** Writes a trial, and returns log q(point | trial) - log q(trial | point). */
type Propose = (point: Float64Array, trial: Float64Array) => number;

/** The first random walk's step along each coordinate. */
export const FIRST_STEPS: SvParameters = { mu: 0.7, phi: 0.2, sigma: 0.03, nu: 0.15, rho: 0.15 };
/** A second proposal adds up to half to a sweep's time, and more than that to its effective draws. */
const PROPOSALS_PER_SWEEP = 2;
/** Until the proposal is fitted the parameters only walk, and take more steps to make up for it. */
const WALKS_PER_SWEEP = 3;
/** The mixing variables cost as much as the rest of a sweep, and the parameters hardly depend on them. */
const SWEEPS_PER_MIXING = 3;

export const noMoves = (): JointState['moves'] => ({
  parameters: { accepted: 0, proposed: 0 },
  'path blocks': { accepted: 0, proposed: 0 },
  'mixing variables': { accepted: 0, proposed: 0 },
});

export class JointSampler implements Sampler<JointState> {
  private readonly random: Random;
  readonly coordinates: Coordinates;
  readonly path: LatentPath;
  readonly tuning: PathTuning;
  readonly proposal: AdaptiveProposal;
  readonly point: Float64Array;
  private readonly trialPoint: Float64Array;
  current: SvParameters;
  private counts: JointState['moves'];
  private readonly minProposals: number;
  private readonly refitProposal: (done: number) => void;
  /** Cleared whenever the returns, the mixing variables or the tuning change. */
  private factoring: Factoring | undefined;

  constructor(
    {
      returns,
      definitions,
      priors,
      fixed,
      arrays,
      path,
      scales,
      minProposals = 0,
      refitProposal,
    }: JointSetup,
    random: Random,
    saved?: JointState,
  ) {
    this.random = random;
    this.minProposals = minProposals;
    this.refitProposal = refitProposal ?? (() => this.proposal.refit());
    this.coordinates = new Coordinates(definitions, priors, scales);
    const { free } = this.coordinates;
    this.point = new Float64Array(free.length);
    this.trialPoint = new Float64Array(free.length);

    const state = structuredClone(saved);
    const firstSteps = free.map(({ name }) => FIRST_STEPS[name]);
    this.proposal = new AdaptiveProposal(state?.proposal ?? AdaptiveProposal.initialState(firstSteps));
    this.tuning = state?.tuning ?? initialTuning(roughLogVariance(returns));
    this.counts = state?.moves ?? noMoves();
    this.current =
      state?.parameters ?? dispersedStart(this.coordinates, svParameters(fixed), returns, random);

    this.path = path ?? new LatentPath(returns.length, levelPrior(priors.mu), arrays);
    this.path.setReturns(returns);
    this.path.setMoments(this.tuning.center, this.tuning.spread);
    if (state) {
      this.path.logVariance.set(state.logVariance);
      this.path.mixing.set(state.mixing);
    } else {
      this.coordinates.startMu(2 * random.normal(), this.path.rebuild(this.current).level, this.current);
      this.path.drawApproximately(this.current, random);
    }
  }

  step(iteration: number, warmup: number): void {
    const { path, random, counts } = this;
    const adapting = iteration < warmup;
    this.factoring ??= path.rebuild(this.current);
    if (this.point.length > 0) this.moveParameters(this.propose, this.parameterSteps(), adapting);
    path.updateBlocks(this.current, drawKnots(this.tuning, random), random, counts['path blocks']);
    const hasMixing = path.mixingDegrees(this.current) !== Infinity && this.current.rho !== 0;
    if (hasMixing && iteration % SWEEPS_PER_MIXING === 0) {
      path.updateMixing(this.current, random, counts['mixing variables']);
      this.factoring = undefined;
    }
    if (adapting) this.adapt(iteration, warmup);
  }

  private parameterSteps(): number {
    const usual = this.proposal.state.independentShare > 0 ? PROPOSALS_PER_SWEEP : WALKS_PER_SWEEP;
    return Math.max(this.minProposals, usual);
  }

  private readonly propose: Propose = (point, trial) => this.proposal.propose(point, trial, this.random);

  /** The target on (point, u) is the prior times the exact density of (h, y) times |dh / du|. The path holds u. */
  tryPoint(point: Float64Array): { trial: SvParameters; factoring: Factoring; logTarget: number } {
    const { coordinates, path } = this;
    const trial = { ...this.current };
    coordinates.setOthers(point, trial);
    const factoring = path.factorTrial(trial);
    coordinates.setMu(point, factoring.level, trial);
    const logTarget =
      coordinates.logPrior(point, trial, factoring.level) + factoring.logConstant + path.tryParameters(trial);
    return { trial, factoring, logTarget };
  }

  /** Metropolis-Hastings steps, through all of which the path's innovations stay as they are. */
  moveParameters(propose: Propose, steps = 1, learns = false): void {
    const { coordinates, path, point, trialPoint, random, current } = this;
    const { level, logConstant } = (this.factoring ??= path.rebuild(current));
    coordinates.locate(current, level, point);
    let logTarget = coordinates.logPrior(point, current, level) + logConstant + path.holdInnovations(current);

    for (let step = 0; step < steps; step++) {
      const logProposalRatio = propose(point, trialPoint);
      const { trial, factoring, logTarget: trialLogTarget } = this.tryPoint(trialPoint);
      const logRatio = Number.isFinite(trialLogTarget)
        ? trialLogTarget - logTarget + logProposalRatio
        : -Infinity;
      this.counts.parameters.proposed++;
      if (Math.log(random.uniform()) < logRatio) {
        this.counts.parameters.accepted++;
        this.current = trial;
        this.factoring = factoring;
        path.keepTrial(trial);
        point.set(trialPoint);
        logTarget = trialLogTarget;
      }
      if (learns) this.proposal.learn(logRatio, point);
    }
  }

  private adapt(iteration: number, warmup: number): void {
    observePath(this.tuning, this.path.logVariance);
    if (!endsWindow(iteration, warmup)) return;
    retune(this.tuning, this.counts['path blocks']);
    this.path.setMoments(this.tuning.center, this.tuning.spread);
    this.refitProposal((iteration + 1) / warmup);
    this.factoring = undefined;
    this.counts = noMoves();
  }

  /** For a model in which this series is itself drawn, such as a residual or a factor. */
  setReturns(returns: Float64Array): void {
    this.path.setReturns(returns);
    this.factoring = undefined;
  }

  parameters(): number[] {
    return this.coordinates.free.map(({ name }) => this.current[name]);
  }

  paths(): Float64Array[] {
    return [this.path.volatility()];
  }

  moves(): JointState['moves'] {
    return this.counts;
  }

  save(): JointState {
    const { current: parameters, tuning, counts: moves, path } = this;
    return {
      ...structuredClone({ parameters, tuning, proposal: this.proposal.state, moves }),
      logVariance: path.logVariance.slice(),
      mixing: path.mixing.slice(),
    };
  }
}
