import { regularisedBeta } from '../../numerics/special.ts';
import type { TrafficLight } from '../backtest-types.ts';
import { countHits } from './finding.ts';

function binomialCdf(count: number, trials: number, rate: number): number {
  return count >= trials ? 1 : regularisedBeta(1 - rate, trials - count, count + 1);
}

/** The chance of at least this count. */
export function binomialSurvival(count: number, trials: number, rate: number): number {
  return count <= 0 ? 1 : regularisedBeta(rate, count, trials - count + 1);
}

/** The exact two-sided p-value of a count: twice its smaller tail. */
export const binomialPValue = (count: number, trials: number, rate: number): number =>
  Math.min(1, 2 * Math.min(binomialCdf(count, trials, rate), binomialSurvival(count, trials, rate)));

/** The least count, from `start` on, whose distribution function reaches the probability. */
function binomialQuantile(probability: number, trials: number, rate: number, start: number): number {
  let count = start;
  while (binomialCdf(count, trials, rate) < probability) count++;
  return count;
}

/** That quantile after 1, 2, ... trials. It never falls, so each search starts from the last. */
export function runningQuantile(probability: number, trials: number, rate: number): Int32Array {
  let count = 0;
  return Int32Array.from(
    { length: trials },
    (_, t) => (count = binomialQuantile(probability, t + 1, rate, count)),
  );
}

const YELLOW = 0.95;
const RED = 0.9999;
const MEANINGS = {
  green: 'gives no reason to think that the VaR is too small',
  yellow: 'is more than a right VaR usually gives',
  red: 'is more than a right VaR almost ever gives',
};

/** The Basel Committee's (1996) zones, by their binomial rule. For 250 forecasts at 1%, yellow is 5 to 9. */
export function trafficLight(hits: Uint8Array, level: number): TrafficLight {
  const forecasts = hits.length;
  const exceedances = countHits(hits);
  // In a very short test even none would be yellow by the rule.
  const yellowFrom = binomialQuantile(YELLOW, forecasts, level, 1);
  const redFrom = binomialQuantile(RED, forecasts, level, yellowFrom + 1);
  const zone = exceedances >= redFrom ? 'red' : exceedances >= yellowFrom ? 'yellow' : 'green';
  const probability = binomialCdf(exceedances, forecasts, level);
  const verdict = `In the ${zone} zone: a count of ${exceedances} in ${forecasts} ${MEANINGS[zone]}.`;
  return { zone, forecasts, exceedances, probability, yellowFrom, redFrom, verdict };
}
