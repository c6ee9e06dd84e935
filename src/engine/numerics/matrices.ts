// Vectors and small matrices, row-major, in loops too hot for a general library.
import { solveLower } from './cholesky.ts';

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function matrixOf(
  rows: number,
  columns: number,
  entry: (i: number, j: number) => number,
): Float64Array {
  const matrix = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) matrix[i * columns + j] = entry(i, j);
  return matrix;
}

export const square = (size: number, entry: (i: number, j: number) => number): Float64Array =>
  matrixOf(size, size, entry);

export const transposed = (matrix: Float64Array, size: number): Float64Array =>
  square(size, (i, j) => matrix[j * size + i]);

/** left right'. */
export function timesTransposed(left: Float64Array, right: Float64Array, size: number): Float64Array {
  const product = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      let sum = 0;
      for (let k = 0; k < size; k++) sum += left[i * size + k] * right[j * size + k];
      product[i * size + j] = sum;
    }
  }
  return product;
}

/** outer inner outer', for a symmetric inner. */
export const sandwich = (outer: Float64Array, inner: Float64Array, size: number): Float64Array =>
  timesTransposed(timesTransposed(outer, inner, size), outer, size);

export function times(matrix: Float64Array, vector: Float64Array): Float64Array {
  const size = vector.length;
  const product = new Float64Array(size);
  for (let i = 0; i < size; i++)
    for (let k = 0; k < size; k++) product[i] += matrix[i * size + k] * vector[k];
  return product;
}

/** inverse(L'), for a lower factor L. */
export function inverseUpper(root: Float64Array, size: number): Float64Array {
  const result = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    result[i * size + i] = 1;
    solveLower(root, result.subarray(i * size, (i + 1) * size));
  }
  return result;
}

/** inverse(L L'). */
export function inverseOf(root: Float64Array, size: number): Float64Array {
  const upper = inverseUpper(root, size);
  return timesTransposed(upper, upper, size);
}

/** log det L. */
export function logDeterminant(root: Float64Array, size: number): number {
  let sum = 0;
  for (let i = 0; i < size; i++) sum += Math.log(root[i * size + i]);
  return sum;
}
