// The report of one backtest, with its portfolio if it has one.
import { cumulativeChart, exceedanceChart } from '../backtest/charts.ts';
import { formatCount, formatFixed } from '../format.ts';
import { wealthChart } from '../portfolio/charts.ts';
import { formatChance, formatLevel, formatReturn } from '../backtest/risk-figures.ts';
import type { BacktestResult, LevelEvaluation } from '../../engine/risk/backtest-types.ts';
import { portfolioVerdict } from '../../engine/risk/portfolio/verdict.ts';
import { forecastsTable } from '../../engine/risk/summary.ts';
import { charts, facts, headed, verdictNotice, type Block } from '../section.ts';
import { asOf, periodCell } from '../periods.ts';
import { cellTable, figure } from '../table.ts';
import { exceedanceTable, refitBlocks, testBlocks } from './backtest-tests.ts';
import { portfolioBlocks } from './portfolio.ts';
import { dataSection, describeData, identity, modelSection, repeatSection } from './setup.ts';
import type { Contents, ReportedRun } from './source.ts';

const MAX_BREACHES = 25;

export function nextRisk(run: ReportedRun, { next, options, portfolio }: BacktestResult): Block[] {
  if (!next) {
    const text =
      portfolio?.performance.ruinedAt === undefined ? 'The last window failed.' : 'Nothing is left to hold.';
    return [{ kind: 'notice', tone: 'caution', title: 'No VaR for the period to come', text }];
  }
  const { horizon, levels } = options;
  const scale = run.request.selection;
  return cellTable(
    {
      title:
        horizon === 1 ? 'Risk in the next period' : `Risk over the next ${formatCount(horizon, 'period')}`,
      subtitle: `As of ${asOf(run, run.summary.observations - 1)} · ${scale.unit} ${scale.returns} return · a loss is negative`,
    },
    ['Level', 'VaR', 'ES'],
    levels.map((level, row) => [
      `${formatLevel(level)} (${formatLevel(1 - level)} confidence)`,
      ...[next.var[row], next.es[row]].map((value) => figure(value, (own) => formatReturn(own, scale))),
    ]),
  );
}

function breachesTable(run: ReportedRun, { level, breaches, expected }: LevelEvaluation): Block[] {
  const scale = run.request.selection;
  return cellTable(
    {
      title: `Breaches of the ${formatLevel(level)} VaR`,
      subtitle: `${formatFixed(breaches.length)} against ${formatFixed(expected, 1)} expected · ${scale.unit} · newest first`,
      maxRows: MAX_BREACHES,
    },
    [
      run.times ? 'Date' : 'Observation',
      'Forecast as of',
      'Return',
      'VaR',
      'ES',
      'Beyond VaR',
      'Forecast chance',
    ],
    breaches
      .toReversed()
      .map((breach) => [
        periodCell(run, breach.target),
        periodCell(run, breach.origin),
        ...[breach.realized, breach.var, breach.es, breach.realized - breach.var].map((value) =>
          figure(value, (own) => formatReturn(own, scale, breaches[0].var)),
        ),
        formatChance(breach.pit),
      ]),
  );
}

function forecastsSheet(run: ReportedRun, backtest: BacktestResult): Block {
  const label = (period: number): string | number => (run.times ? periodCell(run, period).text : period + 1);
  return { kind: 'sheet', title: 'Forecasts', cells: 0, data: () => forecastsTable(backtest, label) };
}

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
        ...(portfolio ? [verdictNotice(portfolioVerdict(portfolio))] : []),
        facts([
          ...identity(run),
          ['Portfolio', portfolio && `${portfolio.title}. ${portfolio.scoredReturn}`],
          ['VaR and ES', options.var === 'normal' && 'From a normal law with the model’s mean and variance'],
        ]),
        ...nextRisk(run, backtest),
        ...exceedanceTable(backtest),
        ...(portfolio ? wealth : returns[0]),
      ],
      data: () => dataSection(run),
      model: () => modelSection(run),
      diagnostics: () => [...testBlocks(backtest), ...refitBlocks(run, backtest)],
      results: () => [
        ...nextRisk(run, backtest),
        forecastsSheet(run, backtest),
        ...(portfolio ? portfolioBlocks(run, portfolio, options, wealth) : []),
        ...evaluation.levels.flatMap((level, index) =>
          headed(`The ${formatLevel(level.level)} VaR`, [
            ...returns[index],
            ...charts([cumulativeChart(level, run)], 1, 160),
            ...breachesTable(run, level),
          ]),
        ),
      ],
      repeat: () => repeatSection(run, version),
    },
  };
}
