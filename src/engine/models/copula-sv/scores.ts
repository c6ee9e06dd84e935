// The normal score x of a t error e: the standard normal value of the same rank. With L = log(1 + e^2 / (nu - 2)),
// x^2 = L (nu + c), where c is small and smooth in both L and 1 / nu. One polynomial in the two therefore serves every
// nu, at a hundredth of the cost of an incomplete beta function and a normal quantile.
import { inverse, Matrix } from 'ml-matrix';
import { logBeta, normalQuantile } from '../../numerics/special.ts';

// These must equal the constants of kernels/assembly/copula.ts.
export const TERMS = 14;
const LOG_SCALE = 6;
/** Beyond this L, where an error is millions of deviations, c is held. */
const MAX_LOG = 30;
const SPAN = (2 * (MAX_LOG + LOG_SCALE)) / MAX_LOG;
const MIN_SQUARE = 1e-15;
const NU_TERMS = 10;

/** The log of the t law's tail probability at the error with this L, by the incomplete beta series in exp(-L). */
function logTail(log: number, nu: number): number {
  let sum = 0;
  for (let k = 0, term = 1; term > 1e-18; k++) {
    sum += term / (nu / 2 + k);
    term *= (Math.exp(-log) * (k + 0.5)) / (k + 1);
  }
  return Math.log(sum / 2) - (nu / 2) * log - logBeta(nu / 2, 0.5);
}

function squaredScore(logProbability: number): number {
  if (logProbability > -600) return normalQuantile(Math.exp(logProbability)) ** 2;
  let square = -2 * logProbability;
  for (let i = 0; i < 8; i++) {
    const mills = 1 - 1 / square + 3 / square ** 2 - 15 / square ** 3;
    square = -2 * logProbability - Math.log((2 * Math.PI * square) / mills ** 2);
  }
  return square;
}

let fitted: number[][] | undefined;

/** The coefficients of c, interpolated at Chebyshev points: by power of L's map onto (-1, 1), then of 4 / nu - 1. */
function fit(): number[][] {
  const nodes = (count: number): number[] =>
    Array.from({ length: count }, (_, i) => Math.cos((Math.PI * (i + 0.5)) / count));
  const solver = (points: number[]): Matrix =>
    inverse(points.map((point) => points.map((_, k) => point ** k)));
  const values = nodes(TERMS).map((s) => {
    const log = (LOG_SCALE * (s + 1)) / (SPAN - s - 1);
    return nodes(NU_TERMS).map((u) => squaredScore(logTail(log, 4 / (u + 1))) / log - 4 / (u + 1));
  });
  return solver(nodes(TERMS))
    .mmul(new Matrix(values))
    .mmul(solver(nodes(NU_TERMS)).transpose())
    .to2DArray();
}

export class NormalScores {
  readonly nu: number;
  /** The polynomial's coefficients for c at this nu, and for its derivative in nu. */
  readonly coefficients = new Float64Array(TERMS);
  readonly coefficientSlopes = new Float64Array(TERMS);
  /** The derivative, in the error, of the last score. */
  slope = 0;
  private correctionSlope = 0;

  constructor(nu: number) {
    this.nu = nu;
    const u = 4 / nu - 1;
    (fitted ??= fit()).forEach((row, term) => {
      let [value, slope] = [0, 0];
      for (let k = NU_TERMS - 1; k >= 0; k--) {
        slope = slope * u + value;
        value = value * u + row[k];
      }
      this.coefficients[term] = value;
      this.coefficientSlopes[term] = (-4 * slope) / (nu * nu);
    });
  }

  private correction(log: number): number {
    const capped = Math.min(log, MAX_LOG);
    const near = 1 / (capped + LOG_SCALE);
    const s = SPAN * capped * near - 1;
    let value = 0;
    let slope = 0;
    for (let term = TERMS - 1; term >= 0; term--) {
      slope = slope * s + value;
      value = value * s + this.coefficients[term];
    }
    this.correctionSlope = capped * slope * SPAN * LOG_SCALE * near * near;
    return value;
  }

  scoreOf(error: number): number {
    const { nu } = this;
    const total = 1 + Math.max((error * error) / (nu - 2), MIN_SQUARE);
    const log = Math.log(total);
    const level = nu + this.correction(log);
    const stretch = Math.sqrt((log * level) / ((total - 1) * (nu - 2)));
    this.slope = (level + this.correctionSlope) / (stretch * (nu - 2) * total);
    return error * stretch;
  }

  errorOf(score: number): number {
    const { nu } = this;
    const square = score * score;
    let log = square / (nu - 0.5);
    for (let i = 0; i < 3; i++) {
      const level = nu + this.correction(log);
      log -= (log * level - square) / (level + this.correctionSlope);
    }
    return Math.sign(score) * Math.sqrt((nu - 2) * Math.expm1(log));
  }
}
