import { chainSettings } from '../../mcmc/settings.ts';
import { lastCovariances, volatilityPaths } from '../shared/factors/recorded.ts';
import type { McmcMethod } from '../types.ts';
import { checkProblem } from './check.ts';
import { copulaFitSeconds } from './cost.ts';
import { Labeller } from './labels.ts';
import { CopulaSampler, type CopulaState } from './sampler/sampler.ts';
import { summariseCopula } from './summary.ts';

export const hessian: McmcMethod<CopulaState> = {
  kind: 'mcmc',
  name: 'hessian',
  label: 'HESSIAN and Hamiltonian sampler',
  summary:
    'Exact Bayesian sampling that draws each series’ path with its parameters, then moves everything at once.',
  settings: chainSettings({ warmup: 200, draws: 1000 }),
  backtestSettings: { chains: 2, warmup: 150, draws: 700 },
  check: checkProblem,
  cost: (problem) => ({ cpuSeconds: copulaFitSeconds(problem) }),
  paths: volatilityPaths,
  derived: lastCovariances,
  hasModes: true,
  alignChains: (problem, means) => new Labeller(problem).alignChains(means),
  summariseJointly: summariseCopula,
  createSampler: (problem, random, saved) => new CopulaSampler(problem, random, saved),
};
