// The report of one backtest, with its portfolio if it has one.
import type { BacktestResult } from '../../engine/risk/backtest-types.ts';
import { portfolioVerdict } from '../../engine/risk/portfolio/verdict.ts';
import { breachBlocks } from '../backtest/breaches.ts';
import { cumulativeChart, exceedanceChart } from '../backtest/charts.ts';
import { diagnosisSentences } from '../backtest/diagnosis.ts';
import { nextRiskBlock } from '../backtest/next-risk.ts';
import { formatLevel } from '../backtest/risk-figures.ts';
import { forecastsExport } from '../backtest/sections.ts';
import { levelsTable, testBlocks, trafficLightTable } from '../backtest/tests.ts';
import { windowBlocks } from '../backtest/windows.ts';
import { yearsTable } from '../backtest/years.ts';
import { wealthChart } from '../portfolio/charts.ts';
import { charts, facts, headed, list, verdictNotice } from '../section.ts';
import { membersTable } from '../setup/members.ts';
import { tableValues } from '../table.ts';
import { portfolioBlocks } from './portfolio.ts';
import { dataSection, describeData, identity, modelSection, repeatSection } from './setup.ts';
import type { Contents, ReportedRun } from './source.ts';

export function backtestContents(run: ReportedRun, backtest: BacktestResult, version: string): Contents {
  const { summary } = run;
  const { evaluation, portfolio, options } = backtest;
  const returns = evaluation.levels.map((level) => charts([exceedanceChart(backtest, level, run)], 1, 210));
  const wealth = portfolio ? charts([wealthChart(portfolio, run)]) : [];
  const subject = summary.name ?? (portfolio ? `${portfolio.title} with ${summary.title}` : summary.title);
  return {
    title: `Backtest: ${subject}, on ${summary.dataset}`,
    subtitle: `${describeData(summary)} · tested from ${summary.testFrom}`,
    warnings: backtest.warnings,
    sections: {
      summary: () => [
        verdictNotice(backtest.verdict),
        ...list(diagnosisSentences(run, backtest)),
        ...(portfolio ? [verdictNotice(portfolioVerdict(portfolio))] : []),
        facts([
          ...identity(run),
          ['Portfolio', portfolio && `${portfolio.title}. ${portfolio.scoredReturn}`],
          ['VaR and ES', options.var === 'normal' && 'From a normal law with the model’s mean and variance'],
        ]),
        nextRiskBlock(run, backtest),
        levelsTable(backtest),
        ...(portfolio ? wealth : returns[0]),
      ],
      data: () => dataSection(run),
      model: () => modelSection(run),
      diagnostics: () => [
        ...testBlocks(backtest),
        trafficLightTable(evaluation),
        yearsTable(run, backtest),
        ...headed('Fits', [...membersTable(run.members), ...windowBlocks(run, backtest)]),
      ],
      results: () => [
        nextRiskBlock(run, backtest),
        {
          kind: 'sheet',
          title: 'Forecasts',
          cells: 0,
          data: () => tableValues(forecastsExport(run, backtest)),
        },
        ...(portfolio ? portfolioBlocks(run, portfolio, options, wealth) : []),
        ...evaluation.levels.flatMap((level, index) =>
          headed(`The ${formatLevel(level.level)} VaR`, [
            ...returns[index],
            ...charts([cumulativeChart(level, run)], 1, 160),
            ...breachBlocks(run, backtest, level),
          ]),
        ),
      ],
      repeat: () => repeatSection(run, version),
    },
  };
}
