// precision[t] = X'X with X = B F, where F = precision[t-1]^(d/2) R and B is Bartlett's triangle over sqrt(nu).
// Above its diagonal B holds innovations z. On it, the chi-square is 2 e (1 + z / sqrt(9 e))^3, with e half its degrees
// of freedom less 1/3: that leaves z all but standard normal (Marsaglia and Tsang 2000), and the rest is in the density.
import { inverse, root } from '../../../kernels/simd-matrices.ts';
import { Algebra, partsOf, type Block } from '../../../kernels/wishart.ts';
import { addOuterProduct } from '../../../numerics/matrices.ts';
import { isComplete } from '../../../numerics/multivariate-normal.ts';
import { logGamma } from '../../../numerics/special.ts';
import { partlySeen, type LatentPath } from '../hmc/latent-path.ts';
import { sensitivityRoot } from './dynamics.ts';

/** Positions in the array of constants. From MATRICES on it holds R, then the first period's F. */
const [NU, D, NORMALISER, MATRICES] = [0, 1, 2, 3];
/** Relative to their size, eigenvalues that are closer count as equal. */
const TIED = 1e-7;

const shapeOf = (nu: number, row: number): number => (nu - row) / 2 - 1 / 3;

export class PgPath implements LatentPath {
  readonly algebra: Algebra;
  readonly innovations: Block;
  readonly gradient: Block;
  private readonly periods: Float64Array[];
  /** Each period's B, F, X, eigenvectors and eigenvalues, their powers of d/2 and the matrix that has those. */
  private readonly kept: Record<
    'bartlett' | 'frame' | 'factor' | 'vectors' | 'values' | 'powers' | 'power',
    Block
  >[];
  /** What stands for each period's shocks in the gradient. */
  private readonly seen: Float64Array[][] = [];
  private readonly work: Block[];

  constructor(periods: Float64Array[]) {
    const [size, length] = [periods[0].length, periods.length];
    const count = (length * size * (size + 1)) / 2;
    const algebra = (this.algebra = new Algebra(
      size,
      3 * count + (5 * length + 10) * size ** 2 + 2 * length * size,
    ));
    this.periods = periods;
    [this.innovations, this.gradient] = [algebra.allocate(count), algebra.allocate(count)];
    const [bartlett, frame, factor, vectors, power, values, powers] = [2, 2, 2, 2, 2, 1, 1].map((rank) =>
      partsOf(algebra.allocate(length * size ** rank), length),
    );
    this.kept = periods.map((_, t) => ({
      bartlett: bartlett[t],
      frame: frame[t],
      factor: factor[t],
      vectors: vectors[t],
      values: values[t],
      powers: powers[t],
      power: power[t],
    }));
    this.work = Array.from({ length: 7 }, () => algebra.allocate());
  }

  constants(nu: number, d: number, longRun: Float64Array): Float64Array {
    let normaliser = 0;
    for (let i = 0; i < this.algebra.size; i++) {
      const shape = shapeOf(nu, i);
      normaliser += (shape - 1 / 6) * Math.log(shape) - shape - logGamma(shape + 1 / 3);
    }
    const constants = new Float64Array(MATRICES + 2 * longRun.length);
    constants.set([nu, d, normaliser]);
    constants.set(sensitivityRoot(nu, d, longRun), MATRICES);
    constants.set(root(inverse(longRun)), MATRICES + longRun.length);
    return constants;
  }

  evaluate(constants: Float64Array, slopes: Float64Array): number {
    const { algebra, kept, periods } = this;
    const { size } = algebra;
    const [first, second, sensitivity] = this.work;
    sensitivity.cells.set(constants.subarray(MATRICES, MATRICES + size * size));
    kept[0].frame.cells.set(constants.subarray(MATRICES + size * size));
    let sum = periods.length * constants[NORMALISER];
    slopes[NORMALISER] = periods.length;
    for (let t = 0; t < periods.length; t++) {
      const { bartlett, frame, factor, vectors, values, powers, power } = kept[t];
      sum += this.fillBartlett(t, constants[NU], slopes);
      if (t > 0) algebra.multiply(frame, kept[t - 1].power, sensitivity);
      algebra.multiply(factor, bartlett, frame);
      // The last period's eigenvectors nearly diagonalise this one's, which saves sweeps.
      if (t > 0) algebra.multiply(vectors, kept[t - 1].vectors, factor);
      else vectors.cells.set(factor.cells);
      algebra.diagonalise(vectors, values);
      let halfLogDeterminant = 0;
      for (let i = 0; i < size; i++) {
        const halfLog = 0.5 * Math.log(values.cells[i]);
        const raised = (powers.cells[i] = Math.exp(constants[D] * halfLog));
        halfLogDeterminant += halfLog;
        for (let j = i * size; j < (i + 1) * size; j++) first.cells[j] = raised * vectors.cells[j];
      }
      algebra.crossMultiply(power, vectors, first);
      sum += this.observe(t, halfLogDeterminant);
      if (!Number.isFinite(sum)) return -Infinity;
    }
    algebra.transpose(second, sensitivity);
    sensitivity.cells.set(second.cells);
    this.differentiate(constants, slopes);
    return sum;
  }

