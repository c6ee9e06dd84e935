import type { OptionDefinition, Options } from '../../types.ts';

export const meanOption = {
  name: 'mean',
  label: 'Mean return',
  help: 'What is subtracted from the returns before their volatility is modelled.',
  type: 'choice',
  choices: [
    { value: 'sample', label: 'Sample mean' },
    { value: 'zero', label: 'Zero' },
  ],
  default: 'sample',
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
  if (options.mean !== 'sample') return 0;
  let sum = 0;
  let count = 0;
  for (const value of returns) {
    if (Number.isNaN(value)) continue;
    sum += value;
    count++;
  }
  return sum / count;
}

export function demeaned(returns: Float64Array, options: Options): Float64Array {
  const mean = meanReturn(returns, options);
  return returns.map((value) => value - mean);
}
