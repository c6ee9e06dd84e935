import { InputError } from '../../../input-error.ts';
import { chainSettings } from '../../../mcmc/settings.ts';
import { mention } from '../../../mention.ts';
import { smoothedPaths } from '../../../result.ts';
import type { McmcMethod, Problem, SharedJobs } from '../../types.ts';
import { evaluateFixed } from '../evaluate.ts';
import { factorNames } from '../filtered.ts';
import { checkDistinct, checkShape, maxParticles } from '../limits.ts';
import { ParticleFilter } from '../particle-filter.ts';
import { shapeOf, type Shape } from '../shape.ts';
import { runFilterJob, type FilterJob, type FilterOutcome } from './filter-job.ts';
import { filterCost } from './plan.ts';
import { PmmhSampler, type PmmhState } from './sampler.ts';
import { unknownsOf } from './unknowns.ts';

/** A shorter filter is done before another worker could have it. */
const WORTH_SHARING_NANOSECONDS = 2e6;

const problemShape = ({ options, sample }: Problem): Shape => shapeOf(options, sample.names.length);

function check(problem: Problem): void {
  const { options, sample, settings } = problem;
  const periods = sample.values[0].length;
  checkShape(options, sample.names.length, periods);
  // With chains, a filter keeps its history. Without, the forecaster pools all filters' particles in one.
  const hasChains = unknownsOf(problem).length > 0;
  const limit = hasChains
    ? maxParticles(options, sample.names.length, periods)
    : Math.floor(maxParticles(options, sample.names.length, 1) / Number(settings.filters ?? 1));
  if (Number(settings.particles ?? 0) > limit) {
    throw new InputError(
      `${settings.particles} particles would not fit in memory. Use ${mention('particles')} ${limit} or fewer.`,
    );
  }
  if (hasChains) checkDistinct(sample);
}

const sharedJobs: SharedJobs<PmmhState, FilterJob, FilterOutcome> = {
  stepsUntil(problem, state) {
    if (!state) return 1;
    const cost = filterCost(problemShape(problem), state.particles) * problem.sample.values[0].length;
    return cost < WORTH_SHARING_NANOSECONDS ? Infinity : state.wait;
  },
  waiting: (state) => state.pending?.jobs ?? [],
  run: (problem, job) =>
    runFilterJob(new ParticleFilter(problemShape(problem), job.particles), problem.sample.values, job),
  withOutcomes: (state, outcomes) => ({ ...state, pending: state.pending && { ...state.pending, outcomes } }),
};

export const pmmh: McmcMethod<PmmhState> = {
  kind: 'mcmc',
  name: 'pmmh',
  label: 'Particle MCMC',
  summary: 'Exact Bayesian sampling: particle marginal Metropolis-Hastings moves between Gibbs sweeps.',
  settings: [
    ...chainSettings({ warmup: 1000, draws: 4000 }),
    {
      name: 'particles',
      label: 'Particles',
      help: 'Particles in each filter. Left out, they are tuned from the variance of the likelihood estimate.',
      type: 'integer',
      min: 2,
      max: 1_000_000,
    },
    {
      name: 'filters',
      label: 'Filters',
      help: 'Independent filters averaged in each likelihood estimate. Left out: 4, or as many as a fixed model needs.',
      type: 'integer',
      min: 1,
      max: 256,
    },
    {
      name: 'particleEvery',
      label: 'Iterations per particle move',
      help: 'Left out, particle moves get about a quarter of the work and Gibbs sweeps the rest.',
      type: 'integer',
      min: 1,
      max: 1_000_000,
    },
  ],
  backtestSettings: { chains: 2, warmup: 300, draws: 700 },
  check,
  evaluate: evaluateFixed,
  sharedJobs,
  paths: (problem) => [
    ...smoothedPaths('volatility', problem.sample.names),
    ...smoothedPaths('factor volatility', factorNames(problemShape(problem))),
  ],
  createSampler: (problem, random, saved) => new PmmhSampler(problem, random, saved),
};
