// Times a little of a run's own work on the pool. It changes no result.
import type { Run } from '../../../engine/cost/footprint.ts';
import type { ChainState, Slice } from '../../../engine/fitting/driver.ts';
import { needsChains } from '../../../engine/fitting/fit.ts';
import { findModel } from '../../../engine/models/catalogue.ts';
import type { Problem } from '../../../engine/models/types.ts';
import type { BacktestPlan } from '../../../engine/risk/backtest-types.ts';
import { windowTask } from '../../../engine/risk/plan.ts';
import type { Pool, RunTask } from '../../jobs/pool.ts';
import {
  durationOf,
  estimatesNothing,
  LONG_SECONDS,
  periodsOf,
  statedSeconds,
  type Pace,
} from './duration.ts';

/** After this long, a trial ends with what it has measured. */
const PATIENCE_MILLISECONDS = 5000;
/** Code that has not run yet is slow, so a trial that finds a run long is repeated at greater length. */
const SLICE_MILLISECONDS = [20, 100, 200, 400];
const LONG_ENOUGH_SECONDS = 0.25;
const MIN_PERIODS = 150;
const GROWTH = 3;
/** Enough draws for a forecaster to take as many as it does from a full fit. */
const SHORT_CHAINS = { chains: 1, warmup: 0, draws: 32 };

/** The latest periods, which have the fewest series missing. */
function latest(problem: Problem, periods: number): Problem {
  const cut = (series: Float64Array[]): Float64Array[] => series.map((values) => values.slice(-periods));
  const { values, covariates } = problem.sample;
  const sample = { ...problem.sample, values: cut(values) };
  return {
    ...problem,
    sample: covariates
      ? { ...sample, covariates: { ...covariates, values: cut(covariates.values) } }
      : sample,
  };
}

const shortestSample = ({ model, sample }: Problem): number =>
  Math.max(MIN_PERIODS, findModel(model).minObservations, 3 * sample.names.length);

/** A short sample that is fitted in one task has no smaller part to time. */
export const isOwnTrial = ({ problem, plan }: Run): boolean =>
  !plan &&
  !needsChains(problem) &&
  statedSeconds(problem) === undefined &&
  periodsOf(problem) < GROWTH * shortestSample(problem);

class Trial {
  readonly pace: Pace = {};
  readonly slices: Slice[] = [];
  readonly #run: Run;
  readonly #workers: number;
  readonly #task: RunTask;
  #started = 0;

  constructor(pool: Pool, run: Run, signal: AbortSignal) {
    this.#run = run;
    this.#workers = pool.workers;
    this.#task = pool.openLane({ signal, onTaskStart: () => (this.#started = performance.now()) });
  }

  async measure(): Promise<void> {
    const { problem, plan } = this.#run;
    const timesFit = !estimatesNothing(this.#run) && statedSeconds(problem) === undefined;
    if (timesFit && needsChains(problem)) await this.#timeChain();
    else if (timesFit && !plan) await this.#timeDirect((short) => this.#task('fit.estimate', short));
    else if (timesFit && plan) await this.#timeDirect((short) => this.#window(plan, short, 1));
    if (plan) await this.#timeForecasts(plan);
  }

  /** The time that the last task took, without its wait for a worker. */
  #seconds(): number {
    return (performance.now() - this.#started) / 1000;
  }

  #isShort(): boolean {
    return durationOf(this.#run, this.pace, this.#workers).seconds < LONG_SECONDS;
  }

  async #timeChain(): Promise<void> {
    const { problem } = this.#run;
    let state: ChainState | undefined;
    for (const milliseconds of SLICE_MILLISECONDS) {
      const before = state?.iteration ?? 0;
      const slice = await this.#task('fit.advance', { problem, chain: 0, state, milliseconds });
      ({ state } = slice);
      this.slices.push(slice);
      // The first slice also starts the worker and the sampler.
      if (before === 0 && !slice.done) continue;
      const fit = this.#seconds() / (state.iteration - before) / periodsOf(problem);
      this.pace.fit = Math.min(fit, this.pace.fit ?? Infinity);
      if (slice.done || this.#isShort()) return;
    }
  }

  async #timeDirect(fit: (problem: Problem) => Promise<unknown>): Promise<void> {
    const { problem } = this.#run;
    const first = shortestSample(problem);
    for (let periods = first; ; periods *= GROWTH) {
      const short = latest(problem, periods);
      await fit(short);
      this.pace.fit = this.#seconds() / periodsOf(short);
      const isEnough = periods > first && this.#seconds() > LONG_ENOUGH_SECONDS;
      if (isEnough || periods >= periodsOf(problem) || this.#isShort()) return;
    }
  }

  /** Fits all but the last periods, and forecasts from this many origins. Returns the estimates. */
  async #window(plan: BacktestPlan, problem: Problem, origins: number): Promise<Record<string, number>> {
    const testFrom = periodsOf(problem) - origins - plan.options.horizon + 1;
    const windows = [{ from: 0, firstOrigin: testFrom - 1, lastOrigin: testFrom + origins - 2 }];
    const { report } = await this.#task(
      'backtest.window',
      windowTask({ ...plan, problem, testFrom, windows }, 0),
    );
    if (report.failure !== undefined) throw new Error(report.failure);
    return Object.fromEntries(report.parameters.map(({ name, estimate }) => [name, estimate]));
  }

  /** Times two windows that differ only in how many forecasts they make. */
  async #timeForecasts(plan: BacktestPlan): Promise<void> {
    const periods = Math.min(shortestSample(plan.problem), plan.testFrom);
    const maxOrigins = periodsOf(plan.problem) - periods - plan.options.horizon + 1;
    const hasChains = needsChains(plan.problem);
    let problem = hasChains
      ? { ...plan.problem, settings: { ...plan.problem.settings, ...SHORT_CHAINS } }
      : plan.problem;
    const window = (origins: number): Promise<Record<string, number>> =>
      this.#window(plan, latest(problem, periods + origins + plan.options.horizon - 1), origins);
    const estimates = await window(1);
    if (!hasChains) problem = { ...problem, fixed: estimates };
    for (let origins = GROWTH ** 2; ; origins *= GROWTH) {
      await window(1);
      const single = this.#seconds();
      const count = Math.min(origins, maxOrigins);
      await window(count);
      const extra = Math.max(this.#seconds() - single, 0);
      this.pace.forecast = extra / Math.max(count - 1, 1);
      // An update costs no more than a forecast, which includes one.
      this.pace.catchUp = Math.min(single / periods, this.pace.forecast);
      if (extra > LONG_ENOUGH_SECONDS || count === maxOrigins || (origins > GROWTH ** 2 && this.#isShort()))
        return;
    }
  }
}

export interface Findings {
  pace: Pace;
  /** The start of a fit's first chain, from which the run itself can carry on. */
  headStart: Slice[];
}

/** It never fails: a fault is for the run itself to report. */
export async function tryOut(pool: Pool, run: Run): Promise<Findings> {
  const signal = AbortSignal.timeout(PATIENCE_MILLISECONDS);
  const trial = new Trial(pool, run, signal);
  await trial.measure().catch(() => {});
  return { pace: trial.pace, headStart: run.plan ? [] : trial.slices };
}
