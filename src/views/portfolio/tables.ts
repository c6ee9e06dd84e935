// A portfolio's tables, as they are shown and exported.
import type { PortfolioResult } from '../../engine/risk/portfolio/types.ts';
import type { Observed } from '../fit/results.ts';
import { capitalise, formatPercent } from '../format.ts';
import { asOf, periodColumn, type Timeline } from '../periods.ts';
import { remark, type Block } from '../section.ts';
import {
  column,
  exportColumn,
  figureColumn,
  table,
  textColumn,
  type Column,
  type NamedTable,
  type Table,
} from '../table.ts';
import { costWords, portfolioStatistics, statisticCell, type Statistic } from './statistics.ts';

type Performance = PortfolioResult['performance'];
type Holding = PortfolioResult['holdings'][number];
type Today = NonNullable<PortfolioResult['today']>;

function statisticColumns({ sample }: Observed, portfolio: PortfolioResult): Column<Statistic>[] {
  const of = (heading: string, { statistics }: Performance, help?: string): Column<Statistic> =>
    column(heading, (statistic) => statisticCell(statistic, statistics[statistic.name], sample.unit), {
      value: ({ name }) => statistics[name],
      isFigure: true,
      help,
    });
  return [
    column('Statistic', ({ label, help }) => ({ text: label, help }), { value: ({ name }) => name }),
    of('Portfolio', portfolio.performance),
    of('Equal weights', portfolio.equalWeights, 'With the same rebalancing and costs.'),
  ];
}

export const statisticsTable = (run: Observed, portfolio: PortfolioResult): Table<Statistic> =>
  table(
    { title: 'Statistics', subtitle: capitalise(costWords(portfolio)), savedAs: 'portfolio' },
    portfolioStatistics.filter(({ name }) => portfolio.performance.statistics[name] !== undefined),
    statisticColumns(run, portfolio),
  );

interface TodayRow {
  series: string;
  weight: number;
  held: number;
  riskShare?: number;
  heldRiskShare?: number;
}

const todayRows = (names: string[], { target, held }: Today): TodayRow[] =>
  names.map((series, i) => ({
    series,
    weight: target.weights[i],
    riskShare: target.riskContributions[i],
    held: held.weights[i],
    heldRiskShare: held.riskContributions[i],
  }));

/** Cash that rounds to 0.00% is not shown. */
const MIN_CASH = 5e-5;

function cashRow({ target, held }: Today): TodayRow[] {
  const cash = [target, held].map(({ weights }) => weights.reduce((rest, weight) => rest - weight, 1));
  return cash.every((share) => Math.abs(share) < MIN_CASH)
    ? []
    : [{ series: 'Cash', weight: cash[0], held: cash[1] }];
}

const formatWeight = (share: number): string => formatPercent(share, 2);

const todayColumns = ({ rebalanced }: Today): Column<TodayRow>[] => [
  textColumn('Series', ({ series }) => series),
  figureColumn('Weight', ({ weight }) => weight, formatWeight, {
    isShare: true,
    isStrong: () => true,
    help: 'The share of wealth that the rule would choose at the end of the data. A short position is negative.',
  }),
  figureColumn('Share of risk', ({ riskShare }) => riskShare, formatWeight, {
    key: 'risk_contribution',
    isShare: true,
    help: 'Its share of the portfolio’s forecast variance at that weight. A hedge’s is negative.',
  }),
  figureColumn('Held', ({ held }) => held, formatWeight, {
    key: 'held_weight',
    only: rebalanced ? 'export' : undefined,
    isShare: true,
    help: 'The weight from the last rebalancing, after drifting with prices.',
  }),
  exportColumn('held_risk_contribution', ({ heldRiskShare }) => heldRiskShare),
];

const MAX_PRINTED_WEIGHTS = 120;

export const todayTable = (run: Timeline, names: string[], today: Today): Table =>
  table(
    { title: 'Today’s weights', subtitle: `As of ${asOf(run, today.origin)}`, maxRows: MAX_PRINTED_WEIGHTS },
    [...todayRows(names, today), ...cashRow(today)],
    todayColumns(today),
  );

/** Which weights the next VaR describes. */
export const todayRemark = ({ rebalanced }: Today): string =>
  rebalanced
    ? 'A trade is due today, so the next VaR and ES are of these weights.'
    : 'No trade is due today, so the next VaR and ES are of the held weights.';

export const todayBlocks = (run: Timeline, { names, today }: PortfolioResult): Block[] =>
  today ? [todayTable(run, names, today), remark(todayRemark(today))] : [];

function wealthExport(run: Timeline, portfolio: PortfolioResult): NamedTable {
  const { holdings, firstOrigin, performance, equalWeights } = portfolio;
  return table({ name: 'wealth', title: 'Wealth' }, () => performance.wealth.keys(), [
    periodColumn(run, 'Date', (t) => firstOrigin + t),
    exportColumn('wealth', (t) => performance.wealth[t]),
    exportColumn('drawdown', (t) => performance.drawdown[t]),
    exportColumn('equal_wealth', (t) => equalWeights.wealth[t]),
    exportColumn('equal_drawdown', (t) => equalWeights.drawdown[t]),
    // The last four describe the holding that ends on the row's date.
    exportColumn('return', (t) => performance.returns[t - 1]),
    exportColumn('turnover', (t) => performance.turnover[t - 1]),
    exportColumn('forecast_volatility', (t) => holdings[t - 1]?.volatility),
    exportColumn('realized_volatility', (t) => holdings[t - 1]?.realizedVolatility),
  ]);
}

export function portfolioExports(run: Observed, portfolio: PortfolioResult): NamedTable[] {
  const { names, holdings, today } = portfolio;
  const byAsset = (field: 'weights' | 'riskContributions'): Column<Holding>[] => [
    periodColumn(run, 'Origin', ({ origin }) => origin),
    periodColumn(run, 'Target', ({ origin }) => origin + 1),
    ...names.map((name, i) => exportColumn<Holding>(name, (holding) => holding[field]?.[i])),
  ];
  return [
    table({ name: 'weights', title: 'Weights' }, holdings, byAsset('weights')),
    table(
      { name: 'risk-contributions', title: 'Risk contributions' },
      holdings,
      byAsset('riskContributions'),
    ),
    wealthExport(run, portfolio),
    table(
      { name: 'portfolio', title: 'Portfolio statistics' },
      portfolioStatistics,
      statisticColumns(run, portfolio),
    ),
    ...(today
      ? [table({ name: 'today', title: 'Today’s weights' }, todayRows(names, today), todayColumns(today))]
      : []),
  ];
}
