import type { Random } from '../../../numerics/random.ts';
import type { MoveCount } from '../../types.ts';

/** What warm-up learns about the path. Plain data. */
export interface PathTuning {
  /** The mean and variance of each h, which the approximation expands around. */
  center: Float64Array;
  spread: Float64Array;
  blockLength: number;
  /** Sums of h - center and of its square over the current window. */
  sums: Float64Array;
  squares: Float64Array;
  count: number;
}

const FIRST_BLOCK_LENGTH = 20;
const MIN_BLOCK_LENGTH = 4;
const MAX_BLOCK_LENGTH = 200;
const BLOCK_ACCEPTANCE = 0.85;
/** Some sweeps use much shorter blocks, which still move where a crash makes long ones fail. */
const SHORT_SWEEP_SHARE = 0.15;
const SHORT_SWEEP_DIVISOR = 8;
/** A wider spread comes from a chain in transit, and would distort the expansion. */
const MAX_SPREAD = 2;

export function initialTuning(center: Float64Array): PathTuning {
  const zeros = (): Float64Array => new Float64Array(center.length);
  return {
    center,
    spread: zeros(),
    blockLength: FIRST_BLOCK_LENGTH,
    sums: zeros(),
    squares: zeros(),
    count: 0,
  };
}

export function observePath(tuning: PathTuning, logVariance: Float64Array): void {
  const { center, sums, squares } = tuning;
  for (let t = 0; t < center.length; t++) {
    const deviation = logVariance[t] - center[t];
    sums[t] += deviation;
    squares[t] += deviation * deviation;
  }
  tuning.count++;
}

/** Ends a window: takes its moments, and lengthens or shortens the blocks by how many were accepted in it. */
export function retune(tuning: PathTuning, blocks: MoveCount): void {
  const { center, spread, sums, squares, count } = tuning;
  for (let t = 0; t < center.length; t++) {
    const shift = sums[t] / count;
    center[t] += shift;
    spread[t] = Math.min(Math.max(squares[t] / count - shift * shift, 0), MAX_SPREAD);
  }
  sums.fill(0);
  squares.fill(0);
  tuning.count = 0;
  // The share refused grows with the root of the length.
  const refused = 1 - blocks.accepted / Math.max(blocks.proposed, 1);
  const change = Math.min(Math.max(((1 - BLOCK_ACCEPTANCE) / refused) ** 2, 0.5), 2);
  tuning.blockLength = Math.min(Math.max(tuning.blockLength * change, MIN_BLOCK_LENGTH), MAX_BLOCK_LENGTH);
}

/** Evenly spaced knots from a random offset, between -1 and the number of periods. */
export function drawKnots({ center, blockLength }: PathTuning, random: Random): number[] {
  const length = random.uniform() < SHORT_SWEEP_SHARE ? blockLength / SHORT_SWEEP_DIVISOR : blockLength;
  const spacing = Math.max(Math.round(length), 2);
  const knots = [-1];
  for (let knot = random.integer(spacing); knot < center.length; knot += spacing) knots.push(knot);
  knots.push(center.length);
  return knots;
}
