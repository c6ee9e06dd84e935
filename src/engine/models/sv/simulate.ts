import { laws } from '../../laws/catalogue.ts';
import { svErrors } from '../../laws/sv-errors.ts';
import type { SvErrors } from '../../laws/types.ts';
import type { Random } from '../../numerics/random.ts';
import type { Values } from '../shared/estimation/maximum-likelihood.ts';
import { svParameters, type SvParameters, type SvSimulation } from '../shared/sv-parameters.ts';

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

export function simulateSv(values: Values, length: number, random: Random, law = laws[0]): SvSimulation {
  const parameters = svParameters(values);
  const { mu, phi, sigma } = parameters;
  const path = { returns: new Float64Array(length), logVariance: new Float64Array(length) };
  const first = mu + (sigma / Math.sqrt(1 - phi * phi)) * random.normal();
  continueSv(parameters, svErrors(law, values), first, random, path);
  return path;
}
