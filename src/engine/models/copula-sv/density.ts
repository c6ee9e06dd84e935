import { createCopulaHeap, type CopulaKernel } from '../../kernels/copula.ts';
import { logBeta } from '../../numerics/special.ts';
import type { CopulaParameters, Shape } from './parameters.ts';
import { NormalScores, TERMS } from './scores.ts';

const MARGIN_WIDTH = 3 + 2 * TERMS;

const logConstant = (nu: number): number => -logBeta(nu / 2, 0.5) - 0.5 * Math.log(nu - 2);

const pointers = <Arrays extends Float64Array[]>(...arrays: Arrays): { [Key in keyof Arrays]: number } =>
  arrays.map(({ byteOffset }) => byteOffset) as { [Key in keyof Arrays]: number };

const summed = (pairs: Float64Array): Float64Array => {
  const sums = new Float64Array(pairs.length / 2);
  for (let i = 0; i < sums.length; i++) sums[i] = pairs[2 * i] + pairs[2 * i + 1];
  return sums;
};

/**
 * Each period's log density of its returns and its factors' innovations, given its log-variances, with the slopes.
 * It leaves out the copula's determinant, and a missing return counts as its normal score. Arrays run period by period.
 */
export class PeriodDensity {
  readonly returns: Float64Array;
  readonly logVariances: Float64Array;
  readonly scores: Float64Array;
  readonly factors: Float64Array;
  readonly innovations: Float64Array;
  readonly logDensities: Float64Array;
  readonly logVarianceSlopes: Float64Array;
  readonly innovationSlopes: Float64Array;
  private readonly kernel: CopulaKernel;
  private readonly evenPeriods: number;
  private readonly loadings: Float64Array;
  private readonly precision: Float64Array;
  private readonly margins: Float64Array;
  private readonly sums: Record<'nu' | 'loading' | 'precision', Float64Array>;

  constructor({ assets, factors, rows }: Shape, periods: number) {
    const even = (this.evenPeriods = periods + (periods % 2));
    const scratch = 2 * rows * (12 + 5 * factors);
    const heap = createCopulaHeap(
      even * (4 * rows + factors + 1) + rows * (3 * rows + MARGIN_WIDTH + 2) + scratch,
    );
    // A spare last period has no returns and all else zero, and so adds nothing to the slopes.
    const byPeriod = (width: number, value = 0): Float64Array =>
      heap
        .allocate(even * width)
        .fill(value)
        .subarray(0, periods * width);
    this.returns = byPeriod(assets, NaN);
    this.logVariances = byPeriod(rows);
    this.scores = byPeriod(assets);
    this.factors = byPeriod(factors);
    this.innovations = byPeriod(factors);
    this.logDensities = byPeriod(1);
    this.logVarianceSlopes = byPeriod(rows);
    this.innovationSlopes = byPeriod(factors);
    this.loadings = heap.allocate(assets * factors);
    this.precision = heap.allocate(assets * assets);
    this.margins = heap.allocate(rows * MARGIN_WIDTH);
    const [nu, loading, precision] = [rows, assets * factors, assets * assets].map((size) =>
      heap.allocate(2 * size),
    );
    this.sums = { nu, loading, precision };
    const kernel = (this.kernel = heap.kernel);
    kernel.useShape(assets, factors, heap.allocate(scratch).byteOffset);
    kernel.useParameters(...pointers(this.loadings, this.precision, this.margins));
    kernel.usePeriods(
      ...pointers(this.returns, this.logVariances, this.scores, this.factors, this.innovations),
    );
    kernel.useOutputs(
      ...pointers(this.logDensities, this.logVarianceSlopes, this.innovationSlopes, nu, loading, precision),
    );
  }

  /** `precision` is the inverse of the copula's correlations. */
  setParameters({ nu, loading }: CopulaParameters, precision: Float64Array): void {
    const { margins } = this;
    this.loadings.set(loading);
    this.precision.set(precision);
    nu.forEach((degrees, row) => {
      const at = row * MARGIN_WIDTH;
      if (margins[at] === degrees) return;
      const { coefficients, coefficientSlopes } = new NormalScores(degrees);
      margins[at] = degrees;
      margins[at + 1] = logConstant(degrees);
      margins.set(coefficients, at + 2);
      margins.set(coefficientSlopes, at + 2 + TERMS);
      margins[at + MARGIN_WIDTH - 1] = 1 / (degrees - 2);
    });
  }

  /** Finds the factors from their innovations, or the other way round. */
  evaluate(given: 'innovations' | 'factors'): void {
    for (const sums of Object.values(this.sums)) sums.fill(0);
    this.kernel.evaluate(this.evenPeriods, given === 'factors');
  }

  /** The slopes summed over periods. `counts` holds each row's observations. The precision's has the kernel's layout. */
  parameterSlopes(counts: number[]): Record<'nu' | 'loading' | 'precision', Float64Array> {
    const nu = summed(this.sums.nu).map((slope, row) => {
      const degrees = this.margins[row * MARGIN_WIDTH];
      const step = 1e-4 * (degrees - 2);
      return slope + (counts[row] * (logConstant(degrees + step) - logConstant(degrees - step))) / (2 * step);
    });
    return { nu, loading: summed(this.sums.loading), precision: summed(this.sums.precision) };
  }
}
