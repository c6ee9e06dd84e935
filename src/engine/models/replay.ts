// A fit's one-step forecasts of its own sample, which need nothing from a model but its forecaster. That stands at the
// end of the sample. It is fed the sample again, and after a burn-in has forgotten where it stood.
import type { FitResult } from '../result.ts';
import type { Forecaster } from './forecaster.ts';
import { centralValues, estimatesOf } from './shared/estimation/fitted.ts';
import type { Sample } from './types.ts';

const MAX_BURN_IN = 100;

/** The fit without its draws. For several series it takes means, since medians need not make a valid matrix. */
export function atPointEstimates(fit: FitResult, { names }: Sample): FitResult {
  const values = names.length === 1 ? centralValues(fit) : estimatesOf(fit);
  const parameters = fit.parameters.map((parameter) => ({ ...parameter, estimate: values[parameter.name] }));
  return { ...fit, parameters, draws: undefined };
}

/** Yields each of the last periods that follows the burn-in, while the forecaster stands just before it. */
export function* replay(
  forecaster: Forecaster,
  { values, covariates }: Sample,
  maxPeriods = Infinity,
): Generator<{ period: number; returns: number[] }> {
  const { length } = values[0];
  const start = Math.max(length - maxPeriods, 0);
  const burnIn = Math.min(MAX_BURN_IN, Math.floor((length - start) / 5));
  for (let period = start; period < length; period++) {
    const returns = values.map((series) => series[period]);
    if (period >= start + burnIn) yield { period, returns };
    forecaster.update(
      returns,
      covariates?.values.map((series) => series[period]),
    );
  }
}
