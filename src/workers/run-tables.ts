// Every table that a run can export.
import type { Sample } from '../engine/models/types.ts';
import type { FitResult } from '../engine/result.ts';
import type { BacktestResult } from '../engine/risk/backtest-types.ts';
import { backtestExports } from '../views/backtest/sections.ts';
import { fitExports, sampleTable } from '../views/fit/exports.ts';
import type { NamedTable } from '../views/table.ts';

/** What tables are made from. */
export interface RunData {
  sample: Sample;
  times?: Float64Array;
  /** Of a finished fit. */
  result?: FitResult;
  /** Of a finished backtest. */
  backtest?: BacktestResult;
}

/** Cheap: no row is made until it is asked for. */
export const exportedTables = (run: RunData): NamedTable[] => [
  ...(run.backtest ? backtestExports(run, run.backtest) : []),
  ...(run.result ? fitExports(run.result, run) : []),
  sampleTable(run),
];
