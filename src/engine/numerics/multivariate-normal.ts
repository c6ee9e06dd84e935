// Normal laws of several returns, some of which may be missing. Matrices are row-major.
import { InputError } from '../input-error.ts';
import { semidefiniteCholesky } from './cholesky.ts';
import { addOuterProduct } from './matrices.ts';
import { LOG_TWO_PI } from './special.ts';

/** Refuses a singular covariance, naming a column at fault. */
export function requireRegular(covariance: Float64Array, names: string[], remedy: string): void {
  const size = names.length;
  const column = semidefiniteCholesky(covariance, size);
  if (column < 0) return;
  const variance = (i: number): number => covariance[i * size + i];
  const twin = names.findIndex(
    (_, i) => i < column && covariance[column * size + i] ** 2 > (1 - 1e-8) * variance(i) * variance(column),
  );
  const fault = !(variance(column) > 0)
    ? 'does not move'
    : twin >= 0
      ? `moves in lockstep with "${names[twin]}"`
      : 'is a combination of the columns before it';
  throw new InputError(
    `The covariance is singular: in the periods that count, "${names[column]}" ${fault}. ${remedy}`,
  );
}

/** A law's covariance factorised with the observed series first, which gives the law of the rest given those. */
export class Conditioning {
  private readonly order: number[];
  private readonly observed: number;
  private readonly factor: Float64Array;

  /** It serves any shocks that lack the same series as `pattern`. */
  constructor(covariance: Float64Array, pattern: Float64Array) {
    const size = pattern.length;
    const [seen, missing]: number[][] = [[], []];
    pattern.forEach((value, i) => (Number.isNaN(value) ? missing : seen).push(i));
    const order = (this.order = [...seen, ...missing]);
    this.observed = seen.length;
    const arranged =
      missing.length === 0
        ? covariance
        : covariance.map((_, cell) => covariance[order[Math.floor(cell / size)] * size + order[cell % size]]);
    this.factor = new Float64Array(size * size);
    semidefiniteCholesky(arranged, size, this.factor);
  }

  /** Independent standard scores of the observed shocks, then zeros. */
  private scores(shocks: Float64Array): Float64Array {
    const { order, observed, factor } = this;
    const size = order.length;
    const scores = new Float64Array(size);
    for (let row = 0; row < observed; row++) {
      let value = shocks[order[row]];
      for (let k = 0; k < row; k++) value -= factor[row * size + k] * scores[k];
      scores[row] = factor[row * size + row] > 0 ? value / factor[row * size + row] : 0;
    }
    return scores;
  }

  /** The log density of the observed shocks, or minus infinity if their covariance is singular. */
  logDensity(shocks: Float64Array): number {
    const scores = this.scores(shocks);
    let sum = 0;
    for (let i = 0; i < this.observed; i++) {
      const pivot = this.factor[i * scores.length + i];
      if (!(pivot > 0)) return -Infinity;
      sum -= Math.log(pivot) + 0.5 * (LOG_TWO_PI + scores[i] ** 2);
    }
    return sum;
  }

  /** Adds a multiple of the shocks' outer product, as expected given those that are observed. */
  addProduct(total: Float64Array, shocks: Float64Array, weight: number): void {
    const { order, observed, factor } = this;
    const size = order.length;
    const scores = this.scores(shocks);
    const filled = shocks.slice();
    for (let row = observed; row < size; row++) {
      filled[order[row]] = scores.reduce((sum, score, k) => sum + factor[row * size + k] * score, 0);
      for (let column = observed; column < size; column++) {
        let rest = 0;
        for (let k = observed; k < size; k++) rest += factor[row * size + k] * factor[column * size + k];
        total[order[row] * size + order[column]] += weight * rest;
      }
    }
    addOuterProduct(total, filled, weight);
  }
}

export function isComplete(values: ArrayLike<number>): boolean {
  for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) return false;
  return true;
}

export function toCorrelation(covariance: Float64Array, size: number, into: Float64Array): Float64Array {
  for (let i = 0; i < size; i++) {
    into[i * size + i] = 1;
    for (let j = 0; j < i; j++) {
      const scale = Math.sqrt(covariance[i * size + i] * covariance[j * size + j]);
      into[i * size + j] = into[j * size + i] = scale > 0 ? covariance[i * size + j] / scale : 0;
    }
  }
  return into;
}

export function portfolioMoments(
  weights: ArrayLike<number>,
  mean: Float64Array,
  covariance: Float64Array,
): [mean: number, sd: number] {
  const size = mean.length;
  let [centre, variance] = [0, 0];
  for (let i = 0; i < size; i++) {
    centre += weights[i] * mean[i];
    for (let j = 0; j < size; j++) variance += weights[i] * weights[j] * covariance[i * size + j];
  }
  return [centre, Math.sqrt(variance)];
}
