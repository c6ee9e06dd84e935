import { Curvature, Slope } from './backward.ts';
import { copy, dot, sandwich } from './blocks.ts';
import type { Filtered } from './kalman.ts';
import { emptyMoments, type StateMoments } from './model.ts';

/** The law of each period's state given all the data. */
export function kalmanSmoother(filter: Filtered): StateMoments {
  const { model, filtered, errors } = filter;
  const { states, periods } = model;
  const size = states * states;
  const smoothed = emptyMoments(model);
  const slope = new Slope(filter);
  const curvature = new Curvature(filter);
  const explained = new Float64Array(size);
  const half = new Float64Array(size);
  for (let t = periods - 1; t >= 0; t--) {
    if (t < periods - 1) {
      slope.crossTransition(t);
      curvature.crossTransition(t);
    }
    for (let i = t * states; i < (t + 1) * states; i++)
      smoothed.mean[i] = filtered.mean[i] + dot(filtered.covariance, i * states, slope.value, 0, states);
    copy(explained, 0, curvature.value, 0, size);
    sandwich(explained, filtered.covariance, t * size, half, states);
    for (let i = 0; i < size; i++)
      smoothed.covariance[t * size + i] = filtered.covariance[t * size + i] - explained[i];
    // Rounding must not give a state that is known exactly a negative variance.
    for (let i = t * size; i < (t + 1) * size; i += states + 1)
      smoothed.covariance[i] = Math.max(smoothed.covariance[i], 0);
    slope.crossObservations(t, errors);
    curvature.crossObservations(t);
  }
  return smoothed;
}
