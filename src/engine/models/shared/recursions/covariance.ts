// What every model with normal returns and an observed covariance shares.
import { normalDistribution } from '../../../laws/mixture.ts';
import { drawNormal, semidefiniteCholesky } from '../../../numerics/cholesky.ts';
import { periodsOf } from '../../../numerics/mean-product.ts';
import {
  Conditioning,
  portfolioMoments,
  requireRegular,
  toCorrelation,
} from '../../../numerics/multivariate-normal.ts';
import type { FitResult, TimeSeries } from '../../../result.ts';
import type { Forecaster, Prediction } from '../../forecaster.ts';
import type { Model, Problem } from '../../types.ts';
import { estimatesOf } from '../estimation/fitted.ts';
import { sampleMeans } from '../estimation/likelihood.ts';
import type { Values } from '../estimation/maximum-likelihood.ts';
import { returnWarnings } from '../returns/warnings.ts';

export const MAX_SERIES = 200;
/** This many correlations take 400 MB. */
const MAX_CORRELATIONS = 100_000_000;

/** The mean and covariance of the next returns, given those so far. */
export interface CovarianceFilter {
  /** The mean and the covariance are valid until the next update. */
  mean(): Float64Array;
  covariance(): Float64Array;
  /** NaN marks a missing return. */
  update(returns: ArrayLike<number>): void;
  /** A copy for simulated returns to update. Absent if the covariance is held over the horizon. */
  fork?(): CovarianceFilter;
}

function gaussianPrediction(mean: Float64Array, covariance: Float64Array): Prediction {
  return {
    mean,
    covariance,
    portfolio(weights) {
      return normalDistribution(...portfolioMoments(weights, mean, covariance));
    },
    logDensity(returns) {
      const shocks = mean.map((centre, i) => returns[i] - centre);
      return new Conditioning(covariance, shocks).logDensity(shocks);
    },
  };
}

function predictionOf(filter: CovarianceFilter, names: string[]): Prediction {
  const covariance = filter.covariance().slice();
  requireRegular(
    covariance,
    names,
    'Drop that column, blank its stale prices, or give the model a longer memory.',
  );
  return gaussianPrediction(filter.mean().slice(), covariance);
}

export function filterForecaster(filter: CovarianceFilter, names: string[]): Forecaster {
  const size = names.length;
  return {
    update: (returns) => filter.update(returns),
    predict: () => predictionOf(filter, names),
    futures(random) {
      const [firstFactor, laterFactor] = [0, 1].map(() => new Float64Array(size * size));
      semidefiniteCholesky(filter.covariance(), size, firstFactor);
      const draw = new Float64Array(size);
      return ({ returns, volatility }) => {
        const fork = filter.fork?.();
        const path = fork ?? filter;
        for (let t = 0; t < returns[0].length; t++) {
          const moved = fork !== undefined && t > 0;
          if (moved) fork.update(draw);
          const covariance = path.covariance();
          if (moved) semidefiniteCholesky(covariance, size, laterFactor);
          drawNormal(moved ? laterFactor : firstFactor, draw, random);
          const mean = path.mean();
          for (let i = 0; i < size; i++) {
            returns[i][t] = draw[i] += mean[i];
            volatility[i][t] = Math.sqrt(covariance[i * size + i]);
          }
        }
      };
    },
  };
}

/** Adds each period's forecast volatilities and correlations, and the likelihood. */
function withPaths({ sample }: Problem, filter: CovarianceFilter, result: FitResult): FitResult {
  const { names, values } = sample;
  const [size, length] = [names.length, values[0].length];
  const cells = (length * size * (size - 1)) / 2;
  const pairs = cells <= MAX_CORRELATIONS ? new Float32Array(cells) : undefined;
  const volatilities = names.map(() => new Float64Array(length));
  const correlation = new Float64Array(size * size);
  let [cell, logLikelihood] = [0, 0];
  periodsOf(values).forEach((returns, t) => {
    const { covariance, logDensity } = predictionOf(filter, names);
    logLikelihood += logDensity?.(returns) ?? 0;
    toCorrelation(covariance, size, correlation);
    for (let i = 0; i < size; i++) {
      volatilities[i][t] = Math.sqrt(covariance[i * size + i]);
      for (let j = i + 1; pairs && j < size; j++) pairs[cell++] = correlation[i * size + j];
    }
    filter.update(returns);
  });
  const series = names.map((subject, i): TimeSeries => ({
    quantity: 'volatility',
    subject,
    timing: 'forecast',
    mean: volatilities[i],
  }));
  const tooMany =
    'There are too many correlations to keep for every period. Use fewer columns or dates to see them.';
  return {
    ...result,
    logLikelihood,
    series,
    ...(pairs && { correlations: { timing: 'forecast', values: pairs } }),
    warnings: [...result.warnings, ...(pairs ? [] : [tooMany]), ...returnWarnings(sample)],
  };
}

function logLikelihoodOf({ sample }: Problem, filter: CovarianceFilter): number {
  let sum = 0;
  for (const returns of periodsOf(sample.values)) {
    sum += predictionOf(filter, sample.names).logDensity?.(returns) ?? NaN;
    filter.update(returns);
  }
  return sum;
}

/**
 * The parts of a catalogue entry that follow from its filter, which starts before the sample's first period.
 * `targeted` counts what the filter takes from the sample besides its means.
 */
export function covarianceParts(
  filterOf: (problem: Problem, values: Values) => CovarianceFilter,
  targeted: (problem: Problem) => number = () => 0,
): Required<Pick<Model, 'forecaster' | 'complete' | 'likelihood'>> {
  const fitted = (problem: Problem, fit: FitResult): CovarianceFilter => filterOf(problem, estimatesOf(fit));
  return {
    forecaster(problem, fit) {
      const filter = fitted(problem, fit);
      for (const returns of periodsOf(problem.sample.values)) filter.update(returns);
      return filterForecaster(filter, problem.sample.names);
    },
    likelihood: (problem) => ({
      sampleMoments: sampleMeans(problem) + targeted(problem),
      at: (values) => ({ value: logLikelihoodOf(problem, filterOf(problem, values)) }),
    }),
    complete: (problem, result) => withPaths(problem, fitted(problem, result), result),
  };
}
