// Log squared returns as the log-variances plus noise (Platanioti, McCoy and Stephens 2005, equations 3.3 and 3.4).
import { fuller, matchedLine, recentMeanSquare, USUAL_OFFSET, type Line } from '../../numerics/fuller.ts';
import { matrixOf } from '../../numerics/matrices.ts';
import { demeaned } from '../shared/returns/mean.ts';
import type { Problem } from '../types.ts';

/** One series' log squares. Fuller's offset, which makes a zero return harmless, is a share of its recent mean square. */
export class LogSquares {
  /** The sample's log squares, and its shocks over the root of the mean square before each. */
  readonly values: Float64Array;
  readonly scaledShocks: Float64Array;
  readonly noiseDeviation: number;
  private readonly line: Line;
  private readonly advance: (square: number) => number;

  constructor(shocks: Float64Array) {
    const squares = shocks.map((shock) => shock * shock);
    this.advance = recentMeanSquare(squares);
    const scales = squares.map(this.advance);
    this.line = matchedLine(
      squares.map((square, t) => fuller(square / scales[t], USUAL_OFFSET)),
      USUAL_OFFSET,
    );
    this.noiseDeviation = Math.sqrt(this.line.noiseVariance) / this.line.slope;
    this.values = squares.map((square, t) => this.logSquare(square, scales[t]));
    this.scaledShocks = shocks.map((shock, t) => shock / Math.sqrt(scales[t]));
  }

  /** The log square of the next shock after those seen so far. */
  next(shock: number): number {
    return this.logSquare(shock * shock, this.advance(shock * shock));
  }

  private logSquare(square: number, scale: number): number {
    const { centre, mean: level, slope } = this.line;
    return Math.log(scale) + centre + (fuller(square / scale, USUAL_OFFSET) - level) / slope;
  }
}

export interface Measurements {
  /** The returns less their means, by series. */
  shocks: Float64Array[];
  series: LogSquares[];
  /** The log squares, period after period. */
  observations: Float64Array;
}

export function measure({ sample, options }: Problem): Measurements {
  const shocks = sample.values.map((values) => demeaned(values, options));
  const series = shocks.map((values) => new LogSquares(values));
  const observations = matrixOf(shocks[0].length, series.length, (t, i) => series[i].values[t]);
  return { shocks, series, observations };
}

const HERMITE_TERMS = 200;
const NODE_SPACING = 0.01;
const LAST_NODE = 10;

/**
 * The noise's correlation is the sum of weight[n] rho^(2n + 2), where each weight is the share of its variance that lies
 * along an even Hermite polynomial (Mehler's formula). With no offset that is equation 3.4.
 */
export function hermiteWeights(offset: number): Float64Array {
  const coefficients = new Float64Array(HERMITE_TERMS);
  for (let z = NODE_SPACING / 2; z < LAST_NODE; z += NODE_SPACING) {
    let [before, term] = [0, fuller(z * z, offset) * Math.exp(-0.5 * z * z)];
    for (let degree = 1; degree <= 2 * HERMITE_TERMS; degree++) {
      [before, term] = [term, (z * term - Math.sqrt(degree - 1) * before) / Math.sqrt(degree)];
      if (degree % 2 === 0) coefficients[degree / 2 - 1] += term;
    }
  }
  const total = coefficients.reduce((sum, value) => sum + value * value, 0);
  return coefficients.map((value) => (value * value) / total);
}

let usualWeights: Float64Array | undefined;

export function noiseCorrelation(rho: number): number {
  usualWeights ??= hermiteWeights(USUAL_OFFSET);
  return usualWeights.reduceRight((sum, weight) => (sum + weight) * rho * rho, 0);
}

/** Positive definite whenever the returns' correlations are, by Schur's product theorem. */
export function noiseCovarianceOf(series: LogSquares[], correlation: Float64Array): Float64Array {
  const size = series.length;
  return matrixOf(
    size,
    size,
    (i, j) =>
      series[i].noiseDeviation * series[j].noiseDeviation * noiseCorrelation(correlation[i * size + j]),
  );
}
