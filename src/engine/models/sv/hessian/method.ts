import { chainSettings } from '../../../mcmc/settings.ts';
import { smoothedPaths } from '../../../result.ts';
import { demeaned } from '../../shared/returns/mean.ts';
import type { McmcMethod } from '../../types.ts';
import { beyond } from '../abilities.ts';
import { svParameterDefinitions } from '../../shared/sv-parameters.ts';
import { HessianSampler, type HessianState } from './sampler.ts';

export const hessian: McmcMethod<HessianState> = {
  kind: 'mcmc',
  name: 'hessian',
  label: 'HESSIAN sampler',
  summary:
    'Exact Bayesian sampling that proposes the whole volatility path at once, with the parameters (McCausland 2012).',
  settings: chainSettings({ warmup: 1000, draws: 6000 }),
  backtestSettings: { chains: 2, warmup: 500, draws: 2500 },
  unsupported: beyond({ errors: ['t'] }),
  paths: ({ sample }) => smoothedPaths('volatility', sample.names),
  createSampler({ sample, options, priors, fixed }, random, saved) {
    const returns = demeaned(sample.values[0], options);
    return new HessianSampler(
      { returns, definitions: svParameterDefinitions(options), priors, fixed },
      random,
      saved,
    );
  },
};
