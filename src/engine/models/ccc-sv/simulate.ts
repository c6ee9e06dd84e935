import { drawNormal } from '../../numerics/cholesky.ts';
import type { Random } from '../../numerics/random.ts';
import { dotAt, choleskyInPlace, factorsOf } from '../../numerics/matrix-blocks.ts';
import type { StateMoments } from '../../filters/state-space/model.ts';
import { emptyFuture, type Future } from '../forecaster.ts';
import { simulatedColumns } from '../shared/returns/simulated-columns.ts';
import type { Model } from '../types.ts';
import {
  dynamicsOf,
  initialCovariance,
  pairMatrix,
  requireConsistent,
  shapeOf,
  type Dynamics,
} from './parameters.ts';

/** A pivot below this share of its variance is taken for zero: dividing by it would magnify the entries' rounding. */
const MIN_OWN_SHARE = 1e-4;

/** The Cholesky factor of a covariance of states, which may be singular. Each variance is kept exactly. */
export function rootOf(covariance: Float64Array, size: number): Float64Array {
  const root = covariance.slice();
  choleskyInPlace(root, 0, size, MIN_OWN_SHARE);
  return root.map((value, cell) => {
    const row = Math.floor(cell / size);
    return (
      value &&
      value * Math.sqrt(covariance[row * (size + 1)] / dotAt(root, row * size, root, row * size, size))
    );
  });
}

/** Returns a function that fills a future, from a first state with this law. */
export function futuresOf(
  { shape: { states }, mu, loadings, phi, shockCovariance }: Dynamics,
  returnLaw: { means: Float64Array; correlation: Float64Array },
  first: StateMoments,
  random: Random,
): (future: Future) => void {
  const [firstRoot, shockRoot] = [first.covariance, shockCovariance].map((matrix) => rootOf(matrix, states));
  const returnRoot = factorsOf(returnLaw.correlation, mu.length);
  const [state, shocks, errors] = [states, states, mu.length].map((length) => new Float64Array(length));
  return ({ returns, volatility }) => {
    for (let t = 0; t < returns[0].length; t++) {
      drawNormal(t === 0 ? firstRoot : shockRoot, shocks, random);
      for (let k = 0; k < states; k++) state[k] = (t === 0 ? first.mean[k] : phi[k] * state[k]) + shocks[k];
      drawNormal(returnRoot, errors, random);
      for (let i = 0; i < mu.length; i++) {
        volatility[i][t] = Math.exp((mu[i] + dotAt(loadings, i * states, state, 0, states)) / 2);
        returns[i][t] = returnLaw.means[i] + volatility[i][t] * errors[i];
      }
    }
  };
}

export const simulate: Model['simulate'] = (options, values, length, random, names) => {
  const shape = shapeOf(options, names);
  requireConsistent('corr', names, values);
  if (shape.factors === 0) requireConsistent('shock', names, values);
  const dynamics = dynamicsOf(shape, values);
  const returnLaw = { means: new Float64Array(names.length), correlation: pairMatrix('corr', names, values) };
  const first = { mean: new Float64Array(shape.states), covariance: initialCovariance(dynamics) };
  const future = emptyFuture(names.length, length);
  futuresOf(dynamics, returnLaw, first, random)(future);
  return simulatedColumns(names, future);
};
