import { counted } from '../data/wording.ts';
import type { BacktestResult, LevelEvaluation, TestResult } from '../engine/risk/backtest-types.ts';
import type { BacktestSpec } from '../workspace/spec.ts';
import type { RunSummary } from '../workspace/runs/types.ts';
import { figure, tableLines } from './output.ts';
import { portfolioParagraphs } from './print-portfolio.ts';

function testLines(tests: TestResult[]): string[] {
  const rows = tests.map(({ label, outcome: overall, nonOverlapping }) => {
    const outcome = nonOverlapping ?? overall;
    if ('unavailable' in outcome) return [label, '', 'unavailable', outcome.unavailable];
    return [
      label,
      outcome.pValue < 0.001 ? '<0.001' : outcome.pValue.toFixed(3),
      outcome.rejected ? 'REJECTED' : 'passed',
      outcome.verdict,
    ];
  });
  return tableLines(['test', 'p', 'result', 'meaning'], rows).map((line) => `  ${line}`);
}

function levelLines({
  level,
  exceedances,
  expected,
  trafficLight,
  quantileLoss,
  tests,
}: LevelEvaluation): string[] {
  return [
    `VaR at ${level}: ${counted(exceedances, 'exceedance')} against ${expected.toFixed(1)} expected; ` +
      `traffic light ${trafficLight.zone}; quantile loss ${figure(quantileLoss)}`,
    ...testLines(Object.values(tests)),
  ];
}

function nextLines(
  { next, options }: BacktestResult,
  summary: RunSummary,
  { selection }: BacktestSpec,
): string[] {
  if (!next) return [];
  const asOf = summary.lastDate ?? `observation ${summary.observations}`;
  const rows = options.levels.map((level, index) => [
    String(level),
    figure(next.var[index]),
    figure(next.es[index]),
  ]);
  return [
    `Next ${counted(options.horizon, 'period')}, as of ${asOf} (${selection.unit} ${selection.returns} return; a loss is negative)`,
    ...tableLines(['level', 'VaR', 'ES'], rows).map((line) => `  ${line}`),
  ];
}

export function backtestParagraphs(
  result: BacktestResult,
  summary: RunSummary,
  spec: BacktestSpec,
): string[][] {
  const { testFrom, horizon, window } = spec.backtest;
  const { forecasts, nonOverlapping, levels, berkowitz, intervals, logScore } = result.evaluation;
  return [
    [
      `Backtest from ${testFrom}: ${counted(forecasts, 'forecast')}, ${counted(horizon, 'period')} ahead, from ` +
        `${counted(result.windows.length, 'fit')} on ${window === 'expanding' ? 'all earlier' : `the last ${window}`} periods`,
      ...(nonOverlapping === undefined
        ? []
        : [`Forecasts overlap, so the tests and traffic lights use the ${nonOverlapping} that do not.`]),
    ],
    ...(result.portfolio ? portfolioParagraphs(result.portfolio, summary) : []),
    nextLines(result, summary, spec),
    ...levels.map(levelLines),
    [
      `Whole distribution${'mean' in logScore ? `: mean log score ${figure(logScore.mean)}` : ''}`,
      ...testLines([
        berkowitz,
        ...intervals.map(({ coverage, test }) => ({ ...test, label: `${test.label} at ${coverage}` })),
      ]),
    ],
  ];
}
