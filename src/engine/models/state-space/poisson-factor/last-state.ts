import { Random } from '../../../numerics/random.ts';
import type { StateMoments } from '../../../filters/state-space/model.ts';
import type { Problem } from '../../types.ts';
import type { FactorSystem } from '../factors.ts';
import { statesAhead } from '../readouts.ts';
import { approximate, countsOf } from './approximation.ts';
import { filterCounts } from './filter.ts';
import { freshNoise } from './likelihood.ts';
import { smoothedMoments } from './smoothed.ts';

/** Every sample is longer than this, and over so few periods importance weights stay even. */
const RECENT_PERIODS = 15;
const PAIRS = 20_000;

/**
 * The factors' moments at the end of the data. The filter is a percent or two out just after a surprising count, so
 * importance sampling takes over from it for the last periods.
 */
export function lastState(system: FactorSystem, { sample, seed }: Problem): StateMoments {
  const earlier = sample.values.map((counts) => counts.subarray(0, -RECENT_PERIODS));
  const recent = sample.values.map((counts) => counts.subarray(-RECENT_PERIODS));
  const { mean, covariance } = statesAhead(system, filterCounts(system, earlier), 1);
  const fromThere = { ...system, initialMean: mean, initialCovariance: covariance };
  const approximation = approximate(fromThere, countsOf(recent), 'fastest');
  return approximation
    ? smoothedMoments(approximation, PAIRS, freshNoise(Random.from(seed, 'last state')), true)
    : filterCounts(system, sample.values);
}
