// Charts of a backtest.
import type { BacktestResult, LevelEvaluation } from '../../engine/risk/backtest-types.ts';
import type { Chart } from '../charts/chart.ts';
import { formatCount, formatFixed } from '../format.ts';
import type { Observed } from '../fit/results.ts';
import { seriesChart, type Layer, type SeriesChartSpec } from '../charts/series-chart.ts';
import { formatLevel, sideWords } from './risk-figures.ts';

const ALARM = 5;

function axisAt(
  periods: ArrayLike<number>,
  { times }: Observed,
): Pick<SeriesChartSpec, 'times' | 'rowNumbers'> {
  return times
    ? { times: Float64Array.from(periods, (period) => times[period]) }
    : { rowNumbers: Float64Array.from(periods, (period) => period + 1) };
}

/** Every period from the first target to the last, so that a failed window shows as a gap. */
function targetAxis({ forecasts }: BacktestResult): {
  periods: number[];
  spread(pairs: Iterable<[number, number?]>): Float64Array;
} {
  const first = forecasts[0].target;
  const length = forecasts[forecasts.length - 1].target - first + 1;
  return {
    periods: Array.from({ length }, (_, row) => first + row),
    spread(pairs) {
      const values = new Float64Array(length).fill(NaN);
      for (const [target, value = NaN] of pairs) values[target - first] = value;
      return values;
    },
  };
}

export function exceedanceChart(
  result: BacktestResult,
  { level, breaches }: LevelEvaluation,
  observed: Observed,
): Chart {
  const { forecasts, options } = result;
  const index = options.levels.indexOf(level);
  const { periods, spread } = targetAxis(result);
  const { unit } = observed.sample;
  return seriesChart({
    title: `Returns against the ${formatLevel(level)} VaR`,
    subtitle: `Forecast ${formatCount(options.horizon, 'period')} ahead · ${unit}${sideWords(options)}`,
    layers: [
      {
        name: 'Return',
        colour: 'context',
        thin: true,
        values: spread(forecasts.map((row) => [row.target, row.realized])),
      },
      {
        name: 'ES',
        colour: 2,
        thin: true,
        values: spread(forecasts.map((row) => [row.target, row.es[index]])),
      },
      { name: 'VaR', colour: 0, values: spread(forecasts.map((row) => [row.target, row.var[index]])) },
      {
        name: 'Exceedance',
        colour: ALARM,
        marks: true,
        values: spread(breaches.map((row) => [row.target, row.realized])),
      },
    ],
    suffix: unit === 'percent' ? '%' : '',
    ...axisAt(periods, observed),
  });
}

export function cumulativeChart(
  { cumulative, exceedances, expected: total }: LevelEvaluation,
  observed: Observed,
): Chart {
  const { targets, expected, lower, upper } = cumulative;
  const band: Layer[] =
    lower && upper
      ? [
          {
            name: '95% band',
            colour: 'context',
            lower: Float64Array.from(lower),
            upper: Float64Array.from(upper),
            opacity: 0.2,
          },
        ]
      : [];
  return seriesChart({
    title: 'Cumulative exceedances',
    subtitle: `${formatFixed(exceedances)} in ${formatCount(targets.length, 'forecast')}, against ${formatFixed(total, 1)} expected${band.length > 0 ? '' : ' · no band, because they overlap'}`,
    layers: [
      ...band,
      { name: 'Expected', colour: 'context', values: expected, thin: true },
      { name: 'Observed', colour: ALARM, values: Float64Array.from(cumulative.observed) },
    ],
    fromZero: true,
    ...axisAt(targets, observed),
  });
}

/** For each parameter that is estimated, its estimate at each refit. */
export function estimatePaths({ windows }: BacktestResult, observed: Observed): Chart[] {
  const names = new Set(
    windows.flatMap(({ parameters }) => parameters.flatMap(({ name, fixed }) => (fixed ? [] : [name]))),
  );
  const axis = axisAt(
    windows.map(({ firstOrigin }) => firstOrigin),
    observed,
  );
  return [...names].map((name) => {
    const path = (figure: 'estimate' | 'lower' | 'upper'): Float64Array =>
      Float64Array.from(
        windows,
        ({ parameters }) => parameters.find((other) => other.name === name)?.[figure] ?? NaN,
      );
    const lower = path('lower');
    const band = lower.some(Number.isFinite)
      ? [{ name: '95% interval', colour: 0, lower, upper: path('upper') }]
      : [];
    const layers = [...band, { name: 'Estimate', colour: 0, values: path('estimate') }];
    return seriesChart({ title: name, subtitle: 'At each refit', layers, ...axis });
  });
}
