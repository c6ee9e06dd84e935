// The SV model as a linear state-space model of log squared returns (Platanioti, McCoy and Stephens 2005, 2.2 and 2.20).
import type { StateSpace } from '../../../filters/state-space/model.ts';
import { fuller, matchedLine, recentMeanSquare } from '../../../numerics/fuller.ts';
import { selectQuantile } from '../../../numerics/select.ts';
import { mean, present } from '../../../numerics/statistics.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';

/** The state-space model at given parameters. Its state is the log-variance less mu. */
export type LinearForm = (values: Values) => StateSpace;

export interface Measurement {
  observations: Float64Array;
  noiseVariances: Float64Array;
  intercept: number;
  slope: number;
}

/** The prior variance of a random walk's first log-variance, which is flat over every plausible value. */
const VAGUE_VARIANCE = 1e6;
/** The variance is capped at this many median squares. More is one outlier's doing, whose offset would swamp the rest. */
const MAX_MEDIANS = 20;

export function linearForm(
  { observations, noiseVariances, intercept, slope }: Measurement,
  { phi, sigma }: Values,
): StateSpace {
  return {
    states: 1,
    series: 1,
    observations,
    intercept: Float64Array.of(intercept),
    loadings: Float64Array.of(slope),
    noiseVariances,
    transition: Float64Array.of(phi),
    shockCovariance: Float64Array.of(sigma * sigma),
    initialMean: Float64Array.of(0),
    initialCovariance: Float64Array.of(phi === 1 ? VAGUE_VARIANCE : (sigma * sigma) / (1 - phi * phi)),
  };
}

/** `scales` are the variances of which Fuller's offset is a share. */
function fullerForm(returns: Float64Array, scales: Float64Array, offset: number): LinearForm {
  const transformed = returns.map((value, t) => fuller((value * value) / scales[t], offset));
  const { centre, mean: level, slope, noiseVariance } = matchedLine(transformed, offset);
  const observations = transformed.map((value, t) => value - level + slope * (centre + Math.log(scales[t])));
  const noiseVariances = Float64Array.of(noiseVariance);
  return (values) =>
    linearForm({ observations, noiseVariances, intercept: slope * values.mu, slope }, values);
}

export function stationaryForm(returns: Float64Array, offset: number): LinearForm {
  const squares = returns.map((value) => value * value);
  const median = selectQuantile(
    squares.filter((square) => square > 0),
    0.5,
  );
  const variance = Math.min(mean(present(squares)), MAX_MEDIANS * median);
  return fullerForm(returns, new Float64Array(returns.length).fill(variance), offset);
}

/** A random walk has no variance to take a share of, so the offset follows the recent one. Mu is only an origin. */
export function randomWalkForm(returns: Float64Array, offset: number): LinearForm {
  const squares = returns.map((value) => value * value);
  const form = fullerForm(returns, squares.map(recentMeanSquare(squares)), offset);
  return (values) => form({ ...values, phi: 1 });
}
