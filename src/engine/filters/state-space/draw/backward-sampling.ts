// Forward filtering with backward sampling (Carter and Kohn 1994; Frühwirth-Schnatter 1994).
// The last state comes from its filtered law, and each earlier one from its regression on the state after it.
import { dotAt, factorsOf } from '../../../numerics/matrix-blocks.ts';
import { kalmanFilter } from '../kalman.ts';
import type { StateSpace } from '../model.ts';
import { regressions } from '../smoother.ts';
import type { PathLaw } from './path-law.ts';

export function backwardSampling(given: StateSpace): PathLaw {
  const filter = kalmanFilter(given);
  const { predicted, filtered } = filter;
  const { states, periods } = filter.model;
  const { slopes, remainders } = regressions(filter);
  const spreads = factorsOf(remainders, states);
  const surprise = new Float64Array(states);
  return {
    noiseLength: periods * states,
    pathFromNoise(noise, path) {
      for (let t = periods - 1; t >= 0; t--) {
        const first = t * states;
        const later = t < periods - 1 ? states : 0;
        for (let i = 0; i < later; i++)
          surprise[i] = path[first + states + i] - predicted.mean[first + states + i];
        for (let i = first; i < first + states; i++) {
          path[i] =
            filtered.mean[i] +
            dotAt(slopes, i * states, surprise, 0, later) +
            dotAt(spreads, i * states, noise, first, i - first + 1);
        }
      }
    },
    logLikelihood: () => filter.logLikelihood,
  };
}
