// What each kind of run shows of its results: its exported tables and its report.
import type { RunResults } from '../workspace/runs/types.ts';
import { backtestExports } from './backtest/sections.ts';
import { fitExports, sampleTable } from './fit/exports.ts';
import type { Observed } from './fit/results.ts';
import { backtestContents } from './report/backtest.ts';
import { fitContents } from './report/fit.ts';
import type { Contents, ReportedRun } from './report/source.ts';
import type { RunKind } from './run-kinds.ts';

import type { NamedTable } from './table.ts';

/** What tables are made from. */
export type RunData = RunResults & Observed;

/** Each gives nothing for a run that is not done. */
interface RunViews {
  tables(run: RunData): NamedTable[] | undefined;
  report(run: ReportedRun, version: string): Contents | undefined;
}

export const runViews: Record<RunKind, RunViews> = {
  fit: {
    tables: (run) => run.result && fitExports(run.result, run),
    report: (run, version) => run.result && fitContents(run, run.result, version),
  },
  backtest: {
    tables: (run) => run.backtest && backtestExports(run, run.backtest),
    report: (run, version) => run.backtest && backtestContents(run, run.backtest, version),
  },
};

/** Cheap: no row is made until it is asked for. */
export const exportedTables = (kind: RunKind, run: RunData): NamedTable[] => [
  ...(runViews[kind].tables(run) ?? []),
  sampleTable(run),
];
