// Square row-major matrices on the SIMD kernel, for work that is cubic in up to some thirty series each period.
// Each function returns a new matrix, and one that is not positive definite gives NaN. A new array costs more than the
// algebra of a few series, so steps on the way to a result stay on a bench: three reused blocks of the kernel's heap.
import { Algebra, type Block } from './wishart.ts';
import { cholesky } from '../numerics/cholesky.ts';
import type { Random } from '../numerics/random.ts';

export const sizeOf = (matrix: Float64Array): number => Math.round(Math.sqrt(matrix.length));

interface Bench {
  algebra: Algebra;
  left: Block;
  right: Block;
  out: Block;
}

const benches: Bench[] = [];

function benchOf(size: number): Bench {
  if (!benches[size]) {
    const algebra = new Algebra(size, 3 * size * size);
    benches[size] = { algebra, left: algebra.allocate(), right: algebra.allocate(), out: algebra.allocate() };
  }
  return benches[size];
}

function benchWith(left: Float64Array, right?: Float64Array): Bench {
  const bench = benchOf(sizeOf(left));
  bench.left.cells.set(left);
  if (right) bench.right.cells.set(right);
  return bench;
}

/** A bench whose left block holds the matrix's `root`. */
function benchWithRoot(matrix: Float64Array): Bench {
  const bench = benchOf(sizeOf(matrix));
  const { algebra, left, out } = bench;
  if (!cholesky(matrix, algebra.size, out.cells.fill(0))) out.cells.fill(NaN);
  algebra.transpose(left, out);
  return bench;
}

export function product(a: Float64Array, b: Float64Array): Float64Array {
  const { algebra, left, right, out } = benchWith(a, b);
  algebra.multiply(out, left, right);
  return out.cells.slice();
}

/** A' B. */
export function crossProduct(a: Float64Array, b: Float64Array = a): Float64Array {
  const { algebra, left, right, out } = benchWith(a, b);
  algebra.crossMultiply(out, left, right);
  return out.cells.slice();
}

/** A' X A. */
export function congruent(a: Float64Array, x: Float64Array): Float64Array {
  const { algebra, left, right, out } = benchWith(x, a);
  algebra.multiply(out, left, right);
  algebra.crossMultiply(left, right, out);
  return left.cells.slice();
}

export function transposed(matrix: Float64Array): Float64Array {
  const { algebra, left, out } = benchWith(matrix);
  algebra.transpose(out, left);
  return out.cells.slice();
}

/** a X + b Y. */
export function combined(a: number, x: Float64Array, b = 0, y: Float64Array = x): Float64Array {
  const out = new Float64Array(x.length);
  for (let cell = 0; cell < out.length; cell++) out[cell] = a * x[cell] + b * y[cell];
  return out;
}

/** The inverse of a positive definite matrix, made exactly symmetric. */
export function inverse(matrix: Float64Array): Float64Array {
  const { algebra, left, out } = benchWith(matrix);
  if (Number.isNaN(algebra.invert(left))) return combined(NaN, matrix);
  algebra.transpose(out, left);
  return combined(0.5, left.cells, 0.5, out.cells);
}

/** The triangular matrix must have a positive diagonal. */
export function triangularInverse(matrix: Float64Array): Float64Array {
  const { algebra, left } = benchWith(matrix);
  return Number.isNaN(algebra.invert(left)) ? combined(NaN, matrix) : left.cells.slice();
}

/** The upper triangular R with R'R = matrix. */
export function root(matrix: Float64Array): Float64Array {
  return benchWithRoot(matrix).left.cells.slice();
}

export interface Spectrum {
  values: Float64Array;
  /** Each row is an eigenvector. */
  vectors: Float64Array;
}

export function spectrumOf(matrix: Float64Array): Spectrum {
  const { algebra, left, out } = benchWithRoot(matrix);
  algebra.diagonalise(left, out);
  return { values: out.cells.slice(0, algebra.size), vectors: left.cells.slice() };
}

/** The matrix with these eigenvectors and positive eigenvalues. */
export function withSpectrum({ vectors, values }: Spectrum): Float64Array {
  const size = values.length;
  const { algebra, left: rows, out } = benchOf(size);
  for (let i = 0; i < size; i++) {
    const length = Math.sqrt(values[i]);
    for (let j = 0; j < size; j++) rows.cells[i * size + j] = length * vectors[i * size + j];
  }
  algebra.crossMultiply(out, rows, rows);
  return out.cells.slice();
}

/** Draws by Bartlett's decomposition. The mean is `degrees` times `scale`. */
export function drawWishart(degrees: number, scale: Float64Array, random: Random): Float64Array {
  const { algebra, left, right, out } = benchWithRoot(scale);
  const { size } = algebra;
  const bartlett = right.cells.fill(0);
  for (let i = 0; i < size; i++) {
    bartlett[i * size + i] = Math.sqrt(random.chiSquare(degrees - i));
    for (let j = i + 1; j < size; j++) bartlett[i * size + j] = random.normal();
  }
  algebra.multiply(out, right, left);
  algebra.crossMultiply(left, out, out);
  return left.cells.slice();
}
