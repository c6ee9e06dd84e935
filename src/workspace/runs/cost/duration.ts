// From what a short trial found to the time that a whole run takes.
import type { Duration } from '../../../engine/cost/duration-text.ts';
import type { Run } from '../../../engine/cost/footprint.ts';
import { chainPlan, drawNames, freeNames } from '../../../engine/fitting/driver.ts';
import { needsChains } from '../../../engine/fitting/fit.ts';
import { problemMethod } from '../../../engine/models/problem.ts';
import type { Problem } from '../../../engine/models/types.ts';
import { slowness } from './speed.ts';

/** Seconds on one core. What was not measured is absent. */
export interface Pace {
  /** For each period of the sample: of one iteration of one chain, or of a whole fit without chains. */
  fit?: number;
  /** For each period of the sample, to bring a forecaster to its end. */
  catchUp?: number;
  forecast?: number;
}

/** Anything shorter is over before it is worth a warning. */
export const LONG_SECONDS = 10;
/** Diagnostics rank and transform every draw of every parameter, on one core. */
const SECONDS_PER_DRAW = 2.5e-6;

export const periodsOf = ({ sample }: Problem): number => sample.values[0].length;

/** The time of a fit by the method's own account of its cost, if it gives one. */
export function statedSeconds(problem: Problem): number | undefined {
  const seconds = problemMethod(problem).cost?.(problem).cpuSeconds;
  return seconds && seconds * slowness();
}

/** A backtest that has nothing to estimate only filters. */
export const estimatesNothing = ({ problem, plan }: Run): boolean =>
  plan !== undefined && freeNames(problem).length === 0;

function iterationsOf(problem: Problem): number {
  if (!needsChains(problem)) return 1;
  const { chains, warmup, draws } = chainPlan(problem);
  return chains * (warmup + draws);
}

export function durationOf(run: Run, pace: Pace, workers: number): Duration {
  const { problem, plan } = run;
  const timed = pace.fit === undefined ? undefined : pace.fit * periodsOf(problem) * iterationsOf(problem);
  const fit = estimatesNothing(run) ? 0 : (statedSeconds(problem) ?? timed);
  const { chains, draws } = needsChains(problem) ? chainPlan(problem) : { chains: 1, draws: 0 };
  const summary = draws && SECONDS_PER_DRAW * chains * draws * drawNames(problem).length;
  if (!plan) {
    const cores = Math.min(workers, chains);
    return { seconds: (fit ?? 0) / cores + summary, cores, isLowerBound: fit === undefined };
  }
  const perPeriod = (fit ?? 0) / periodsOf(problem) + (pace.catchUp ?? 0);
  // Each window goes, whole, to the first core that is free.
  const busy = new Float64Array(Math.min(workers, plan.windows.length));
  for (const { from, firstOrigin, lastOrigin } of plan.windows) {
    busy[busy.indexOf(Math.min(...busy))] +=
      summary + perPeriod * (firstOrigin - from + 1) + (pace.forecast ?? 0) * (lastOrigin - firstOrigin + 1);
  }
  return {
    seconds: Math.max(...busy),
    cores: busy.length,
    isLowerBound: fit === undefined || pace.forecast === undefined,
  };
}
