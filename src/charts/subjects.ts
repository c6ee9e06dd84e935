// A fit's series, gathered by the column or factor that they belong to.
import type { FitResult, TimeSeries } from '../engine/result.ts';
import type { Chart } from './chart.ts';
import { isFactorVolatility, isPanic } from './factors.ts';
import { estimateChart, isPit, isVolatility, observedChart, type Observed } from './results.ts';

/** All but those that have charts of their own kind. */
export const plainSeries = ({ series }: FitResult): TimeSeries[] =>
  series.filter((one) => !isPit(one) && !isPanic(one) && !isFactorVolatility(one));

export const subjectsOf = (result: FitResult, { sample }: Observed): string[] => [
  ...new Set([...plainSeries(result).map(({ subject }) => subject), ...sample.names]),
];

/** The first `estimates` charts are of estimated series, and the last is of the subject's data, if it has any. */
export function subjectCharts(
  subject: string,
  result: FitResult,
  observed: Observed,
  annualised: boolean,
): { charts: Chart[]; estimates: number; hasVolatility: boolean } {
  const all = plainSeries(result).filter((series) => series.subject === subject);
  const filteredBeside = ({ quantity, timing }: TimeSeries): TimeSeries | undefined =>
    timing === 'smoothed'
      ? all.find((other) => other.quantity === quantity && other.timing === 'filtered')
      : undefined;
  const own = all.filter((series) => !all.some((other) => filteredBeside(other) === series));
  const volatility = own.find(isVolatility);
  const column = observed.sample.names.indexOf(subject);
  return {
    estimates: own.length,
    hasVolatility: volatility !== undefined,
    charts: [
      ...own.map((series) => estimateChart(series, observed, annualised, filteredBeside(series))),
      ...(column < 0 ? [] : [observedChart(column, observed, volatility)]),
    ],
  };
}
