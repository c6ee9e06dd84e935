import { chainSettings } from '../../../mcmc/settings.ts';
import { smoothedPaths } from '../../../result.ts';
import { svSetup } from '../../shared/sv-setup.ts';
import type { McmcMethod } from '../../types.ts';
import { unsupportedOption } from '../abilities.ts';
import { HessianSampler, type HessianState } from './sampler.ts';

export const hessian: McmcMethod<HessianState> = {
  kind: 'mcmc',
  name: 'hessian',
  label: 'HESSIAN sampler',
  summary:
    'Exact Bayesian sampling that proposes the whole volatility path at once, with the parameters (McCausland 2012).',
  settings: chainSettings({ warmup: 1000, draws: 6000 }),
  backtestSettings: { chains: 2, warmup: 500, draws: 2500 },
  unsupported: unsupportedOption({ mixing: true }),
  paths: ({ sample }) => smoothedPaths('volatility', sample.names),
  createSampler: (problem, random, saved) => new HessianSampler(svSetup(problem), random, saved),
};
