import { roughLogVariance } from '../../../filters/rough-log-variance.ts';
import type { Random } from '../../../numerics/random.ts';
import type { SvParameters } from '../../shared/sv-parameters.ts';
import type { Chain } from './chain.ts';
import { GaussianBlock } from './gaussian-block.ts';

/** What a return tells of its log-variance, on average. */
const INFORMATION = 0.5;

/** A path as rough as these parameters make it, near a moving average of the returns. */
export function startChain(
  parameters: SvParameters,
  returns: Float64Array,
  knots: number,
  random: Random,
): Chain {
  const periods = returns.length;
  const rough = roughLogVariance(returns);
  const gaussian = new GaussianBlock(periods);
  gaussian.setAutoregression(parameters, rough, 0, periods);
  for (let t = 0; t < periods; t++) {
    if (Number.isNaN(returns[t])) continue;
    gaussian.diagonal[t] += INFORMATION;
    gaussian.linear[t] += INFORMATION * (rough[t] - parameters.mu);
  }
  const deviations = new Float64Array(periods);
  gaussian.factor(0, periods);
  gaussian.solve(deviations, random);
  const logVariance = deviations.map((deviation) => parameters.mu + deviation);
  const volatility = logVariance.map((h) => Math.exp(h / 2));
  return { parameters, logVariance, volatility, mixing: new Float64Array(periods).fill(1), knots, moves: {} };
}
