// A finished backtest as a whole: what it exports, and what the command line prints.
import type { BacktestResult, Forecast } from '../../engine/risk/backtest-types.ts';
import { portfolioVerdict } from '../../engine/risk/portfolio/verdict.ts';
import type { Observed } from '../fit/results.ts';
import { formatCount, formatFixed } from '../format.ts';
import { periodColumn, type Timeline } from '../periods.ts';
import { portfolioExports, statisticsTable, todayBlocks } from '../portfolio/tables.ts';
import { facts, list, remark, verdictNotice, type Block } from '../section.ts';
import { exportColumn, table, type Column, type NamedTable } from '../table.ts';
import { breachBlocks, breachExports } from './breaches.ts';
import { diagnosisExport, diagnosisSentences } from './diagnosis.ts';
import { nextRiskBlock, type RiskRun } from './next-risk.ts';
import { testBlocks, testExports } from './tests.ts';
import { windowsExport } from './windows.ts';
import { yearsExport, yearsTable } from './years.ts';

export const forecastsExport = (run: Timeline, { options, forecasts }: BacktestResult): NamedTable =>
  table({ name: 'forecasts', title: 'Forecasts' }, forecasts, [
    periodColumn(run, 'Origin', ({ origin }) => origin),
    periodColumn(run, 'Target', ({ target }) => target),
    ...(['realized', 'mean', 'sd', 'pit'] as const).map((key) =>
      exportColumn<Forecast>(key, (row) => row[key]),
    ),
    exportColumn('log_density', ({ logDensity }) => logDensity),
    ...options.levels.flatMap((level, place): Column<Forecast>[] => [
      exportColumn(`var_${level}`, (row) => row.var[place]),
      exportColumn(`es_${level}`, ({ es }) => es[place]),
    ]),
    ...(options.portfolio ? [exportColumn<Forecast>('joint_log_density', (row) => row.jointLogDensity)] : []),
  ]);

export const backtestExports = (run: Observed, backtest: BacktestResult): NamedTable[] => [
  ...(backtest.portfolio ? portfolioExports(run, backtest.portfolio) : []),
  forecastsExport(run, backtest),
  ...breachExports(run, backtest.evaluation),
  ...testExports(backtest.evaluation),
  windowsExport(run, backtest),
  yearsExport(run, backtest),
  diagnosisExport(run, backtest),
];

/** A table that even a report cuts short is left to `volscope export`. */
const isBrief = (block: Block): boolean => block.kind !== 'table' || block.maxRows === undefined;

export function backtestFindings(run: RiskRun, backtest: BacktestResult, testFrom: string): Block[] {
  const { evaluation, options, portfolio, windows } = backtest;
  const seen = options.window === 'expanding' ? 'all earlier' : `the last ${formatFixed(options.window)}`;
  return [
    ...list(diagnosisSentences(run, backtest)),
    remark(
      `Backtest from ${testFrom}: ${formatCount(evaluation.forecasts, 'forecast')}, ` +
        `${formatCount(options.horizon, 'period')} ahead, from ${formatCount(windows.length, 'fit')} on ${seen} periods`,
    ),
    ...(portfolio
      ? [
          facts([['Portfolio', portfolio.title]]),
          verdictNotice(portfolioVerdict(portfolio)),
          statisticsTable(run, portfolio),
          ...todayBlocks(run, portfolio),
          remark(portfolio.scoredReturn),
        ]
      : []),
    nextRiskBlock(run, backtest),
    ...testBlocks(backtest),
    yearsTable(run, backtest),
    ...evaluation.levels.flatMap((level) => breachBlocks(run, backtest, level)).filter(isBrief),
  ];
}
