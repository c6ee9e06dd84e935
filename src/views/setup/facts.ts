// What a run was asked to do, in words.
import { backtestOptionDefinitions } from '../../engine/risk/options.ts';
import { portfolioOptionDefinitions } from '../../engine/risk/portfolio/options.ts';
import type { RunDetail } from '../../workspace/runs/types.ts';

/** The dataset's main column, and the guess at what it holds, may be neither what the run used nor how it read it. */
export const runNotes = (notes: string[]): string[] =>
  notes.filter((note) => !note.startsWith('Main column '));

export function backtestFacts(backtest: RunDetail['request']['backtest']): [string, string][] {
  if (!backtest) return [];
  const weights = backtest.weights && Object.entries(backtest.weights).map((entry) => entry.join(' '));
  const costBps = backtest.costBps === undefined ? undefined : `${backtest.costBps} bps`;
  const values = { ...backtest, weights, costBps };
  return [...backtestOptionDefinitions, ...portfolioOptionDefinitions]
    .filter(({ name }) => values[name] !== undefined)
    .map(({ name, label }) => [label, [values[name]].flat().join(', ')]);
}
