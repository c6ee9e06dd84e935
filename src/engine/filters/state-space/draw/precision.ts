// The precision and covector of the path given the data (Miller Lira 2012, section 1.7.1), and the likelihood by them.
import { logDeterminant } from '../../../numerics/cholesky.ts';
import { LOG_TWO_PI } from '../../../numerics/special.ts';
import {
  addProduct,
  copy,
  dotAt,
  choleskyInPlace,
  invertFromFactor,
  sandwichInPlace,
  solveForwards,
  transpose,
} from '../../../numerics/matrix-blocks.ts';
import type { PlainModel } from '../model.ts';
import type { PathLaw } from './path-law.ts';

/** A pivot below this share of its diagonal element has lost half of its digits, as where a state barely moves. */
export const MIN_PIVOT = 1e-9;

/** Block tridiagonal. Of the diagonal blocks only the lower halves are filled. */
export interface Precision {
  diagonal: Float64Array;
  /** The block of periods t + 1 and t. */
  below: Float64Array;
  /** The precision times the mean. */
  covector: Float64Array;
}

/** What one period's move adds to the precision, for shock covariance Q and transition T. Computed once if constant. */
export class MoveTerms {
  readonly factor: Float64Array;
  /** inverse(Q). */
  readonly next: Float64Array;
  /** T' inverse(Q). */
  readonly between: Float64Array;
  /** T' inverse(Q) T. */
  readonly own: Float64Array;
  regular = false;
  private readonly transposed: Float64Array;
  private readonly model: PlainModel;

  constructor(model: PlainModel) {
    const size = model.states ** 2;
    this.model = model;
    this.factor = new Float64Array(size);
    this.next = new Float64Array(size);
    this.between = new Float64Array(size);
    this.own = new Float64Array(size);
    this.transposed = new Float64Array(size);
  }

  /** Updates the blocks to those of period t. It must be called for t = 0, 1, ... in turn. */
  moveTo(t: number): void {
    const { states, strides, shockCovariance, transition } = this.model;
    if (t === 0 || strides.shockCovariance > 0) {
      copy(this.factor, 0, shockCovariance, t * strides.shockCovariance, states * states);
      this.regular = choleskyInPlace(this.factor, 0, states, MIN_PIVOT);
      invertFromFactor(this.next, 0, this.factor, states);
    } else if (strides.transition === 0) return;
    transpose(this.transposed, transition, t * strides.transition, states);
    copy(this.own, 0, this.next, 0, states * states);
    sandwichInPlace(this.own, this.transposed, 0, this.between, states);
  }
}

/** Adds the observations' terms to the precision. Returns false if a value has no noise. */
function addObservations(model: PlainModel, { diagonal, covector }: Precision): boolean {
  const { states, series, periods, strides, observations, intercept, loadings, noiseVariances } = model;
  const size = states * states;
  const isConstant = strides.loadings === 0 && strides.noiseVariances === 0;
  // The first period without a missing value, whose block serves for all like it.
  let whole = -1;
  for (let t = 0; t < periods; t++) {
    let isLike = isConstant;
    for (let i = 0; isLike && i < series; i++) isLike = !Number.isNaN(observations[t * series + i]);
    const isKnown = isLike && whole >= 0;
    if (isKnown) copy(diagonal, t * size, diagonal, whole * size, size);
    else if (isLike) whole = t;
    for (let i = 0; i < series; i++) {
      if (Number.isNaN(observations[t * series + i])) continue;
      const variance = noiseVariances[t * strides.noiseVariances + i];
      if (!(variance > 0)) return false;
      const value = (observations[t * series + i] - intercept[t * strides.intercept + i]) / variance;
      const row = t * strides.loadings + i * states;
      for (let j = 0; j < states; j++) covector[t * states + j] += loadings[row + j] * value;
      if (isKnown) continue;
      for (let j = 0; j < states; j++) {
        const weight = loadings[row + j] / variance;
        for (let k = 0; k <= j; k++) diagonal[t * size + j * states + k] += weight * loadings[row + k];
      }
    }
  }
  return true;
}

/** Returns nothing unless the first state, the noise and the shocks all have full rank. */
export function precisionOf(model: PlainModel): Precision | undefined {
  const { states, periods, strides, drift, initialMean } = model;
  const size = states * states;
  const diagonal = new Float64Array(periods * size);
  const below = new Float64Array((periods - 1) * size);
  const covector = new Float64Array(periods * states);
  const precision = { diagonal, below, covector };
  const initialFactor = model.initialCovariance.slice();
  if (!choleskyInPlace(initialFactor, 0, states, MIN_PIVOT) || !addObservations(model, precision))
    return undefined;

  const initial = new Float64Array(size);
  invertFromFactor(initial, 0, initialFactor, states);
  for (let i = 0; i < size; i++) diagonal[i] += initial[i];
  addProduct(covector.subarray(0, states), initial, 0, initialMean);

  const move = new MoveTerms(model);
  const { own, between, next } = move;
  for (let t = 0; t < periods - 1; t++) {
    move.moveTo(t);
    if (!move.regular) return undefined;
    for (let i = 0; i < states; i++) {
      let back = 0;
      let ahead = 0;
      for (let j = 0, cell = i * states; j < states; j++, cell++) {
        back += between[cell] * drift[t * strides.drift + j];
        ahead += next[cell] * drift[t * strides.drift + j];
        diagonal[t * size + cell] += own[cell];
        diagonal[(t + 1) * size + cell] += next[cell];
        below[t * size + cell] = -between[j * states + i];
      }
      covector[t * states + i] -= back;
      covector[(t + 1) * states + i] += ahead;
    }
  }
  return precision;
}

/** f(y) = f(path) f(y | path) / f(path | y) at the path's mean, given log det L of the precision L L'. */
export function likelihoodAtMean(
  model: PlainModel,
  pathFromNoise: PathLaw['pathFromNoise'],
  factorLogDeterminant: number,
): number {
  const mean = new Float64Array(model.periods * model.states);
  pathFromNoise(mean.slice(), mean);
  const { states, series, periods, strides, observations, intercept, loadings, noiseVariances } = model;
  const { drift, transition } = model;
  const shock = model.initialMean.map((value, i) => mean[i] - value);
  const devianceOfShock = (factor: Float64Array): number => {
    solveForwards(factor, 0, shock, 0, states);
    return dotAt(shock, 0, shock, 0, states) + 2 * logDeterminant(factor, states);
  };
  const initialFactor = model.initialCovariance.slice();
  choleskyInPlace(initialFactor, 0, states);
  let deviance = 2 * factorLogDeterminant + devianceOfShock(initialFactor);
  const move = new MoveTerms(model);
  for (let t = 0; t < periods; t++) {
    for (let i = 0; i < series; i++) {
      if (Number.isNaN(observations[t * series + i])) continue;
      const signal = dotAt(loadings, t * strides.loadings + i * states, mean, t * states, states);
      const noise = observations[t * series + i] - intercept[t * strides.intercept + i] - signal;
      const variance = noiseVariances[t * strides.noiseVariances + i];
      deviance += LOG_TWO_PI + Math.log(variance) + (noise * noise) / variance;
    }
    if (t === periods - 1) break;
    for (let i = 0; i < states; i++) shock[i] = drift[t * strides.drift + i] - mean[(t + 1) * states + i];
    addProduct(shock, transition, t * strides.transition, mean, t * states);
    move.moveTo(t);
    deviance += devianceOfShock(move.factor);
  }
  return -0.5 * deviance;
}
