// Vectors and small row-major matrices, in loops too hot for a general library. Functions that return a matrix make
// a new one. matrix-blocks.ts has the routines that allocate nothing, and kernels/simd-matrices.ts those for larger matrices.

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export const difference = (a: ArrayLike<number>, b: Float64Array): Float64Array =>
  b.map((value, i) => a[i] - value);

/** A copy of a record of arrays that shares none of them. */
export function copyArrays<Arrays extends Record<keyof Arrays, Float64Array>>(arrays: Arrays): Arrays {
  const copy = { ...arrays };
  for (const name in copy) copy[name] = copy[name].slice() as (typeof copy)[typeof name];
  return copy;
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

export const diagonal = (entries: ArrayLike<number>): Float64Array =>
  square(entries.length, (i, j) => (i === j ? entries[i] : 0));

export const transposed = (matrix: Float64Array, size: number): Float64Array =>
  square(size, (i, j) => matrix[j * size + i]);

/** The product left right'. */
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

/** The product outer inner outer', for a symmetric inner. */
export const sandwich = (outer: Float64Array, inner: Float64Array, size: number): Float64Array =>
  timesTransposed(timesTransposed(outer, inner, size), outer, size);

export function times(matrix: Float64Array, vector: Float64Array): Float64Array {
  const size = vector.length;
  const product = new Float64Array(size);
  for (let i = 0; i < size; i++)
    for (let k = 0; k < size; k++) product[i] += matrix[i * size + k] * vector[k];
  return product;
}

export function addOuterProduct(total: Float64Array, vector: Float64Array, weight: number): void {
  const size = vector.length;
  for (let i = 0; i < size; i++)
    for (let j = 0; j < size; j++) total[i * size + j] += weight * (vector[i] * vector[j]);
}
