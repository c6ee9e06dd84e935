// The lower Cholesky factor L of a row-major symmetric matrix L L', and what is computed from it.
import { timesTransposed } from './matrices.ts';
import type { Random } from './random.ts';

/** A variable with less of its variance left unexplained by the earlier ones is a combination of them. */
export const MIN_OWN_SHARE = 1e-10;

/**
 * Writes the factor of a semidefinite matrix, with a column of zeros for each variable that the earlier ones
 * determine. Returns the first such variable, or -1. The upper half of `factor` is left as it is.
 */
export function semidefiniteCholesky(
  matrix: Float64Array,
  size: number,
  factor: Float64Array = new Float64Array(size * size),
  minOwnShare = MIN_OWN_SHARE,
): number {
  let dependent = -1;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      const cell = row * size + column;
      let value = matrix[cell];
      for (let k = 0; k < column; k++) value -= factor[row * size + k] * factor[column * size + k];
      if (column < row) {
        const pivot = factor[column * size + column];
        factor[cell] = pivot > 0 ? value / pivot : 0;
      } else {
        const floor = minOwnShare > 0 ? minOwnShare * matrix[cell] : 0;
        factor[cell] = value > floor ? Math.sqrt(value) : 0;
        if (factor[cell] === 0 && dependent < 0) dependent = row;
      }
    }
  }
  return dependent;
}

/** Returns the factor, or nothing if the matrix is not positive definite. A given `factor` must start at zero. */
export function cholesky(
  matrix: Float64Array,
  size: number,
  factor: Float64Array = new Float64Array(size * size),
): Float64Array | undefined {
  return semidefiniteCholesky(matrix, size, factor, 0) < 0 ? factor : undefined;
}

/** Replaces `vector` by L vector. */
export function multiplyLower(factor: Float64Array, vector: Float64Array): void {
  const size = vector.length;
  for (let row = size - 1; row >= 0; row--) {
    let value = 0;
    for (let k = 0; k <= row; k++) value += factor[row * size + k] * vector[k];
    vector[row] = value;
  }
}

/** Replaces `vector` by inverse(L) vector. */
export function solveLower(factor: Float64Array, vector: Float64Array): void {
  const size = vector.length;
  for (let row = 0; row < size; row++) {
    let value = vector[row];
    for (let k = 0; k < row; k++) value -= factor[row * size + k] * vector[k];
    vector[row] = value / factor[row * size + row];
  }
}

/** Replaces `vector` by inverse(L') vector. */
export function solveUpper(factor: Float64Array, vector: Float64Array): void {
  const size = vector.length;
  for (let row = size - 1; row >= 0; row--) {
    const value = (vector[row] /= factor[row * size + row]);
    for (let k = 0; k < row; k++) vector[k] -= factor[row * size + k] * value;
  }
}

/** Fills `vector` with a draw from N(0, L L'), and returns it. */
export function drawNormal(factor: Float64Array, vector: Float64Array, random: Random): Float64Array {
  for (let i = 0; i < vector.length; i++) vector[i] = random.normal();
  multiplyLower(factor, vector);
  return vector;
}

/** Returns inverse(L'). */
export function inverseUpper(factor: Float64Array, size: number): Float64Array {
  const result = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    result[i * size + i] = 1;
    solveLower(factor, result.subarray(i * size, (i + 1) * size));
  }
  return result;
}

/** Returns inverse(L L'). */
export function inverseOf(factor: Float64Array, size: number): Float64Array {
  const upper = inverseUpper(factor, size);
  return timesTransposed(upper, upper, size);
}

/** The log determinant of the L that starts at `at`, which is half that of L L'. */
export function logDeterminant(factor: Float64Array, size: number, at = 0): number {
  let sum = 0;
  for (let i = 0; i < size; i++) sum += Math.log(factor[at + i * size + i]);
  return sum;
}
