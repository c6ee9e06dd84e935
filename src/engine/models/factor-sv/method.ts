import { chainSettings } from '../../mcmc/settings.ts';
import { smoothedPaths } from '../../result.ts';
import { factorIndices, factorLabel } from '../shared/factors/names.ts';
import { pairName } from '../shared/returns/pairs.ts';
import type { McmcMethod } from '../types.ts';
import { alignChains } from '../shared/factors/labels.ts';
import { FactorSampler, recordedPairs, type FactorState } from './sampler.ts';
import { summariseFactors } from '../shared/factors/summary.ts';

export const volatilityPaths: McmcMethod['paths'] = ({ sample, options }) => [
  ...smoothedPaths('volatility', sample.names),
  ...smoothedPaths('factor volatility', factorIndices(options).map(factorLabel)),
];

export const lastCovariances: McmcMethod['derived'] = ({ sample: { names } }) => ({
  table: 'last-covariances',
  title: 'Covariances in the last period',
  names: recordedPairs(names.length).map(([i, j]) =>
    i === j ? `var[${names[i]}]` : pairName('cov', names, i, j),
  ),
});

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
  shortestSlice: ({ sample }) => Math.min(sample.names.length / 4, 25),
  hasModes: true,
  alignChains,
  summariseJointly: summariseFactors,
  createSampler: (problem, random, saved) => new FactorSampler(problem, random, saved),
};
