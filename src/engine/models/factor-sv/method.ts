import { chainSettings } from '../../mcmc/settings.ts';
import { lastCovariances, volatilityPaths } from '../shared/factors/recorded.ts';
import { summariseFactors } from '../shared/factors/summary.ts';
import type { McmcMethod } from '../types.ts';
import { alignChains } from './align-chains.ts';
import { FactorSampler, type FactorState } from './sampler.ts';

export const joint: McmcMethod<FactorState> = {
  kind: 'mcmc',
  name: 'joint',
  label: 'Joint sampler',
  summary:
    'Exact Bayesian sampling that moves each volatility path with its parameters, the factors integrated out.',
  settings: chainSettings({ warmup: 500, draws: 2000 }),
  backtestSettings: { chains: 2, warmup: 400, draws: 600 },
  paths: volatilityPaths,
  derived: lastCovariances,
  minSliceIterations: ({ sample }) => Math.min(sample.names.length / 4, 25),
  hasModes: true,
  alignChains,
  summariseJointly: summariseFactors,
  createSampler: (problem, random, saved) => new FactorSampler(problem, random, saved),
};
