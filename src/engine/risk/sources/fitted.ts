import { InputError } from '../../input-error.ts';
import { calibrationOf } from '../../models/options.ts';
import { memberPrefix } from '../../models/pooling.ts';
import { modelOf } from '../../models/problem.ts';
import { atPointEstimates } from '../../models/replay.ts';
import type { Model, Problem } from '../../models/types.ts';
import { Random } from '../../numerics/random.ts';
import type { FitResult } from '../../result.ts';
import { calibratedSource, type Exposure } from './calibrated.ts';
import type { ForecastSource, ReplayableSource } from './source.ts';
import { watchedSource } from './watched.ts';

/** Refuses a model whose observations are not returns, since VaR and ES would mean nothing. */
export function returnsModel(problem: Problem): Model & Required<Pick<Model, 'forecaster'>> {
  const { forecaster, ...model } = modelOf(problem);
  if (forecaster) return { ...model, forecaster };
  throw new InputError(
    `The model ${model.name} is not one of risk: it has no VaR or ES, and so no backtest. Fit it and forecast from ` +
      'that run, or choose a volatility model.',
  );
}

/** Whether the fit has draws that its forecasts mix. For a pool, whether any member has. */
export function mixesDraws(problem: Problem, { draws }: FitResult): boolean {
  const model = modelOf(problem);
  const names = draws?.names ?? [];
  if (!model.members) return Boolean(model.mixesDraws && names.length);
  return model
    .members(problem.options)
    .some(
      (member, index) =>
        member.model.mixesDraws && names.some((name) => name.startsWith(memberPrefix(index))),
    );
}

/** A fit as a source. Its parameters stay as they are, while its volatility follows new rows. */
export function fittedSource(problem: Problem, fit: FitResult): ReplayableSource {
  const model = returnsModel(problem);
  return {
    sample: problem.sample,
    parameterUncertainty: mixesDraws(problem, fit),
    open: () => model.forecaster(problem, fit, Random.from(problem.seed, 'forecaster')),
    openAtEstimates: () =>
      model.forecaster(problem, atPointEstimates(fit, problem.sample), Random.from(problem.seed, 'replay')),
  };
}

/** The fit as a source, with the calibration that its problem asks for. */
export function requestedSource(problem: Problem, fit: FitResult, exposure: Exposure): ForecastSource {
  const source = fittedSource(problem, fit);
  const calibration = calibrationOf(problem.options);
  return watchedSource(calibration ? calibratedSource(source, calibration, exposure) : source);
}
