import { InputError } from '../../../input-error.ts';
import { mention } from '../../../mention.ts';
import type { FitResult, ParameterSummary } from '../../../result.ts';
import { kalmanFilter } from '../../../filters/state-space/kalman.ts';
import { kalmanSmoother } from '../../../filters/state-space/smoother.ts';
import { estimatesOf } from '../../shared/estimation/fitted.ts';
import { maximumLikelihood, type Values } from '../../shared/estimation/maximum-likelihood.ts';
import { bandedSeries, lawsOf } from '../readouts.ts';
import { logLikelihoodOf, type GaussianForm } from './form.ts';

/** About five minutes, in the units of `filterWork`. */
const MAX_WORK = 3e11;
/** A search takes about this many likelihoods for each free parameter, besides those for the curvature. */
const EVALUATIONS_IN_SEARCH = 150;

/** A count that is close to the nanoseconds of one likelihood. */
export function filterWork(form: GaussianForm, values: Values): number {
  const { observations, states, series } = form.system(values);
  return observations.length * (15 + 4 * states ** 2 + (4 * states ** 3) / series);
}

export function checkSearch(form: GaussianForm, fixed: Values): void {
  const free = form.definitions.length - Object.keys(fixed).length;
  const anywhere = Object.fromEntries(form.definitions.map(({ name }) => [name, 0.5]));
  if (free * (free + EVALUATIONS_IN_SEARCH) * filterWork(form, anywhere) <= MAX_WORK) return;
  throw new InputError(
    `Maximum likelihood of ${free} parameters would take too long on this much data. Use ${mention('method')} gibbs, or fewer ` +
      'series or dates.',
  );
}

/** The search takes steps of about one, so it sees each unbounded parameter in its natural size. */
function maximised(form: GaussianForm, fixed: Values): Omit<FitResult, 'series' | 'tables'> {
  const starts = form.starts();
  const sizeOf = (name: string): number | undefined => (name in fixed ? undefined : form.sizes?.[name]);
  const restored = (name: string, value: number): number => {
    const size = sizeOf(name);
    return size === undefined ? value : starts[0][name] + size * value;
  };
  const standardised = (name: string, value: number): number => {
    const size = sizeOf(name);
    return size === undefined ? value : (value - starts[0][name]) / size;
  };
  const mapped = (values: Values, map: typeof restored): Values =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, map(name, value)]));

  const { parameters, logLikelihood, verdict, warnings } = maximumLikelihood({
    definitions: form.definitions,
    fixed,
    starts: starts.map((start) => mapped(start, standardised)),
    logLikelihood: (values) => logLikelihoodOf(form, mapped(values, restored)),
  });
  const inOwnUnit = (summary: ParameterSummary): ParameterSummary => {
    const { name, estimate, sd, lower = NaN, upper = NaN } = summary;
    const errors = sd !== undefined && {
      sd: sd * (sizeOf(name) ?? 1),
      lower: restored(name, lower),
      upper: restored(name, upper),
    };
    return { ...summary, estimate: restored(name, estimate), ...errors };
  };
  return { parameters: parameters.map(inOwnUnit), logLikelihood, verdict, warnings };
}

/** Maximum likelihood, with the smoothed states at the estimates. */
export function estimate(form: GaussianForm, fixed: Values): FitResult {
  const fit = maximised(form, fixed);
  const values = estimatesOf(fit);
  const smoothed = kalmanSmoother(kalmanFilter(form.system(values)));
  const series = form
    .readouts(values)
    .map((readout) => bandedSeries({ ...readout, timing: 'smoothed' }, lawsOf(readout, smoothed)));
  return { ...fit, series, tables: [] };
}
