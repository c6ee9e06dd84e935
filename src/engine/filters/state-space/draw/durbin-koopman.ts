// Durbin and Koopman (2002): simulate the model, and add the error of smoothing that simulation to the smoothed mean.
import { Slope } from '../backward.ts';
import { addProduct, addScaled, copy, dotAt, factorsOf } from '../../../numerics/matrix-blocks.ts';
import { kalmanFilter } from '../kalman.ts';
import type { StateSpace } from '../model.ts';
import type { PathLaw } from './path-law.ts';

export function durbinKoopman(given: StateSpace): PathLaw {
  const filter = kalmanFilter(given);
  const { model, filtered, errors, gains } = filter;
  const { states, series, periods, strides, loadings, transition } = model;
  const initialFactor = factorsOf(model.initialCovariance, states);
  const shockFactors = factorsOf(model.shockCovariance, states);
  const noiseSds = model.noiseVariances.map(Math.sqrt);
  const slope = new Slope(filter);
  /** The simulated state less its filtered mean. */
  const miss = new Float64Array(states);
  const next = new Float64Array(states);
  /** The data's forecast errors less the simulation's. The smoother is linear, so one pass over these serves both. */
  const netErrors = errors.slice();

  function simulate(noise: Float64Array, path: Float64Array): void {
    addProduct(miss.fill(0), initialFactor, 0, noise);
    for (let t = 0; t < periods; t++) {
      for (let i = 0, value = t * series; i < series; i++, value++) {
        if (Number.isNaN(errors[value])) continue;
        const error =
          dotAt(loadings, t * strides.loadings + i * states, miss, 0, states) +
          noiseSds[t * strides.noiseVariances + i] * noise[periods * states + value];
        netErrors[value] = errors[value] - error;
        addScaled(miss, -error, gains, value * states);
      }
      copy(path, t * states, miss, 0, states);
      if (t === periods - 1) break;
      for (let i = 0; i < states; i++) {
        next[i] =
          dotAt(transition, t * strides.transition + i * states, miss, 0, states) +
          dotAt(shockFactors, t * strides.shockCovariance + i * states, noise, (t + 1) * states, i + 1);
      }
      copy(miss, 0, next, 0, states);
    }
  }

  return {
    noiseLength: periods * (states + series),
    pathFromNoise(noise, path) {
      simulate(noise, path);
      slope.value.fill(0);
      for (let t = periods - 1; t >= 0; t--) {
        if (t < periods - 1) slope.crossTransition(t);
        for (let i = t * states; i < (t + 1) * states; i++)
          path[i] += filtered.mean[i] + dotAt(filtered.covariance, i * states, slope.value, 0, states);
        slope.crossObservations(t, netErrors);
      }
    },
    logLikelihood: () => filter.logLikelihood,
  };
}
