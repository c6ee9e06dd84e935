// What is wrong with a backtest's forecasts. It is worked out from them when it is shown, and is never stored.
import type { BacktestResult, Evaluation } from '../backtest-types.ts';
import { isScored, withoutOverlap } from '../score.ts';
import { findClustering, type Clustering } from './clusters.ts';
import { findDecisivePeriod, type DecisivePeriod } from './influence.ts';
import { judgeTails, type Tails } from './tails.ts';
import { countYears, type Year } from './years.ts';

/** Each question's chance of faulting right forecasts. Together they make one in twenty. */
const FALSE_ALARMS = { tails: 0.025, years: 0.0125, clustering: 0.01, decisive: 0.0025 };

export interface Diagnosis {
  /** Absent if no level lies in a tail. */
  tails?: Tails;
  years: Year[];
  clustering?: Clustering;
  decisive?: DecisivePeriod;
}

export function diagnose(
  { forecasts, options }: Pick<BacktestResult, 'forecasts' | 'options'>,
  times?: Float64Array,
): Diagnosis {
  const all = forecasts.filter(isScored);
  const separate = withoutOverlap(all);
  return {
    tails: judgeTails(separate, options.levels, FALSE_ALARMS.tails),
    years: countYears(all, options.levels, FALSE_ALARMS.years, times),
    clustering: findClustering(separate, options.levels, FALSE_ALARMS.clustering),
    decisive: findDecisivePeriod(all, options, FALSE_ALARMS.decisive),
  };
}

export const standsOut = ({ levels }: Year): boolean => levels.some((count) => count.standsOut);

export const findsFault = ({ tails, years, clustering, decisive }: Diagnosis): boolean =>
  Boolean(tails?.fault ?? clustering ?? decisive) || years.some(standsOut);

/** Whether the verdict holds a test against the forecasts, and does not merely find them too few. */
export const failsTests = ({ verdict, levels, berkowitz }: Evaluation): boolean =>
  verdict.level !== 'good' &&
  [berkowitz, ...levels.flatMap(({ tests }) => Object.values(tests))]
    .map(({ outcome, nonOverlapping }) => nonOverlapping ?? outcome)
    .some((outcome) => 'rejected' in outcome && outcome.rejected);
