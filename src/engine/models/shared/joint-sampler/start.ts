import { constrain, contains } from '../../../numerics/interval.ts';
import type { Random } from '../../../numerics/random.ts';
import { mean } from '../../../numerics/statistics.ts';
import { alternates } from '../returns/warnings.ts';
import type { SvParameters } from '../sv-parameters.ts';
import type { Coordinates } from './coordinates.ts';

/** The weight that a rough local variance keeps from one period to the next. */
const MEMORY = 0.9;
/** Keeps a run of zero returns from starting at a log-variance of minus infinity. */
const MIN_VARIANCE_SHARE = 1e-4;
/** Where a negative phi may fit best, most chains start there, and the others show whether there are two modes. */
const NEGATIVE_START_SHARE = 0.7;

/** The log of a two-sided moving average of squared returns. */
export function roughLogVariance(returns: Float64Array): Float64Array {
  const observed = returns.filter((value) => !Number.isNaN(value));
  const overall = observed.reduce((sum, value) => sum + value * value, 0) / observed.length;
  const variance = new Float64Array(returns.length).fill(MIN_VARIANCE_SHARE * overall);
  for (const forwards of [true, false]) {
    let local = overall;
    for (let i = 0; i < returns.length; i++) {
      const t = forwards ? i : returns.length - 1 - i;
      if (!Number.isNaN(returns[t])) local = MEMORY * local + (1 - MEMORY) * returns[t] ** 2;
      variance[t] += local / 2;
    }
  }
  return variance.map(Math.log);
}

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
