// The hidden vectors are the rows of Z[t] = phi Z[t-1] + sqrt(1 - phi^2) innovations[t], and G = Z'Z. The precision is
// M' G M or M' inverse(G) M, where M whitens the shocks.
import { combined, root, transposed, triangularInverse } from '../../../kernels/simd-matrices.ts';
import { Algebra, partsOf, type Block } from '../../../kernels/wishart.ts';
import { logDeterminant } from '../../../numerics/cholesky.ts';
import { addOuterProduct } from '../../../numerics/matrices.ts';
import { isComplete } from '../../../numerics/multivariate-normal.ts';
import { partlySeen, type LatentPath } from '../hmc/latent-path.ts';

/** Positions in the array of constants. From WHITENER on it holds M. */
const [PHI, SHOCK, LOG_DETERMINANT, WHITENER] = [0, 1, 2, 3];

export class ArPath implements LatentPath {
  readonly algebra: Algebra;
  readonly innovations: Block;
  readonly gradient: Block;
  private readonly periods: Float64Array[];
  private readonly isPrecision: boolean;
  /** By period: the innovations, Z, and the gradient. */
  private readonly parts: Block[][];
  private readonly work: Block[];
  /** The transposed inverse of M. */
  private readonly colour: Block;
  private readonly carried: Block;
  private readonly white: Float64Array;
  private readonly weighted: Float64Array;

  constructor(periods: Float64Array[], nu: number, isPrecision: boolean) {
    const size = periods[0].length;
    const count = periods.length * nu * size;
    const algebra = (this.algebra = new Algebra(size, 4 * count + nu * size + 8 * size ** 2));
    this.periods = periods;
    this.isPrecision = isPrecision;
    [this.innovations, this.gradient] = [algebra.allocate(count), algebra.allocate(count)];
    this.parts = [this.innovations, algebra.allocate(count), this.gradient].map((all) =>
      partsOf(all, periods.length),
    );
    this.work = Array.from({ length: 5 }, () => algebra.allocate());
    [this.colour, this.carried] = [algebra.allocate(), algebra.allocate(nu * size)];
    [this.white, this.weighted] = [new Float64Array(size), new Float64Array(size)];
  }

  constants(nu: number, phi: number, longRun: Float64Array): Float64Array {
    const { size } = this.algebra;
    const unit = combined(this.isPrecision ? nu - size - 1 : 1 / nu, longRun);
    const whitener = triangularInverse(transposed(root(unit)));
    const constants = new Float64Array(WHITENER + whitener.length);
    constants.set([phi, Math.sqrt(1 - phi ** 2), logDeterminant(whitener, size)]);
    constants.set(whitener, WHITENER);
    return constants;
  }

  evaluate(constants: Float64Array, slopes: Float64Array): number {
    const { algebra, periods, isPrecision, carried } = this;
    const [innovations, hidden, gradient] = this.parts;
    const [gram, inverted, byGram] = this.work;
    const [whitener, byWhitener] = [constants.subarray(WHITENER), slopes.subarray(WHITENER)];
    const sign = isPrecision ? 1 : -1;
    this.colour.cells.set(transposed(triangularInverse(whitener)));
    let sum = 0;
    for (let t = 0; t < periods.length; t++) {
      if (t === 0) algebra.combine(hidden[0], 1, innovations[0]);
      else algebra.combine(hidden[t], constants[PHI], hidden[t - 1], constants[SHOCK], innovations[t]);
      algebra.crossMultiply(gram, hidden[t], hidden[t]);
      algebra.combine(inverted, 1, gram);
      const determinant = algebra.invert(inverted);
      // Twice the gradient by G.
      algebra.combine(byGram, sign, inverted);
      if (isComplete(periods[t])) {
        sum +=
          0.5 * sign * Math.log(determinant) +
          constants[LOG_DETERMINANT] -
          0.5 * this.weigh(periods[t], whitener, byWhitener);
      } else {
        const { logDensity, vectors } = partlySeen(this.covariance(t), periods[t]);
        for (const vector of vectors) this.weigh(vector, whitener, byWhitener);
        sum += logDensity;
      }
      if (!Number.isFinite(sum)) return -Infinity;
      algebra.multiply(gradient[t], hidden[t], byGram);
    }

    // `carried` is the gradient by Z[t], through this period and all later ones.
    slopes[LOG_DETERMINANT] = periods.length;
    carried.cells.fill(0);
    for (let t = periods.length - 1; t > 0; t--) {
      algebra.combine(carried, constants[PHI], carried, 1, gradient[t]);
      slopes[PHI] += algebra.dot(carried, hidden[t - 1]);
      slopes[SHOCK] += algebra.dot(carried, innovations[t]);
      algebra.combine(gradient[t], constants[SHOCK], carried);
    }
    algebra.combine(gradient[0], constants[PHI], carried, 1, gradient[0]);
    return sum;
  }

  /** Returns the shocks' squared distance from zero, and adds the gradients of minus half of it. */
  private weigh(shocks: Float64Array, whitener: Float64Array, byWhitener: Float64Array): number {
    const { white, weighted, isPrecision, work } = this;
    const size = shocks.length;
    const { cells } = work[isPrecision ? 0 : 1];
    for (let i = 0; i < size; i++) {
      let value = 0;
      for (let j = 0; j <= i; j++) value += whitener[i * size + j] * shocks[j];
      white[i] = value;
    }
    let distance = 0;
    for (let i = 0; i < size; i++) {
      let value = 0;
      for (let j = 0; j < size; j++) value += cells[i * size + j] * white[j];
      for (let j = 0; j <= i; j++) byWhitener[i * size + j] -= value * shocks[j];
      weighted[i] = value;
      distance += value * white[i];
    }
    addOuterProduct(work[2].cells, isPrecision ? white : weighted, isPrecision ? -1 : 1);
    return distance;
  }

  covariance(period: number): Float64Array {
    const { algebra, colour } = this;
    const [, , , first, second] = this.work;
    const hidden = this.parts[1][period];
    algebra.crossMultiply(first, hidden, hidden);
    if (this.isPrecision) algebra.invert(first);
    algebra.multiply(second, first, colour);
    algebra.crossMultiply(first, colour, second);
    return first.cells.slice();
  }
}
