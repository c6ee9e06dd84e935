import type { Random } from '../../numerics/random.ts';
import type { SvParameters } from './parameters.ts';

export interface SvSimulation {
  returns: Float64Array;
  logVariance: Float64Array;
}

export function simulateSv(
  { mu, phi, sigma, nu, rho }: SvParameters,
  length: number,
  random: Random,
): SvSimulation {
  const returns = new Float64Array(length);
  const logVariance = new Float64Array(length);
  let h = mu + (sigma / Math.sqrt(1 - phi * phi)) * random.normal();
  for (let t = 0; t < length; t++) {
    const z = random.normal();
    const tau = nu === Infinity ? 1 : (nu - 2) / random.chiSquare(nu);
    logVariance[t] = h;
    returns[t] = Math.exp(h / 2) * Math.sqrt(tau) * z;
    h = mu + phi * (h - mu) + sigma * (rho * z + Math.sqrt(1 - rho * rho) * random.normal());
  }
  return { returns, logVariance };
}
