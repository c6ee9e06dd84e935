import { Random } from '../../numerics/random.ts';
import { sumOf } from '../../numerics/statistics.ts';
import type { TestFinding } from '../backtest-types.ts';

export const SIGNIFICANCE = 0.05;

export function finding(
  statistic: number,
  pValue: number,
  words: { passed: string; failed: string },
): TestFinding {
  const rejected = pValue < SIGNIFICANCE;
  return { statistic, pValue, rejected, verdict: rejected ? words.failed : words.passed };
}

/** 0.025 is "2.5%". */
export const percent = (share: number): string => `${Number((100 * share).toPrecision(3))}%`;

export const countHits = (hits: Uint8Array): number => sumOf(hits);

/** The periods, out of `length`, in which an event of this probability happens. It costs one draw for each. */
export function drawHitPeriods(length: number, probability: number, random: Random): number[] {
  const logMiss = Math.log1p(-probability);
  const gap = (): number => Math.floor(Math.log(random.uniform()) / logMiss);
  const periods: number[] = [];
  for (let period = gap(); period < length; period += 1 + gap()) periods.push(period);
  return periods;
}

const MIN_REPLICATIONS = 1999;
/** Enough for strong evidence to survive Bonferroni's correction over the most levels. */
const MAX_REPLICATIONS = 3999;
/** With this many statistics as large as the observed one, the p-value is known well enough. */
const ENOUGH_AS_LARGE = 20;
/** Statistics that differ only by rounding are ties. */
const TIE = 1e-9;

/**
 * The Monte Carlo p-value of a statistic that is large when the forecasts are wrong (Dufour 2006). With a handful
 * of exceedances, limiting laws reject right forecasts far too often.
 */
export function simulatedPValue(observed: number, drawStatistic: (random: Random) => number): number {
  const random = Random.from('null law');
  let asLarge = 1;
  let drawn = 0;
  for (; drawn < (asLarge > ENOUGH_AS_LARGE ? MIN_REPLICATIONS : MAX_REPLICATIONS); drawn++) {
    if (drawStatistic(random) >= observed * (1 - TIE)) asLarge++;
  }
  return asLarge / (drawn + 1);
}
