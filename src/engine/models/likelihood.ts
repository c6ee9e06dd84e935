// What a model may tell a comparison. All of it is optional: a run whose model says nothing is shown, but not ranked.
import type { Random } from '../numerics/random.ts';
import type { Options, Problem } from './types.ts';

type Values = Record<string, number>;

/** A cheap way to evaluate the likelihood many times. */
export interface LikelihoodSurface {
  /** Exact, or the log of an unbiased estimate. NaN where it cannot be computed. */
  evaluate(values: Values, random: Random): number;
  /** How many evaluations a user can be asked to wait for. It follows from counted work, never from a clock. */
  affordable?: number;
}

/** The true density of a problem's sample, with all its constants. Never a quasi-likelihood. */
export interface Likelihood {
  /** In words, where it is not just the sample's density, such as "returns and realized variance". Only equals are ranked. */
  of?: string;
  /** How many figures it takes from the sample besides the parameters, such as means and targeted correlations. */
  sampleMoments: number;
  /** The log-likelihood at values of all parameters, with its Monte Carlo error if it is simulated. */
  at(values: Values): { value: number; error?: number };
  /** Takes the place of `at` in the marginal likelihood, whose draws lie around `centre`. */
  near?(centre: Values): LikelihoodSurface;
}

/** How one model is a special case of another. */
export interface Nesting {
  /** What the larger model's extra parameters are in the smaller, such as `{ nu: Infinity }`. */
  values: Values;
  /** A parameter of the larger model that means nothing in the smaller. */
  unidentified?: string;
}

/** One mean for each series, if they are de-meaned. */
export const sampleMeans = ({ options, sample }: Problem): number =>
  options.mean === 'sample' ? sample.names.length : 0;

/** So that an option that is added later breaks a nesting, instead of being overlooked. */
export function sameOptions(a: Options, b: Options, except: string[] = []): boolean {
  return Object.keys({ ...a, ...b }).every(
    (name) => except.includes(name) || JSON.stringify(a[name]) === JSON.stringify(b[name]),
  );
}
