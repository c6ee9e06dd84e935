import { fitParameters } from '../fitting/fit.ts';
import { checkSample } from '../models/check-sample.ts';
import type { FitResult } from '../result.ts';
import type { WindowTask } from './backtest-types.ts';
import { returnsModel } from './sources/fitted.ts';
import { follow, type ForecastSource, type SourceForecaster } from './sources/source.ts';

export function fitWindow({ problem }: WindowTask): FitResult {
  checkSample(returnsModel(problem), problem.sample);
  return fitParameters(problem);
}

/** Each origin up to `last`, with the source's forecaster as it stands there. */
export function* followWindow(
  { window, later, laterCovariates }: WindowTask,
  source: ForecastSource,
  last: number,
): Generator<{ origin: number; forecaster: SourceForecaster }> {
  const rows = { values: later, covariates: laterCovariates };
  for (const { seen, forecaster } of follow(source, rows, last - window.firstOrigin))
    yield { origin: window.firstOrigin + seen, forecaster };
}
