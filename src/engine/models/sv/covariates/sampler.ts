// The joint sampler for SV with any error law, an estimated mean, regressors in the log-variance, the range, and
// measures whose logs are intercept + slope h + noise. Every parameter moves with the whole path, so a measure that pins
// the path down, as the VIX does, slows nothing. There are too many parameters for a random walk to find their
// correlations in warm-up, so the proposal starts from the target's mode and curvature. A step changes `joint` and
// `path` in place.
import { roughLogVariance } from '../../../filters/rough-log-variance.ts';
import { lawOf, lawStart } from '../../../laws/catalogue.ts';
import { AdaptiveProposal } from '../../../mcmc/adaptive-proposal.ts';
import { laplaceFit } from '../../../mcmc/laplace.ts';
import { constrain, contains } from '../../../numerics/interval.ts';
import type { Random } from '../../../numerics/random.ts';
import { mean, present, variance } from '../../../numerics/statistics.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import { Coordinates, levelPrior } from '../../shared/joint-sampler/coordinates.ts';
import { initialTuning } from '../../shared/joint-sampler/path-tuning.ts';
import {
  FIRST_STEPS,
  JointSampler,
  noMoves,
  type JointSetup,
  type JointState,
} from '../../shared/joint-sampler/sampler.ts';
import { dispersedStart } from '../../shared/joint-sampler/start.ts';
import { demeaned } from '../../shared/returns/mean.ts';
import { svParameterDefinitions, svParameters } from '../../shared/sv-parameters.ts';
import type { Problem, Sampler } from '../../types.ts';
import { proposeAlongNoise, reachesZero } from './noise-move.ts';
import { regressorNames } from '../../shared/covariates/options.ts';
import { extensionDefinitions, noiseNames, slopeNames } from '../../shared/covariates/parameters.ts';
import { ExtendedPath } from './path.ts';
import { periodFeed } from '../../shared/covariates/periods.ts';
import { scalesFor } from './scales.ts';
import { extensionStart } from '../../shared/covariates/start.ts';

type Source = Pick<Problem, 'sample' | 'options' | 'priors' | 'fixed'>;

/** An independent proposal is refused more often the more parameters it has, so a sweep makes one for so many. */
const PARAMETERS_PER_STEP = 4;
/** Shares of warm-up. The mode is sought until the first, and the points after it are kept for the last fit. */
const MODE_UNTIL = 0.15;
/** For each parameter, before the warm-up points describe the posterior better than its mode does. */
const POINTS_TO_REFIT = 60;
/** How far the extensions start from their rough values, in their first steps. */
const DISPERSION = 3;
const FIRST_STEP = 0.03;

function startingState(problem: Source, { returns, definitions }: JointSetup, random: Random): JointState {
  const coordinates = new Coordinates(definitions, problem.priors);
  const center = roughLogVariance(returns);
  const plain = dispersedStart(coordinates, svParameters(problem.fixed), returns, random);
  // The plain start has already spread the parameters that it knows by name.
  const ofLaw = Object.entries(lawStart(lawOf(problem.options), 'hidden')).filter(
    ([name]) => !(name in FIRST_STEPS),
  );
  const rough = { ...Object.fromEntries(ofLaw), ...extensionStart(problem, mean(center)) };
  const steps: Values = { ...FIRST_STEPS, mean: FIRST_STEP * Math.sqrt(variance(present(returns))) };
  const stepOf = (name: string): number => steps[name] ?? FIRST_STEP;
  const parameters = { ...plain, ...problem.fixed };
  for (const { name, support } of coordinates.free.filter(({ name }) => name in rough)) {
    const wish = rough[name] + DISPERSION * stepOf(name) * random.normal();
    parameters[name] = [wish, rough[name]].find((value) => contains(support, value)) ?? constrain(support, 0);
  }
  return {
    parameters,
    logVariance: center,
    mixing: new Float64Array(returns.length),
    tuning: initialTuning(center.slice()),
    proposal: AdaptiveProposal.initialState(coordinates.free.map(({ name }) => stepOf(name))),
    moves: noMoves(),
  };
}

export class ExtendedSampler implements Sampler<JointState> {
  readonly joint: JointSampler;
  readonly path: ExtendedPath;
  private readonly random: Random;
  /** The places of the measures' noises and slopes among the coordinates. */
  private readonly noises: number[];
  private readonly slopes: number[];

  constructor(problem: Source, random: Random, saved?: JointState) {
    const { sample, options, priors, fixed } = problem;
    const definitions = [...svParameterDefinitions(options), ...extensionDefinitions(options, sample.unit)];
    const free = definitions.map(({ name }) => name).filter((name) => name in priors);
    this.random = random;
    this.path = new ExtendedPath(options, periodFeed(problem).data, levelPrior(priors.mu));
    const setup: JointSetup = {
      returns: demeaned(sample.values[0], options),
      definitions,
      priors,
      fixed,
      scales: scalesFor(problem),
      path: this.path,
      // Regressors trade off against phi, sigma and rho along a long, bent ridge, which takes one more proposal.
      minProposals: Math.ceil(free.length / PARAMETERS_PER_STEP) + Number(regressorNames(options).length > 0),
      refitProposal: (done) => this.refitProposal(done),
    };
    this.joint = new JointSampler(setup, random, saved ?? startingState(problem, setup, random));
    [this.noises, this.slopes] = [noiseNames(options), slopeNames(options)].map((names) =>
      free.flatMap((name, i) => (names.includes(name) ? [i] : [])),
    );
    if (!saved) this.path.drawApproximately(this.joint.current, random);
  }

  step(iteration: number, warmup: number): void {
    const { state } = this.joint.proposal;
    for (const index of this.noises.filter((noise) => reachesZero(state, noise)))
      this.joint.moveParameters((point, trial) => proposeAlongNoise(state, index, point, trial, this.random));
    this.joint.step(iteration, warmup);
  }

  parameters(): number[] {
    return this.joint.parameters();
  }

  moves(): JointState['moves'] {
    return this.joint.moves();
  }

  paths(): Float64Array[] {
    return this.joint.paths();
  }

  save(): JointState {
    return this.joint.save();
  }

  private refitProposal(done: number): void {
    const { proposal, point } = this.joint;
    const { state } = proposal;
    const size = point.length;
    if (size === 0) return;
    const hasMode = state.independentShare > 0;
    if (done < 2 * MODE_UNTIL || !hasMode) {
      if (this.fitToMode()) state.history = [];
      else if (!hasMode) proposal.refit();
    } else if (done === 1 && state.history.length / size >= POINTS_TO_REFIT * size) proposal.refit();
  }

  /** The innovations are held, and the parameters hardly depend on them. */
  private fitToMode(): boolean {
    const { path, point, current, proposal } = this.joint;
    this.joint.coordinates.locate(current, path.rebuild(current).level, point);
    path.holdInnovations(current);
    const guess = { center: point, factor: proposal.state.factor };
    const anywhere = (trial: Float64Array): number => this.joint.tryPoint(trial).logTarget;
    // A long step could leap to the mirrored mode, so the slopes first keep their signs.
    const nearby = (trial: Float64Array): number =>
      this.slopes.every((i) => trial[i] * point[i] > 0) ? anywhere(trial) : -Infinity;
    const fit =
      laplaceFit(nearby, guess) ?? (this.slopes.length > 0 ? laplaceFit(anywhere, guess) : undefined);
    if (fit) proposal.adopt(fit);
    return fit !== undefined;
  }
}
