// The names and tables that every model with factors shares.
import type { ParameterSummary, ResultTable } from '../../../result.ts';
import type { Options } from '../../types.ts';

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

export const adviceTable = (sentences: string[]): ResultTable => ({
  name: 'factor-advice',
  title: 'How many factors?',
  columns: ['advice'],
  rows: sentences.map((sentence) => [sentence]),
});

export const countedFactors = ({ factors }: Options): string =>
  `${factors} factor${factors === 1 ? '' : 's'}`;
