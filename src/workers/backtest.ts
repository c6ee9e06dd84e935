// The tasks of a backtest, and the forecast from a finished fit.
import { selectFor, settle, withImpliedRange } from '../data/model-sample.ts';
import type { Selected, Selection } from '../data/selection.ts';
import type { Table } from '../data/table.ts';
import { formatTime, parseDateOption } from '../data/times.ts';
import { InputError } from '../engine/input-error.ts';
import { mention } from '../engine/mention.ts';
import { buildProblem, modelOf, type ModelRequest } from '../engine/models/problem.ts';
import type { Problem } from '../engine/models/types.ts';
import type { FitResult } from '../engine/result.ts';
import { assembleBacktest } from '../engine/risk/assemble.ts';
import type { BacktestOptions, BacktestPlan, WindowOutcome } from '../engine/risk/backtest-types.ts';
import { forecastFan, type FanRequest } from '../engine/risk/forecast.ts';
import type { BacktestRequest } from '../engine/risk/options.ts';
import { firstSample, planBacktest } from '../engine/risk/plan.ts';
import { runWindow } from '../engine/risk/run-window.ts';

export interface BacktestChoices extends BacktestRequest {
  /** A date, or for undated data an observation number from 1. */
  testFrom?: string;
}

export interface PreparedBacktest extends Selected {
  problem: Problem;
  plan: BacktestPlan;
  /** With every default written out. */
  backtest: BacktestOptions & { testFrom: string };
}

/** About four years of days: enough for ten exceedances at 1%. */
const MAX_DEFAULT_TEST_PERIODS = 1000;

/** The last third of the sample, at most. */
function defaultTestFrom({ sample, times }: Selected): string {
  const { length } = sample.values[0];
  const period = length - Math.min(Math.ceil(length / 3), MAX_DEFAULT_TEST_PERIODS);
  return times ? formatTime(times[period]) : String(period + 1);
}

function firstTestPeriod({ sample, times }: Selected, text: string): number {
  if (!times) {
    const { length } = sample.values[0];
    if (/^\d+$/.test(text.trim()) && Number(text) >= 1 && Number(text) <= length) return Number(text) - 1;
    throw new InputError(
      `The data has no dates, so ${mention('testFrom')} takes an observation number from 1 to ${length}, not "${text}".`,
    );
  }
  const start = parseDateOption(text, mention('testFrom'));
  const period = times.findIndex((time) => time >= start);
  if (period > 0) return period;
  throw new InputError(
    `${mention('testFrom')} ${text} leaves nothing to ${period === 0 ? 'fit on' : 'test'}: the selected data runs from ` +
      `${formatTime(times[0])} to ${formatTime(times[times.length - 1])}. Choose a date in between.`,
  );
}

/** The periods that the first fit sees. A window that is not valid is refused later, when the backtest is planned. */
function firstFit(selected: Selected, choices: BacktestChoices): [start: number, end: number] {
  const end = firstTestPeriod(selected, choices.testFrom ?? defaultTestFrom(selected));
  const window = Number(choices.window);
  return [window > 0 ? Math.max(0, end - window) : 0, end];
}

function sideNotes({ side, portfolio }: BacktestOptions): string[] {
  const note = 'Short side: the returns, VaR and ES of the test are those of minus the return';
  return side
    ? [portfolio ? `${note}. The portfolio’s weights and wealth stay those of holding it` : note]
    : [];
}

export const tasks = {
  prepare(input: {
    table: Table;
    selection?: Partial<Selection>;
    request: ModelRequest;
    backtest: BacktestChoices;
  }): PreparedBacktest {
    const given = withImpliedRange(input.request, input.selection);
    const found = selectFor(input.table, input.selection, given, (all) => firstFit(all, input.backtest));
    const { testFrom = defaultTestFrom(found), ...choices } = input.backtest;
    const { selected, request } = settle(found, given, () =>
      firstSample(modelOf(given), found.sample, choices, firstTestPeriod(found, testFrom)),
    );
    const problem = buildProblem(request, selected.sample, 'backtest');
    const plan = planBacktest(problem, choices, {
      testFrom: firstTestPeriod(selected, testFrom),
      returns: selected.selection.returns,
    });
    const notes = [...selected.notes, ...sideNotes(plan.options)];
    return { ...selected, notes, problem, plan, backtest: { testFrom, ...plan.options } };
  },

  window: runWindow,

  assemble: ({ plan, outcomes }: { plan: BacktestPlan; outcomes: WindowOutcome[] }) =>
    assembleBacktest(plan, outcomes),

  fan: ({ problem, fit, request }: { problem: Problem; fit: FitResult; request: FanRequest }) =>
    forecastFan(problem, fit, request),
};
