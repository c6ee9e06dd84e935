import type { Random } from '../../../numerics/random.ts';
import { kalmanLogLikelihood } from '../../../filters/state-space/kalman.ts';
import type { StateSpace } from '../../../filters/state-space/model.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import type { ParameterDefinition, Problem } from '../../types.ts';
import type { Readout } from '../readouts.ts';
import type { Unknowns } from './unknowns.ts';

/** A linear Gaussian model on its data: all that the two methods, the checks and the forecasts need of it. */
export interface GaussianForm {
  definitions: ParameterDefinition[];
  /** The state-space model at these values. It observes the first of the sample's series, as many as it has. */
  system(values: Values): StateSpace;
  /** The first state's variances only stand in for a flat prior. */
  hasFlatStart: boolean;
  /** The series that a fit shows. */
  readouts(values: Values): Readout[];
  forecasts(values: Values): Readout[];
  starts(): Values[];
  /** The natural size of each unbounded parameter, about its start. */
  sizes?: Values;
  /** The parameters that the path pins down so tightly that they must also move without it. */
  collapsed: string[];
  /** Draws the free parameters given the path, which may move with them. */
  drawGivenPath(unknowns: Unknowns, path: Float64Array, random: Random): void;
}

export type FormOf = (problem: Problem) => GaussianForm;

/** From a flat start, the data's density is integrated over the first state, which no stand-in variance changes. */
export function logLikelihoodOf(form: GaussianForm, values: Values): number {
  const system = form.system(values);
  let sum = kalmanLogLikelihood(system);
  for (let j = 0; form.hasFlatStart && j < system.states; j++)
    sum += 0.5 * Math.log(2 * Math.PI * system.initialCovariance[j * system.states + j]);
  return sum;
}
