// Fuller's (1996) transformation, which keeps returns near zero from becoming outliers in the log of their square.
import { mean as meanOf, present, variance as varianceOf } from './statistics.ts';

/** The offset that is used unless a setting gives another, as a share of the mean square. */
export const USUAL_OFFSET = 0.02;

/** The best linear account of the transformed square by h, as `mean + slope (h - centre)` plus uncorrelated noise. */
export interface Line {
  centre: number;
  mean: number;
  slope: number;
  noiseVariance: number;
}

/** Transforms a squared return that has been divided by a typical one. With no offset it is the logarithm. */
export const fuller = (square: number, offset: number): number =>
  Math.log(square + offset) - offset / (square + offset);

/** The trapezoid rule, which is all but exact for smooth densities that vanish at both ends. */
function rule(first: number, last: number, step: number, density: (x: number) => number): [number, number][] {
  const nodes = Array.from({ length: Math.round((last - first) / step) + 1 }, (_, i) => first + i * step);
  const sum = nodes.reduce((others, x) => others + density(x), 0);
  return nodes.map((x) => [x, density(x) / sum]);
}

const NORMAL = rule(-5.25, 5.25, 0.75, (x) => Math.exp(-0.5 * x * x));
const LOG_CHI_SQUARE = rule(-42, 3.6, 0.6, (x) => Math.exp((x - Math.exp(x)) / 2));
const SQUARES = Float64Array.from(LOG_CHI_SQUARE, ([x]) => Math.exp(x));
const SQUARE_WEIGHTS = Float64Array.from(LOG_CHI_SQUARE, ([, weight]) => weight);

/**
 * The line for a normal h. With no offset it is the textbook's -1.27 + h with noise variance pi^2 / 2. An offset
 * moves all three, and to keep the textbook's would bias the estimates however long the series.
 */
export function fullerLine(offset: number, centre: number, sd: number): Line {
  let mean = 0;
  let meanSquare = 0;
  let slope = 0;
  for (const [z, share] of NORMAL) {
    const variance = Math.exp(centre + sd * z);
    for (let i = 0; i < SQUARES.length; i++) {
      const square = variance * SQUARES[i];
      const weight = share * SQUARE_WEIGHTS[i];
      const value = fuller(square, offset);
      mean += weight * value;
      meanSquare += weight * value * value;
      // By Stein's lemma the slope is the mean derivative.
      slope += weight * (1 - (offset / (square + offset)) ** 2);
    }
  }
  return { centre, mean, slope, noiseVariance: meanSquare - mean * mean - (slope * sd) ** 2 };
}

const MATCHING_STEPS = 30;
/** The quadrature is accurate up to this standard deviation of the log-variance. */
const MAX_SD = 3;

/** The line for the law of h that gives these transformed squares their mean and variance. */
export function matchedLine(transformed: Float64Array, offset: number): Line {
  const observed = present(transformed);
  const [mean, variance] = [meanOf(observed), varianceOf(observed)];
  const limited = (step: number): number => Math.min(Math.max(step, -1), 1);
  let spread = 0;
  let line = fullerLine(offset, 0, 0);
  for (let step = 0; step < MATCHING_STEPS; step++) {
    spread += limited((variance - line.noiseVariance) / line.slope ** 2 - spread) / 2;
    spread = Math.min(Math.max(spread, 0), MAX_SD ** 2);
    line = fullerLine(offset, line.centre + limited((mean - line.mean) / line.slope), Math.sqrt(spread));
  }
  return line;
}

/** The weight that the recent mean square keeps from one period to the next, and how many returns start it. */
const MEMORY = 0.94;
const FIRST_RETURNS = 20;

/** A typical square that moves. The function takes each square in turn and gives the one before it, which zeros leave. */
export function recentMeanSquare(squares: Float64Array): (square: number) => number {
  let recent = meanOf(squares.filter((square) => square > 0).subarray(0, FIRST_RETURNS));
  return (square) => {
    const before = recent;
    if (square > 0) recent = MEMORY * recent + (1 - MEMORY) * square;
    return before;
  };
}
