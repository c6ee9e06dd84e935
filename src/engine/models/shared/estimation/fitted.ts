// The parameters that a fit hands to filters and forecasters.
import { pooled } from '../../../mcmc/summarise-draws.ts';
import { selectQuantile } from '../../../numerics/select.ts';
import { sumOf } from '../../../numerics/statistics.ts';
import type { FitResult } from '../../../result.ts';
import type { Values } from './maximum-likelihood.ts';

export const estimatesOf = ({ parameters }: Pick<FitResult, 'parameters'>): Values =>
  Object.fromEntries(parameters.map(({ name, estimate }) => [name, estimate]));

export type Fitted = Pick<FitResult, 'parameters' | 'draws'>;

/** The draws of a parameter, or else its one value. */
export function drawsOf({ parameters, draws }: Fitted, name: string): Float64Array {
  const chains = draws?.values[draws.names.indexOf(name)];
  return chains
    ? pooled(chains)
    : Float64Array.from(
        parameters.filter((one) => one.name === name),
        (one) => one.estimate,
      );
}

/** The estimates, or posterior medians, since mu's mean is at the mercy of draws with phi near 1. */
export function centralValues(fit: FitResult): Values {
  const values = estimatesOf(fit);
  const { draws } = fit;
  draws?.names.forEach((name, i) => (values[name] = selectQuantile(pooled(draws.values[i]), 0.5)));
  return values;
}

/** The fixed values together with one draw of the parameters called `names`. */
export const valuesOfDraw = (fixed: Values, names: string[], draw: ArrayLike<number>): Values => ({
  ...fixed,
  ...Object.fromEntries(names.map((name, i) => [name, draw[i]])),
});

/** Evenly spaced draws from the chains laid end to end, or the one point of a fit without draws. */
export function parameterSets(fit: Fitted, count: number): Values[] {
  const estimates = estimatesOf(fit);
  if (!fit.draws?.names.length) return [estimates];
  const { names, values } = fit.draws;
  const { length } = values[0][0];
  return Array.from({ length: count }, (_, i) => {
    const at = Math.floor(((i + 0.5) * values[0].length * length) / count);
    const draw = values.map((chains) => chains[Math.floor(at / length)][at % length]);
    return valuesOfDraw(estimates, names, draw);
  });
}

/** As `parameterSets`, but never more sets than there are draws. */
export function distinctParameterSets(fit: Fitted, maxCount: number): Values[] {
  const chains = fit.draws?.values[0] ?? [];
  return parameterSets(fit, Math.min(maxCount, sumOf(chains.map(({ length }) => length))));
}

/** The last period from which every series still has this many values to come, or else the first. */
export function firstRemembered(series: Float64Array[], remembered: number): number {
  const starts = series.map((values) => {
    let t = values.length;
    for (let seen = 0; t > 0 && seen < remembered;) if (!Number.isNaN(values[--t])) seen++;
    return t;
  });
  return Math.min(...starts);
}