  /** Returns the diagonal's log density beyond the standard normal, and starts the gradient with that of it. */
  private fillBartlett(t: number, nu: number, slopes: Float64Array): number {
    const { size } = this.algebra;
    const [z, gradient, { cells }] = [this.innovations.cells, this.gradient.cells, this.kept[t].bartlett];
    const shrink = 1 / Math.sqrt(nu);
    let sum = 0;
    for (let i = 0, at = (t * size * (size + 1)) / 2; i < size; i++) {
      const shape = shapeOf(nu, i);
      const step = 1 / Math.sqrt(9 * shape);
      const c = 1 + step * z[at];
      const fall = 3 * Math.log(c) + 1 - c * c * c;
      const slope = 3 * shape * (1 / c - c * c);
      cells[i * size + i] = shrink * Math.sqrt(2 * shape * c) * c;
      sum += shape * fall + 0.5 * z[at] * z[at];
      gradient[at] = step * slope + z[at];
      slopes[NU] += 0.5 * fall - (slope * (c - 1)) / (4 * shape);
      at++;
      for (let j = i + 1; j < size; j++) cells[i * size + j] = shrink * z[at++];
    }
    return sum;
  }

  private observe(t: number, halfLogDeterminant: number): number {
    const shocks = this.periods[t];
    if (!isComplete(shocks)) {
      const { logDensity, vectors } = partlySeen(this.covariance(t), shocks);
      this.seen[t] = vectors;
      return logDensity;
    }
    this.seen[t] = [shocks];
    const [size, { cells }] = [shocks.length, this.kept[t].factor];
    let sum = halfLogDeterminant;
    for (let i = 0; i < size; i++) {
      let score = 0;
      for (let j = 0; j < size; j++) score += cells[i * size + j] * shocks[j];
      sum -= 0.5 * score * score;
    }
    return sum;
  }

  /** The chain rule, from the last period back. Each `by` is the gradient by that matrix. */
  private differentiate(constants: Float64Array, slopes: Float64Array): void {
    const { algebra, kept } = this;
    const { size } = algebra;
    const [first, second, transposedSensitivity, byPower, byFactor, byFrame, bySensitivity] = this.work;
    byPower.cells.fill(0);
    bySensitivity.cells.fill(0);
    for (let t = kept.length - 1; t >= 0; t--) {
      const { bartlett, frame, factor, vectors } = kept[t];
      algebra.multiply(first, vectors, byPower);
      algebra.transpose(second, vectors);
      algebra.multiply(byPower, first, second);
      slopes[D] += this.throughPower(t, constants[D], byPower.cells);
      algebra.multiply(first, byPower, vectors);
      algebra.crossMultiply(second, vectors, first);
      for (const shocks of this.seen[t]) addOuterProduct(second.cells, shocks, -1);
      algebra.multiply(byFactor, factor, second);
      algebra.transpose(second, frame);
      algebra.multiply(first, byFactor, second);
      slopes[NU] += this.throughBartlett(t, constants[NU], first.cells);
      algebra.crossMultiply(byFrame, bartlett, byFactor);
      if (t === 0) break;
      algebra.multiply(first, kept[t - 1].power, byFrame);
      algebra.combine(bySensitivity, 1, bySensitivity, 1, first);
      algebra.multiply(byPower, byFrame, transposedSensitivity);
    }
    slopes.set(bySensitivity.cells, MATRICES);
    slopes.set(byFrame.cells, MATRICES + size * size);
  }

  /**
   * On the eigenvectors' axes, turns the gradient by the power into twice that by the precision, with the
   * log-determinant's added (Daleckii and Krein's formula). Returns the gradient by d.
   */
  private throughPower(t: number, d: number, by: Float64Array): number {
    const [values, powers] = [this.kept[t].values.cells, this.kept[t].powers.cells];
    const size = values.length;
    let byD = 0;
    for (let i = 0; i < size; i++) {
      const own = by[i * size + i] * powers[i];
      byD += 0.5 * own * Math.log(values[i]);
      by[i * size + i] = (d * own + 1) / values[i];
      for (let j = 0; j < i; j++) {
        const gap = values[i] - values[j];
        const slope =
          Math.abs(gap) > TIED * values[i]
            ? (powers[i] - powers[j]) / gap
            : (0.5 * d * powers[i]) / values[i];
        by[i * size + j] = by[j * size + i] = slope * (by[i * size + j] + by[j * size + i]);
      }
    }
    return byD;
  }

  /** Takes the gradient by B on to the innovations, and returns that by nu. */
  private throughBartlett(t: number, nu: number, by: Float64Array): number {
    const { size } = this.algebra;
    const [z, gradient, { cells }] = [this.innovations.cells, this.gradient.cells, this.kept[t].bartlett];
    const shrink = 1 / Math.sqrt(nu);
    let [byNu, byScale] = [0, 0];
    for (let i = 0, at = (t * size * (size + 1)) / 2; i < size; i++) {
      const shape = shapeOf(nu, i);
      const step = 1 / Math.sqrt(9 * shape);
      const byLog = by[i * size + i] * cells[i * size + i];
      const byZ = (1.5 * byLog * step) / (1 + step * z[at]);
      byNu += (byLog - byZ * z[at]) / (4 * shape);
      byScale += byLog;
      gradient[at++] += byZ;
      for (let j = i + 1; j < size; j++) {
        byScale += by[i * size + j] * cells[i * size + j];
        gradient[at++] = shrink * by[i * size + j];
      }
    }
    return byNu - byScale / (2 * nu);
  }

  covariance(period: number): Float64Array {
    const { algebra } = this;
    const [out] = this.work;
    const { factor } = this.kept[period];
    algebra.crossMultiply(out, factor, factor);
    return inverse(out.cells);
  }
}
