import { normalLaw } from '../../../laws/normal/law.ts';
import type { FitResult } from '../../../result.ts';
import { Mixture } from '../../../laws/mixture.ts';
import { kalmanFilter } from '../../../filters/state-space/kalman.ts';
import { distinctParameterSets, estimatesOf } from '../../shared/estimation/fitted.ts';
import type { Outlook } from '../../forecaster.ts';
import { lawsOf, statesAhead } from '../readouts.ts';
import type { GaussianForm } from './form.ts';

const MAX_DRAWS = 400;
const MIN_DRAWS = 25;
/** A limit on the number of normal laws held: draws times periods times quantities. */
const MAX_LAWS = 200_000;

/** Given the parameters each law is normal, so over posterior draws it is a mixture of normals. */
export function gaussianOutlooks(form: GaussianForm, fit: FitResult, horizon: number): Outlook[] {
  const described = form.forecasts(estimatesOf(fit));
  const affordable = Math.floor(MAX_LAWS / (horizon * described.length));
  const draws = distinctParameterSets(fit, Math.max(Math.min(affordable, MAX_DRAWS), MIN_DRAWS)).map(
    (values) => {
      const system = form.system(values);
      const ahead = statesAhead(system, kalmanFilter(system).filtered, horizon);
      return form.forecasts(values).map((readout) => lawsOf(readout, ahead));
    },
  );
  const weights = [1 / draws.length];
  return described.map(({ quantity, subject }, index) => ({
    quantity,
    subject,
    periods: Array.from({ length: horizon }, (_, t) => {
      const laws = draws.map((draw) => draw[index][t]);
      return new Mixture(
        laws.map(({ mean, variance }) => ({ law: normalLaw, mean, weights, sds: [Math.sqrt(variance)] })),
      );
    }),
  }));
}
