import { checkSample } from '../models/check-sample.ts';
import { fitParameters } from '../fitting/fit.ts';
import type { Forecaster } from '../models/forecaster.ts';
import { Random } from '../numerics/random.ts';
import type { FitResult } from '../result.ts';
import type { WindowTask } from './backtest-types.ts';
import { returnsModel } from './plan.ts';

export function fitWindow({ problem }: WindowTask): FitResult {
  checkSample(returnsModel(problem), problem.sample);
  return fitParameters(problem);
}

/** Each origin up to `last`, with the forecaster as it stands there. */
export function* followWindow(
  { problem, window, later, laterCovariates }: WindowTask,
  fit: FitResult,
  last: number,
): Generator<{ origin: number; forecaster: Forecaster }> {
  const forecaster = returnsModel(problem).forecaster(problem, fit, Random.from(problem.seed, 'forecaster'));
  for (let origin = window.firstOrigin; origin <= last; origin++) {
    const seen = origin - window.firstOrigin;
    const latest = (values: Float64Array): number => values[seen - 1];
    if (seen > 0) forecaster.update(later.map(latest), laterCovariates?.map(latest));
    yield { origin, forecaster };
  }
}
