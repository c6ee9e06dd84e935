// The tables of a finished backtest.
import type { BacktestResult, TestOutcome, TestResult } from '../engine/risk/backtest-types.ts';
import { portfolioTables } from '../engine/risk/portfolio/summary.ts';
import { forecastsTable } from '../engine/risk/summary.ts';
import type { Cell, Rows } from '../data/csv-bytes.ts';

interface RunTable {
  name: string;
  title: string;
  columns: string[];
  rows(): Rows['rows'];
}

/** Turns a period into its date or number. */
type Label = (period: number) => string | number;

function outcomeCells(outcome: TestOutcome): Cell[] {
  if ('unavailable' in outcome) return [null, null, 'unavailable', outcome.unavailable];
  return [outcome.statistic, outcome.pValue, outcome.rejected ? 'rejected' : 'passed', outcome.verdict];
}

function testRows(level: number | null, { label, outcome, nonOverlapping }: TestResult): Cell[][] {
  const rows = [[level, label, 'all', ...outcomeCells(outcome)]];
  return nonOverlapping
    ? [...rows, [level, label, 'non-overlapping', ...outcomeCells(nonOverlapping)]]
    : rows;
}

function windowsTable({ windows }: BacktestResult, label: Label): RunTable {
  const names = [...new Set(windows.flatMap(({ parameters }) => parameters.map(({ name }) => name)))];
  return {
    name: 'windows',
    title: 'Refit windows',
    columns: ['from', 'first_origin', 'last_origin', 'verdict', 'failure', ...names],
    rows: () =>
      windows.map(({ from, firstOrigin, lastOrigin, verdict, failure, parameters }) => [
        ...[from, firstOrigin, lastOrigin].map(label),
        verdict?.headline,
        failure,
        ...names.map((name) => parameters.find((parameter) => parameter.name === name)?.estimate),
      ]),
  };
}

export function backtestTables(result: BacktestResult, label: Label): RunTable[] {
  const { levels, berkowitz, intervals } = result.evaluation;
  return [
    ...(result.portfolio ? portfolioTables(result.portfolio, label) : []),
    {
      ...forecastsTable({ ...result, forecasts: [] }, label),
      rows: () => forecastsTable(result, label).rows,
    },
    {
      name: 'breaches',
      title: 'Breaches',
      columns: ['level', 'origin', 'target', 'realized', 'var', 'es', 'pit'],
      rows: () =>
        levels.flatMap(({ level, breaches }) =>
          breaches.map((row) => [
            level,
            label(row.origin),
            label(row.target),
            row.realized,
            row.var,
            row.es,
            row.pit,
          ]),
        ),
    },
    {
      name: 'tests',
      title: 'Tests',
      columns: ['level', 'test', 'forecasts', 'statistic', 'p_value', 'result', 'verdict'],
      rows: () => [
        ...levels.flatMap(({ level, tests }) =>
          Object.values(tests).flatMap((test) => testRows(level, test)),
        ),
        ...testRows(null, berkowitz),
        ...intervals.flatMap(({ coverage, test }) => testRows(coverage, test)),
      ],
    },
    windowsTable(result, label),
  ];
}
