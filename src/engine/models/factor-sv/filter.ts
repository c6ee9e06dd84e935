// One period of the filter, by expectation propagation (Minka 2001). Each row bears on the factors through
// u = loadings . f alone, by a heavy-tailed term that a normal "site" stands in for. A row's log-variance is then
// updated by a one-dimensional integral, given what the other sites predict for its u. Nothing is resampled, so
// neither many series nor a crash can make the filter collapse, as a particle filter would.
import { solveLower } from '../../numerics/cholesky.ts';
import { dot } from '../../numerics/matrices.ts';
import { LOG_TWO_PI } from '../../numerics/special.ts';
import type { Belief, Evidence } from './belief.ts';
import { MIN_VARIANCE_SHARE } from './parameters.ts';

const MAX_PASSES = 30;
/**
 * Two tightly tied series can blame each other for a gap in turn, each time with a site farther from its return.
 * Later passes than these keep every site on its return and match the mean of u alone, which cannot run away.
 */
const FREE_PASSES = 8;
/** The passes end when no log-variance's mean moves further than this. */
const TOLERANCE = 0.01;
/** An outlier's site would have a negative precision. It keeps this share of a positive one. */
const MIN_PRECISION_SHARE = 0.05;
/** A Cholesky pivot is kept above this share of its factor's precision, as in the sampler's kernel. */
const MIN_PIVOT = 1e-10;

const logNormal = (error: number, variance: number): number =>
  -0.5 * (LOG_TWO_PI + Math.log(variance) + (error * error) / variance);

export class PeriodFilter {
  /** The series' loadings, then a unit vector for each factor, whose own law is a row with a return of zero. */
  private readonly rows: Float64Array[];
  private readonly assets: number;
  private readonly size: number;
  /** Each site says that u is `centers` with this precision. */
  private readonly precisions: Float64Array;
  private readonly centers: Float64Array;
  /** The sites' summed precision matrix and information. */
  private readonly matrix: Float64Array;
  private readonly information: Float64Array;
  private readonly root: Float64Array;
  private readonly solvedInformation: Float64Array;
  private readonly solvedRow: Float64Array;

  constructor(loadings: number[][]) {
    const size = loadings[0].length;
    const units = loadings[0].map((_, k) => loadings[0].map((_, j) => Number(j === k)));
    this.rows = [...loadings, ...units].map((row) => Float64Array.from(row));
    this.assets = loadings.length;
    this.size = size;
    this.precisions = new Float64Array(this.rows.length);
    this.centers = new Float64Array(this.rows.length);
    this.matrix = new Float64Array(size * size);
    this.root = new Float64Array(size * size);
    this.information = new Float64Array(size);
    this.solvedInformation = new Float64Array(size);
    this.solvedRow = new Float64Array(size);
  }

  private addSite(row: number, sign: number): void {
    const { size, matrix, information } = this;
    const loadings = this.rows[row];
    for (let j = 0; j < size; j++) {
      const weight = sign * this.precisions[row] * loadings[j];
      information[j] += weight * this.centers[row];
      for (let k = 0; k <= j; k++) matrix[j * size + k] += weight * loadings[k];
    }
  }

  /** Factors the matrix, which may be singular while a factor's own site is out, and solves for the information. */
  private decompose(): void {
    const { size, matrix, root, precisions, assets } = this;
    for (let j = 0; j < size; j++) {
      for (let k = 0; k <= j; k++) {
        let value = matrix[j * size + k];
        for (let m = 0; m < k; m++) value -= root[j * size + m] * root[k * size + m];
        root[j * size + k] =
          k < j ? value / root[k * size + k] : Math.sqrt(Math.max(value, MIN_PIVOT * precisions[assets + j]));
      }
    }
    this.solvedInformation.set(this.information);
    solveLower(root, this.solvedInformation);
  }

  /** Refits one site to the mean and variance of u under the row's true term. `logScale` makes their masses agree. */
  private refit(
    row: number,
    value: number,
    belief: Belief,
    isFree: boolean,
  ): { evidence: Evidence; logScale: number } {
    const { solvedRow } = this;
    this.addSite(row, -1);
    this.decompose();
    solvedRow.set(this.rows[row]);
    solveLower(this.root, solvedRow);
    const predicted = dot(solvedRow, this.solvedInformation);
    const noise = dot(solvedRow, solvedRow);
    const residual = value - predicted;
    const evidence = belief.weigh(residual, noise);
    const { precision, precisionVariance, ownShare } = evidence;
    const doubt = isFree
      ? Math.min(residual * residual * precisionVariance, (1 - MIN_PRECISION_SHARE) * precision)
      : 0;
    const curvature = precision - doubt;
    const offset = (residual * precision) / curvature;
    this.precisions[row] =
      curvature / (Math.max(ownShare, row < this.assets ? MIN_VARIANCE_SHARE : 0) + noise * doubt);
    this.centers[row] = predicted + offset;
    this.addSite(row, 1);
    return { evidence, logScale: evidence.logDensity - logNormal(offset, 1 / curvature) };
  }

  /** The log of the integral of all the sites over the factors. */
  private logMass(active: number[]): number {
    const { size, root, precisions, centers, solvedInformation } = this;
    this.decompose();
    let sum = 0.5 * (size * LOG_TWO_PI + dot(solvedInformation, solvedInformation));
    for (let k = 0; k < size; k++) sum -= Math.log(root[k * size + k]);
    return active.reduce((total, row) => total + logNormal(centers[row], 1 / precisions[row]), sum);
  }

  /** For returns without their mean: their log density, and the evidence on each row that has any. */
  observe(
    beliefs: Belief[],
    returns: ArrayLike<number>,
  ): { logDensity: number; evidence: (Evidence | undefined)[] } {
    const { assets, size } = this;
    // Factors first, so that a fall in every series is put down to them.
    const active: number[] = [];
    for (let k = 0; k < size; k++) active.push(assets + k);
    for (let i = 0; i < assets; i++) if (!Number.isNaN(returns[i])) active.push(i);
    const evidence = new Array<Evidence | undefined>(beliefs.length).fill(undefined);
    if (active.length === size) return { logDensity: 0, evidence };

    this.matrix.fill(0);
    this.information.fill(0);
    for (const row of active) {
      const minVariance = row < assets ? MIN_VARIANCE_SHARE * dot(this.rows[row], this.rows[row]) : 0;
      this.precisions[row] = 1 / (Math.exp(beliefs[row].mean) + minVariance);
      this.centers[row] = row < assets ? returns[row] : 0;
      this.addSite(row, 1);
    }
    let logScale = 0;
    for (let pass = 0, change = Infinity; pass < MAX_PASSES && change > TOLERANCE; pass++) {
      change = logScale = 0;
      for (const row of active) {
        const site = this.refit(row, row < assets ? returns[row] : 0, beliefs[row], pass < FREE_PASSES);
        change = Math.max(change, Math.abs(site.evidence.mean - (evidence[row]?.mean ?? Infinity)));
        evidence[row] = site.evidence;
        logScale += site.logScale;
      }
    }
    return { logDensity: logScale + this.logMass(active), evidence };
  }
}
