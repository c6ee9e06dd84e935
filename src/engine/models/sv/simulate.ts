import type { Random } from '../../numerics/random.ts';
import type { SvParameters, SvSimulation } from '../shared/sv-parameters.ts';
import type { OptionValue } from '../types.ts';
import { svErrors, type SvErrors } from './errors.ts';

/** Fills a path whose first log-variance is `h`. */
export function continueSv(
  { mu, phi, sigma, rho }: SvParameters,
  errors: SvErrors,
  h: number,
  random: Random,
  { returns, logVariance }: SvSimulation,
): void {
  for (let t = 0; t < returns.length; t++) {
    const { error, z } = errors.draw(random);
    logVariance[t] = h;
    returns[t] = Math.exp(h / 2) * error;
    h = mu + phi * (h - mu) + sigma * (rho * z + Math.sqrt(1 - rho * rho) * random.normal());
  }
}

/** `errors` is the model's option. Without it a finite nu means t errors. */
export function simulateSv(
  parameters: SvParameters,
  length: number,
  random: Random,
  errors?: OptionValue,
): SvSimulation {
  const { mu, phi, sigma } = parameters;
  const path = { returns: new Float64Array(length), logVariance: new Float64Array(length) };
  const first = mu + (sigma / Math.sqrt(1 - phi * phi)) * random.normal();
  continueSv(parameters, svErrors(errors, parameters), first, random, path);
  return path;
}
