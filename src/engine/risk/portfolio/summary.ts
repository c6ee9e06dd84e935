import type { ResultTable } from '../../result.ts';
import type { BacktestResult } from '../backtest-types.ts';
import type { PortfolioResult, PortfolioStatistics, PortfolioSummary } from './types.ts';

export interface StatisticDefinition {
  name: keyof PortfolioStatistics;
  label: string;
  help: string;
  /** A `fraction` reads best as a percentage, and a `return` is in the sample's unit. */
  kind: 'fraction' | 'return' | 'ratio';
}

const define = (
  name: StatisticDefinition['name'],
  kind: StatisticDefinition['kind'],
  label: string,
  help: string,
): StatisticDefinition => ({ name, kind, label, help });

export const portfolioStatistics: StatisticDefinition[] = [
  define('finalWealth', 'ratio', 'Final wealth', 'What 1 at the start of the test became, after costs.'),
  define('annualReturn', 'fraction', 'Annual return', 'The steady yearly return that gives the same wealth.'),
  define('annualVolatility', 'fraction', 'Annual volatility', 'The returns’ standard deviation, annualised.'),
  define('sharpe', 'ratio', 'Sharpe ratio', 'Mean return over its deviation, annualised, at a zero rate.'),
  define('maxDrawdown', 'fraction', 'Maximum drawdown', 'The deepest fall of wealth from an earlier peak.'),
  define('returnMean', 'return', 'Mean return per period', 'The mean simple return, after costs.'),
  define('returnSd', 'return', 'Volatility per period', 'The standard deviation of the simple returns.'),
  define('worstReturn', 'return', 'Worst period', 'The lowest simple return in one period.'),
  define(
    'turnover',
    'fraction',
    'Total turnover',
    'Purchases plus sales over wealth, after the first purchase.',
  ),
  define('annualTurnover', 'fraction', 'Annual turnover', 'Purchases plus sales over wealth, in a year.'),
  define('costs', 'fraction', 'Costs', 'All trading costs, over the starting wealth.'),
  define(
    'peakLeverage',
    'ratio',
    'Peak leverage',
    'The most that long and short positions came to, over wealth.',
  ),
];

/** The `portfolio` field of a run's JSON. Nothing for one series. */
export function portfolioSummary({ options, portfolio }: BacktestResult): PortfolioSummary | undefined {
  if (!portfolio || !options.portfolio) return undefined;
  const { names, holdings, performance, equalWeights, today } = portfolio;
  const byName = (values: Float64Array): Record<string, number> =>
    Object.fromEntries(names.map((name, i) => [name, values[i]]));
  return {
    rule: options.portfolio,
    periods: holdings.length,
    ruined: performance.ruinedAt !== undefined,
    ...performance.statistics,
    equalWeights: equalWeights.statistics,
    ...(today && {
      today: {
        volatility: today.target.volatility,
        weights: byName(today.target.weights),
        riskContributions: byName(today.target.riskContributions),
      },
    }),
  };
}

/** A table whose rows are made when they are asked for. */
export type PortfolioTable = Omit<ResultTable, 'rows'> & { rows: () => ResultTable['rows'] };

/** `label` turns a period into its date or number. */
export function portfolioTables(
  { names, holdings, firstOrigin, performance, equalWeights, today }: PortfolioResult,
  label: (period: number) => string | number,
): PortfolioTable[] {
  const byAsset = (field: 'weights' | 'riskContributions'): Pick<PortfolioTable, 'columns' | 'rows'> => ({
    columns: ['origin', 'target', ...names],
    rows: () =>
      holdings.map((holding) => [
        label(holding.origin),
        label(holding.origin + 1),
        ...(holding[field] ?? names.map(() => null)),
      ]),
  });
  const todayTable = today && {
    name: 'today',
    title: 'Today’s weights',
    columns: ['series', 'weight', 'risk_contribution', 'held_weight', 'held_risk_contribution'],
    rows: () =>
      names.map((name, i) => [
        name,
        ...[today.target, today.held].flatMap(({ weights, riskContributions }) => [
          weights[i],
          riskContributions[i],
        ]),
      ]),
  };
  return [
    { name: 'weights', title: 'Weights', ...byAsset('weights') },
    { name: 'risk-contributions', title: 'Risk contributions', ...byAsset('riskContributions') },
    {
      name: 'wealth',
      title: 'Wealth',
      columns: [
        'date',
        'wealth',
        'drawdown',
        'equal_wealth',
        'equal_drawdown',
        'return',
        'turnover',
        'forecast_volatility',
        'realized_volatility',
      ],
      // The last four describe the holding that ends on the row's date.
      rows: () =>
        Array.from(performance.wealth, (_, t) => [
          label(firstOrigin + t),
          ...[performance, equalWeights].flatMap(({ wealth, drawdown }) => [wealth[t], drawdown[t]]),
          performance.returns[t - 1] ?? null,
          performance.turnover[t - 1] ?? null,
          holdings[t - 1]?.volatility ?? null,
          holdings[t - 1]?.realizedVolatility ?? null,
        ]),
    },
    {
      name: 'portfolio',
      title: 'Portfolio statistics',
      columns: ['statistic', 'portfolio', 'equal_weights'],
      rows: () =>
        portfolioStatistics.map(({ name }) => [
          name,
          ...[performance, equalWeights].map(({ statistics }) => statistics[name] ?? null),
        ]),
    },
    ...(todayTable ? [todayTable] : []),
  ];
}

/** "After costs" would flatter a portfolio that was charged none. */
export const costWords = ({ performance }: PortfolioResult): string =>
  performance.statistics.costs ? 'after costs' : 'without costs';
