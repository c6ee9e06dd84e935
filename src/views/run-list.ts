// The list of runs, in a terminal and as CSV.
import type { RunSummary } from '../workspace/runs/types.ts';
import { minute } from './format.ts';
import { describeColumns } from './setup/facts.ts';
import { exportOnly, table, textColumn, type Table, type Value } from './table.ts';

export function statusText({ status, progress }: RunSummary): string {
  if (progress?.fraction) return `${status} (${Math.floor(100 * progress.fraction)}%)`;
  // Work that is one task has no share done until it ends.
  return progress && status === 'running' ? `${status} (${progress.stage.toLowerCase()})` : status;
}

export const runListTable = (runs: RunSummary[]): Table =>
  table({ title: 'Runs' }, runs, [
    textColumn('Run', ({ run }) => run),
    textColumn('Name', ({ name }) => name ?? ''),
    textColumn('Started (UTC)', ({ createdAt }) => minute(createdAt)),
    textColumn('Kind', ({ kind }) => kind),
    textColumn('Model', ({ title, portfolioTitle: rule }) =>
      rule ? `${title}; ${rule.toLowerCase()}` : title,
    ),
    textColumn('Data', (run) => `${run.dataset}: ${describeColumns(run)}`),
    textColumn('Status', statusText),
    textColumn('Verdict', ({ verdict }) => verdict?.headline ?? ''),
    textColumn('Restorable until', ({ restorableUntil }) => minute(restorableUntil)),
  ]);

const exportedValues: Record<string, (run: RunSummary) => Value> = {
  run: (run) => run.run,
  name: (run) => run.name,
  note: (run) => run.note,
  started: (run) => run.createdAt,
  kind: (run) => run.kind,
  model: (run) => run.model,
  title: (run) => run.title,
  method: (run) => run.method,
  dataset: (run) => run.dataset,
  columns: (run) => run.columns.join(', '),
  first_date: (run) => run.firstDate,
  last_date: (run) => run.lastDate,
  observations: (run) => run.observations,
  status: (run) => run.status,
  verdict: (run) => run.verdict?.headline,
  seconds: (run) => run.seconds,
  log_likelihood: (run) => run.logLikelihood,
  test_from: (run) => run.testFrom,
  forecasts: (run) => run.backtest?.forecasts,
  level: ({ backtest }) => backtest && Number(Object.keys(backtest.levels)[0]),
  exceedances: ({ backtest }) => backtest && Object.values(backtest.levels)[0].exceedances,
  expected: ({ backtest }) => backtest && Object.values(backtest.levels)[0].expected,
  portfolio: (run) => run.portfolioTitle,
  final_wealth: (run) => run.portfolio?.finalWealth,
  annual_volatility: (run) => run.portfolio?.annualVolatility,
  equal_final_wealth: (run) => run.portfolio?.equalWeights.finalWealth,
  equal_annual_volatility: (run) => run.portfolio?.equalWeights.annualVolatility,
};

export const runListExport = (runs: RunSummary[]): Table => exportOnly('Runs', runs, exportedValues);
