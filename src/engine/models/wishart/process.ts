import type { Values } from '../shared/estimation/maximum-likelihood.ts';
import type { LatentPath } from './hmc/latent-path.ts';
import type { Options, ParameterDefinition, Problem } from '../types.ts';
import type { Dynamics } from './filter/belief.ts';

/** A Wishart process that reverts to a long-run covariance. Its two methods and its forecaster follow from this. */
export interface Process {
  /** The degrees of freedom `nu`, then the persistence. */
  definitions(size: number): ParameterDefinition[];
  /** Where a search for them begins. */
  start(size: number): Values;
  /** Only whole degrees of freedom have a meaning, so a chain cannot move them. */
  hasWholeDegrees?: true;
  dynamics(options: Options, values: Values, longRun: Float64Array): Dynamics;
  /** The long-run variance of the covariance's own movements, over that of the returns' products around it. */
  wander(values: Values): number;
  path(problem: Problem, periods: Float64Array[]): LatentPath;
  /** Standard normal innovations in each period. */
  innovations(problem: Problem): number;
  /** Microseconds for each period: of the filter, and of the path's gradient. */
  costs(problem: Problem): { filter: number; gradient: number };
}
