// The sampler of y = B f + D(s) B g + v: market factors f move every series, and panic factors g only those that the
// Markov regime s selects. Each factor has a stochastic volatility. A step changes `state.position` in place.
import type { ProposalState } from '../../../mcmc/adaptive-proposal.ts';
import { drawIndex, logMeanExp, particlesNeeded, relativeEstimates } from '../../../mcmc/pseudo-marginal.ts';
import { endsWindow } from '../../../mcmc/warmup-schedule.ts';
import { copyArrays } from '../../../numerics/matrices.ts';
import type { Random } from '../../../numerics/random.ts';
import type { MoveCount, Problem, Sampler } from '../../types.ts';
import { conditionalVariance } from '../moments.ts';
import type { PanicParameters } from '../parameters.ts';
import { ParticleFilter } from '../particle-filter.ts';
import { shapeOf, type Shape } from '../shape.ts';
import { runFilterJob, type FilterJob, type FilterOutcome } from './filter-job.ts';
import { DYNAMICS, Gibbs, type GibbsTuning, type Position } from './gibbs.ts';
import {
  filterCount,
  FIRST_PARTICLES,
  particleInterval,
  SWEEPS_PER_ITERATION,
  tunedParticles,
} from './plan.ts';
import { dispersedStart } from './start.ts';
import { Block, unknownsOf, type Unknown } from './unknowns.ts';

/** A proposal that waits for its filters. */
interface Pending {
  /** All of the log acceptance ratio but the likelihood's part. */
  logRatio: number;
  /** The filters at the current parameters, then as many at the proposed ones. */
  jobs: FilterJob[];
  /** Present if the jobs were run elsewhere. */
  outcomes?: FilterOutcome[];
}

export interface PmmhState {
  position: Position;
  tuning?: GibbsTuning;
  proposal?: ProposalState;
  /** The number of particles in each filter. */
  particles: number;
  /** Steps to go before the next proposal is made. */
  wait: number;
  pending?: Pending;
  moves: Record<string, MoveCount>;
}

/** The shares of warm-up after which the number of particles is tuned. */
const TUNING_POINTS = [0.2, 0.6];
const PILOT_FILTERS = 24;

/**
 * Particle marginal Metropolis-Hastings (Brown's Algorithm 2) between Gibbs sweeps. Both leave the extended target of
 * Andrieu, Doucet and Holenstein (2010) invariant: after a sweep the estimate at the current parameters is renewed
 * with one filter pinned to the current path, and an accepted proposal brings a path drawn from its own filters.
 */
export class PmmhSampler implements Sampler<PmmhState> {
  private readonly problem: Problem;
  private readonly random: Random;
  private readonly shape: Shape;
  private readonly unknowns: Unknown[];
  private readonly state: PmmhState;
  private readonly gibbs: Gibbs;
  private readonly block: Block;
  private readonly volatilities: Float64Array[];
  private filter?: ParticleFilter;

  constructor(problem: Problem, random: Random, saved?: PmmhState) {
    const { options, sample, settings } = problem;
    this.problem = problem;
    this.random = random;
    this.shape = shapeOf(options, sample.names.length);
    this.unknowns = unknownsOf(problem);
    this.state = structuredClone(saved) ?? {
      position: dispersedStart(problem, this.shape, this.unknowns, random),
      particles: Number(settings.particles ?? FIRST_PARTICLES),
      wait: 1,
      moves: {},
    };
    const { state } = this;
    this.gibbs = new Gibbs(this.shape, sample.values, this.unknowns, state.position, state.tuning);
    // The sweeps move loadings and noise well. What they move least is tied to the paths, which the filter sums out.
    const tied = this.unknowns.filter(({ family }) => family === 'stay' || DYNAMICS.includes(family));
    this.block = new Block(tied, state.proposal);
    state.tuning = this.gibbs.tuning;
    state.proposal = this.block.proposal.state;
    for (const move of ['particle', 'dynamics', 'path', 'scale'])
      state.moves[move] ??= { accepted: 0, proposed: 0 };
    const count = this.shape.series + this.shape.components;
    this.volatilities = Array.from({ length: count }, () => new Float64Array(sample.values[0].length));
  }

