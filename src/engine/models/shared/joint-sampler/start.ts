import { roughLogVariance } from '../../../filters/rough-log-variance.ts';
import { constrain, contains } from '../../../numerics/interval.ts';
import type { Random } from '../../../numerics/random.ts';
import { mean } from '../../../numerics/statistics.ts';
import { alternates } from '../returns/warnings.ts';
import type { SvParameters } from '../sv-parameters.ts';
import type { Coordinates } from './coordinates.ts';

/** Where a negative phi may fit best, most chains start there, and the others show whether there are two modes. */
const NEGATIVE_START_SHARE = 0.7;

/** Free parameters spread much wider than a posterior from daily returns, and always inside their priors. */
export function dispersedStart(
  coordinates: Coordinates,
  fixed: SvParameters,
  returns: Float64Array,
  random: Random,
): SvParameters {
  const between = (lower: number, upper: number): number => lower + (upper - lower) * random.uniform();
  const wishes: SvParameters = {
    mu: mean(roughLogVariance(returns)) + between(-1, 1),
    phi: Math.tanh(between(1, 3)) * (alternates(returns) && random.uniform() < NEGATIVE_START_SHARE ? -1 : 1),
    sigma: Math.exp(between(Math.log(0.07), Math.log(0.6))),
    nu: 2 + Math.exp(between(1, 3.5)),
    rho: between(-0.7, 0.4),
  };
  const start = { ...fixed };
  for (const { name, support } of coordinates.free) {
    start[name] = contains(support, wishes[name]) ? wishes[name] : constrain(support, between(-2, 2));
  }
  return start;
}
