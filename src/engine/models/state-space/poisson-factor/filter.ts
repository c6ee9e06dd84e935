// One-step forecasts of counts. After each count the factors are taken as normal, with their exact mean and
// covariance (assumed-density filtering), so no forecast knows of later counts.
import { times } from '../../../numerics/matrices.ts';
import type { Random } from '../../../numerics/random.ts';
import { addScaled } from '../../../numerics/matrix-blocks.ts';
import type { StateMoments } from '../../../filters/state-space/model.ts';
import type { FactorSystem } from '../factors.ts';
import { lawOf, statesAhead } from '../readouts.ts';
import { countCdf, givenCount } from './count-law.ts';

/** A log intensity with less variance than this learns nothing from a count. */
const MIN_VARIANCE = 1e-20;

export const loadingRows = ({ loadings, states, series }: FactorSystem): Float64Array[] =>
  Array.from({ length: series }, (_, i) => loadings.subarray(i * states, (i + 1) * states));

function learn(state: StateMoments, weights: Float64Array, count: number): void {
  const before = lawOf({ weights }, state, 0);
  if (Number.isNaN(count) || before.variance < MIN_VARIANCE) return;
  const after = givenCount(count, before);
  const scaled = weights.map((weight) => weight / before.variance);
  const slopes = times(state.covariance, scaled);
  addScaled(state.mean, after.mean - before.mean, slopes, 0);
  slopes.forEach((slope, j) => {
    const row = state.covariance.subarray(j * slopes.length, (j + 1) * slopes.length);
    addScaled(row, slope * (after.variance - before.variance), slopes, 0);
  });
}

/** Shows `visit` the factors' law before each period's counts, and returns it after the last. */
export function filterCounts(
  system: FactorSystem,
  counts: Float64Array[],
  visit?: (t: number, predicted: StateMoments) => void,
): StateMoments {
  const rows = loadingRows(system);
  let state: StateMoments = {
    mean: system.initialMean.slice(),
    covariance: system.initialCovariance.slice(),
  };
  for (let t = 0; t < counts[0].length; t++) {
    if (t > 0) state = statesAhead(system, state, 1);
    visit?.(t, state);
    rows.forEach((weights, i) => learn(state, weights, counts[i][t]));
  }
  return state;
}

/** A count covers a range of probabilities, and a point drawn from it is uniform if the model is right. */
export function randomisedPits(system: FactorSystem, counts: Float64Array[], random: Random): Float64Array[] {
  const rows = loadingRows(system);
  const pits = counts.map((series) => series.map(() => NaN));
  filterCounts(system, counts, (t, predicted) =>
    rows.forEach((weights, i) => {
      if (Number.isNaN(counts[i][t])) return;
      const law = lawOf({ weights }, predicted, 0);
      const [below, upTo] = [counts[i][t] - 1, counts[i][t]].map((count) => countCdf(count, law));
      pits[i][t] = below + (upTo - below) * random.uniform();
    }),
  );
  return pits;
}
