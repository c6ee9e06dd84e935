import { chiSquareSurvival } from '../../numerics/special.ts';
import type { TestFinding, TestOutcome } from '../backtest-types.ts';
import { countHits, finding, percent } from './finding.ts';

/** Twice the log-likelihood that `count` hits in `trials` gain from their own rate over this one. 0 log 0 is 0. */
function rateDeviance(count: number, trials: number, rate: number): number {
  const term = (seen: number, probability: number): number =>
    seen === 0 ? 0 : seen * Math.log(seen / (trials * probability));
  return Math.max(2 * (term(count, rate) + term(trials - count, 1 - rate)), 0);
}

/** Kupiec's (1995) test that hits come at this rate. `noun` names them in the verdict. */
export function kupiec(hits: Uint8Array, rate: number, noun: string = 'exceedances'): TestFinding {
  const count = countHits(hits);
  const statistic = rateDeviance(count, hits.length, rate);
  const rates = `${count} in ${hits.length}, or ${percent(count / hits.length)} against ${percent(rate)}`;
  return finding(statistic, chiSquareSurvival(statistic, 1), {
    passed: `The number of ${noun} is within chance: ${rates}.`,
    failed: `Too ${count > rate * hits.length ? 'many' : 'few'} ${noun}: ${rates}.`,
  });
}

/** A first-order Markov chain against independent hits. It is absent unless both states are ever left. */
function dependence(
  hits: Uint8Array,
): { statistic: number; afterMiss: number; afterHit: number } | undefined {
  const trials = [0, 0];
  const counts = [0, 0];
  for (let t = 1; t < hits.length; t++) {
    trials[hits[t - 1]]++;
    counts[hits[t - 1]] += hits[t];
  }
  if (trials.includes(0)) return undefined;
  const rate = (counts[0] + counts[1]) / (hits.length - 1);
  return {
    statistic: rateDeviance(counts[0], trials[0], rate) + rateDeviance(counts[1], trials[1], rate),
    afterMiss: counts[0] / trials[0],
    afterHit: counts[1] / trials[1],
  };
}

/** Christoffersen's (1998) test that an exceedance makes the next one no more or less likely. */
export function independence(hits: Uint8Array): TestOutcome {
  const found = dependence(hits);
  if (!found)
    return {
      unavailable: 'Independence can be tested only if some periods follow an exceedance and some do not.',
    };
  const rates = `${percent(found.afterHit)} after an exceedance, and ${percent(found.afterMiss)} otherwise`;
  const clustered = found.afterHit > found.afterMiss;
  const words = {
    passed: `No evidence that one exceedance brings another: their rate is ${rates}.`,
    failed: `Exceedances ${clustered ? 'cluster' : 'avoid each other'}: their rate is ${rates}.`,
  };
  return { ...finding(found.statistic, chiSquareSurvival(found.statistic, 1), words), clustered };
}

/** Christoffersen's (1998) joint test: the sum of the two statistics above. */
export function conditionalCoverage(hits: Uint8Array, level: number): TestFinding {
  const statistic = kupiec(hits, level).statistic + (dependence(hits)?.statistic ?? 0);
  return finding(statistic, chiSquareSurvival(statistic, 2), {
    passed: 'The number and the spacing of exceedances, taken together, are within chance.',
    failed: 'Exceedances come at the wrong rate, or depend on one another.',
  });
}
