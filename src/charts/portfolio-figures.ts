// A portfolio's tables and terms as people read them.
import type { Unit } from '../engine/models/types.ts';
import type { BacktestOptions } from '../engine/risk/backtest-types.ts';
import { portfolioStatistics, type StatisticDefinition } from '../engine/risk/portfolio/summary.ts';
import type { PortfolioResult } from '../engine/risk/portfolio/types.ts';
import { formatCount, formatFixed, formatPercent, formatTick } from './format.ts';

export interface StatisticRow extends Pick<StatisticDefinition, 'label' | 'help'> {
  portfolio: string;
  equalWeights: string;
}

export function statisticRows({ performance, equalWeights }: PortfolioResult, unit?: Unit): StatisticRow[] {
  const formats: Record<StatisticDefinition['kind'], (value?: number) => string> = {
    fraction: (value) => formatPercent(value, 1),
    return: (value) => formatPercent(value && value / (unit === 'percent' ? 100 : 1), 3),
    ratio: (value) => formatFixed(value, 2),
  };
  return portfolioStatistics
    .filter(({ name }) => performance.statistics[name] !== undefined)
    .map(({ name, kind, label, help }) => ({
      label,
      help,
      portfolio: formats[kind](performance.statistics[name]),
      equalWeights: formats[kind](equalWeights.statistics[name]),
    }));
}

export interface TodayRow {
  series: string;
  weight: string;
  riskShare: string;
  held: string;
}

/** With a row for cash, where the weights leave or borrow some. */
export function todayRows({ names, today }: PortfolioResult): TodayRow[] {
  if (!today) return [];
  const { target, held } = today;
  const percent = (share?: number): string => formatPercent(share, 2);
  const rows = names.map((series, i) => ({
    series,
    weight: percent(target.weights[i]),
    riskShare: percent(target.riskContributions[i]),
    held: percent(held.weights[i]),
  }));
  const cash = [target, held].map(({ weights }) => weights.reduce((rest, weight) => rest - weight, 1));
  if (cash.every((share) => Math.abs(share) < 5e-5)) return rows;
  return [
    ...rows,
    { series: 'Cash', weight: percent(cash[0]), riskShare: percent(), held: percent(cash[1]) },
  ];
}

/** Which weights the next VaR describes. */
export const todayRemark = (rebalanced: boolean): string =>
  rebalanced
    ? 'A trade is due today, so the next VaR and ES are of these weights.'
    : 'No trade is due today, so the next VaR and ES are of the held weights.';

/** Such as "Rebalanced every 4 periods, at 10 basis points a trade". */
export function tradingTerms({ rebalanceEvery = 1, costBps }: BacktestOptions): string {
  const schedule =
    rebalanceEvery === 'never'
      ? 'Bought and held'
      : `Rebalanced every ${rebalanceEvery === 1 ? 'period' : formatCount(rebalanceEvery, 'period')}`;
  return `${schedule}, ${costBps ? `at ${formatTick(costBps)} basis points a trade` : 'without costs'}`;
}
