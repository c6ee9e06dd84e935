import type {
  BacktestPlan,
  BacktestResult,
  Forecast,
  WindowOutcome,
} from '../../../engine/risk/backtest-types.ts';
import { windowTask } from '../../../engine/risk/plan.ts';
import { portfolioTitle } from '../../../engine/risk/portfolio/options.ts';
import { portfolioSummary } from '../../../engine/risk/portfolio/summary.ts';
import { backtestSummary } from '../../../engine/risk/summary.ts';
import { backtestColumns } from '../../../views/batch/columns.ts';
import { backtestDigest, backtestFlags } from '../../batches/findings.ts';
import { assignmentsText } from '../../command-line.ts';
import type { ProgressReport } from '../../jobs/job.ts';
import type { Part } from '../../jobs/types.ts';
import { columnsOf } from '../../spec.ts';
import type { Finished, RunStore } from '../rows.ts';
import type { RunOutcome } from '../types.ts';
import { parametersByName } from './fit.ts';
import type { RunContext, RunKindWork } from './kind.ts';

/** Forecasts are stored in parts, so that no blob nears SQLite's size limit. */
const FORECASTS_PER_PART = 20_000;
/** A worker may die by no fault of its window, as when others took the memory. */
const TRIES = 2;

/** The outcomes so far, by the index of their window. */
type Outcomes = Map<number, WindowOutcome>;

function reportWindows({ windows }: BacktestPlan, outcomes: Outcomes): ProgressReport {
  // A window costs about as much as the periods that it covers.
  const cost = (index: number): number => windows[index].lastOrigin - windows[index].from + 1;
  const total = (indices: Iterable<number>): number =>
    [...indices].reduce((sum, index) => sum + cost(index), 0);
  const failed = [...outcomes.values()].filter(({ report }) => report.failure !== undefined).length;
  // A window is one task, which says nothing until it ends.
  const stage =
    windows.length === 1
      ? 'Fitting once, then forecasting every period of the test'
      : `${outcomes.size} of ${windows.length} windows done${failed > 0 ? `, ${failed} failed` : ''}`;
  return {
    fraction: total(outcomes.keys()) / total(windows.keys()),
    stage: outcomes.size < windows.length ? stage : 'Testing the forecasts',
  };
}

/** Returns the error if every try lost its worker. */
async function tryWindow(
  plan: BacktestPlan,
  index: number,
  context: RunContext,
): Promise<WindowOutcome | Error> {
  for (let tries = 1; ; tries++) {
    try {
      return await context.task('backtest.window', windowTask(plan, index));
    } catch (error) {
      context.signal.throwIfAborted();
      if (tries === TRIES) return error as Error;
    }
  }
}

async function runWindows(plan: BacktestPlan, context: RunContext): Promise<WindowOutcome[]> {
  const outcomes: Outcomes = new Map(context.saved<[number, WindowOutcome]>('windows'));
  context.reportWith(() => reportWindows(plan, outcomes));
  const deaths: Error[] = [];
  // Each branch takes the next window when it is free, so only the running windows' data is ever cut out.
  const waiting = [...plan.windows.keys()].filter((index) => !outcomes.has(index)).values();
  async function work(): Promise<void> {
    for (const index of waiting) {
      const outcome = await tryWindow(plan, index, context);
      if (outcome instanceof Error) {
        // Not saved, so that a resumed run tries it again.
        deaths.push(outcome);
        const report = { ...plan.windows[index], parameters: [], warnings: [], failure: outcome.message };
        outcomes.set(index, { report, forecasts: [] });
      } else {
        outcomes.set(index, outcome);
        context.save({ name: 'windows', position: index, content: [index, outcome] });
      }
    }
  }
  await context.parallel(Array.from({ length: context.workers }, work));
  // With nothing to show, the machine is at fault and not the input.
  const all = [...outcomes.values()];
  if (deaths.length > 0 && all.every(({ forecasts }) => forecasts.length === 0)) throw deaths[0];
  return all;
}

function outcomeOf(result: BacktestResult): RunOutcome {
  const { verdict, warnings, windows } = result;
  const latest = windows[windows.length - 1].parameters;
  return {
    verdict,
    ...(latest.length > 0 && { parameters: parametersByName(latest) }),
    backtest: backtestSummary(result),
    portfolio: portfolioSummary(result),
    warnings,
  };
}

function partsOf({ forecasts, ...rest }: BacktestResult): Part[] {
  const pieces = Array.from({ length: Math.ceil(forecasts.length / FORECASTS_PER_PART) }, (_, position) => ({
    name: 'forecasts',
    position,
    content: forecasts.slice(position * FORECASTS_PER_PART, (position + 1) * FORECASTS_PER_PART),
  }));
  return [{ name: 'backtest', position: 0, content: rest }, ...pieces];
}

function finished(result: BacktestResult): Finished {
  return { outcome: outcomeOf(result), parts: partsOf(result) };
}

/** Absent unless the run is a finished backtest. */
export function storedBacktest(runs: RunStore, run: string): BacktestResult | undefined {
  const [rest] = runs.parts<Omit<BacktestResult, 'forecasts'>>(run, 'result', 'backtest');
  return rest && { ...rest, forecasts: runs.parts<Forecast[]>(run, 'result', 'forecasts').flat() };
}

export const backtestWork: RunKindWork<BacktestResult> = {
  prepare: (task, input) => task('backtest.prepare', { ...input, backtest: input.request.backtest ?? {} }),
  qualifier: ({ backtest }) => backtest?.side && 'short side',
  heading: ({ backtest }) => ({
    testFrom: backtest?.testFrom,
    portfolioTitle: backtest?.portfolio && portfolioTitle({ ...backtest, portfolio: backtest.portfolio }),
  }),
  flags: ({ backtest }) => ({
    ...backtest,
    levels: backtest?.levels.join(','),
    weights: assignmentsText(backtest?.weights),
  }),
  async coordinate(spec, context) {
    const { selection, backtest = {} } = spec;
    const table = context.table(columnsOf(spec));
    const { plan } = await context.task('backtest.prepare', { table, selection, request: spec, backtest });
    const outcomes = await runWindows(plan, context);
    return finished(await context.task('backtest.assemble', { plan, outcomes }));
  },
  finished,
  wholeResult: storedBacktest,
  results: (runs, run) => ({ backtest: storedBacktest(runs, run) }),
  forecastRefusal: (run) =>
    `The run ${run} is a backtest, and "volscope show ${run}" has its next VaR and ES. For other horizons, fit the model and forecast from that run:`,
  batch: {
    columns: (runs, { backtest }) => backtestColumns(backtest?.levels ?? [], runs),
    digest: backtestDigest,
    findings: backtestFlags,
  },
};
