import { stationaryDeviation } from '../../numerics/autoregression.ts';
import type { Random } from '../../numerics/random.ts';
import { emptyFuture, type Future } from '../forecaster.ts';
import { simulatedColumns, simulatedFactors } from '../shared/returns/simulated-columns.ts';
import type { Model } from '../types.ts';
import { factorParameters, type FactorParameters } from './parameters.ts';

/** Fills a future of mean zero from these first log-variances, which it moves on. `states` takes the factors' own. */
export function continueFactorSv(
  { loadings, dynamics }: FactorParameters,
  logVariances: number[],
  random: Random,
  { returns, volatility }: Future,
  states?: Future,
): void {
  const assets = loadings.length;
  for (let t = 0; t < returns[0].length; t++) {
    const deviations = logVariances.map((h) => Math.exp(h / 2));
    const shocks = deviations.map((deviation) => deviation * random.normal());
    for (let i = 0; i < assets; i++) {
      let value = shocks[i];
      let variance = deviations[i] ** 2;
      for (let k = 0; k < loadings[i].length; k++) {
        value += loadings[i][k] * shocks[assets + k];
        variance += (loadings[i][k] * deviations[assets + k]) ** 2;
      }
      returns[i][t] = value;
      volatility[i][t] = Math.sqrt(variance);
    }
    states?.returns.forEach((values, k) => {
      values[t] = shocks[assets + k];
      states.volatility[k][t] = deviations[assets + k];
    });
    dynamics.forEach(({ mu, phi, sigma }, row) => {
      logVariances[row] = mu + phi * (logVariances[row] - mu) + sigma * random.normal();
    });
  }
}

export const simulateFactorSv: Model['simulate'] = (options, values, length, random, names) => {
  const parameters = factorParameters(options, names, values);
  const [series, factors] = [names.length, Number(options.factors)].map((count) =>
    emptyFuture(count, length),
  );
  const first = parameters.dynamics.map(
    (dynamics) => dynamics.mu + stationaryDeviation(dynamics) * random.normal(),
  );
  continueFactorSv(parameters, first, random, series, factors);
  return [...simulatedColumns(names, series), ...simulatedFactors(factors)];
};
