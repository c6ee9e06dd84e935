import { chainSettings } from '../../mcmc/settings.ts';
import { demeaned } from '../shared/returns/mean.ts';
import type { McmcMethod } from '../types.ts';
import { beyond } from './abilities.ts';
import { isExtended } from './covariates/options.ts';
import { ExtendedSampler } from './covariates/sampler.ts';
import { svParameterDefinitions } from '../shared/sv-parameters.ts';
import { JointSampler, type JointState } from '../shared/joint-sampler/sampler.ts';

export const joint: McmcMethod<JointState> = {
  kind: 'mcmc',
  name: 'joint',
  label: 'Joint sampler',
  summary: 'Exact Bayesian sampling that moves the parameters together with the whole volatility path.',
  settings: chainSettings({ warmup: 1000, draws: 5000 }),
  backtestSettings: { chains: 2, warmup: 500, draws: 1500 },
  unsupported: beyond({ errors: ['t'], leverage: true, estimatedMean: true, exog: true, measures: true }),
  paths: ({ sample }) => [{ quantity: 'volatility', subject: sample.names[0], timing: 'smoothed' }],
  createSampler(problem, random, saved) {
    const { sample, options, priors, fixed } = problem;
    if (isExtended(options)) return new ExtendedSampler(problem, random, saved);
    const returns = demeaned(sample.values[0], options);
    return new JointSampler(
      { returns, definitions: svParameterDefinitions(options), priors, fixed },
      random,
      saved,
    );
  },
};
