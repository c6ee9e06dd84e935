// Which tail of the forecasts is wrong. The lower one is that of the losses, whichever side is held.
import { normalCdf } from '../../numerics/special.ts';
import { mean } from '../../numerics/statistics.ts';
import type { ScoredForecast } from '../backtest-types.ts';
import { binomialPValue } from '../checks/binomial.ts';
import { SIGNIFICANCE } from '../checks/finding.ts';
import { exceeds } from '../score.ts';

/** Above this level a VaR is about the centre of the law, and says little of a tail. */
const MAX_TAIL_LEVEL = 0.25;

/**
 * `skew`: one tail is heavier than forecast, against the other. `centre`: the whole law is shifted that way.
 * `thin` and `cautious`: too many, or too few, returns reach both tails. `deep`: the count is right, but breaches
 * go too far.
 */
export type TailFault = 'skew' | 'centre' | 'thin' | 'cautious' | 'deep';

export interface Tails {
  level: number;
  /** Returns below the VaR, and above the quantile that mirrors it. */
  lower: number;
  upper: number;
  expected: number;
  fault?: TailFault;
}

/** The positions of the levels that lie in a tail. */
export const tailPositions = (levels: number[]): number[] =>
  [...levels.keys()].filter((position) => levels[position] <= MAX_TAIL_LEVEL);

interface TestedTails {
  tails: Tails;
  /** Of each tail's count, of their sum, and of one against the other. */
  pValues: Record<'lower' | 'upper' | 'both' | 'balance', number>;
}

function countTails(forecasts: ScoredForecast[], level: number, position: number): TestedTails {
  const { length } = forecasts;
  const lower = forecasts.filter((forecast) => exceeds(forecast, position)).length;
  const upper = forecasts.filter(({ pit }) => pit > 1 - level).length;
  const pValues = {
    lower: binomialPValue(lower, length, level),
    upper: binomialPValue(upper, length, level),
    both: binomialPValue(lower + upper, length, 2 * level),
    balance: binomialPValue(lower, lower + upper, 0.5),
  };
  return { tails: { level, lower, upper, expected: length * level }, pValues };
}

/** Names a fault that is already established, so each test here is taken alone. */
function nameFault(forecasts: ScoredForecast[], { tails, pValues }: TestedTails): TailFault {
  const { lower, upper, expected } = tails;
  const areBothWrongAlike =
    Math.max(pValues.lower, pValues.upper) < SIGNIFICANCE && lower > expected === upper > expected;
  if (areBothWrongAlike || pValues.balance >= SIGNIFICANCE)
    return lower + upper > 2 * expected ? 'thin' : 'cautious';
  // A shift takes the median towards the heavy tail. Skew about the right mean takes it the other way.
  const belowMedian = forecasts.filter(({ pit }) => pit < 0.5).length;
  const isShifted =
    2 * belowMedian > forecasts.length === lower > upper &&
    binomialPValue(belowMedian, forecasts.length, 0.5) < SIGNIFICANCE;
  return isShifted ? 'centre' : 'skew';
}

/** The PITs of right forecasts are uniform below the level. The p-value is small where they lie too far out. */
function depthPValue(forecasts: ScoredForecast[], level: number): number {
  const shares = forecasts.filter(({ pit }) => pit < level).map(({ pit }) => pit / level);
  return shares.length === 0 ? 1 : normalCdf((mean(shares) - 0.5) * Math.sqrt(12 * shares.length));
}

/**
 * The tails at the lowest level that shows a fault, or else at the lowest. The forecasts must not overlap. Right
 * ones are faulted with a chance of at most `significance`.
 */
export function judgeTails(
  forecasts: ScoredForecast[],
  levels: number[],
  significance: number,
): Tails | undefined {
  const counts = tailPositions(levels).map((position) => countTails(forecasts, levels[position], position));
  // Each level has four tests of its counts and one of depth.
  const threshold = significance / (5 * counts.length);
  const miscounted = counts.find(({ pValues }) => Math.min(...Object.values(pValues)) < threshold);
  if (miscounted) return { ...miscounted.tails, fault: nameFault(forecasts, miscounted) };
  const deep = counts.find(({ tails }) => depthPValue(forecasts, tails.level) < threshold);
  return deep ? { ...deep.tails, fault: 'deep' } : counts.at(0)?.tails;
}
