import { counted } from '../data/wording.ts';
import type { ResultTable } from '../engine/result.ts';
import { runCommandLine } from '../workspace/runs.ts';
import { storedBacktest } from '../workspace/runs/kinds/backtest.ts';
import { storedFitTables } from '../workspace/runs/kinds/fit.ts';
import type { RunSpec } from '../workspace/spec.ts';
import type { StoredRun } from '../workspace/runs/rows.ts';
import type { RunSummary } from '../workspace/runs/types.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { duration, figure, period, printResult, tableLines, tell, type CommonFlags } from './output.ts';
import { backtestParagraphs } from './print-backtest.ts';

/** Longer tables are for `export`. */
const LONGEST_PRINTED_TABLE = 20;

export function statusText({ status, progress }: RunSummary): string {
  if (progress?.fraction) return `${status} (${Math.floor(100 * progress.fraction)}%)`;
  // Work that is one task has no share done until it ends.
  return progress && status === 'running' ? `${status} (${progress.stage.toLowerCase()})` : status;
}

function parameterLines({ parameters, kind }: RunSummary): string[] {
  const rows = Object.entries(parameters ?? {}).map(([name, figures]) => [
    figures.fixed ? `${name} (fixed)` : name,
    ...[figures.estimate, figures.sd, figures.lower, figures.upper].map(figure),
    figures.rhat?.toFixed(3) ?? '',
    ...[figures.essBulk, figures.essTail].map((ess) => (ess === undefined ? '' : String(Math.floor(ess)))),
    figures.mcse?.toPrecision(2) ?? '',
  ]);
  const header = [
    kind === 'backtest' ? 'last fit' : 'parameter',
    'estimate',
    'sd',
    '2.5%',
    '97.5%',
    'R-hat',
    'bulk ESS',
    'tail ESS',
    'MCSE',
  ];
  return rows.length > 0 ? tableLines(header, rows) : [];
}

/** Counts stay whole, and log-likelihoods keep the decimals in which they differ. */
function tableFigure(value: number): string {
  if (Number.isSafeInteger(value)) return String(value);
  return Math.abs(value) >= 100 && Math.abs(value) < 1e6 ? value.toFixed(2) : figure(value);
}

function resultTableLines({ title, columns, rows }: ResultTable): string[] {
  const cells = rows.map((row) =>
    row.map((cell) => (typeof cell === 'number' ? tableFigure(cell) : (cell ?? ''))),
  );
  return rows.length === 0 || rows.length > LONGEST_PRINTED_TABLE
    ? []
    : [title, ...tableLines(columns, cells)];
}

function runLines(summary: RunSummary, findings: string[][], commandLine: string): string[] {
  const { verdict, error, logLikelihood, seconds, imported } = summary;
  const acceptance = Object.entries(summary.acceptance ?? {}).map(
    ([move, rate]) => `${move} ${Math.round(100 * rate)}%`,
  );
  const paragraphs = [
    [
      `Run ${summary.run}: ${summary.title}, by the ${summary.method} method`,
      ...(summary.name === undefined ? [] : [`Name: ${summary.name}`]),
      ...(summary.note === undefined ? [] : [`Note: ${summary.note.replaceAll('\n', '\n  ')}`]),
      ...(imported
        ? [`Imported on ${imported.at.slice(0, 10)}, as Volscope ${imported.computedBy} computed it`]
        : []),
      `Data: ${summary.dataset}, ${counted(summary.observations, 'observation')}, ${period(summary)}`,
      ...summary.notes.map((note) => `  ${note}`),
      `Status: ${statusText(summary)}${seconds === undefined ? '' : ` after ${duration(seconds)}`}`,
    ],
    error === undefined ? [] : [error],
    verdict ? [`${verdict.headline}. ${verdict.detail}`] : [],
    ...(summary.kind === 'backtest' ? findings : []),
    parameterLines(summary),
    logLikelihood === undefined ? [] : [`Log-likelihood: ${logLikelihood.toFixed(3)}`],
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
    return result ? backtestParagraphs(result, summary, spec) : [];
  }
  printResult(flags, json, () => runLines(summary, findings(), json.commandLine));
  for (const warning of summary.warnings) tell(`warning: ${warning}`);
}
