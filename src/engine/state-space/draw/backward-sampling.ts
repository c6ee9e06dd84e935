// Forward filtering with backward sampling (Carter and Kohn 1994; Frühwirth-Schnatter 1994).
import { copy, dot, factorise, solveBackwards, solveForwards, timesTransposed } from '../blocks.ts';
import { kalmanFilter, type Filtered } from '../kalman.ts';
import type { StateSpace } from '../model.ts';
import type { PathLaw } from './path-law.ts';

/**
 * The regression of each state on the next, given the data so far: its slopes P T' inverse(P[t+1]), and the factor of
 * the covariance that is left. The last period has no slopes.
 */
function regressions({ model, predicted, filtered }: Filtered): {
  slopes: Float64Array;
  spreads: Float64Array;
} {
  const { states, periods, strides, transition } = model;
  const size = states * states;
  const slopes = new Float64Array((periods - 1) * size);
  const spreads = filtered.covariance.slice();
  const [factor, move, joint] = [0, 1, 2].map(() => new Float64Array(size));
  for (let t = 0; t < periods - 1; t++) {
    copy(factor, 0, predicted.covariance, (t + 1) * size, size);
    factorise(factor, 0, states);
    copy(move, 0, transition, t * strides.transition, size);
    timesTransposed(joint, filtered.covariance, t * size, move, states);
    for (let i = 0; i < states; i++) {
      solveForwards(factor, 0, joint, i * states, states);
      for (let j = 0; j <= i; j++)
        spreads[t * size + i * states + j] -= dot(joint, i * states, joint, j * states, states);
    }
    for (let i = 0; i < states; i++) solveBackwards(factor, 0, joint, i * states, states);
    copy(slopes, t * size, joint, 0, size);
  }
  for (let t = 0; t < periods; t++) factorise(spreads, t * size, states);
  return { slopes, spreads };
}

export function backwardSampling(given: StateSpace): PathLaw {
  const filter = kalmanFilter(given);
  const { predicted, filtered } = filter;
  const { states, periods } = filter.model;
  const { slopes, spreads } = regressions(filter);
  const surprise = new Float64Array(states);
  return {
    noiseLength: periods * states,
    transform(noise, path) {
      for (let t = periods - 1; t >= 0; t--) {
        const first = t * states;
        const later = t < periods - 1 ? states : 0;
        for (let i = 0; i < later; i++)
          surprise[i] = path[first + states + i] - predicted.mean[first + states + i];
        for (let i = first; i < first + states; i++) {
          path[i] =
            filtered.mean[i] +
            dot(slopes, i * states, surprise, 0, later) +
            dot(spreads, i * states, noise, first, i - first + 1);
        }
      }
    },
    logLikelihood: () => filter.logLikelihood,
  };
}
