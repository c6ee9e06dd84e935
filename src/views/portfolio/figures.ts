// A portfolio's tables and terms as people read them.
import type { Unit } from '../../engine/models/types.ts';
import type { BacktestOptions } from '../../engine/risk/backtest-types.ts';
import { portfolioStatistics, type StatisticDefinition } from '../../engine/risk/portfolio/summary.ts';
import type { PortfolioResult } from '../../engine/risk/portfolio/types.ts';
import { formatCount, formatFixed, formatPercent, formatTick } from '../format.ts';

export interface StatisticRow extends Pick<StatisticDefinition, 'label' | 'help'> {
  portfolio: string;
  equalWeights: string;
}

/** A statistic as it is shown, with the number that the text stands for. Percentages stand for shares. */
export function statisticFigure(
  kind: StatisticDefinition['kind'],
  given: number | undefined,
  unit?: Unit,
): { value?: number; text: string } {
  if (kind === 'ratio') return { value: given, text: formatFixed(given, 2) };
  if (kind === 'fraction') return { value: given, text: formatPercent(given, 1) };
  const value = given && given / (unit === 'percent' ? 100 : 1);
  return { value, text: formatPercent(value, 3) };
}

export function statisticRows({ performance, equalWeights }: PortfolioResult, unit?: Unit): StatisticRow[] {
  return portfolioStatistics
    .filter(({ name }) => performance.statistics[name] !== undefined)
    .map(({ name, kind, label, help }) => ({
      label,
      help,
      portfolio: statisticFigure(kind, performance.statistics[name], unit).text,
      equalWeights: statisticFigure(kind, equalWeights.statistics[name], unit).text,
    }));
}

export interface TodayRow {
  series: string;
  weight: string;
  riskShare: string;
  held: string;
}

/** With a row for cash, where the weights leave or borrow some. */
export function todayShares({
  names,
  today,
}: PortfolioResult): { series: string; weight: number; riskShare?: number; held: number }[] {
  if (!today) return [];
  const { target, held } = today;
  const rows = names.map((series, i) => ({
    series,
    weight: target.weights[i],
    riskShare: target.riskContributions[i],
    held: held.weights[i],
  }));
  const cash = [target, held].map(({ weights }) => weights.reduce((rest, weight) => rest - weight, 1));
  if (cash.every((share) => Math.abs(share) < 5e-5)) return rows;
  return [...rows, { series: 'Cash', weight: cash[0], held: cash[1] }];
}

export const formatWeight = (share?: number): string => formatPercent(share, 2);

export const todayRows = (portfolio: PortfolioResult): TodayRow[] =>
  todayShares(portfolio).map(({ series, weight, riskShare, held }) => ({
    series,
    weight: formatWeight(weight),
    riskShare: formatWeight(riskShare),
    held: formatWeight(held),
  }));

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
