import { InputError } from '../../input-error.ts';
import { garchParameterDefinitions } from '../garch/model.ts';
import type { Values } from '../shared/estimation/maximum-likelihood.ts';
import type { Options, ParameterDefinition, Sample } from '../types.ts';

const WEIGHT = { lower: 0, upper: 1, fixableAtLower: true } as const;

export const correlationDefinitions: ParameterDefinition[] = [
  { name: 'a', symbol: 'a', meaning: 'Weight of the last shocks in the correlations', ...WEIGHT },
  { name: 'b', symbol: 'b', meaning: 'Weight of the last correlations', ...WEIGHT },
];

export const marginName = (parameter: string, column: string): string => `${parameter}[${column}]`;

export function dccParameterDefinitions(
  options: Options,
  { names }: Pick<Sample, 'names'>,
): ParameterDefinition[] {
  const margins = names.flatMap((column, i) =>
    garchParameterDefinitions(options).map((parameter) => ({
      ...parameter,
      name: marginName(parameter.name, column),
      symbol: `${parameter.symbol}_{${i + 1}}`,
      meaning: `${parameter.meaning}, for ${column}`,
    })),
  );
  return [...correlationDefinitions, ...margins];
}

/** One column's values, under their GARCH names. */
export const marginValues = (options: Options, values: Values, column: string): Values =>
  Object.fromEntries(
    garchParameterDefinitions(options)
      .filter(({ name }) => marginName(name, column) in values)
      .map(({ name }) => [name, values[marginName(name, column)]]),
  );

export function requireMeanReverting({ a, b }: Values): void {
  if (!(a + b >= 1)) return;
  throw new InputError(`With a ${a} and b ${b}, correlations have no long-run level. Keep a + b below 1.`);
}
