// Every table that a run can export. A new kind of table is one more entry in `providers`.
import { columnName } from '../data/csv-line.ts';
import { formatTimes } from '../data/times.ts';
import type { Sample } from '../engine/models/types.ts';
import { isPanic, isPit, type FitResult, type ParameterSummary, type TimeSeries } from '../engine/result.ts';
import type { BacktestResult } from '../engine/risk/backtest-types.ts';
import { backtestTables } from './backtest-tables.ts';
import type { Rows } from '../data/csv-bytes.ts';

/** What tables are made from. */
export interface RunData {
  sample: Sample;
  times?: Float64Array;
  /** Of a finished fit. */
  result?: FitResult;
  /** Of a finished backtest. */
  backtest?: BacktestResult;
}

export interface RunTable {
  name: string;
  title: string;
  columns: string[];
  rows(): Rows['rows'];
}

/** Data without dates has observation numbers in their place. */
export function dateCells({ times, sample }: RunData): (string | number)[] {
  return times ? formatTimes(times) : Array.from(sample.values[0], (_, period) => period + 1);
}

const parameterFigures: Record<string, Exclude<keyof ParameterSummary, 'name' | 'fixed'>> = {
  estimate: 'estimate',
  sd: 'sd',
  lower: 'lower',
  upper: 'upper',
  rhat: 'rhat',
  ess_bulk: 'essBulk',
  ess_tail: 'essTail',
  mcse: 'mcse',
  inefficiency: 'inefficiency',
  geweke_p: 'gewekeP',
};

function parameterTables({ result }: RunData): RunTable[] {
  if (!result) return [];
  const keys = Object.values(parameterFigures);
  return [
    {
      name: 'parameters',
      title: 'Parameters',
      columns: ['parameter', ...Object.keys(parameterFigures)],
      rows: () =>
        result.parameters.map((parameter) => [parameter.name, ...keys.map((key) => parameter[key])]),
    },
  ];
}

function drawTables({ result }: RunData): RunTable[] {
  if (!result?.draws?.names.length) return [];
  const { names, values } = result.draws;
  function* rows(): Rows['rows'] {
    for (const [chain, { length }] of values[0].entries()) {
      for (let draw = 0; draw < length; draw++) {
        yield [chain + 1, draw + 1, ...values.map((chains) => chains[chain][draw])];
      }
    }
  }
  return [{ name: 'draws', title: 'Draws', columns: ['chain', 'draw', ...names], rows }];
}

/** `volatility` is the smoothed one, or the only one; the others are `filtered-volatility` and so on. */
function seriesTableName({ quantity, timing }: TimeSeries, all: TimeSeries[]): string {
  const isPlain =
    timing === 'smoothed' || all.every((other) => other.quantity !== quantity || other.timing === timing);
  return (isPlain ? quantity : `${timing} ${quantity}`).replaceAll(' ', '-');
}

function pitTables(run: RunData): RunTable[] {
  const pits = run.result?.series.filter(isPit) ?? [];
  function* rows(): Rows['rows'] {
    for (const [t, date] of dateCells(run).entries()) {
      for (const { subject, mean } of pits) yield [date, subject, mean[t]];
    }
  }
  return pits.length > 0
    ? [{ name: 'pit', title: 'One-step PIT', columns: ['date', 'series', 'pit'], rows }]
    : [];
}

function seriesTables(run: RunData): RunTable[] {
  const all = (run.result?.series ?? []).filter((series) => !isPit(series) && !isPanic(series));
  const groups = Map.groupBy(all, (series) => seriesTableName(series, all));
  return Array.from(groups, ([name, group]) => ({
    name,
    title: `${group[0].timing} ${group[0].quantity}`.replace(/^./, (letter) => letter.toUpperCase()),
    columns: ['date', 'series', 'mean', 'lower', 'upper'],
    *rows() {
      for (const [t, date] of dateCells(run).entries()) {
        for (const { subject, mean, lower, upper } of group)
          yield [date, subject, mean[t], lower?.[t], upper?.[t]];
      }
    },
  }));
}

function panicTables(run: RunData): RunTable[] {
  const all = run.result?.series.filter(isPanic) ?? [];
  // The last, because a column may be called "any" too.
  const any = all.findLast(({ subject }) => subject === 'any');
  if (!any) return [];
  const assets = all.filter((series) => series !== any);
  function* rows(): Rows['rows'] {
    for (const [t, date] of dateCells(run).entries())
      yield [date, any?.mean[t], ...assets.map(({ mean }) => mean[t])];
  }
  const columns = ['date', 'probability', ...assets.map(({ subject }) => subject)];
  return [{ name: 'panic', title: 'Panic probabilities', columns, rows }];
}

function methodTables({ result }: RunData): RunTable[] {
  return (result?.tables ?? []).map((table) => ({
    ...table,
    columns: table.columns.map(columnName),
    rows: () => table.rows,
  }));
}

function sampleTables(run: RunData): RunTable[] {
  const { names, values } = run.sample;
  function* rows(): Rows['rows'] {
    for (const [t, date] of dateCells(run).entries()) yield [date, ...values.map((series) => series[t])];
  }
  return [{ name: 'data', title: 'Data as fitted', columns: ['date', ...names], rows }];
}

function riskTables(run: RunData): RunTable[] {
  let dates: (string | number)[] | undefined;
  return run.backtest ? backtestTables(run.backtest, (period) => (dates ??= dateCells(run))[period]) : [];
}

const providers = [
  riskTables,
  parameterTables,
  drawTables,
  seriesTables,
  pitTables,
  panicTables,
  methodTables,
  sampleTables,
];

/** The draws again, under the column names by which R's posterior package tells chains apart. */
function forPosterior({ columns: [, , ...names], rows }: RunTable): RunTable {
  return {
    name: 'posterior',
    title: 'Draws for R’s posterior',
    columns: ['.chain', '.iteration', '.draw', ...names],
    *rows() {
      let draw = 0;
      for (const [chain, iteration, ...values] of rows()) yield [chain, iteration, ++draw, ...values];
    },
  };
}

/** Cheap: no row is made until it is asked for. */
export function exportedTables(run: RunData): RunTable[] {
  return providers
    .flatMap((provider) => provider(run))
    .flatMap((table) => (table.name === 'draws' ? [table, forPosterior(table)] : [table]));
}
