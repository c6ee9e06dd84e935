import { InputError } from '../../input-error.ts';
import { lawOf } from '../../laws/catalogue.ts';
import { scoredErrors } from '../../laws/sv-errors.ts';
import type { SvErrors } from '../../laws/types.ts';
import { mention } from '../../mention.ts';
import type { Random } from '../../numerics/random.ts';
import { measuredColumns } from '../shared/covariates/measured.ts';
import { extensionsOf } from '../shared/covariates/parameters.ts';
import type { Values } from '../shared/estimation/maximum-likelihood.ts';
import type { Model } from '../types.ts';
import { startingCovariances } from './parameters.ts';
import type { Moments } from './quick/filter.ts';

export function drawFactors({ mean1, mean2, first, second, cross }: Moments, random: Random): number[] {
  const deviation = Math.sqrt(first) * random.normal();
  const slope = cross / first;
  const rest = Math.sqrt(Math.max(second - slope * cross, 0)) * random.normal();
  return [mean1 + deviation, mean2 + slope * deviation + rest];
}

/** Fills a path whose factors begin at `start`, and records them too if there are arrays for them. */
export function walkFactors(
  { mu, phi1, sigma1, rho1 = 0, phi2, sigma2, rho2 = 0 }: Values,
  errors: SvErrors,
  start: number[],
  random: Random,
  returns: Float64Array,
  volatility: Float64Array,
  factors?: Float64Array[],
): void {
  const own1 = Math.sqrt(1 - rho1 * rho1);
  const own2 = Math.sqrt(1 - rho2 * rho2);
  let x1 = start[0];
  let x2 = start[1];
  for (let t = 0; t < returns.length; t++) {
    const { error, z } = errors.draw(random);
    volatility[t] = Math.exp((mu + x1 + x2) / 2);
    returns[t] = volatility[t] * error;
    if (factors) [factors[0][t], factors[1][t]] = [x1, x2];
    x1 = phi1 * x1 + sigma1 * (rho1 * z + own1 * random.normal());
    x2 = phi2 * x2 + sigma2 * (rho2 * z + own2 * random.normal());
  }
}

export const simulate: Model['simulate'] = (options, values, length, random) => {
  if (options.annualPercent)
    throw new InputError(
      `Simulated measures are variances per period. Leave out ${mention('annualPercent')}.`,
    );
  const [returns, volatility, ...factors] = [0, 1, 2, 3].map(() => new Float64Array(length));
  const start = drawFactors({ mean1: 0, mean2: 0, ...startingCovariances(values) }, random);
  walkFactors(values, scoredErrors(lawOf(options), values), start, random, returns, volatility, factors);
  const logVariance = factors[0].map((x1, t) => values.mu + x1 + factors[1][t]);
  const errors = returns.map((value, t) => value / volatility[t]);
  return [
    { name: 'return', values: returns },
    ...measuredColumns(options, extensionsOf(options, values), { logVariance, errors }, random),
    { name: 'log_variance', values: logVariance },
    { name: 'volatility', values: volatility },
    { name: 'factor1', values: factors[0] },
    { name: 'factor2', values: factors[1] },
  ];
};
