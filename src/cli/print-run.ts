import { select } from '../data/selection.ts';
import { counted } from '../data/wording.ts';
import { blockLines } from '../documents/terminal.ts';
import { describeTable } from '../engine/quantities.ts';
import { backtestFindings } from '../views/backtest/sections.ts';
import { covariateNames } from '../engine/models/problem.ts';
import type { ResultTable } from '../engine/result.ts';
import { diagnosticColumns, estimateColumns, nameColumn } from '../views/fit/parameters.ts';
import { formatDuration, formatFixed, formatPercent } from '../views/format.ts';
import { dateSpan } from '../views/periods.ts';
import { storedTable, table } from '../views/table.ts';
import { runCommandLine } from '../workspace/runs.ts';
import { storedBacktest } from '../workspace/runs/kinds/backtest.ts';
import { storedFitTables } from '../workspace/runs/kinds/fit.ts';
import { columnsOf, type RunSpec } from '../workspace/spec.ts';
import type { StoredRun } from '../workspace/runs/rows.ts';
import type { RunSummary } from '../workspace/runs/types.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { printResult, tell, type CommonFlags } from './output.ts';

/** Longer tables are for `export`. */
const MAX_PRINTED_ROWS = 20;
/** A terminal has no width for these. */
const UNPRINTED_DIAGNOSTICS = ['inefficiency', 'geweke_p'];

export function statusText({ status, progress }: RunSummary): string {
  if (progress?.fraction) return `${status} (${Math.floor(100 * progress.fraction)}%)`;
  // Work that is one task has no share done until it ends.
  return progress && status === 'running' ? `${status} (${progress.stage.toLowerCase()})` : status;
}

function parameterLines({ parameters = {}, kind, verdict }: RunSummary): string[] {
  const rows = Object.entries(parameters).map(([name, figures]) => ({ name, ...figures }));
  const isPosterior = rows.some(({ rhat, essBulk }) => (rhat ?? essBulk) !== undefined);
  return blockLines([
    table({ title: kind === 'backtest' ? 'Parameters of the last fit' : 'Parameters' }, rows, [
      nameColumn(),
      ...estimateColumns(isPosterior),
      ...diagnosticColumns(verdict?.limits).filter(({ key }) => !UNPRINTED_DIAGNOSTICS.includes(key)),
    ]),
  ]);
}

function resultTableLines(stored: ResultTable): string[] {
  const { title, rows } = stored;
  if (rows.length === 0 || rows.length > MAX_PRINTED_ROWS) return [];
  return describeTable(stored).role === 'advice'
    ? [title, ...rows.map(String)]
    : blockLines([storedTable(stored)]);
}

function runLines(summary: RunSummary, findings: string[][], commandLine: string): string[] {
  const { verdict, error, logLikelihood, seconds, imported } = summary;
  const acceptance = Object.entries(summary.acceptance ?? {}).map(
    ([move, rate]) => `${move} ${formatPercent(rate)}`,
  );
  const paragraphs = [
    [
      `Run ${summary.run}: ${summary.title}, by the ${summary.method} method`,
      ...(summary.name === undefined ? [] : [`Name: ${summary.name}`]),
      ...(summary.note === undefined ? [] : [`Note: ${summary.note.replaceAll('\n', '\n  ')}`]),
      ...(imported
        ? [`Imported on ${imported.at.slice(0, 10)}, as Volscope ${imported.computedBy} computed it`]
        : []),
      `Data: ${summary.dataset}, ${counted(summary.observations, 'observation')}, ${dateSpan(summary, 'undated')}`,
      ...summary.notes.map((note) => `  ${note}`),
      `Status: ${statusText(summary)}${seconds === undefined ? '' : ` after ${formatDuration(seconds)}`}`,
    ],
    error === undefined ? [] : [error],
    verdict ? [`${verdict.headline}. ${verdict.detail}`] : [],
    ...(summary.kind === 'backtest' ? findings : []),
    parameterLines(summary),
    logLikelihood === undefined ? [] : [`Log-likelihood: ${formatFixed(logLikelihood, 3)}`],
    acceptance.length === 0 ? [] : [`Accepted: ${acceptance.join(', ')}`],
    ...(summary.kind === 'fit' ? findings : []),
    ['To repeat it:', `  ${commandLine}`],
  ];
  return paragraphs.flatMap((lines) => (lines.length > 0 ? ['', ...lines] : [])).slice(1);
}

export function runJson(
  workspace: Workspace,
  stored: StoredRun,
): RunSummary & { commandLine: string; spec: RunSpec } {
  return { ...stored.summary, commandLine: runCommandLine(workspace, stored), spec: stored.spec };
}

export function printRun(workspace: Workspace, flags: CommonFlags, run: string): void {
  const { runs } = workspace.store;
  const stored = runs.get(run);
  const { summary, spec } = stored;
  const json = runJson(workspace, stored);
  function findings(): string[][] {
    if (spec.kind === 'fit') return storedFitTables(runs, run).map(resultTableLines);
    const result = storedBacktest(runs, run);
    if (!result) return [];
    const observed = select(
      workspace.store.contents.table(spec.data.hash, columnsOf(spec)),
      spec.selection,
      covariateNames(spec),
    );
    return [blockLines(backtestFindings({ ...observed, request: spec }, result, spec.backtest.testFrom))];
  }
  printResult(flags, json, () => runLines(summary, findings(), json.commandLine));
  for (const warning of summary.warnings) tell(`warning: ${warning}`);
}
