import { InputError } from '../../input-error.ts';
import { normalLaw, studentLaw } from '../../numerics/error-laws.ts';
import type { Values } from '../shared/estimation/maximum-likelihood.ts';
import type { Options, ParameterDefinition } from '../types.ts';
import { plainRecursion, type Recursion } from '../../filters/garch.ts';

const mean: ParameterDefinition = { name: 'mean', symbol: 'm', meaning: 'Mean return' };
const core: ParameterDefinition[] = [
  { name: 'omega', symbol: '\\omega', meaning: 'Constant part of the variance', lower: 0 },
  {
    name: 'alpha',
    symbol: '\\alpha',
    meaning: 'Weight of the last squared shock',
    lower: 0,
    fixableAtLower: true,
  },
  {
    name: 'beta',
    symbol: '\\beta',
    meaning: 'Weight of the last variance',
    lower: 0,
    upper: 1,
    fixableAtLower: true,
  },
];
const gamma: ParameterDefinition = {
  name: 'gamma',
  symbol: '\\gamma',
  meaning: 'Leverage: extra weight of the last squared shock if it was negative',
};
const nu: ParameterDefinition = {
  name: 'nu',
  symbol: '\\nu',
  meaning: 'Degrees of freedom of the errors: fewer mean heavier tails',
  lower: 2,
  // Beyond this the law is normal to any sample, and the search would drift into rounding error.
  upper: 10_000,
};

export function garchParameterDefinitions(options: Options): ParameterDefinition[] {
  return [
    ...(options.mean === 'constant' ? [mean] : []),
    ...core,
    ...(options.leverage ? [gamma] : []),
    ...(options.errors === 't' ? [nu] : []),
  ];
}

/** Whether no return can make the variance negative. A parameter that is not among the values is no obstacle. */
export const isPositive = ({ alpha, gamma }: Values): boolean => !(alpha + gamma < 0);

export function requirePositive(values: Values): void {
  if (isPositive(values)) return;
  throw new InputError(
    `With alpha ${values.alpha} and gamma ${values.gamma}, a fall could make the variance negative. ` +
      'Fix them so that alpha + gamma is at least 0.',
  );
}

/** `mean` applies unless it is among the values. */
export function garchRecursion({ nu, ...values }: Values, mean: number): Recursion {
  requirePositive(values);
  return { ...plainRecursion, mean, ...values, law: nu === undefined ? normalLaw : studentLaw(nu) };
}
