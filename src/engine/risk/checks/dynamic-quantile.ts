import { mean } from '../../numerics/statistics.ts';
import type { TestOutcome } from '../backtest-types.ts';
import { drawHitPeriods, finding, simulatedPValue } from './finding.ts';

const LAGS = 4;
const MIN_FORECASTS = 30;
// The regressors are the constant, the hits 1 to LAGS periods ago, and the VaR. The response comes last.
const VAR = LAGS + 1;
const RESPONSE = VAR + 1;
const SIZE = RESPONSE + 1;
/** A regressor with less than this sum of squares left over adds nothing. Each is scaled to steps of about one. */
const NEGLIGIBLE = 1e-7;

/** With mean 0 and mean square 1, or all zero if the values differ only by rounding. */
function standardised(values: Float64Array): Float64Array {
  const centre = mean(values);
  const spread = Math.sqrt(mean(values.map((value) => (value - centre) ** 2)));
  return values.map((value) => (spread > 1e-9 * Math.abs(centre) ? (value - centre) / spread : 0));
}

/** y'X (X'X)^- X'y, by eliminating one regressor after another from the upper triangle of cross-products. */
function explainedSquares(products: Float64Array): number {
  let explained = 0;
  for (let k = 0; k < RESPONSE; k++) {
    const pivot = products[k * SIZE + k];
    if (pivot < NEGLIGIBLE) continue;
    explained += products[k * SIZE + RESPONSE] ** 2 / pivot;
    for (let i = k + 1; i < RESPONSE; i++) {
      const factor = products[k * SIZE + i] / pivot;
      for (let j = i; j < SIZE; j++) products[i * SIZE + j] -= factor * products[k * SIZE + j];
    }
  }
  return explained;
}

/** The statistic as a function of the periods with a hit. It visits only those, since it is simulated many times. */
function statisticFor(quantiles: Float64Array, level: number): (periods: number[]) => number {
  const { length } = quantiles;
  const regressor = standardised(quantiles.subarray(LAGS));
  const regressorSquares = regressor.reduce((sum, value) => sum + value * value, 0);
  const products = new Float64Array(SIZE * SIZE);
  const isRow = (t: number): boolean => t >= LAGS && t < length;
  return (periods) => {
    products.fill(0);
    products[0] = length - LAGS;
    products[VAR * SIZE + VAR] = regressorSquares;
    products[RESPONSE] = -level * (length - LAGS);
    for (let index = 0; index < periods.length; index++) {
      const period = periods[index];
      if (isRow(period)) {
        products[RESPONSE] += 1;
        products[VAR * SIZE + RESPONSE] += regressor[period - LAGS];
      }
      for (let lag = 1; lag <= LAGS; lag++) {
        const row = period + lag;
        if (!isRow(row)) continue;
        products[lag] += 1;
        products[lag * SIZE + VAR] += regressor[row - LAGS];
        products[lag * SIZE + RESPONSE] -= level;
        for (let other = index; other < periods.length && periods[other] <= row; other++) {
          const otherLag = row - periods[other];
          products[otherLag === 0 ? lag * SIZE + RESPONSE : otherLag * SIZE + lag] += 1;
        }
      }
    }
    return explainedSquares(products) / (level * (1 - level));
  };
}

/**
 * Engle and Manganelli's (2004) test that neither the last four hits nor the VaR itself predict a hit. Regressors
 * that the others determine, such as a constant VaR, are dropped.
 */
export function dynamicQuantile(hits: Uint8Array, quantiles: Float64Array, level: number): TestOutcome {
  if (hits.length < MIN_FORECASTS) {
    return { unavailable: `The dynamic quantile test needs at least ${MIN_FORECASTS} forecasts.` };
  }
  const statisticOf = statisticFor(quantiles, level);
  const statistic = statisticOf([...hits.keys()].filter((t) => hits[t]));
  const pValue = simulatedPValue(statistic, (random) =>
    statisticOf(drawHitPeriods(hits.length, level, random)),
  );
  return finding(statistic, pValue, {
    passed: 'No evidence that recent exceedances, or the VaR itself, predict the next exceedance.',
    failed:
      'Exceedances could have been foreseen from their overall rate, from recent ones, or from the VaR itself.',
  });
}
