// A fit's series, gathered by the column or factor that they belong to.
import { isPanic, isPit, type FitResult, type TimeSeries } from '../engine/result.ts';
import type { Chart } from './chart.ts';
import { isFactorVolatility } from './factors.ts';
import {
  estimateChart,
  isBeta,
  isFactor,
  isSignal,
  isVolatility,
  observedChart,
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
  const filteredBeside = (series: TimeSeries): TimeSeries | undefined =>
    series.timing === 'smoothed'
      ? all.find(
          (other) =>
            other.quantity === series.quantity &&
            other.subject === series.subject &&
            other.timing === 'filtered',
        )
      : undefined;
  const own = all.filter((series) => !all.some((other) => filteredBeside(other) === series));
  const volatility = own.find(isVolatility);
  const column = names.indexOf(subject);
  return {
    estimates: own.length,
    hasVolatility: volatility !== undefined,
    charts: [
      ...own.map((series) => estimateChart(series, observed, annualised, filteredBeside(series))),
      ...(column < 0 || own.some(isSignal) ? [] : [observedChart(column, observed, volatility)]),
    ],
  };
}
