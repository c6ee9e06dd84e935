import type { BacktestResult } from '../backtest-types.ts';
import type { PortfolioSummary } from './types.ts';

/** The `portfolio` field of a run's JSON. A backtest of one series has none. */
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
