import { InputError } from '../../input-error.ts';
import { findModel } from '../../models/catalogue.ts';
import type { Model, Problem } from '../../models/types.ts';
import { Random } from '../../numerics/random.ts';
import type { FitResult } from '../../result.ts';
import type { ForecastSource } from './source.ts';

/** Refuses a model whose observations are not returns, since VaR and ES would mean nothing. */
export function returnsModel(problem: Problem): Model & Required<Pick<Model, 'forecaster'>> {
  const { forecaster, ...model } = findModel(problem.model);
  if (forecaster) return { ...model, forecaster };
  throw new InputError(
    `The model ${model.name} is not one of risk: it has no VaR or ES, and so no backtest. Fit it and forecast from ` +
      'that run, or choose a volatility model.',
  );
}

export const mixesDraws = (model: Model, fit: FitResult): boolean =>
  Boolean(model.mixesDraws && fit.draws?.names.length);

/** A fit as a source. Its parameters stay as they are, while its volatility follows new rows. */
export function fittedSource(problem: Problem, fit: FitResult): ForecastSource {
  const model = returnsModel(problem);
  return {
    sample: problem.sample,
    parameterUncertainty: mixesDraws(model, fit),
    open: () => model.forecaster(problem, fit, Random.from(problem.seed, 'forecaster')),
  };
}
