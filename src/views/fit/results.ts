// Charts of a fit's time series and of the data beneath them.
import type { Sample } from '../../engine/models/types.ts';
import { describeQuantity, isOverall, seriesAbout } from '../../engine/quantities.ts';
import type { FitResult, TimeSeries } from '../../engine/result.ts';
import type { Chart } from '../charts/chart.ts';
import { capitalise, formatFixed, formatPercent } from '../format.ts';
import { seriesChart, type Layer } from '../charts/series-chart.ts';

export interface Observed {
  sample: Sample;
  times?: Float64Array;
}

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
  const { role, title, scale, fromZero, ceiling, ...quantity } = describeQuantity(series);
  const hasUnit = role === 'volatility' || (quantity.hasUnit && sample.unit !== undefined);
  const periods = role === 'volatility' && annualised ? sample.periodsPerYear : undefined;
  const scaled = (values: Float64Array): Float64Array =>
    periods ? values.map((value) => value * Math.sqrt(periods)) : values;
  const layers: Layer[] = [
    { name: capitalise(filtered ? series.timing : series.quantity), colour: 0, values: scaled(series.mean) },
  ];
  if (filtered) layers.push({ name: 'Filtered', colour: 1, values: scaled(filtered.mean), thin: true });
  if (series.lower && series.upper)
    layers.unshift({ name: '90% band', colour: 0, lower: scaled(series.lower), upper: scaled(series.upper) });
  const data = role === 'signal' && sample.values[sample.names.indexOf(series.subject)];
  if (data) layers.unshift({ name: 'Observed', colour: 'context', values: data, thin: true });
  const period = periods ? `annualised (${formatFixed(periods)} periods a year)` : 'per period';
  return seriesChart({
    title: title(series.subject, sample.names[0]),
    subtitle: [
      filtered ? 'Smoothed and filtered' : timingWords[series.timing],
      ...(hasUnit ? [period, ...unitWords(sample)] : []),
      ...(scale ? [scale] : []),
    ].join(' · '),
    layers,
    times,
    suffix: hasUnit ? suffixOf(sample) : '',
    fromZero,
    ceiling,
  });
}

/** A subject's probability is drawn against its level before any data: only the distance from that is evidence. */
export function probabilityChart(series: TimeSeries, result: FitResult, { sample, times }: Observed): Chart {
  const { title, probability } = describeQuantity(series);
  const overall = isOverall(series, result.series) ? probability?.overall : undefined;
  const priors = overall ? undefined : result.tables.find(({ name }) => name === probability?.priorTable);
  const prior = priors?.rows.find(([name]) => name === series.subject)?.[1];
  const values = series.mean.map((value) => 100 * value);
  const layers: Layer[] = [{ name: 'Probability', colour: 0, values, thin: true }];
  if (typeof prior === 'number')
    layers.push({
      name: `Prior level, ${formatPercent(prior)}`,
      colour: 1,
      values: values.map(() => 100 * prior),
    });
  return seriesChart({
    title: overall?.title ?? title(series.subject, sample.names[0]),
    subtitle: timingWords[series.timing] + (overall ? ` · ${overall.remark}` : ''),
    layers,
    times,
    suffix: '%',
    fromZero: true,
    ceiling: 100,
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

/** A coefficient is shown with its response. */
const ownerOf = (series: TimeSeries, { names }: Sample): string =>
  describeQuantity(series).role === 'coefficient' ? names[0] : series.subject;

/** The columns, and whatever else has series in the overview. */
export const subjectsOf = (result: FitResult, { sample }: Observed): string[] => [
  ...new Set([...seriesAbout('overview', result).map((series) => ownerOf(series, sample)), ...sample.names]),
];

/** The first `estimates` charts are of estimated series. The subject's data follow, unless one of those shows them. */
export function subjectCharts(
  subject: string,
  result: FitResult,
  observed: Observed,
  annualised: boolean,
): { charts: Chart[]; estimates: number; hasVolatility: boolean } {
  const { sample } = observed;
  const pairs = withFiltered(
    seriesAbout('overview', result).filter((one) => ownerOf(one, sample) === subject),
  );
  const [volatility, signal] = ['volatility', 'signal'].map(
    (role) => pairs.find(([series]) => describeQuantity(series).role === role)?.[0],
  );
  const column = sample.names.indexOf(subject);
  return {
    estimates: pairs.length,
    hasVolatility: volatility !== undefined,
    charts: [
      ...pairs.map(([series, filtered]) => estimateChart(series, observed, annualised, filtered)),
      ...(column < 0 || signal ? [] : [observedChart(column, observed, volatility)]),
    ],
  };
}
