import { Slope } from './backward.ts';
import {
  copy,
  dotAt,
  choleskyInPlace,
  sandwichInPlace,
  solveBackwards,
  solveForwards,
  multiplyTransposed,
} from '../../numerics/matrix-blocks.ts';
import type { Filtered } from './kalman.ts';
import { emptyMoments, type StateMoments } from './model.ts';

/**
 * The regression of each state on the next, given the data so far: its slopes P T' inverse(P[t+1]), and the lower half of
 * the covariance that is left. The last period has no slopes.
 */
export function regressions({ model, predicted, filtered }: Filtered): {
  slopes: Float64Array;
  remainders: Float64Array;
} {
  const { states, periods, strides, transition } = model;
  const size = states * states;
  const slopes = new Float64Array((periods - 1) * size);
  const remainders = filtered.covariance.slice();
  const [factor, move, joint] = [0, 1, 2].map(() => new Float64Array(size));
  for (let t = 0; t < periods - 1; t++) {
    copy(factor, 0, predicted.covariance, (t + 1) * size, size);
    choleskyInPlace(factor, 0, states);
    copy(move, 0, transition, t * strides.transition, size);
    multiplyTransposed(joint, filtered.covariance, t * size, move, states);
    for (let i = 0; i < states; i++) {
      solveForwards(factor, 0, joint, i * states, states);
      for (let j = 0; j <= i; j++)
        remainders[t * size + i * states + j] -= dotAt(joint, i * states, joint, j * states, states);
    }
    for (let i = 0; i < states; i++) solveBackwards(factor, 0, joint, i * states, states);
    copy(slopes, t * size, joint, 0, size);
  }
  return { slopes, remainders };
}

/**
 * The law of each period's state given all the data. Covariances add what the next state leaves to what it passes
 * back (Rauch, Tung and Striebel 1965). Subtracting from the filter's would magnify rounding by the square of a wide start.
 */
export function kalmanSmoother(filter: Filtered): StateMoments {
  const { model, filtered, errors } = filter;
  const { states, periods } = model;
  const size = states * states;
  const smoothed = emptyMoments(model);
  const slope = new Slope(filter);
  const { slopes, remainders } = regressions(filter);
  const covariance = new Float64Array(size);
  const half = new Float64Array(size);
  for (let t = periods - 1; t >= 0; t--) {
    if (t < periods - 1) {
      slope.crossTransition(t);
      sandwichInPlace(covariance, slopes, t * size, half, states);
    }
    for (let i = 0; i < states; i++) {
      const row = t * states + i;
      smoothed.mean[row] =
        filtered.mean[row] + dotAt(filtered.covariance, row * states, slope.value, 0, states);
      for (let j = 0; j <= i; j++)
        covariance[j * states + i] = covariance[i * states + j] += remainders[row * states + j];
      // Rounding must not give a state that is known exactly a negative variance.
      covariance[i * states + i] = Math.max(covariance[i * states + i], 0);
    }
    copy(smoothed.covariance, t * size, covariance, 0, size);
    slope.crossObservations(t, errors);
  }
  return smoothed;
}
