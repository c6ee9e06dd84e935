// Every table that a run can export.
import type { Sample } from '../engine/models/types.ts';
import type { FitResult } from '../engine/result.ts';
import type { BacktestResult } from '../engine/risk/backtest-types.ts';
import { dateCells, fitExports, sampleTable } from '../views/fit/exports.ts';
import { exportColumn, table, type NamedTable, type Value } from '../views/table.ts';
import { backtestTables } from './backtest-tables.ts';

/** What tables are made from. */
export interface RunData {
  sample: Sample;
  times?: Float64Array;
  /** Of a finished fit. */
  result?: FitResult;
  /** Of a finished backtest. */
  backtest?: BacktestResult;
}

function riskTables(run: RunData, backtest: BacktestResult): NamedTable[] {
  let dates: (string | number)[] | undefined;
  return backtestTables(backtest, (period) => (dates ??= dateCells(run))[period]).map(
    ({ columns, rows, ...words }) =>
      table(
        words,
        rows,
        columns.map((key, place) => exportColumn<Value[]>(key, (row) => row[place])),
      ),
  );
}

/** Cheap: no row is made until it is asked for. */
export const exportedTables = (run: RunData): NamedTable[] => [
  ...(run.backtest ? riskTables(run, run.backtest) : []),
  ...(run.result ? fitExports(run.result, run) : []),
  sampleTable(run),
];
