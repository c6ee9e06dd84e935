import type { OptionDefinition, Options } from './types.ts';

export const meanOption: OptionDefinition = {
  name: 'mean',
  label: 'Mean return',
  help: 'What is subtracted from the returns before their volatility is modelled.',
  type: 'choice',
  choices: [
    { value: 'sample', label: 'Sample mean' },
    { value: 'zero', label: 'Zero' },
  ],
  default: 'sample',
};

/** The mean return that the options call for, from the estimation window alone. */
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
