// What the exact filter gives at known parameters, on whichever of the two grids suits the options.
import type { FitResult } from '../../../result.ts';
import type { Forecaster } from '../../forecaster.ts';
import { periodFeed } from '../../shared/covariates/periods.ts';
import { estimatesOf } from '../../shared/estimation/fitted.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import { returnFeed, type Feed } from '../../shared/grid/feed.ts';
import { GridForecaster } from '../../shared/grid/forecaster.ts';
import { gridLikelihood } from '../../shared/grid/likelihood.ts';
import { withFilteredSeries, type ReturnModel } from '../../shared/grid/return-model.ts';
import type { Likelihood, Problem } from '../../types.ts';
import { isPlain } from '../parameters.ts';
import { coupledReturnModel } from './coupled-model.ts';
import { twoFactorReturnModel } from './plain-model.ts';

function onGrid<Result>(
  problem: Problem,
  use: <Datum>(modelAt: (values: Values) => ReturnModel<Datum>, feed: Feed<Datum>) => Result,
): Result {
  const { options } = problem;
  return isPlain(options)
    ? use(twoFactorReturnModel, returnFeed(problem))
    : use((values) => coupledReturnModel(options, values), periodFeed(problem));
}

export const exactForecaster = (problem: Problem, fit: Pick<FitResult, 'parameters' | 'draws'>): Forecaster =>
  onGrid<Forecaster>(problem, (modelAt, feed) => new GridForecaster(problem, fit, modelAt, feed));

export const exactLikelihood = (problem: Problem): Likelihood =>
  onGrid(problem, (modelAt, { data }) => gridLikelihood(problem, (values) => modelAt(values).family, data));

export const withExactSeries = (problem: Problem, result: FitResult): FitResult =>
  onGrid(problem, (modelAt, { data }) =>
    withFilteredSeries(problem, result, modelAt(estimatesOf(result)), data),
  );
