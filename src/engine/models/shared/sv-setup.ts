import type { Prior } from '../priors.ts';
import type { ParameterDefinition, Problem } from '../types.ts';
import { demeaned } from './returns/mean.ts';
import { svParameterDefinitions } from './sv-parameters.ts';

/** What every sampler of one stochastic volatility is given. */
export interface SvSetup {
  /** The returns less their mean. NaN marks a missing one. */
  returns: Float64Array;
  definitions: ParameterDefinition[];
  priors: Record<string, Prior>;
  fixed: Record<string, number>;
}

export const svSetup = ({
  sample,
  options,
  priors,
  fixed,
}: Pick<Problem, 'sample' | 'options' | 'priors' | 'fixed'>): SvSetup => ({
  returns: demeaned(sample.values[0], options),
  definitions: svParameterDefinitions(options),
  priors,
  fixed,
});
