import { lawOf } from '../../laws/catalogue.ts';
import { chainSettings } from '../../mcmc/settings.ts';
import { JointSampler, type JointState } from '../shared/joint-sampler/sampler.ts';
import { svSetup } from '../shared/sv-setup.ts';
import type { McmcMethod } from '../types.ts';
import { isScored, unsupportedOption } from './abilities.ts';
import { isExtended } from '../shared/covariates/options.ts';
import { ExtendedSampler } from './covariates/sampler.ts';

export const joint: McmcMethod<JointState> = {
  kind: 'mcmc',
  name: 'joint',
  label: 'Joint sampler',
  summary: 'Exact Bayesian sampling that moves the parameters together with the whole volatility path.',
  settings: chainSettings({ warmup: 1000, draws: 5000 }),
  backtestSettings: { chains: 2, warmup: 500, draws: 1500 },
  unsupported: unsupportedOption({
    mixing: true,
    anyLaw: true,
    leverage: true,
    estimatedMean: true,
    exog: true,
    measures: true,
    range: true,
  }),
  paths: ({ sample }) => [{ quantity: 'volatility', subject: sample.names[0], timing: 'smoothed' }],
  createSampler: (problem, random, saved) =>
    isExtended(problem.options) || isScored(lawOf(problem.options))
      ? new ExtendedSampler(problem, random, saved)
      : new JointSampler(svSetup(problem), random, saved),
};
