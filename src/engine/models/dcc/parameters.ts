import { InputError } from '../../input-error.ts';
import { garchParameterDefinitions } from '../garch/parameters.ts';
import type { Values } from '../shared/estimation/maximum-likelihood.ts';
import type { Options, ParameterDefinition, Sample } from '../types.ts';

export const correlationDefinitions: ParameterDefinition[] = [
  {
    name: 'a',
    symbol: 'a',
    meaning: 'Weight of the last shocks in the correlations',
    lower: 0,
    upper: 1,
    fixableAtLower: true,
  },
  {
    name: 'b',
    symbol: 'b',
    meaning: 'Weight of the last correlations',
    lower: 0,
    upper: 1,
    fixableAtLower: true,
  },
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

/** The long-run correlation matrix, if an option sets it. */
export function givenTarget({ correlation }: Options, size: number): Float64Array | undefined {
  if (typeof correlation !== 'number') return undefined;
  if (correlation <= -1 / (size - 1)) {
    throw new InputError(
      `${size} series cannot all have a correlation of ${correlation}. Raise --correlation above ` +
        `${Number((-1 / (size - 1)).toPrecision(3))}.`,
    );
  }
  return new Float64Array(size * size).map((_, cell) => (cell % (size + 1) === 0 ? 1 : correlation));
}
