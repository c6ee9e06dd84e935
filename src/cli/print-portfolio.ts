import {
  costWords,
  portfolioStatistics,
  type StatisticDefinition,
} from '../engine/risk/portfolio/summary.ts';
import type { PortfolioResult } from '../engine/risk/portfolio/types.ts';
import { portfolioVerdict } from '../engine/risk/portfolio/verdict.ts';
import type { RunSummary } from '../workspace/runs/types.ts';
import { figure, tableLines } from './output.ts';

const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`);
const percent = (share: number): string => (Math.round(1e4 * share) / 100 + 0).toFixed(2);

function statisticLines(portfolio: PortfolioResult, { unit }: RunSummary): string[] {
  const { performance, equalWeights } = portfolio;
  const units: Record<StatisticDefinition['kind'], string> = {
    fraction: ' (%)',
    return: unit === 'percent' ? ' (%)' : '',
    ratio: '',
  };
  const rows = portfolioStatistics.flatMap(({ name, label, kind }) => {
    const values = [performance, equalWeights].map(({ statistics }) => statistics[name]);
    const cells = values.map((value) =>
      kind === 'fraction' && value !== undefined ? percent(value) : figure(value),
    );
    return values[0] === undefined ? [] : [[label + units[kind], ...cells]];
  });
  return tableLines([costWords(portfolio), 'portfolio', 'equal weights'], rows);
}

function todayLines({ names, today }: PortfolioResult, { lastDate, observations }: RunSummary): string[] {
  if (!today) return [];
  const { target, held, rebalanced } = today;
  const rows = names.map((name, i) => [
    name,
    percent(target.weights[i]),
    percent(target.riskContributions[i]),
    rebalanced ? '' : percent(held.weights[i]),
  ]);
  return [
    `Today's weights, as of ${lastDate ?? `observation ${observations}`}` +
      (rebalanced ? '' : '. No trade is due, so the next VaR is of the held weights'),
    ...indented(tableLines(['series', 'weight (%)', 'share of risk (%)', 'held (%)'], rows)),
  ];
}

export function portfolioParagraphs(portfolio: PortfolioResult, summary: RunSummary): string[][] {
  const { headline, detail } = portfolioVerdict(portfolio);
  return [
    [
      `Portfolio: ${portfolio.title}`,
      `${headline}. ${detail}`,
      ...indented(statisticLines(portfolio, summary)),
    ],
    todayLines(portfolio, summary),
    [portfolio.scoredReturn],
  ];
}
