// Dense algebra on small row-major matrices of at least two rows and columns, and on long vectors.
import { add, mul, splat, sub, sumLanes } from './lib/vector';

/** Jacobi's method converges quadratically, so a sweep whose squared cosines are all below this is the last. */
const SETTLED: f64 = 1e-13;
const MAX_SWEEPS: i32 = 30;

/** out = A B, where A's cell (i, k) is at i * rowStep + k * innerStep. Blocks at the edges overlap earlier ones. */
export function multiply(
  out: usize,
  a: usize,
  b: usize,
  rows: i32,
  inner: i32,
  columns: i32,
  rowStep: i32,
  innerStep: i32,
): void {
  const width = 8 * columns;
  for (let i = 0; i < rows; i += 2) {
    const row = min(i, rows - 2);
    for (let j = 0; j < columns; j += 4) {
      const left = 8 * min(j, columns - 2);
      const right = 8 * min(j + 2, columns - 2);
      let upperLeft = splat(0);
      let upperRight = upperLeft;
      let lowerLeft = upperLeft;
      let lowerRight = upperLeft;
      let cell = a + 8 * row * rowStep;
      for (let line = b, end = b + inner * width; line < end; line += width, cell += 8 * innerStep) {
        const upper = v128.load64_splat(cell);
        const lower = v128.load64_splat(cell + 8 * rowStep);
        const first = v128.load(line + left);
        const second = v128.load(line + right);
        upperLeft = add(upperLeft, mul(upper, first));
        upperRight = add(upperRight, mul(upper, second));
        lowerLeft = add(lowerLeft, mul(lower, first));
        lowerRight = add(lowerRight, mul(lower, second));
      }
      const target = out + row * width;
      v128.store(target + left, upperLeft);
      v128.store(target + right, upperRight);
      v128.store(target + width + left, lowerLeft);
      v128.store(target + width + right, lowerRight);
    }
  }
}

/** out = a x + b y. It may be x or y. */
export function combine(out: usize, a: f64, x: usize, b: f64, y: usize, count: i32): void {
  const end = 8 * (count & ~1);
  for (let at = 0; at < end; at += 16)
    v128.store(out + at, add(mul(splat(a), v128.load(x + at)), mul(splat(b), v128.load(y + at))));
  if (count & 1) store<f64>(out + end, a * load<f64>(x + end) + b * load<f64>(y + end));
}

export function dot(x: usize, y: usize, count: i32): f64 {
  const end = 8 * (count & ~1);
  let sums = splat(0);
  for (let at = 0; at < end; at += 16) sums = add(sums, mul(v128.load(x + at), v128.load(y + at)));
  return sumLanes(sums) + (count & 1 ? load<f64>(x + end) * load<f64>(y + end) : 0);
}

/** (x, y) becomes (cos x + sin y, cos y - sin x). */
export function rotate(x: usize, y: usize, cos: f64, sin: f64, count: i32): void {
  const end = 8 * (count & ~1);
  for (let at = 0; at < end; at += 16) {
    const first = v128.load(x + at);
    const second = v128.load(y + at);
    v128.store(x + at, add(mul(splat(cos), first), mul(splat(sin), second)));
    v128.store(y + at, sub(mul(splat(cos), second), mul(splat(sin), first)));
  }
  if (count & 1) {
    const first = load<f64>(x + end);
    const second = load<f64>(y + end);
    store<f64>(x + end, cos * first + sin * second);
    store<f64>(y + end, cos * second - sin * first);
  }
}

/** Inverts a positive definite matrix in place, by Gauss-Jordan. Returns its determinant, or NaN if it is not one. */
export function invert(matrix: usize, size: i32): f64 {
  let determinant: f64 = 1;
  for (let k = 0; k < size; k++) {
    const pivotRow = matrix + 8 * k * size;
    const pivot = load<f64>(pivotRow + 8 * k);
    if (!(pivot > 0)) return NaN;
    determinant *= pivot;
    const reciprocal = 1 / pivot;
    for (let i = 0; i < size; i++) {
      if (i === k) continue;
      const row = matrix + 8 * i * size;
      const multiple = -load<f64>(row + 8 * k) * reciprocal;
      inline.always(combine(row, 1, row, multiple, pivotRow, size));
      store<f64>(row + 8 * k, multiple);
    }
    inline.always(combine(pivotRow, reciprocal, pivotRow, 0, pivotRow, size));
    store<f64>(pivotRow + 8 * k, reciprocal);
  }
  return determinant;
}

/** Replaces X by the eigenvectors of X'X, a row each, and writes its eigenvalues: one-sided Jacobi (Hestenes 1958). */
export function diagonalise(matrix: usize, values: usize, size: i32): void {
  const width = 8 * size;
  for (let i = 0; i < size; i++)
    store<f64>(values + 8 * i, dot(matrix + i * width, matrix + i * width, size));
  for (let sweep = 0, settled = false; !settled && sweep < MAX_SWEEPS; sweep++) {
    settled = true;
    // Far pairs first, since successive ones share no row and the processor can overlap them.
    for (let gap = size - 1; gap > 0; gap--) {
      for (let i = 0, j = gap; j < size; i++, j++) {
        const cross = inline.always(dot(matrix + i * width, matrix + j * width, size));
        const first = load<f64>(values + 8 * i);
        const second = load<f64>(values + 8 * j);
        if (!(cross * cross > SETTLED * SETTLED * first * second)) continue;
        if (cross * cross > SETTLED * first * second) settled = false;
        const half = 0.5 * (first - second);
        const tan = cross / (half + copysign(sqrt(half * half + cross * cross), half));
        const cos = 1 / sqrt(1 + tan * tan);
        inline.always(rotate(matrix + i * width, matrix + j * width, cos, cos * tan, size));
        store<f64>(values + 8 * i, first + tan * cross);
        store<f64>(values + 8 * j, second - tan * cross);
      }
    }
  }
  for (let i = 0; i < size; i++) {
    const row = matrix + i * width;
    const value = dot(row, row, size);
    store<f64>(values + 8 * i, value);
    combine(row, 1 / sqrt(value), row, 0, row, size);
  }
}
