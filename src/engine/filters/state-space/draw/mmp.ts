// McCausland, Miller and Pelletier (Miller Lira 2012, Result 1.2.1): the law of each state given the next and the data.
import { logDeterminant } from '../../../numerics/cholesky.ts';
import {
  addProduct,
  copy,
  dotAt,
  choleskyInPlace,
  invertFromFactor,
  solveBackwards,
  solveForwards,
} from '../../../numerics/matrix-blocks.ts';
import { decorrelate } from '../decorrelate.ts';
import { emptyMoments, type PlainModel, type StateMoments, type StateSpace } from '../model.ts';
import type { PathLaw } from './path-law.ts';
import { MIN_PIVOT, likelihoodAtMean, MoveTerms, precisionOf, type Precision } from './precision.ts';

export interface MmpLaw extends PathLaw {
  /** The law of each state given the data up to its period, without a Kalman filter. */
  filtered(): StateMoments;
}

/**
 * In place, with Λ Λ' the precision of a state given the next: `diagonal` becomes Λ, `below` is multiplied on the right
 * by inverse(Λ'), and `covector` becomes Λ' m.
 */
function eliminate({ diagonal, below, covector }: Precision, { states, periods }: PlainModel): boolean {
  const size = states * states;
  for (let t = 0; t < periods; t++) {
    const block = t * size;
    for (let i = 0; t > 0 && i < states; i++) {
      const row = block - size + i * states;
      const before = diagonal[block + i * states + i];
      solveForwards(diagonal, block - size, below, row, states);
      for (let j = 0; j <= i; j++)
        diagonal[block + i * states + j] -= dotAt(below, row, below, block - size + j * states, states);
      if (!(diagonal[block + i * states + i] > MIN_PIVOT * before)) return false;
      covector[t * states + i] -= dotAt(below, row, covector, (t - 1) * states, states);
    }
    if (!choleskyInPlace(diagonal, block, states, MIN_PIVOT)) return false;
    solveForwards(diagonal, block, covector, t * states, states);
  }
  return true;
}

/** Takes back what the move to the next period added, as if each period were the last. */
function filteredMoments({ diagonal, covector }: Precision, model: PlainModel): StateMoments {
  const { states, periods, strides, drift } = model;
  const size = states * states;
  const moments = emptyMoments(model);
  const move = new MoveTerms(model);
  const precision = new Float64Array(size);
  const mean = new Float64Array(states);
  for (let t = 0; t < periods; t++) {
    const block = t * size;
    for (let i = 0; i < states; i++) {
      mean[i] = dotAt(diagonal, block + i * states, covector, t * states, i + 1);
      for (let j = 0; j <= i; j++)
        precision[i * states + j] = dotAt(diagonal, block + i * states, diagonal, block + j * states, j + 1);
    }
    if (t < periods - 1) {
      move.moveTo(t);
      for (let i = 0; i < size; i++) precision[i] -= move.own[i];
      addProduct(mean, move.between, 0, drift, t * strides.drift);
    }
    choleskyInPlace(precision, 0, states);
    invertFromFactor(moments.covariance, block, precision, states);
    solveForwards(precision, 0, mean, 0, states);
    solveBackwards(precision, 0, mean, 0, states);
    copy(moments.mean, t * states, mean, 0, states);
  }
  return moments;
}

/** Returns nothing where the precision does not exist, or cannot be factored accurately. */
export function mmp(given: StateSpace): MmpLaw | undefined {
  const model = decorrelate(given);
  const precision = precisionOf(model);
  if (!precision || !eliminate(precision, model)) return undefined;
  const { diagonal, below, covector } = precision;
  const { states, periods } = model;
  const size = states * states;

  function pathFromNoise(noise: Float64Array, path: Float64Array): void {
    for (let t = periods - 1; t >= 0; t--) {
      const first = t * states;
      const later = t < periods - 1 ? states : 0;
      for (let i = states - 1; i >= 0; i--) {
        const column = t * size + i;
        let value = covector[first + i] + noise[first + i];
        for (let k = 0; k < later; k++) value -= below[column + k * states] * path[first + states + k];
        for (let k = i + 1; k < states; k++) value -= diagonal[column + k * states] * path[first + k];
        path[first + i] = value / diagonal[column + i * states];
      }
    }
  }
  return {
    noiseLength: covector.length,
    pathFromNoise,
    logLikelihood() {
      let sum = 0;
      for (let t = 0; t < periods; t++) sum += logDeterminant(diagonal, states, t * size);
      return likelihoodAtMean(model, pathFromNoise, sum);
    },
    filtered: () => filteredMoments(precision, model),
  };
}
