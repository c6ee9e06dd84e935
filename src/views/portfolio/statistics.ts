// A portfolio's statistics and terms as people read them.
import type { Unit } from '../../engine/models/types.ts';
import type { BacktestOptions } from '../../engine/risk/backtest-types.ts';
import type { PortfolioResult, PortfolioStatistics } from '../../engine/risk/portfolio/types.ts';
import { formatCount, formatFixed, formatPercent, formatTick } from '../format.ts';
import { figure, share, type Cell } from '../table.ts';

export interface Statistic {
  name: keyof PortfolioStatistics;
  label: string;
  help: string;
  /** A `fraction` reads best as a percentage, and a `return` is in the sample's unit. */
  kind: 'fraction' | 'return' | 'ratio';
  decimals: number;
}

const USUAL_DECIMALS = { fraction: 1, return: 3, ratio: 2 };

const define = (
  name: Statistic['name'],
  kind: Statistic['kind'],
  label: string,
  help: string,
  decimals = USUAL_DECIMALS[kind],
): Statistic => ({ name, kind, label, help, decimals });

export const portfolioStatistics: Statistic[] = [
  define('finalWealth', 'ratio', 'Final wealth', 'What 1 at the start of the test became, after costs.', 4),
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
  define('costs', 'fraction', 'Costs', 'All trading costs, over the starting wealth.', 2),
  define(
    'peakLeverage',
    'ratio',
    'Peak leverage',
    'The most that long and short positions came to, over wealth.',
  ),
];

export function statisticCell({ kind, decimals }: Statistic, value: number | undefined, unit?: Unit): Cell {
  if (kind === 'ratio') return figure(value, (ratio) => formatFixed(ratio, decimals));
  if (kind === 'fraction') return share(value, (own) => formatPercent(own, decimals));
  return share(value && value / (unit === 'percent' ? 100 : 1), (own) => formatPercent(own, decimals));
}

/** "After costs" would flatter a portfolio that was charged none. */
export const costWords = ({ performance }: PortfolioResult): string =>
  performance.statistics.costs ? 'after costs' : 'without costs';

/** Such as "Rebalanced every 4 periods, at 10 basis points a trade". */
export function tradingTerms({ rebalanceEvery = 1, costBps }: BacktestOptions): string {
  const schedule =
    rebalanceEvery === 'never'
      ? 'Bought and held'
      : `Rebalanced every ${rebalanceEvery === 1 ? 'period' : formatCount(rebalanceEvery, 'period')}`;
  return `${schedule}, ${costBps ? `at ${formatTick(costBps)} basis points a trade` : 'without costs'}`;
}
