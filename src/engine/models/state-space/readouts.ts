// Everything shown of a state-space model is a weighted sum of its states.
import { normalQuantile } from '../../numerics/special.ts';
import type { SeriesDescription, TimeSeries } from '../../result.ts';
import { dotAt } from '../../numerics/matrix-blocks.ts';
import { kalmanFilter } from '../../filters/state-space/kalman.ts';
import type { StateMoments, StateSpace } from '../../filters/state-space/model.ts';

export interface Readout extends Omit<SeriesDescription, 'timing'> {
  weights: Float64Array;
  offset?: number;
  /** The variance of what is added to it, where it is an observed value. */
  noiseVariance?: number;
}

export interface Normal {
  mean: number;
  variance: number;
}

const BAND_WIDTH = normalQuantile(0.95);

export const unitWeights = (states: number, state: number): Float64Array =>
  new Float64Array(states).with(state, 1);

export function lawOf(
  { weights, offset = 0, noiseVariance = 0 }: Omit<Readout, 'quantity' | 'subject'>,
  { mean, covariance }: StateMoments,
  t: number,
): Normal {
  const states = weights.length;
  let variance = 0;
  for (let j = 0; j < states; j++)
    variance += weights[j] * dotAt(covariance, (t * states + j) * states, weights, 0, states);
  return {
    mean: offset + dotAt(weights, 0, mean, t * states, states),
    variance: Math.max(variance, 0) + noiseVariance,
  };
}

export const lawsOf = (readout: Readout, moments: StateMoments): Normal[] =>
  Array.from({ length: moments.mean.length / readout.weights.length }, (_, t) => lawOf(readout, moments, t));

export function bandedSeries(description: SeriesDescription, laws: Normal[]): Required<TimeSeries> {
  const { quantity, subject, timing } = description;
  const edge = (side: number): Float64Array =>
    Float64Array.from(laws, ({ mean, variance }) => mean + side * BAND_WIDTH * Math.sqrt(variance));
  return { quantity, subject, timing, mean: edge(0), lower: edge(-1), upper: edge(1) };
}

type Dynamics = Pick<StateSpace, 'states' | 'drift' | 'transition' | 'shockCovariance'>;

/** The state's law in each of the next periods, from that in the last of `known`. The dynamics must be constant. */
export function statesAhead(dynamics: Dynamics, known: StateMoments, horizon: number): StateMoments {
  const { states, drift, transition, shockCovariance } = dynamics;
  const { mean, covariance } = kalmanFilter({
    states,
    drift,
    transition,
    shockCovariance,
    series: 1,
    observations: new Float64Array(horizon + 1).fill(NaN),
    loadings: new Float64Array(states),
    noiseVariances: new Float64Array(1),
    initialMean: known.mean.slice(-states),
    initialCovariance: known.covariance.slice(-states * states),
  }).predicted;
  return { mean: mean.subarray(states), covariance: covariance.subarray(states * states) };
}
