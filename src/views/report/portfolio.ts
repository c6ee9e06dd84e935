import {
  formatWeight,
  statisticFigure,
  todayRemark,
  todayShares,
  tradingTerms,
} from '../portfolio/figures.ts';
import {
  drawdownChart,
  portfolioVolatilityChart,
  riskContributionsChart,
  todayChart,
  turnoverChart,
  weightsChart,
} from '../portfolio/charts.ts';
import type { BacktestOptions } from '../../engine/risk/backtest-types.ts';
import { portfolioStatistics } from '../../engine/risk/portfolio/summary.ts';
import type { PortfolioResult } from '../../engine/risk/portfolio/types.ts';
import { charts, headed, type Block } from '../section.ts';
import { asOf } from '../periods.ts';
import { cellTable, figure, share } from '../table.ts';
import { MAX_SERIES_ROWS } from './setup.ts';
import type { ReportedRun } from './source.ts';

function statisticsTable(
  { sample }: ReportedRun,
  portfolio: PortfolioResult,
  options: BacktestOptions,
): Block[] {
  const { performance, equalWeights } = portfolio;
  const rows = portfolioStatistics
    .filter(({ name }) => performance.statistics[name] !== undefined)
    .map(({ name, kind, label, help }) => [
      label,
      ...[performance, equalWeights].map(({ statistics }) => {
        const { value, text } = statisticFigure(kind, statistics[name], sample.unit);
        return (kind === 'ratio' ? figure : share)(value, () => text);
      }),
      help,
    ]);
  const words = {
    title: 'Statistics',
    subtitle: `${options.costBps ? 'After costs · ' : ''}${tradingTerms(options)}`,
  };
  return cellTable(words, ['Statistic', 'Portfolio', 'Equal weights', 'Meaning'], rows);
}

function todayBlocks(run: ReportedRun, portfolio: PortfolioResult): Block[] {
  const { today } = portfolio;
  if (!today) return [];
  return [
    ...cellTable(
      {
        title: 'Today’s weights',
        subtitle: `As of ${asOf(run, today.origin)} · ${todayRemark(today.rebalanced)}`,
        maxRows: MAX_SERIES_ROWS,
      },
      ['Series', 'Weight', 'Share of risk', ...(today.rebalanced ? [] : ['Held'])],
      todayShares(portfolio).map(({ series, weight, riskShare, held }) => [
        series,
        ...[weight, riskShare, held].map((value) => share(value, formatWeight)),
      ]),
    ),
    ...charts([todayChart(portfolio)], 1, 220),
  ];
}

/** `wealth` is the summary's chart again. */
export function portfolioBlocks(
  run: ReportedRun,
  portfolio: PortfolioResult,
  options: BacktestOptions,
  wealth: Block[],
): Block[] {
  const over = (...makers: (typeof drawdownChart)[]): Block[] =>
    charts(makers.map((chartOf) => chartOf(portfolio, run)));
  return [
    ...headed('Performance', [
      ...statisticsTable(run, portfolio, options),
      ...wealth,
      ...over(drawdownChart, portfolioVolatilityChart),
    ]),
    ...headed('Holdings', [
      ...todayBlocks(run, portfolio),
      ...over(weightsChart, riskContributionsChart, turnoverChart),
    ]),
  ];
}
