// Charts of a fit's time series and of the data beneath them.
import type { Sample } from '../../engine/models/types.ts';
import type { FitResult, TimeSeries } from '../../engine/result.ts';
import type { Chart } from '../charts/chart.ts';
import { capitalise, formatFixed } from '../format.ts';
import { seriesChart, type Layer } from '../charts/series-chart.ts';

export interface Observed {
  sample: Sample;
  times?: Float64Array;
}

export const isVolatility = (series: TimeSeries): boolean => series.quantity === 'volatility';

export const isFactor = ({ quantity }: TimeSeries): boolean => quantity === 'factor';
/** Its subject is the regressor, and the response is the sample's first series. */
export const isBeta = ({ quantity }: Pick<TimeSeries, 'quantity'>): boolean => quantity === 'beta';
/** What the data scatter around, and so are drawn behind. */
export const isSignal = ({ quantity }: TimeSeries): boolean =>
  ['level', 'common component', 'intensity'].includes(quantity);

/** The other fits follow a level, a beta or an intensity, whatever their data are, and have no VaR. */
export const isOfRisk = ({ series }: FitResult): boolean =>
  series.some(isVolatility) || !series.some((one) => isSignal(one) || isBeta(one));

export const titleOf = (series: Pick<TimeSeries, 'quantity' | 'subject'>, names: string[]): string =>
  isBeta(series)
    ? `Beta of ${names[0]} on ${series.subject}`
    : `${capitalise(series.quantity)} of ${series.subject}`;

/** Each series that has a chart of its own, with the filtered one that is drawn beside it if it is smoothed. */
export function withFiltered(all: TimeSeries[]): [TimeSeries, TimeSeries | undefined][] {
  const pairs = all.map((series): [TimeSeries, TimeSeries | undefined] => [
    series,
    all.find(
      ({ quantity, subject, timing }) =>
        series.timing === 'smoothed' &&
        timing === 'filtered' &&
        quantity === series.quantity &&
        subject === series.subject,
    ),
  ]);
  return pairs.filter(([series]) => !pairs.some(([, filtered]) => filtered === series));
}

const suffixOf = ({ unit }: Sample): string => (unit === 'percent' ? '%' : '');
export const timingWords = {
  smoothed: 'Smoothed',
  filtered: 'Filtered',
  forecast: 'Forecast one period ahead',
};
const unitWords = ({ unit }: Sample): string[] => (unit ? [unit] : []);

/**
 * Volatility is annualised, where that is asked for and the data has dates, by the square root of time.
 * `filtered` is drawn beside a smoothed series.
 */
export function estimateChart(
  series: TimeSeries,
  { sample, times }: Observed,
  annualised = false,
  filtered?: TimeSeries,
): Chart {
  const isInUnitOfData = isSignal(series) || series.quantity === 'alpha';
  const hasUnit = isVolatility(series) || (isInUnitOfData && sample.unit !== undefined);
  const periods = isVolatility(series) && annualised ? sample.periodsPerYear : undefined;
  const scaled = (values: Float64Array): Float64Array =>
    periods ? values.map((value) => value * Math.sqrt(periods)) : values;
  const layers: Layer[] = [
    { name: capitalise(filtered ? series.timing : series.quantity), colour: 0, values: scaled(series.mean) },
  ];
  if (filtered) layers.push({ name: 'Filtered', colour: 1, values: scaled(filtered.mean), thin: true });
  if (series.lower && series.upper)
    layers.unshift({ name: '90% band', colour: 0, lower: scaled(series.lower), upper: scaled(series.upper) });
  const data = isSignal(series) && sample.values[sample.names.indexOf(series.subject)];
  if (data) layers.unshift({ name: 'Observed', colour: 'context', values: data, thin: true });
  const isIntensity = series.quantity === 'intensity';
  const period = periods ? `annualised (${formatFixed(periods)} periods a year)` : 'per period';
  return seriesChart({
    title: titleOf(series, sample.names),
    subtitle: [
      filtered ? 'Smoothed and filtered' : timingWords[series.timing],
      ...(hasUnit ? [period, ...unitWords(sample)] : []),
      ...(isIntensity ? ['expected count per period'] : []),
    ].join(' · '),
    layers,
    times,
    suffix: hasUnit ? suffixOf(sample) : '',
    fromZero: isIntensity || series.quantity.endsWith('volatility'),
    ceiling: series.quantity === 'factor share' ? 1 : undefined,
  });
}

/** One column of the sample, inside two of its volatilities on either side of zero where those are known. */
export function observedChart(column: number, { sample, times }: Observed, volatility?: TimeSeries): Chart {
  const name = sample.names[column];
  const layers: Layer[] = [
    { name: sample.unit ? 'Return' : name, colour: 'context', values: sample.values[column], thin: true },
  ];
  if (volatility) {
    const upper = volatility.mean.map((value) => 2 * value);
    layers.unshift({
      name: `Within 2 × ${volatility.timing} volatility`,
      colour: 0,
      lower: upper.map((value) => -value),
      upper,
    });
  }
  return seriesChart({
    title: sample.unit ? `Returns of ${name}` : name,
    subtitle: [sample.unit ? 'Per period' : 'As observed', ...unitWords(sample)].join(' · '),
    layers,
    times,
    suffix: suffixOf(sample),
  });
}
