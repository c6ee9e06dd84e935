import type { Interval } from '../../../numerics/interval.ts';
import { priorLogDensity, priorSupport } from '../../priors.ts';
import { svParameterDefinitions } from '../../shared/sv-parameters.ts';
import type { Problem } from '../../types.ts';
import { regressorSpread, type RegressorSpread } from '../covariates/first-state.ts';
import { regressorNames } from '../../shared/covariates/options.ts';
import { exogName, extensionDefinitions } from '../../shared/covariates/parameters.ts';
import { periodFeed, type Period } from '../../shared/covariates/periods.ts';

export interface FreeParameter {
  name: string;
  /** Among all parameters: mu, phi, sigma, then the regressors' effects. */
  place: number;
  support: Interval;
  logPrior(value: number): number;
}

/** One model and its data, as a filter needs them. */
export interface Setup {
  problem: Problem;
  periods: Period[];
  spread: RegressorSpread;
  names: string[];
  free: FreeParameter[];
  /** The periods of the first return that counts, and of the first estimates. */
  firstReturn: number;
  firstEstimate: number;
}

/** With fewer, the posterior is the prior's tails: the mean volatility may not even exist. */
export const MIN_RETURNS = 20;

/** Zeros before any other return are left out: with nothing to set the scale, they would send mu to minus infinity. */
export function setupOf(problem: Problem): Setup {
  const { options, priors } = problem;
  const { data } = periodFeed(problem);
  const firstReturn = data.findIndex(({ value }) => Math.abs(value) > 0);
  const periods = data.map((period, t) => (t < firstReturn ? { ...period, value: NaN } : period));
  const observed = [...periods.keys()].filter((t) => !Number.isNaN(periods[t].value));
  const definitions = [...svParameterDefinitions(options), ...extensionDefinitions(options)];
  const free = definitions.flatMap((definition, place) => {
    const { name } = definition;
    if (!(name in priors)) return [];
    const support = priorSupport(definition, priors[name]);
    return [{ name, place, support, logPrior: priorLogDensity(definition, priors[name]) }];
  });
  const firstEstimate = observed[MIN_RETURNS - 1] ?? periods.length - 1;
  const names = definitions.map(({ name }) => name);
  return { problem, periods, spread: regressorSpread(periods), names, free, firstReturn, firstEstimate };
}

/** The regressors that have odds: those whose effects are not fixed. Each takes a filter of its own. */
export const testedRegressors = ({ options, priors, settings }: Problem): string[] =>
  settings.odds === false ? [] : regressorNames(options).filter((column) => exogName(column) in priors);

export const withoutOdds = (problem: Problem): Problem => ({
  ...problem,
  settings: { ...problem.settings, odds: false },
});

export function withoutRegressor(problem: Problem, column: string): Problem {
  const name = exogName(column);
  const priors = Object.fromEntries(Object.entries(problem.priors).filter(([other]) => other !== name));
  return { ...problem, priors, fixed: { ...problem.fixed, [name]: 0 } };
}
