// t errors as a scale mixture of normal ones (Jacquier, Polson and Rossi 2004).
import type { Random } from '../../../numerics/random.ts';
import { logGamma } from '../../../numerics/special.ts';
import type { SvParameters } from '../../shared/sv-parameters.ts';
import { accepts } from './accept.ts';
import { countOf, type Chain } from './chain.ts';

/** Draws each tau from its law given the error. With leverage that is a proposal, judged by the next transition. */
export function updateMixing(chain: Chain, returns: Float64Array, random: Random): void {
  const { logVariance: h, volatility, mixing } = chain;
  const { mu, phi, sigma, nu, rho } = chain.parameters;
  const count = countOf(chain, 'mixing variables');
  for (let t = 0; t < returns.length; t++) {
    if (Number.isNaN(returns[t])) continue;
    const error = returns[t] / volatility[t];
    const tau = (nu - 2 + error * error) / random.chiSquare(nu + 1);
    if (rho !== 0 && t + 1 < returns.length) {
      const eta = (h[t + 1] - mu - phi * (h[t] - mu)) / sigma;
      const before = eta - (rho * error) / Math.sqrt(mixing[t]);
      const after = eta - (rho * error) / Math.sqrt(tau);
      if (!accepts((before * before - after * after) / (2 * (1 - rho * rho)), count, random)) continue;
    }
    mixing[t] = tau;
  }
}

/** The log density of the observed periods' tau, inverse gamma(nu/2, (nu - 2)/2), as a function of nu. */
export function mixingLogDensity(
  { mixing }: Chain,
  returns: Float64Array,
): (parameters: SvParameters) => number {
  let count = 0;
  let logs = 0;
  let inverses = 0;
  for (let t = 0; t < returns.length; t++) {
    if (Number.isNaN(returns[t])) continue;
    count++;
    logs += Math.log(mixing[t]);
    inverses += 1 / mixing[t];
  }
  return ({ nu }) =>
    count * ((nu / 2) * Math.log(nu / 2 - 1) - logGamma(nu / 2)) - (nu / 2) * (logs + inverses);
}
