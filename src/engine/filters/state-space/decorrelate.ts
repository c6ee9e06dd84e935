// Restates a model with correlated errors as one without, so that no algorithm has to know of them.
import { copy, choleskyInPlace } from '../../numerics/matrix-blocks.ts';
import { layOut, strideOf, type PlainModel, type StateSpace } from './model.ts';

function everyPeriod(values: Float64Array, size: number, periods: number): Float64Array {
  const all = new Float64Array(size * periods);
  for (let t = 0; t < periods; t++) copy(all, t * size, values, (t * size) % values.length, size);
  return all;
}

/**
 * Takes from each value what the noise of the period's earlier values predicts of its own. If the observed noise has
 * covariance L D L' with L unit lower triangular, that multiplies by inverse(L), which leaves the likelihood as it is.
 */
function separateNoise(model: PlainModel, covariance: Float64Array, cross?: Float64Array): void {
  const { states, series, periods, observations, loadings, noiseVariances } = model;
  const stride = strideOf('noiseCovariance', covariance, series * series, periods);
  const factor = new Float64Array(series * series);
  const seen = new Uint8Array(series);
  for (let t = 0; t < periods; t++) {
    const first = t * series;
    let changed = t === 0 || stride > 0;
    for (let i = 0; i < series; i++) {
      const now = Number.isNaN(observations[first + i]) ? 0 : 1;
      changed ||= now !== seen[i];
      seen[i] = now;
    }
    if (changed) {
      for (let i = 0; i < series; i++)
        for (let j = 0; j <= i; j++)
          factor[i * series + j] = seen[i] && seen[j] ? covariance[t * stride + i * series + j] : 0;
      choleskyInPlace(factor, 0, series);
    }
    for (let i = 0; i < series; i++) {
      noiseVariances[first + i] = factor[i * series + i] ** 2;
      for (let j = 0; j < i; j++) {
        if (factor[i * series + j] === 0) continue;
        const share = factor[i * series + j] / factor[j * series + j];
        observations[first + i] -= share * observations[first + j];
        for (let k = 0; k < states; k++) {
          loadings[(first + i) * states + k] -= share * loadings[(first + j) * states + k];
          if (cross) cross[(t * states + k) * series + i] -= share * cross[(t * states + k) * series + j];
        }
      }
    }
  }
}

/** Moves what each observed noise, y - loadings state, predicts of the shock into the drift and the transition. */
function separateShocks(model: PlainModel, cross: Float64Array): void {
  const { states, series, observations, loadings, noiseVariances, drift, transition, shockCovariance } =
    model;
  for (let value = 0; value < observations.length; value++) {
    if (Number.isNaN(observations[value]) || noiseVariances[value] === 0) continue;
    const first = Math.floor(value / series) * states;
    const i = value % series;
    for (let row = first; row < first + states; row++) {
      const share = cross[row * series + i] / noiseVariances[value];
      drift[row] += share * observations[value];
      for (let k = 0; k < states; k++) {
        transition[row * states + k] -= share * loadings[value * states + k];
        shockCovariance[row * states + k] -= share * cross[(first + k) * series + i];
      }
    }
  }
}

/** A model with the same states, posterior and likelihood. It shares the arrays of one that is plain already. */
export function decorrelate(model: StateSpace): PlainModel {
  if (model.noiseVariances && !model.crossCovariance) return layOut(model);
  const { states, series, noiseCovariance, crossCovariance } = model;
  const noiseVariances = model.noiseVariances ?? new Float64Array(series);
  const given = layOut({ ...model, noiseCovariance: undefined, noiseVariances });
  const { periods, intercept } = given;
  if (crossCovariance) strideOf('crossCovariance', crossCovariance, states * series, periods);
  const cross = crossCovariance && everyPeriod(crossCovariance, states * series, periods);
  const plain = layOut({
    ...given,
    observations: given.observations.map((value, i) => value - intercept[i % intercept.length]),
    intercept: undefined,
    loadings: everyPeriod(given.loadings, series * states, periods),
    noiseVariances: everyPeriod(noiseVariances, series, periods),
    ...(cross && {
      drift: everyPeriod(given.drift, states, periods),
      transition: everyPeriod(given.transition, states * states, periods),
      shockCovariance: everyPeriod(given.shockCovariance, states * states, periods),
    }),
  });
  if (noiseCovariance) separateNoise(plain, noiseCovariance, cross);
  if (cross) separateShocks(plain, cross);
  return plain;
}