  step(iteration: number, warmup: number): void {
    const { state, random } = this;
    const isLearning = iteration < warmup;
    const tally = (move: string, accepted: boolean): void => {
      if (isLearning) return;
      state.moves[move].proposed++;
      state.moves[move].accepted += Number(accepted);
    };
    if (state.pending) tally('particle', this.decide(state.pending));
    state.pending = undefined;
    for (let sweep = 0; sweep < SWEEPS_PER_ITERATION; sweep++) this.gibbs.sweep(random, isLearning, tally);
    if (isLearning) this.learn(iteration, warmup);
    if (--state.wait === 0) {
      state.wait = particleInterval(this.problem, this.shape, state.particles);
      state.pending = this.propose();
    }
  }

  parameters(): number[] {
    return this.unknowns.map(({ family, index }) => this.state.position.parameters[family][index]);
  }

  /** Each series' standard deviation, then each factor's. */
  paths(): Float64Array[] {
    const { volatilities, shape } = this;
    const { logVariances, regimes } = this.gibbs.hidden;
    const { parameters } = this.state.position;
    const variances = new Float64Array(shape.components);
    for (let t = 0; t < regimes.length; t++) {
      for (let k = 0; k < variances.length; k++) {
        volatilities[shape.series + k][t] = Math.sqrt((variances[k] = Math.exp(logVariances[k][t])));
      }
      for (let i = 0; i < shape.series; i++) {
        const panics = shape.regimes[regimes[t]].includes(i);
        volatilities[i][t] = Math.sqrt(conditionalVariance(parameters, variances, i, panics));
      }
    }
    return volatilities;
  }

  moves(): Record<string, MoveCount> {
    return structuredClone(this.state.moves);
  }

  save(): PmmhState {
    return structuredClone(this.state);
  }

  private jobsAt(parameters: PanicParameters, count: number): FilterJob[] {
    const key = [this.random.word(), this.random.word()];
    const { particles } = this.state;
    return Array.from({ length: count }, (_, index) => ({ parameters, particles, stream: [...key, index] }));
  }

  private run(job: FilterJob): FilterOutcome {
    if (this.filter?.count !== job.particles) this.filter = new ParticleFilter(this.shape, job.particles);
    return runFilterJob(this.filter, this.problem.sample.values, job);
  }

  private propose(): Pending {
    const { parameters, logVariances } = this.state.position;
    const trial = copyArrays(parameters);
    const logRatio = this.block.propose(trial, this.random);
    if (logRatio === -Infinity) return { logRatio, jobs: [] };
    const count = filterCount(this.problem);
    const [first, ...current] = this.jobsAt(parameters, count);
    const proposed = this.jobsAt(trial, count).map((job) => ({ ...job, drawsPath: true }));
    return { logRatio, jobs: [{ ...first, pinned: logVariances }, ...current, ...proposed] };
  }

  private decide({ logRatio, jobs, outcomes = jobs.map((job) => this.run(job)) }: Pending): boolean {
    const { parameters, logVariances } = this.state.position;
    const estimates = outcomes.map(({ logLikelihood }) => logLikelihood);
    const current = estimates.slice(0, jobs.length / 2);
    const proposed = estimates.slice(jobs.length / 2);
    const isComparable = jobs.length > 0 && Number.isFinite(current[0]);
    const accepted =
      isComparable && Math.log(this.random.uniform()) < logRatio + logMeanExp(proposed) - logMeanExp(current);
    if (accepted) {
      const chosen = current.length + drawIndex(relativeEstimates(proposed), this.random);
      for (const { family, index } of this.block.unknowns) {
        parameters[family][index] = jobs[chosen].parameters[family][index];
      }
      outcomes[chosen].path?.forEach((path, k) => logVariances[k].set(path));
    }
    return accepted;
  }

  private learn(iteration: number, warmup: number): void {
    const { state, block, problem } = this;
    const { parameters } = state.position;
    // The walk learns its covariance but not its step: a noisy estimate refuses even the shortest.
    block.proposal.state.history.push(...block.pointAt(parameters));
    if (endsWindow(iteration, warmup)) {
      this.gibbs.refit();
      block.proposal.refit();
    }
    const tunes = TUNING_POINTS.some((share) => Math.floor(share * warmup) === iteration);
    if (tunes && problem.settings.particles === undefined) {
      const estimates = this.jobsAt(parameters, PILOT_FILTERS).map((job) => this.run(job).logLikelihood);
      state.particles = tunedParticles(problem, particlesNeeded(estimates, state.particles));
    }
  }
}
