// Small square matrices and vectors that lie inside longer arrays, each given as the array and where it starts.
// A subarray for each period would allocate, so a filter's inner loop uses these, which work in place.

/** A pivot below this share of its diagonal element is what rounding left of a zero. */
export const ROUNDING = 1e-13;

export function copy(
  to: Float64Array,
  toAt: number,
  from: Float64Array,
  fromAt: number,
  count: number,
): void {
  for (let i = 0; i < count; i++) to[toAt + i] = from[fromAt + i];
}

export function dotAt(a: Float64Array, aAt: number, b: Float64Array, bAt: number, count: number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += a[aAt + i] * b[bAt + i];
  return sum;
}

/** out += weight x. */
export function addScaled(out: Float64Array, weight: number, x: Float64Array, xAt: number): void {
  for (let i = 0; i < out.length; i++) out[i] += weight * x[xAt + i];
}

/** out += A x. */
export function addProduct(out: Float64Array, a: Float64Array, at: number, x: Float64Array, xAt = 0): void {
  const size = out.length;
  for (let i = 0; i < size; i++) out[i] += dotAt(a, at + i * size, x, xAt, size);
}

/** out = A' x. */
export function transposedProduct(out: Float64Array, a: Float64Array, at: number, x: Float64Array): void {
  const size = out.length;
  for (let i = 0; i < size; i++) {
    let sum = 0;
    for (let k = 0; k < size; k++) sum += a[at + k * size + i] * x[k];
    out[i] = sum;
  }
}

/** out = A B'. */
export function multiplyTransposed(
  out: Float64Array,
  a: Float64Array,
  at: number,
  b: Float64Array,
  size: number,
): void {
  for (let i = 0; i < size; i++)
    for (let j = 0; j < size; j++) out[i * size + j] = dotAt(a, at + i * size, b, j * size, size);
}

export function transpose(out: Float64Array, a: Float64Array, at: number, size: number): void {
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) out[i * size + j] = a[at + j * size + i];
}

/** Replaces the symmetric S by A S A', and leaves A S in `half`. */
export function sandwichInPlace(
  s: Float64Array,
  a: Float64Array,
  at: number,
  half: Float64Array,
  size: number,
): void {
  multiplyTransposed(half, a, at, s, size);
  for (let i = 0; i < size; i++)
    for (let j = 0; j <= i; j++)
      s[i * size + j] = s[j * size + i] = dotAt(half, i * size, a, at + j * size, size);
}

/**
 * Replaces a symmetric matrix, of which it reads the lower half, by L with L L' equal to it. Where it is singular, L
 * has a column of zeros. Returns whether it has none.
 */
export function choleskyInPlace(
  a: Float64Array,
  at: number,
  size: number,
  tolerance = ROUNDING,
  floor = 0,
): boolean {
  let regular = true;
  for (let j = 0; j < size; j++) {
    const row = at + j * size;
    const pivot = a[row + j] - dotAt(a, row, a, row, j);
    const root = pivot > tolerance * Math.abs(a[row + j]) + floor ? Math.sqrt(pivot) : 0;
    const scale = root > 0 ? 1 / root : 0;
    if (root === 0) regular = false;
    a[row + j] = root;
    for (let i = j + 1; i < size; i++) {
      const other = at + i * size;
      a[other + j] = (a[other + j] - dotAt(a, other, a, row, j)) * scale;
      a[row + i] = 0;
    }
  }
  return regular;
}

/** The factors of matrices that lie end to end. */
export function factorsOf(matrices: Float64Array, size: number): Float64Array {
  const factors = matrices.slice();
  for (let at = 0; at < factors.length; at += size * size) choleskyInPlace(factors, at, size);
  return factors;
}

/** Replaces x by inverse(L) x, with zero for each of L's columns of zeros. */
export function solveForwards(
  factor: Float64Array,
  at: number,
  x: Float64Array,
  xAt: number,
  size: number,
): void {
  for (let i = 0; i < size; i++) {
    const root = factor[at + i * size + i];
    x[xAt + i] = root > 0 ? (x[xAt + i] - dotAt(factor, at + i * size, x, xAt, i)) / root : 0;
  }
}

/** Replaces x by inverse(L') x, with zero for each of L's columns of zeros. */
export function solveBackwards(
  factor: Float64Array,
  at: number,
  x: Float64Array,
  xAt: number,
  size: number,
): void {
  for (let i = size - 1; i >= 0; i--) {
    let value = x[xAt + i];
    for (let k = i + 1; k < size; k++) value -= factor[at + k * size + i] * x[xAt + k];
    const root = factor[at + i * size + i];
    x[xAt + i] = root > 0 ? value / root : 0;
  }
}

/** out = inverse(L L'). */
export function invertFromFactor(out: Float64Array, outAt: number, factor: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) {
    const row = outAt + i * size;
    for (let j = 0; j < size; j++) out[row + j] = i === j ? 1 : 0;
    solveForwards(factor, 0, out, row, size);
    solveBackwards(factor, 0, out, row, size);
  }
}

/** A new matrix inverse(L L'), with zeros in the rows and columns where L has a zero pivot. */
export function inverseFromFactor(factor: Float64Array, size: number): Float64Array {
  const inverse = new Float64Array(size * size);
  invertFromFactor(inverse, 0, factor, size);
  return inverse;
}
