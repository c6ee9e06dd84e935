/** The lower factor L of a row-major matrix A = L L', or nothing if A is not positive definite. `factor` starts at zero. */
export function cholesky(
  matrix: Float64Array,
  size: number,
  factor: Float64Array = new Float64Array(size * size),
): Float64Array | undefined {
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      let value = matrix[row * size + column];
      for (let k = 0; k < column; k++) value -= factor[row * size + k] * factor[column * size + k];
      if (column < row) factor[row * size + column] = value / factor[column * size + column];
      else if (value > 0) factor[row * size + row] = Math.sqrt(value);
      else return undefined;
    }
  }
  return factor;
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
