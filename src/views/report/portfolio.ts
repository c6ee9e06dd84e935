import {
  drawdownChart,
  portfolioVolatilityChart,
  riskContributionsChart,
  todayChart,
  turnoverChart,
  weightsChart,
} from '../portfolio/charts.ts';
import type { BacktestOptions } from '../../engine/risk/backtest-types.ts';
import type { PortfolioResult } from '../../engine/risk/portfolio/types.ts';
import { tradingTerms } from '../portfolio/statistics.ts';
import { statisticsTable, todayBlocks } from '../portfolio/tables.ts';
import { charts, headed, type Block } from '../section.ts';
import { table, textColumn } from '../table.ts';
import type { ReportedRun } from './source.ts';

/** `wealth` is the summary's chart again. */
export function portfolioBlocks(
  run: ReportedRun,
  portfolio: PortfolioResult,
  options: BacktestOptions,
  wealth: Block[],
): Block[] {
  const { title, rows, columns } = statisticsTable(run, portfolio);
  const subtitle = `${options.costBps ? 'After costs · ' : ''}${tradingTerms(options)}`;
  const over = (...makers: (typeof drawdownChart)[]): Block[] =>
    charts(makers.map((chartOf) => chartOf(portfolio, run)));
  return [
    ...headed('Performance', [
      // Paper has no hover, so each statistic's meaning is a column.
      table({ title, subtitle }, rows, [...columns, textColumn('Meaning', ({ help }) => help)]),
      ...wealth,
      ...over(drawdownChart, portfolioVolatilityChart),
    ]),
    ...headed('Holdings', [
      ...todayBlocks(run, portfolio),
      ...charts([todayChart(portfolio)], 1, 220),
      ...over(weightsChart, riskContributionsChart, turnoverChart),
    ]),
  ];
}
