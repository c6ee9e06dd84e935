// The model as a linear state-space model of the log squares, and what its states say of the log-variances.
import { diagonal, matrixOf } from '../../numerics/matrices.ts';
import { dotAt } from '../../numerics/matrix-blocks.ts';
import type { StateMoments, StateSpace } from '../../filters/state-space/model.ts';
import { initialCovariance, type Dynamics } from './parameters.ts';

/** What the search for the dynamics takes as given. */
export interface Evidence {
  observations: Float64Array;
  noiseCovariance: Float64Array;
}

export function linearForm(dynamics: Dynamics, { observations, noiseCovariance }: Evidence): StateSpace {
  const { shape, mu, loadings, phi, shockCovariance } = dynamics;
  const { states } = shape;
  return {
    states,
    series: mu.length,
    observations,
    intercept: mu,
    loadings,
    noiseCovariance,
    transition: diagonal(phi),
    shockCovariance,
    initialMean: new Float64Array(states),
    initialCovariance: initialCovariance(dynamics),
  };
}

export function stateAt({ mean, covariance }: StateMoments, states: number, t: number): StateMoments {
  return {
    mean: mean.subarray(t * states, (t + 1) * states),
    covariance: covariance.subarray(t * states * states, (t + 1) * states * states),
  };
}

/** The best linear estimate of the log-variances in one period, and the covariance of its error. */
export function logVariancesAt(
  { shape, mu, loadings }: Dynamics,
  moments: StateMoments,
  t: number,
): StateMoments {
  const { states, factors } = shape;
  const { mean, covariance } = stateAt(moments, states, t);
  const size = mu.length;
  if (factors === 0) return { mean: mu.map((level, i) => level + mean[i]), covariance };
  const half = matrixOf(size, states, (i, k) => dotAt(loadings, i * states, covariance, k * states, states));
  return {
    mean: mu.map((level, i) => level + dotAt(loadings, i * states, mean, 0, states)),
    covariance: matrixOf(size, size, (i, j) =>
      dotAt(half, Math.min(i, j) * states, loadings, Math.max(i, j) * states, states),
    ),
  };
}
