// Charts of a backtest's portfolio. Those over time share one axis, from the first purchase to the end of the data.
import { costWords } from './statistics.ts';
import type { Holding, Performance, PortfolioResult } from '../../engine/risk/portfolio/types.ts';
import { categoryChart } from '../charts/category-chart.ts';
import type { Chart } from '../charts/chart.ts';
import { formatCount } from '../format.ts';
import type { Observed } from '../fit/results.ts';
import { seriesChart, type Layer, type SeriesChartSpec } from '../charts/series-chart.ts';
import { stackedChart } from '../charts/stacked-chart.ts';

function axisOf(
  { firstOrigin, performance: { wealth } }: PortfolioResult,
  { times }: Observed,
): Pick<SeriesChartSpec, 'times' | 'rowNumbers'> {
  return times
    ? { times: times.subarray(firstOrigin, firstOrigin + wealth.length) }
    : { rowNumbers: wealth.map((_, t) => firstOrigin + t + 1) };
}

function againstEqual(
  { performance, equalWeights }: PortfolioResult,
  valuesOf: (performance: Performance) => Float64Array,
): Layer[] {
  return [
    { name: 'Equal weights', colour: 'context', values: valuesOf(equalWeights), thin: true },
    { name: 'Portfolio', colour: 0, values: valuesOf(performance) },
  ];
}

export function wealthChart(portfolio: PortfolioResult, observed: Observed): Chart {
  return seriesChart({
    title: 'Wealth',
    subtitle: `From 1 · ${costWords(portfolio)}`,
    layers: againstEqual(portfolio, ({ wealth }) => wealth),
    ...axisOf(portfolio, observed),
  });
}

export function drawdownChart(portfolio: PortfolioResult, observed: Observed): Chart {
  return seriesChart({
    title: 'Drawdown',
    subtitle: 'Below the highest wealth so far · percent',
    layers: againstEqual(portfolio, ({ drawdown }) => drawdown.map((value) => 100 * value)),
    suffix: '%',
    fromZero: true,
    limit: 100,
    ...axisOf(portfolio, observed),
  });
}

function byAssetChart(
  field: 'weights' | 'riskContributions',
  words: { title: string; subtitle: string },
  portfolio: PortfolioResult,
  observed: Observed,
): Chart {
  const { names, holdings, today } = portfolio;
  const held = [...holdings, today?.held];
  const parts = names.map((name, i) => ({
    name,
    values: Float64Array.from(held, (holding) => 100 * (holding?.[field]?.[i] ?? NaN)),
  }));
  return stackedChart({ ...words, parts, ...axisOf(portfolio, observed) });
}

export function weightsChart(portfolio: PortfolioResult, observed: Observed): Chart {
  const words = { title: 'Weights', subtitle: 'Percent of wealth held from each date · short below zero' };
  return byAssetChart('weights', words, portfolio, observed);
}

export function riskContributionsChart(portfolio: PortfolioResult, observed: Observed): Chart {
  // Otherwise the two charts, being the same, would look like a fault.
  const areWeights = portfolio.holdings.every(({ weights, riskContributions }) =>
    weights.every((weight, asset) => Math.abs(weight - Number(riskContributions?.[asset])) < 1e-6),
  );
  const words = {
    title: 'Risk contributions',
    subtitle: `Percent of the forecast variance · ${areWeights ? 'equal to the weights, as minimum variance implies' : 'hedges below zero'}`,
  };
  return byAssetChart('riskContributions', words, portfolio, observed);
}

export function turnoverChart(portfolio: PortfolioResult, observed: Observed): Chart {
  const { wealth, turnover } = portfolio.performance;
  return seriesChart({
    title: 'Turnover',
    subtitle: 'Purchases plus sales after the first purchase · percent of wealth',
    layers: [
      {
        name: 'Turnover',
        colour: 0,
        thin: true,
        values: wealth.map((_, t) => (t > 0 ? 100 * (turnover[t] ?? NaN) : NaN)),
      },
    ],
    suffix: '%',
    fromZero: true,
    ...axisOf(portfolio, observed),
  });
}

/** Annualised where the data has dates. Each figure stands at the end of the period that it describes. */
export function portfolioVolatilityChart(portfolio: PortfolioResult, observed: Observed): Chart {
  const { periodsPerYear, unit } = observed.sample;
  const scale = Math.sqrt(periodsPerYear ?? 1) * (unit === 'percent' ? 1 : 100);
  const path = (field: keyof Pick<Holding, 'volatility' | 'realizedVolatility'>): Float64Array =>
    Float64Array.from([undefined, ...portfolio.holdings], (holding) => scale * (holding?.[field] ?? NaN));
  return seriesChart({
    title: 'Forecast and realized volatility',
    subtitle: `${periodsPerYear ? 'Annualised' : 'Per period'} · percent · before costs`,
    layers: [
      {
        name: `Realized over the last ${formatCount(portfolio.realizedSpan, 'period')}`,
        colour: 1,
        values: path('realizedVolatility'),
        thin: true,
      },
      { name: 'Forecast one period ahead', colour: 0, values: path('volatility') },
    ],
    suffix: '%',
    fromZero: true,
    ...axisOf(portfolio, observed),
  });
}

/** Absent where the backtest has no weights for today. */
export function todayChart({ names, today }: PortfolioResult): Chart | undefined {
  const percents = (values: Float64Array): number[] => Array.from(values, (value) => 100 * value);
  return (
    today &&
    categoryChart({
      title: 'Weight and share of risk',
      subtitle: 'What the rule would choose today',
      categories: names,
      bars: [
        { name: 'Weight', colour: 0, values: percents(today.target.weights) },
        { name: 'Share of risk', colour: 1, values: percents(today.target.riskContributions) },
      ],
      suffix: '%',
    })
  );
}
