import { InputError } from '../../input-error.ts';
import { lawOf, lawParameters } from '../../laws/catalogue.ts';
import type { Values } from '../shared/estimation/maximum-likelihood.ts';
import type { Options, ParameterDefinition } from '../types.ts';
import type { Recursion } from '../../filters/garch.ts';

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

const RANGE_MEANINGS: Record<string, string> = {
  alpha: 'Weight of the last squared range',
  gamma: 'Leverage: extra weight of the last squared range if the shock was negative',
};

export function garchParameterDefinitions(options: Options): ParameterDefinition[] {
  const definitions = [
    ...(options.mean === 'constant' ? [mean] : []),
    ...core,
    ...(options.leverage ? [gamma] : []),
    ...lawParameters(lawOf(options), 'observed'),
  ];
  return options.range
    ? definitions.map((one) => ({ ...one, meaning: RANGE_MEANINGS[one.name] ?? one.meaning }))
    : definitions;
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

/** The given mean applies unless the model estimates its own. */
export function garchRecursion(
  options: Options,
  values: Values,
  mean: number,
  rangeRatio?: number,
): Recursion {
  requirePositive(values);
  const { omega, alpha, beta, gamma = 0 } = values;
  return { mean: values.mean ?? mean, omega, alpha, beta, gamma, law: lawOf(options).at(values), rangeRatio };
}
