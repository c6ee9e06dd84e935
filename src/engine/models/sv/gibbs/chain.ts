import type { Random } from '../../../numerics/random.ts';
import type { SvParameters } from '../../shared/sv-parameters.ts';
import type { MoveCount } from '../../types.ts';

/** Where a chain stands. Each move changes its own part in place. */
export interface Chain {
  parameters: SvParameters;
  logVariance: Float64Array;
  /** exp(logVariance / 2), kept because every move needs it. */
  volatility: Float64Array;
  /** tau for each period. It stays 1 with normal errors. */
  mixing: Float64Array;
  /** How many stochastic knots cut the path, for the moves that work in blocks. */
  knots: number;
  moves: Record<string, MoveCount>;
}

/** All that the Gibbs samplers differ in: how they draw the path given the parameters. */
export interface PathMove {
  /** A long block can stay for hundreds of sweeps where its proposal's tail is too light. */
  readonly sticks?: boolean;
  /**
   * Given its log-variance each of these returns is normal, or NaN where it is missing. While `settling`, early in
   * warm-up, the move need not be exact.
   */
  update(chain: Chain, returns: Float64Array, random: Random, settling?: boolean): void;
}

/** The state equation h' = mu + phi (h - mu) + sigma scale eta. A `ratio` is exp(h - mu). */
export interface Dynamics {
  /** Whether the scale is always 1. */
  isLinear: boolean;
  /** The deviation of the first log-variance about mu. */
  firstSd(parameters: SvParameters): number;
  /** The multiplier of the shock to the log-variance, between 1 and 2. */
  scale(ratio: number): number;
  /** The derivative of the scale in h. */
  scaleSlope(ratio: number): number;
}

export const linearDynamics: Dynamics = {
  isLinear: true,
  firstSd: ({ phi, sigma }) => sigma / Math.sqrt(1 - phi * phi),
  scale: () => 1,
  scaleSlope: () => 0,
};

export const CANDIDATES = 'acceptance-rejection candidates';
export const BLOCKS = 'path blocks';

export const countOf = ({ moves }: Chain, name: string): MoveCount =>
  (moves[name] ??= { accepted: 0, proposed: 0 });

/** The bounds of the blocks, from 0 to `periods`, at the stochastic knots of Shephard and Pitt (1997). */
export function drawBounds(periods: number, knots: number, random: Random): number[] {
  const bounds = [0];
  for (let i = 1; i <= knots; i++) {
    const knot = Math.floor((periods * (i + random.uniform())) / (knots + 2));
    if (knot > bounds[bounds.length - 1]) bounds.push(knot);
  }
  return [...bounds, periods];
}
