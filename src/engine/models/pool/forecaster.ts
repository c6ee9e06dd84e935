import { logOfPool, pooledLaw } from '../../laws/pooled.ts';
import { firstReaching } from '../../numerics/select.ts';
import { sumOf } from '../../numerics/statistics.ts';
import { singleSeriesPrediction, type Forecaster, type Prediction } from '../forecaster.ts';

export interface PooledForecaster {
  forecaster: Forecaster;
  share: number;
  /** Where each of its covariates is among the pool's. */
  covariates: number[];
}

function pooledPrediction(predictions: Prediction[], shares: number[]): Prediction {
  const portfolio: Prediction['portfolio'] = (weights) =>
    pooledLaw(
      predictions.map((prediction) => prediction.portfolio(weights)),
      shares,
    );
  const size = predictions[0].mean.length;
  if (size === 1) return singleSeriesPrediction(portfolio([1]));

  const average = (figure: (prediction: Prediction) => number): number =>
    predictions.reduce((sum, prediction, member) => sum + shares[member] * figure(prediction), 0);
  const mean = predictions[0].mean.map((_, i) => average((own) => own.mean[i]));
  const covariance = predictions[0].covariance.map((_, cell) => {
    const [i, j] = [Math.floor(cell / size), cell % size];
    return average((own) => own.covariance[cell] + (own.mean[i] - mean[i]) * (own.mean[j] - mean[j]));
  });
  const densities = predictions.flatMap((prediction) => prediction.logDensity?.bind(prediction) ?? []);
  const logDensity: Prediction['logDensity'] = (returns) =>
    logOfPool(
      shares,
      densities.map((density) => density(returns)),
    );
  return { mean, covariance, portfolio, ...(densities.length === predictions.length && { logDensity }) };
}

/** The mixture of the members' forecasts. Their shares stay as they are, whatever each foresaw. */
export function poolForecaster(members: PooledForecaster[]): Forecaster {
  const shares = members.map(({ share }) => share);
  const totals = shares.map((_, member) => sumOf(shares.slice(0, member + 1)));
  return {
    update(returns, covariates) {
      for (const { forecaster, covariates: columns } of members)
        forecaster.update(
          returns,
          covariates && columns.length > 0 ? columns.map((i) => covariates[i]) : undefined,
        );
    },
    predict: () =>
      pooledPrediction(
        members.map(({ forecaster }) => forecaster.predict()),
        shares,
      ),
    futures(random) {
      const fills = members.map(({ forecaster }) => forecaster.futures(random));
      return (future) => fills[firstReaching(totals, totals[totals.length - 1] * random.uniform())](future);
    },
    warnings: (horizon) => [
      ...new Set(members.flatMap(({ forecaster }) => forecaster.warnings?.(horizon) ?? [])),
    ],
  };
}
