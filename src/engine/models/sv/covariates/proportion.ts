// Beyond the next period the log-variance stands in for each regressor's logarithm (Miller Lira 2012, section 3.3.1).
// If x is the variance times an error, then log x and log y^2 have the same covariance with the last period's log x.
import { mean, present, variance } from '../../../numerics/statistics.ts';
import { drawsOf, type Fitted } from '../../shared/estimation/fitted.ts';
import { demeaned } from '../../shared/returns/mean.ts';
import type { Problem } from '../../types.ts';
import { regressorNames } from '../../shared/covariates/options.ts';
import { exogName } from '../../shared/covariates/parameters.ts';
import { logColumn } from '../../shared/covariates/periods.ts';

/** A smaller effect hardly changes the persistence of forecasts. */
const NOTABLE_EFFECT = 0.02;
/** Between the two covariances, either way. The VIX's square stays within it, and a volatility is at 2. */
const NOTABLE_RATIO = 1.6;
/** A mean gap of this many standard errors is not chance. */
const SIGNIFICANT_Z = 3;

function centred(logs: Float64Array): Float64Array {
  const finite = logs.map((value) => (Number.isFinite(value) ? value : NaN));
  const centre = mean(present(finite));
  return finite.map((value) => value - centre);
}

function isOutOfProportion(problem: Problem, name: string): boolean {
  const x = centred(logColumn(problem, name));
  const squares = centred(demeaned(problem.sample.values[0], problem.options).map((y) => Math.log(y * y)));
  const gaps = present(x.map((value, t) => (squares[t] - value) * x[t - 1]));
  const own = mean(present(x.map((value, t) => value * x[t - 1])));
  const ratio = 1 + mean(gaps) / own;
  const isClear = Math.abs(mean(gaps)) > SIGNIFICANT_Z * Math.sqrt(variance(gaps) / gaps.length);
  return isClear && !(ratio > 1 / NOTABLE_RATIO && ratio < NOTABLE_RATIO);
}

export function proportionWarnings(problem: Problem, fit: Fitted): string[] {
  return regressorNames(problem.options)
    .filter((name) => Math.abs(mean(drawsOf(fit, exogName(name)))) > NOTABLE_EFFECT)
    .filter((name) => isOutOfProportion(problem, name))
    .map(
      (name) =>
        `Forecasts beyond the next period take the regressor "${name}" to move in proportion to the variance, and ` +
        'it does not, so they return to the usual level at the wrong speed. One-period forecasts are not affected. ' +
        'For longer ones, use it as a measure instead, or square it if it is a volatility.',
    );
}
