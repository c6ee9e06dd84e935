// What a run was asked to do, in words.
import { backtestOptionDefinitions } from '../../engine/risk/options.ts';
import { portfolioOptionDefinitions } from '../../engine/risk/portfolio/options.ts';
import type { OptionDefinition } from '../../engine/models/types.ts';
import type { RunDetail, RunSummary } from '../../workspace/runs/types.ts';
import { formatTick } from '../format.ts';
import { figure, type Cell } from '../table.ts';

const MAX_NAMED_COLUMNS = 3;

export const describeColumns = ({ columns }: RunSummary): string =>
  columns.length > MAX_NAMED_COLUMNS ? `${columns.length} series` : columns.join(', ');

export const settingFacts = (
  { settings }: RunDetail['request'],
  definitions: OptionDefinition[],
): [string, Cell][] =>
  definitions.map(({ name, label }) => {
    const value = settings?.[name] ?? 'Automatic';
    return [label, typeof value === 'number' ? figure(value, formatTick) : { text: String(value) }];
  });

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
