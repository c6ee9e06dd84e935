// The Kalman filter (Platanioti, McCoy and Stephens 2005, Appendix A). It takes a period's values one at a time, so it
// inverts no matrix, costs time linear in the number of series, and skips a missing value like any other.
// The model is model.ts's, and is never changed. The running state and covariance are updated in place.
import { LOG_TWO_PI } from '../../numerics/special.ts';
import { addProduct, copy, dotAt, sandwichInPlace } from '../../numerics/matrix-blocks.ts';
import { decorrelate } from './decorrelate.ts';
import { emptyMoments, type PlainModel, type StateMoments, type StateSpace } from './model.ts';

export interface Filtered {
  /** The model that was filtered, without its correlations. */
  model: PlainModel;
  /** Minus infinity if some value has no variance, given those before it. */
  logLikelihood: number;
  /** Each state's law given the periods before it. */
  predicted: StateMoments;
  /** Each state's law given its own period as well. */
  filtered: StateMoments;
  /** Each value less its forecast from earlier periods and the period's earlier series. NaN where it is missing. */
  errors: Float64Array;
  errorVariances: Float64Array;
  /** For each value, how far the state moves per unit of its error. */
  gains: Float64Array;
}

/** Variances are multiplied until their product leaves this range, since a logarithm costs as much as all the rest. */
const PRODUCT_RANGE = 1e100;

function keep(moments: StateMoments, t: number, mean: Float64Array, covariance: Float64Array): void {
  copy(moments.mean, t * mean.length, mean, 0, mean.length);
  copy(moments.covariance, t * covariance.length, covariance, 0, covariance.length);
}

function run(model: PlainModel, record?: Filtered): number {
  const { states, series, periods, strides, observations, intercept, loadings, noiseVariances } = model;
  const { drift, transition, shockCovariance } = model;
  const mean = model.initialMean.slice();
  const covariance = model.initialCovariance.slice();
  const work = new Float64Array(states);
  const half = new Float64Array(states * states);
  let deviance = 0;
  let product = 1;
  for (let t = 0; t < periods; t++) {
    if (record) keep(record.predicted, t, mean, covariance);
    for (let i = 0, value = t * series; i < series; i++, value++) {
      if (Number.isNaN(observations[value])) continue;
      const row = t * strides.loadings + i * states;
      let error = observations[value] - intercept[t * strides.intercept + i];
      let variance = noiseVariances[t * strides.noiseVariances + i];
      for (let j = 0; j < states; j++) {
        work[j] = dotAt(covariance, j * states, loadings, row, states);
        error -= loadings[row + j] * mean[j];
        variance += loadings[row + j] * work[j];
      }
      if (!(variance > 0)) {
        deviance = Infinity;
        continue;
      }
      const precision = 1 / variance;
      for (let j = 0; j < states; j++) {
        const gain = work[j] * precision;
        mean[j] += gain * error;
        for (let k = 0; k <= j; k++)
          covariance[k * states + j] = covariance[j * states + k] -= gain * work[k];
        if (record) record.gains[value * states + j] = gain;
      }
      deviance += LOG_TWO_PI + error * error * precision;
      product *= variance;
      if (product > PRODUCT_RANGE || product < 1 / PRODUCT_RANGE) {
        deviance += Math.log(product);
        product = 1;
      }
      if (record) {
        record.errors[value] = error;
        record.errorVariances[value] = variance;
      }
    }
    if (record) keep(record.filtered, t, mean, covariance);

    copy(work, 0, drift, t * strides.drift, states);
    addProduct(work, transition, t * strides.transition, mean);
    copy(mean, 0, work, 0, states);
    sandwichInPlace(covariance, transition, t * strides.transition, half, states);
    for (let j = 0; j < covariance.length; j++)
      covariance[j] += shockCovariance[t * strides.shockCovariance + j];
  }
  return -0.5 * (deviance + Math.log(product));
}

/** The filter for one state and one series, in local variables. Estimators of SV spend most of their time here. */
function runScalar(model: PlainModel): number {
  const { periods, strides, observations, intercept, loadings, noiseVariances } = model;
  const { drift, transition, shockCovariance } = model;
  let mean = model.initialMean[0];
  let covariance = model.initialCovariance[0];
  let deviance = 0;
  let product = 1;
  for (let t = 0; t < periods; t++) {
    if (!Number.isNaN(observations[t])) {
      const loading = loadings[t * strides.loadings];
      const noise = noiseVariances[t * strides.noiseVariances];
      const error = observations[t] - intercept[t * strides.intercept] - loading * mean;
      const variance = noise + loading * loading * covariance;
      if (!(variance > 0)) return -Infinity;
      const precision = 1 / variance;
      mean += covariance * loading * error * precision;
      covariance = covariance * noise * precision;
      deviance += LOG_TWO_PI + error * error * precision;
      product *= variance;
      if (product > PRODUCT_RANGE || product < 1 / PRODUCT_RANGE) {
        deviance += Math.log(product);
        product = 1;
      }
    }
    const persistence = transition[t * strides.transition];
    mean = drift[t * strides.drift] + persistence * mean;
    covariance = persistence * persistence * covariance + shockCovariance[t * strides.shockCovariance];
  }
  return -0.5 * (deviance + Math.log(product));
}

/** The log density of the values that are not missing. It stores nothing, so it is the one to maximise. */
export function kalmanLogLikelihood(given: StateSpace): number {
  const model = decorrelate(given);
  return model.states === 1 && model.series === 1 ? runScalar(model) : run(model);
}

export function kalmanFilter(given: StateSpace): Filtered {
  const model = decorrelate(given);
  const { length } = model.observations;
  const record: Filtered = {
    model,
    logLikelihood: 0,
    predicted: emptyMoments(model),
    filtered: emptyMoments(model),
    errors: new Float64Array(length).fill(NaN),
    errorVariances: new Float64Array(length).fill(NaN),
    gains: new Float64Array(length * model.states),
  };
  record.logLikelihood = run(model, record);
  return record;
}
