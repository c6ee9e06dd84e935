import { mean, present } from '../../../numerics/statistics.ts';
import { oneOf } from '../../../one-of.ts';
import type { OptionDefinition, Options } from '../../types.ts';

export const meanOption = {
  name: 'mean',
  label: 'Mean return',
  help: 'What is subtracted from the returns before their volatility is modelled.',
  ...oneOf({ sample: 'Sample mean', zero: 'Zero' }),
} satisfies OptionDefinition;

/** The same option with estimated means, for a model that has the parameters `mean` and `ar1`. */
export const estimatedMeanOption: OptionDefinition = {
  ...meanOption,
  choices: [
    ...meanOption.choices,
    { value: 'constant', label: 'Estimated constant' },
    { value: 'ar1', label: 'Estimated AR(1)' },
  ],
};

/** The mean return that the options call for, from the estimation window alone. Zero where it is a parameter. */
export function meanReturn(returns: Float64Array, options: Options): number {
  return options.mean === 'sample' ? mean(present(returns)) : 0;
}

export function demeaned(returns: Float64Array, options: Options): Float64Array {
  const centre = meanReturn(returns, options);
  return returns.map((value) => value - centre);
}
