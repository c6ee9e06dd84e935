import { BulkRandom } from '../../kernels/bulk-random.ts';
import { createFactorHeap, type FactorKernel } from '../../kernels/factor.ts';
import { usualSize } from '../../numerics/principal-components.ts';
import type { Random } from '../../numerics/random.ts';
import { MIN_VARIANCE_SHARE } from './parameters.ts';

/** A row given all the others, with the factors integrated out: `residuals` are N(0, noise + exp(h)). */
export interface RowEvidence {
  residuals: Float64Array;
  noise: Float64Array;
}

/**
 * The returns, loadings, log-variances and factors in the kernel's memory. Its rows are the series and then the
 * factors. It keeps the sums over rows that give the law of the factors in each period.
 */
export class Panel {
  readonly assets: number;
  /** For each series, its loading on each factor. Call `rebuild` after a change. */
  readonly loadings: Float64Array[];
  /** Each row's log-variance path. Call `putBack` after a change. */
  readonly logVariances: Float64Array[];
  /** Each factor's values from the latest `drawFactors`. */
  readonly factors: Float64Array[];
  private readonly returns: Float64Array[];
  private readonly evidence: RowEvidence;
  private readonly sums: Float64Array;
  private readonly pathArrays: Float64Array[];
  private readonly kernel: FactorKernel;
  private readonly bulk: BulkRandom;
  private readonly largestWeights: number[];
  private readonly arrayLength: number;

  constructor(returns: Float64Array[], factorCount: number) {
    const assets = returns.length;
    const periods = returns[0].length;
    const rows = assets + factorCount;
    const length = 2 * Math.ceil(periods / 2);
    const entries = (factorCount * (factorCount + 3)) / 2;
    const heap = createFactorHeap(
      (4 * rows + 2 * entries + 2 * factorCount + 2) * length + rows * factorCount,
    );
    const arrays = (count: number, fill = 0): Float64Array[] =>
      Array.from({ length: count }, () => heap.allocate(length).fill(fill).subarray(0, periods));

    this.assets = assets;
    this.arrayLength = length;
    const sizes = [...returns.map(usualSize), ...new Array<number>(factorCount).fill(1)];
    this.largestWeights = sizes.map((size) => size ** -2 / MIN_VARIANCE_SHARE);
    this.kernel = heap.kernel;
    this.bulk = new BulkRandom(heap);
    this.returns = [...arrays(assets, NaN), ...arrays(factorCount)];
    this.logVariances = arrays(rows);
    this.factors = arrays(factorCount);
    this.pathArrays = arrays(rows);
    this.evidence = { residuals: arrays(1)[0], noise: arrays(1)[0] };
    this.sums = heap.allocate(entries * length);
    const loadings = heap.allocate(rows * factorCount);
    for (let k = 0; k < factorCount; k++) loadings[(assets + k) * factorCount + k] = 1;
    this.loadings = returns.map((_, i) => loadings.subarray(i * factorCount, (i + 1) * factorCount));
    this.kernel.useShape(assets, factorCount, length);
    this.kernel.useArrays(
      this.returns[0].byteOffset,
      this.logVariances[0].byteOffset,
      heap.allocate(rows * length).byteOffset,
      loadings.byteOffset,
      this.sums.byteOffset,
      heap.allocate((entries + factorCount) * length).byteOffset,
    );
    returns.forEach((values, i) => this.returns[i].set(values));
  }

  /** Takes note of a row's log-variances. Call `rebuild` before the sums are next used. */
  weigh(row: number): void {
    this.kernel.weigh(row, this.largestWeights[row]);
  }

  rebuild(): void {
    this.sums.fill(0);
    this.logVariances.forEach((_, row) => this.kernel.addRow(row, 1));
  }

  /** Removes a row from the sums. The result is valid until the next call. */
  takeOut(row: number): RowEvidence {
    const { kernel, evidence } = this;
    kernel.addRow(row, -1);
    kernel.predictRow(row, evidence.residuals.byteOffset, evidence.noise.byteOffset);
    return evidence;
  }

  putBack(row: number): void {
    this.weigh(row);
    this.kernel.addRow(row, 1);
  }

  /** The log-likelihood of a constant variance for the row that is out, less a constant. */
  logLikelihoodOf(variance: number): number {
    const { residuals, noise } = this.evidence;
    return this.kernel.residualLogDensity(residuals.byteOffset, noise.byteOffset, variance);
  }

  drawFactors(random: Random): void {
    const { factors, arrayLength } = this;
    this.bulk.normals(random, factors[0], factors.length * arrayLength);
    this.kernel.drawFactors(factors[0].byteOffset);
    // The spare period must weigh nothing in `product`.
    for (const { buffer, byteOffset, length } of factors)
      new Float64Array(buffer, byteOffset, arrayLength).fill(0, length);
  }

  /** The sum over periods of factor j times factor k, or times the row's returns, weighted by the row's precision. */
  product(row: number, j: number, k?: number): number {
    const other = k === undefined ? this.returns[row] : this.factors[k];
    return this.kernel.weightedProduct(row, this.factors[j].byteOffset, other.byteOffset);
  }

  /** The series' total volatilities, then the factors'. */
  paths(): Float64Array[] {
    this.kernel.writePaths(this.pathArrays[0].byteOffset);
    return this.pathArrays;
  }
}
