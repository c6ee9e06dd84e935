// The names and tables that every model with factors shares.
import { InputError } from '../../../input-error.ts';
import { mention } from '../../../mention.ts';
import type { ParameterSummary, ResultTable } from '../../../result.ts';
import type { OptionDefinition, Options } from '../../types.ts';

/** The option for the number of factors. The fewest is the default. */
export function factorsOption(min: number, max: number, help: string): OptionDefinition {
  return { name: 'factors', label: 'Factors', help, type: 'integer', min, max, default: min };
}

export function requireFewerFactors(factors: number, series: number): void {
  if (factors < series) return;
  throw new InputError(
    `${factors} factors cannot be identified from ${series} series: there must be more series than factors. ` +
      `Lower ${mention('factors')}, or add series with ${mention('columns')}.`,
  );
}

export const factorIndices = (options: Options): number[] =>
  Array.from({ length: Number(options.factors) }, (_, k) => k);
export const factorLabel = (factor: number): string => `Factor ${factor + 1}`;
export const loadingName = (series: string, factor: number): string =>
  `loading${factor > 0 ? factor + 1 : ''}[${series}]`;

/** For each series, its loading on each factor. */
export const loadingsOf = (options: Options, names: string[], values: Record<string, number>): number[][] =>
  names.map((name) => factorIndices(options).map((k) => values[loadingName(name, k)]));

/** A loading that is no parameter is one that the model pins: at zero, unless `pinned` says otherwise. */
export function loadingsTable(
  options: Options,
  names: string[],
  parameters: ParameterSummary[],
  pinned: (series: number, factor: number) => number = () => 0,
): ResultTable {
  const byName = new Map(parameters.map((parameter) => [parameter.name, parameter]));
  const rows = factorIndices(options).flatMap((k) =>
    names.map((name, i) => {
      const { estimate = pinned(i, k), lower = null, upper = null } = byName.get(loadingName(name, k)) ?? {};
      return [name, factorLabel(k), estimate, lower, upper];
    }),
  );
  return {
    name: 'loadings',
    title: 'Loadings, with 95% intervals',
    columns: ['series', 'factor', 'estimate', 'lower', 'upper'],
    rows,
  };
}

/** For each series, the share of its variance from each of `sources`, and last the rest. */
export const varianceTable = (names: string[], sources: string[], shares: number[][]): ResultTable => ({
  name: 'variance-explained',
  title: 'Share of variance explained',
  columns: ['series', ...sources, 'idiosyncratic'],
  rows: shares.map((row, i) => [names[i], ...row]),
});

export const adviceTable = (sentences: string[]): ResultTable => ({
  name: 'factor-advice',
  title: 'How many factors?',
  columns: ['advice'],
  rows: sentences.map((sentence) => [sentence]),
});

export const countedFactors = ({ factors }: Options): string =>
  `${factors} factor${factors === 1 ? '' : 's'}`;
