// De Jong and Shephard (1995): draw each shock given the later ones and the data, then build the states from the shocks.
// The first state's distance from its mean counts as the shock into the first period.
import { Curvature, Slope } from '../backward.ts';
import {
  addScaled,
  copy,
  dotAt,
  choleskyInPlace,
  factorsOf,
  sandwichInPlace,
  solveForwards,
  multiplyTransposed,
  transpose,
} from '../../../numerics/matrix-blocks.ts';
import { kalmanFilter, type Filtered } from '../kalman.ts';
import type { StateSpace } from '../model.ts';
import { kalmanSmoother } from '../smoother.ts';
import type { PathLaw } from './path-law.ts';

/** Where the data leave less than this share of a shock's variance, dividing by it would magnify rounding. */
const MIN_SHARE_LEFT = 1e-7;
/** The first state must keep more of its variance, since rounding grows with the inverse square of what is left. */
const MIN_SHARE_OF_START = 1e-5;

/**
 * For the shock R u into each period, where u is standard normal beforehand and has covariance I - R' U R = C C' given
 * what follows. `spreads` holds R C, and `feedbacks` U R inverse(C'), by which a draw's noise bears on earlier shocks.
 */
function shockLaws(filter: Filtered): { spreads: Float64Array; feedbacks: Float64Array } | undefined {
  const { states, periods, strides, shockCovariance, initialCovariance } = filter.model;
  const size = states * states;
  const initialFactor = factorsOf(initialCovariance, states);
  const shockFactors = factorsOf(shockCovariance, states);
  const [spreads, feedbacks] = [0, 1].map(() => new Float64Array(periods * size));
  const [transposed, left, work] = [0, 1, 2].map(() => new Float64Array(size));
  const curvature = new Curvature(filter);
  for (let t = periods - 1; t >= 0; t--) {
    const factors = t > 0 ? shockFactors : initialFactor;
    const at = t > 0 ? (t - 1) * strides.shockCovariance : 0;
    curvature.crossObservations(t);
    transpose(transposed, factors, at, states);
    copy(left, 0, curvature.value, 0, size);
    sandwichInPlace(left, transposed, 0, work, states);
    for (let i = 0; i < size; i++) left[i] = -left[i];
    for (let i = 0; i < size; i += states + 1) left[i] += 1;
    if (!choleskyInPlace(left, 0, states, 0, t > 0 ? MIN_SHARE_LEFT : MIN_SHARE_OF_START)) return undefined;

    for (let i = 0; i < states; i++) {
      const row = t * size + i * states;
      for (let j = 0; j < states; j++) feedbacks[row + j] = work[j * states + i];
      solveForwards(left, 0, feedbacks, row, states);
      for (let j = 0; j <= i; j++) {
        curvature.value[j * states + i] = curvature.value[i * states + j] += dotAt(
          feedbacks,
          row,
          feedbacks,
          t * size + j * states,
          states,
        );
      }
    }
    transpose(transposed, left, 0, states);
    multiplyTransposed(work, factors, at, transposed, states);
    copy(spreads, t * size, work, 0, size);
    if (t > 0) curvature.crossTransition(t - 1);
  }
  return { spreads, feedbacks };
}

function byShocks(filter: Filtered): PathLaw | undefined {
  const { states, periods, strides, drift, transition, shockCovariance, initialMean, initialCovariance } =
    filter.model;
  const laws = shockLaws(filter);
  if (!laws) return undefined;
  const { spreads, feedbacks } = laws;
  const slope = new Slope(filter);

  function drawShocks(noise: Float64Array, shocks: Float64Array): void {
    slope.value.fill(0);
    for (let t = periods - 1; t >= 0; t--) {
      const first = t * states;
      const covariance = t > 0 ? shockCovariance : initialCovariance;
      const at = t > 0 ? (t - 1) * strides.shockCovariance : 0;
      slope.crossObservations(t, filter.errors);
      for (let i = 0; i < states; i++) {
        shocks[first + i] =
          dotAt(covariance, at + i * states, slope.value, 0, states) +
          dotAt(spreads, (first + i) * states, noise, first, i + 1);
      }
      for (let i = 0; i < states; i++)
        slope.value[i] -= dotAt(feedbacks, (first + i) * states, noise, first, states);
      if (t > 0) slope.crossTransition(t - 1);
    }
  }

  return {
    noiseLength: periods * states,
    pathFromNoise(noise, path) {
      drawShocks(noise, path);
      addScaled(path.subarray(0, states), 1, initialMean, 0);
      for (let t = 0; t < periods - 1; t++) {
        for (let i = 0; i < states; i++) {
          path[(t + 1) * states + i] +=
            drift[t * strides.drift + i] +
            dotAt(transition, t * strides.transition + i * states, path, t * states, states);
        }
      }
    },
    logLikelihood: () => filter.logLikelihood,
  };
}

/** For a wide start: the first state comes from its smoothed law, and the rest is drawn given that. */
function fromFirstState(filter: Filtered): PathLaw | undefined {
  const { model } = filter;
  const { states } = model;
  const smoothed = kalmanSmoother(filter);
  const centre = smoothed.mean.slice(0, states);
  const factor = factorsOf(smoothed.covariance.subarray(0, states * states), states);
  const startingAt = (initialMean: Float64Array): Filtered =>
    kalmanFilter({ ...model, initialMean, initialCovariance: new Float64Array(states * states) });
  const central = startingAt(centre);
  const rest = central.logLikelihood > -Infinity && byShocks(central);
  if (!rest) return undefined;
  // How the path's mean follows each of the first state's noises, which `rest` leaves unused.
  const responses = Array.from(centre, (_, j) => {
    const { mean } = kalmanSmoother(startingAt(centre.map((value, i) => value + factor[i * states + j])));
    return mean.map((value, i) => value - smoothed.mean[i]);
  });
  return {
    noiseLength: rest.noiseLength,
    pathFromNoise(noise, path) {
      rest.pathFromNoise(noise, path);
      responses.forEach((response, j) => addScaled(path, noise[j], response, 0));
    },
    logLikelihood: () => filter.logLikelihood,
  };
}

/** Returns nothing where observations without noise fix a shock. */
export function deJongShephard(given: StateSpace): PathLaw | undefined {
  const filter = kalmanFilter(given);
  return byShocks(filter) ?? fromFirstState(filter);
}
