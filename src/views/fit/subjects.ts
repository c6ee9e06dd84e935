// A fit's series, gathered by the column or factor that they belong to.
import { isPanic, isPit, type FitResult, type TimeSeries } from '../../engine/result.ts';
import type { Chart } from '../charts/chart.ts';
import { isFactorVolatility } from './factors.ts';
import {
  estimateChart,
  isBeta,
  isFactor,
  isSignal,
  isVolatility,
  observedChart,
  withFiltered,
  type Observed,
} from './results.ts';

/** All but those that have charts of their own kind. */
export const plainSeries = ({ series }: FitResult): TimeSeries[] =>
  series.filter((one) => !isPit(one) && !isPanic(one) && !isFactorVolatility(one) && !isFactor(one));

export const subjectsOf = (result: FitResult, { sample }: Observed): string[] => [
  ...new Set([
    ...plainSeries(result)
      .filter((series) => !isBeta(series))
      .map(({ subject }) => subject),
    ...sample.names,
  ]),
];

/** The first `estimates` charts are of estimated series, and the last is of the subject's data, unless one of them shows those. */
export function subjectCharts(
  subject: string,
  result: FitResult,
  observed: Observed,
  annualised: boolean,
): { charts: Chart[]; estimates: number; hasVolatility: boolean } {
  const { names } = observed.sample;
  const all = plainSeries(result).filter(
    (series) => (isBeta(series) ? names[0] : series.subject) === subject,
  );
  const pairs = withFiltered(all);
  const own = pairs.map(([series]) => series);
  const volatility = own.find(isVolatility);
  const column = names.indexOf(subject);
  return {
    estimates: own.length,
    hasVolatility: volatility !== undefined,
    charts: [
      ...pairs.map(([series, filtered]) => estimateChart(series, observed, annualised, filtered)),
      ...(column < 0 || own.some(isSignal) ? [] : [observedChart(column, observed, volatility)]),
    ],
  };
}
