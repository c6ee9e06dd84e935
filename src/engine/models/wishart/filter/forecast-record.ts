// The filter's one-step forecasts through the sample, and whether the returns bore them out.
import { mean } from '../../../numerics/statistics.ts';
import type { FitResult, TimeSeries } from '../../../result.ts';
import { requireRegular } from '../../../numerics/multivariate-normal.ts';
import { pairsOf } from '../../shared/returns/pairs.ts';
import { returnWarnings, staleWarnings } from '../../shared/returns/warnings.ts';
import type { Problem } from '../../types.ts';
import type { Dynamics } from './belief.ts';
import { shocksOf, STALE_REMEDY } from './filter.ts';

/** Volatility forecasts that are off by a smaller factor are not worth a warning. */
const NOTABLE_BIAS = 1.1;

function forecastPaths(
  problem: Problem,
  dynamics: Dynamics,
): Required<Pick<FitResult, 'series' | 'correlations'>> {
  const { names } = problem.sample;
  const [size, pairs, periods] = [names.length, pairsOf(names.length), shocksOf(problem)];
  const series = names.map((subject): TimeSeries => ({
    quantity: 'volatility',
    subject,
    timing: 'forecast',
    mean: new Float64Array(periods.length),
  }));
  const values = new Float32Array(periods.length * pairs.length);
  let [belief, cell] = [dynamics.first, 0];
  periods.forEach((shocks, t) => {
    const covariance = dynamics.law.covariance(belief);
    requireRegular(covariance, names, STALE_REMEDY);
    series.forEach(({ mean }, i) => (mean[t] = Math.sqrt(covariance[i * size + i])));
    for (const [i, j] of pairs)
      values[cell++] = covariance[i * size + j] / (series[i].mean[t] * series[j].mean[t]);
    belief = dynamics.advance(belief, shocks);
  });
  return { series, correlations: { timing: 'forecast', values } };
}

/** The root mean square of a series' shocks over their forecast volatilities, and whether it is clearly not 1. */
function calibration(
  periods: Float64Array[],
  { mean: volatility }: TimeSeries,
  column: number,
): { ratio: number; isOff: boolean } {
  const squares = periods.map((shocks, t) => (shocks[column] / volatility[t]) ** 2).filter(Number.isFinite);
  const average = mean(squares);
  const error = Math.sqrt(squares.reduce((sum, square) => sum + (square - average) ** 2, 0)) / squares.length;
  const ratio = Math.sqrt(average);
  return { ratio, isOff: Math.max(ratio, 1 / ratio) > NOTABLE_BIAS && Math.abs(average - 1) > 3 * error };
}

/** Adds the check and warnings, and the forecasts as paths if the method gave none. `remedy` is for biased forecasts. */
export function withForecastRecord(
  problem: Problem,
  dynamics: Dynamics,
  result: FitResult,
  remedy: string,
): FitResult {
  const paths = forecastPaths(problem, dynamics);
  const periods = shocksOf(problem);
  const checks = paths.series.map((series, i) => ({
    name: series.subject,
    ...calibration(periods, series, i),
  }));
  const biases = [
    { fault: 'high', off: checks.filter(({ isOff, ratio }) => isOff && ratio < 1) },
    { fault: 'low', off: checks.filter(({ isOff, ratio }) => isOff && ratio > 1) },
  ].flatMap(({ fault, off }) => {
    const worst = off.toSorted((a, b) => Math.abs(Math.log(b.ratio)) - Math.abs(Math.log(a.ratio))).at(0);
    if (!worst) return [];
    return [
      `Volatility forecasts run too ${fault} for ${off.length} of ${checks.length} series: the returns of ` +
        `"${worst.name}" were ${worst.ratio.toFixed(2)} times the size forecast. ${remedy}`,
    ];
  });
  const table = {
    name: 'forecast-check',
    title: 'Size of returns over their one-step forecast (1 is right)',
    columns: ['series', 'ratio'],
    rows: checks.map(({ name, ratio }) => [name, ratio]),
  };
  return {
    ...result,
    ...(result.series.length === 0 && paths),
    tables: [...result.tables, table],
    warnings: [
      ...result.warnings,
      ...biases,
      ...returnWarnings(problem.sample),
      ...staleWarnings(problem.sample, 'distorts every forecast, since all series share one speed of change'),
    ],
  };
}
