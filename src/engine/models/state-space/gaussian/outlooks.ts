import { pooled } from '../../../mcmc/summarise-draws.ts';
import { normalLaw } from '../../../numerics/error-laws.ts';
import type { FitResult } from '../../../result.ts';
import { Mixture } from '../../../risk/mixture.ts';
import { kalmanFilter } from '../../../state-space/kalman.ts';
import { estimatesOf } from '../../fitted.ts';
import type { Outlook } from '../../forecaster.ts';
import type { Values } from '../../maximum-likelihood.ts';
import { lawsOf, statesAhead } from '../readouts.ts';
import { type GaussianForm } from './form.ts';

const MOST_DRAWS = 400;
const FEWEST_DRAWS = 25;
/** Draws times periods times quantities. */
const MOST_LAWS = 200_000;

/** Evenly spaced posterior draws, or the estimates alone. */
function plausibleValues(fit: FitResult, wanted: number): Values[] {
  const estimates = estimatesOf(fit);
  if (!fit.draws?.names.length) return [estimates];
  const { names, values } = fit.draws;
  const columns = values.map(pooled);
  const count = Math.min(wanted, columns[0].length);
  return Array.from({ length: count }, (_, index) => {
    const draw = Math.floor(((index + 0.5) * columns[0].length) / count);
    return { ...estimates, ...Object.fromEntries(names.map((name, i) => [name, columns[i][draw]])) };
  });
}

/** Given the parameters each law is normal, so over posterior draws it is a mixture of normals. */
export function gaussianOutlooks(form: GaussianForm, fit: FitResult, horizon: number): Outlook[] {
  const described = form.forecasts(estimatesOf(fit));
  const affordable = Math.floor(MOST_LAWS / (horizon * described.length));
  const draws = plausibleValues(fit, Math.max(Math.min(affordable, MOST_DRAWS), FEWEST_DRAWS)).map(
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
