// Charts of factors and panics, for any result that has their tables and series. Each is absent for one that has not.
import { isPanic, type FitResult, type ResultTable, type TimeSeries } from '../../engine/result.ts';
import { categoryChart } from '../charts/category-chart.ts';
import type { Chart } from '../charts/chart.ts';
import { capitalise, formatPercent } from '../format.ts';
import { estimateChart, isFactor, timingWords, withFiltered, type Observed } from './results.ts';
import { seriesChart, type Layer } from '../charts/series-chart.ts';

/** The tables that belong beside the factors' charts. */
export const factorTableNames = [
  'factor-count',
  'loadings',
  'variance-explained',
  'eigenvalues',
  'residual-correlations',
];
/** The tables that are told in other ways than as tables. */
export const retoldTableNames = ['factor-advice', 'panic-prior'];

export const isFactorVolatility = ({ quantity }: TimeSeries): boolean => quantity === 'factor volatility';

const rowsOf = ({ tables }: FitResult, name: string): ResultTable['rows'] =>
  tables.find((table) => table.name === name)?.rows ?? [];
const figuresOf = (rows: ResultTable['rows'], column: number, scale = 1): number[] =>
  rows.map((row) => scale * Number(row[column] ?? NaN));

/** One for each factor. */
export function loadingCharts(result: FitResult): Chart[] {
  const all = rowsOf(result, 'loadings');
  const estimateName = result.draws ? 'Mean' : 'Estimate';
  return [...new Set(all.map(([, factor]) => factor))].map((factor) => {
    const rows = all.filter((row) => row[1] === factor);
    const [means, lower, upper] = [2, 3, 4].map((column) => figuresOf(rows, column));
    const isEstimated = lower.some((value, i) => value < upper[i]);
    return categoryChart({
      title: `Loadings on ${factor}`,
      subtitle: 'How far each series moves with the factor',
      categories: rows.map(([series]) => String(series)),
      bars: [{ name: isEstimated ? estimateName : 'Loading', colour: 0, values: means }],
      interval: isEstimated ? { name: '95% interval', lower, upper } : undefined,
    });
  });
}

export function varianceExplainedChart({ tables }: FitResult): Chart | undefined {
  const table = tables.find(({ name }) => name === 'variance-explained');
  if (!table) return undefined;
  const { title, columns, rows } = table;
  const bars = columns.slice(1).map((name, k) => ({
    name: capitalise(name),
    colour: k === columns.length - 2 ? ('context' as const) : k,
    values: figuresOf(rows, k + 1, 100),
  }));
  const own = figuresOf(rows, columns.length - 1).reduce((sum, share) => sum + share) / rows.length;
  return categoryChart({
    title,
    subtitle: `Factors: ${formatPercent(1 - own)} on average`,
    categories: rows.map(([series]) => String(series)),
    bars,
    whole: 100,
    suffix: '%',
  });
}

/** The factors themselves, or their volatilities. */
export const factorSeries = ({ series }: FitResult): TimeSeries[] =>
  series.filter((one) => isFactor(one) || isFactorVolatility(one));

export function factorCharts(result: FitResult, observed: Observed): Chart[] {
  return withFiltered(factorSeries(result)).map(([factor, filtered]) => ({
    ...estimateChart(factor, observed, false, filtered),
    title: isFactor(factor) ? factor.subject : `Volatility of ${factor.subject}`,
    subtitle: `${filtered ? 'Smoothed and filtered' : timingWords[factor.timing]}${isFactor(factor) ? '' : ' · per period'} · on the factor’s own scale`,
  }));
}

/** On the number of factors, a sentence each. */
export const factorAdvice = (result: FitResult): string[] =>
  rowsOf(result, 'factor-advice').map(([sentence]) => String(sentence));

/** That of any panic, then each asset's. The former comes last among the series, so a column may be called "any". */
export function panicSeries({ series }: FitResult): { any?: TimeSeries; assets: TimeSeries[] } {
  const all = series.filter(isPanic);
  const any = all.findLast(({ subject }) => subject === 'any');
  return { any, assets: all.filter((other) => other !== any) };
}

/** An asset's is drawn against its level before any data: only the distance from that is evidence. */
export function panicChart(series: TimeSeries, result: FitResult, { times }: Observed): Chart {
  const isAny = series === panicSeries(result).any;
  const prior = isAny
    ? undefined
    : rowsOf(result, 'panic-prior').find(([name]) => name === series.subject)?.[1];
  const values = series.mean.map((value) => 100 * value);
  const layers: Layer[] = [{ name: 'Probability', colour: 0, values, thin: true }];
  if (typeof prior === 'number')
    layers.push({
      name: `Prior level, ${formatPercent(prior)}`,
      colour: 1,
      values: values.map(() => 100 * prior),
    });
  return seriesChart({
    title: isAny ? 'Probability that any series panics' : `Panic of ${series.subject}`,
    subtitle:
      timingWords[series.timing] +
      (isAny ? ' · high even before any data, since all regimes but one have a panic' : ''),
    layers,
    times,
    suffix: '%',
    fromZero: true,
    ceiling: 100,
  });
}
