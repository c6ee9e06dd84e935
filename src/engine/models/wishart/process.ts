import type { Values } from '../shared/estimation/maximum-likelihood.ts';
import type { LatentPath } from './hmc/latent-path.ts';
import type { Options, ParameterDefinition, Problem } from '../types.ts';
import type { Dynamics } from './filter/belief.ts';

/** A Wishart process that reverts to a long-run covariance. Its two methods and its forecaster follow from this. */
export interface Process {
  /** The degrees of freedom `nu`, then the persistence. */
  definitions(size: number): ParameterDefinition[];
  /** Where a search for those parameters begins. */
  start(size: number): Values;
  /** Only whole degrees of freedom have a meaning, so a chain cannot move them. */
  hasWholeDegrees?: true;
  dynamics(options: Options, values: Values, longRun: Float64Array): Dynamics;
  /** The long-run variance of the covariance's own movements, over that of the returns' products around it. */
  varianceInflation(values: Values): number;
  path(problem: Problem, periods: Float64Array[]): LatentPath;
  /** How many standard normal innovations each period takes. */
  innovations(problem: Problem): number;
  /** Microseconds a period that the filter takes, and that the path's gradient takes. */
  costs(size: number, problem: Problem): { filter: number; gradient: number };
}
