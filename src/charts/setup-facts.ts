// What a run was asked to do, in words.
import { backtestOptionDefinitions } from '../engine/risk/options.ts';
import { portfolioOptionDefinitions } from '../engine/risk/portfolio/options.ts';
import type { RunDetail } from '../workspace/views.ts';

export function backtestFacts(backtest: RunDetail['request']['backtest']): [string, string][] {
  if (!backtest) return [];
  const weights = backtest.weights && Object.entries(backtest.weights).map((entry) => entry.join(' '));
  const values = { ...backtest, weights };
  return [...backtestOptionDefinitions, ...portfolioOptionDefinitions]
    .filter(({ name }) => values[name] !== undefined)
    .map(({ name, label }) => [label, [values[name]].flat().join(', ')]);
}
