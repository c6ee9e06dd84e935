import { roughLogVariance } from '../../../filters/rough-log-variance.ts';
import { lawOf, lawStart } from '../../../laws/catalogue.ts';
import { mean } from '../../../numerics/statistics.ts';
import { periodFeed } from '../../shared/covariates/periods.ts';
import { extensionStart } from '../../shared/covariates/start.ts';
import type { LikelihoodEstimate, Values } from '../../shared/estimation/maximum-likelihood.ts';
import { penalisedLikelihood } from '../../shared/estimation/penalised-likelihood.ts';
import { demeaned } from '../../shared/returns/mean.ts';
import type { DirectMethod, Problem } from '../../types.ts';
import { isPlain, orderFactors, requireOrder, twoFactorParameters } from '../parameters.ts';
import { QuickFilter } from './filter.ts';
import { quickModels } from './forecaster.ts';

/** How far each parameter may stray from its usual value, as a standard deviation on its log or logit scale. */
const WIDTHS: Record<string, number> = {
  phi1: 2,
  sigma1: 0.7,
  phi2: 1.4,
  sigma2: 0.7,
  rho1: 1.4,
  rho2: 1.4,
  nu: 1,
  skew: 0.4,
  // The second factor can pass for the range's noise, which would then fall to zero.
  'noise[range]': 0.3,
};
/** For levels, which the data always settle. */
const WIDE = 10;

/** A slow factor, and one that is gone in a day or two unless its persistence is fixed. */
function usualValues(problem: Problem): Values {
  const { sample, options, fixed } = problem;
  const mu = mean(roughLogVariance(demeaned(sample.values[0], options)));
  const phi2 = fixed.phi2 ?? Math.min(0.2, (fixed.phi1 ?? 1) / 2);
  return {
    mu,
    phi1: Math.max(0.99, (1 + phi2) / 2),
    sigma1: 0.1,
    phi2,
    sigma2: 0.5 * Math.sqrt(1 - phi2 * phi2),
    rho1: -0.2,
    rho2: -0.2,
    ...lawStart(lawOf(options), 'hidden'),
    ...extensionStart(problem, mu),
  };
}

export function quickEstimate(problem: Problem): LikelihoodEstimate {
  const { options, fixed } = problem;
  requireOrder(fixed);
  const { data } = periodFeed(problem);
  const modelAt = quickModels(options);
  return penalisedLikelihood({
    definitions: twoFactorParameters(options),
    fixed,
    usual: usualValues(problem),
    width: (name) => WIDTHS[name] ?? WIDE,
    logDensities(values) {
      const filter = new QuickFilter(modelAt(values));
      const terms = new Float64Array(data.length);
      for (let t = 0; t < data.length; t++) terms[t] = filter.update(data[t]);
      return terms;
    },
  });
}

export const quick: DirectMethod = {
  kind: 'direct',
  name: 'quick',
  label: 'Quick filter',
  summary:
    'An approximate likelihood, with a weak pull towards usual values. Its forecasts are close to the grid’s, in a fraction of the time.',
  settings: [],
  isDefaultFor: (options) => !isPlain(options),
  estimate(problem) {
    const { parameters, logLikelihood, verdict, warnings } = quickEstimate(problem);
    return orderFactors({ parameters, logLikelihood, series: [], tables: [], verdict, warnings });
  },
};
