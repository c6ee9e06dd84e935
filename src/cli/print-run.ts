import { counted } from '../data/wording.ts';
import { blockLines } from '../documents/terminal.ts';
import { diagnosticColumns, estimateColumns, nameColumn } from '../views/fit/parameters.ts';
import { formatDuration, formatFixed, formatPercent } from '../views/format.ts';
import { dateSpan } from '../views/periods.ts';
import { runKinds } from '../views/run-kinds.ts';
import { statusText } from '../views/run-list.ts';
import { membersTable } from '../views/setup/members.ts';
import { table } from '../views/table.ts';
import { describeMembers } from '../workspace/models/models.ts';
import { runCommandLine } from '../workspace/runs.ts';
import { offeredCures } from '../workspace/runs/cures.ts';
import type { StoredRun } from '../workspace/runs/rows.ts';
import type { RunSummary } from '../workspace/runs/types.ts';
import type { RunSpec } from '../workspace/spec.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { printResult, tell, type CommonFlags } from './output.ts';
import { kindCommands } from './run-kinds.ts';

/** A terminal has no width for these. */
const UNPRINTED_DIAGNOSTICS = ['inefficiency', 'geweke_p'];

function parameterLines({ parameters = {}, kind, verdict }: RunSummary): string[] {
  const rows = Object.entries(parameters).map(([name, figures]) => ({ name, ...figures }));
  const isPosterior = rows.some(({ rhat, essBulk }) => (rhat ?? essBulk) !== undefined);
  return blockLines([
    table({ title: runKinds[kind].partialFit?.title ?? 'Parameters' }, rows, [
      nameColumn(),
      ...estimateColumns(isPosterior),
      ...diagnosticColumns(verdict?.limits).filter(({ key }) => !UNPRINTED_DIAGNOSTICS.includes(key)),
    ]),
  ]);
}

function cureLines(workspace: Workspace, run: string): string[] {
  const cures = offeredCures(workspace, run);
  return [
    ...cures.flatMap(({ label, commandLine }) => [`To try ${label}:`, `  ${commandLine}`]),
    ...(cures.length > 0
      ? [`Then set the new run beside this one, with "volscope compare ${run} NEW".`]
      : []),
  ];
}

function runLines(workspace: Workspace, stored: StoredRun, commandLine: string): string[] {
  const { summary, spec } = stored;
  const members = describeMembers(spec);
  const { before = [], after = [] } = kindCommands[summary.kind].findings(workspace.store, stored);
  const { verdict, error, logLikelihood, seconds, imported } = summary;
  const acceptance = Object.entries(summary.acceptance ?? {}).map(
    ([move, rate]) => `${move} ${formatPercent(rate)}`,
  );
  const paragraphs = [
    [
      `Run ${summary.run}: ${summary.title}, ${members.length > 0 ? `a pool of ${counted(members.length, 'model')}` : `by the ${summary.method} method`}`,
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
    ...before,
    blockLines(membersTable(members)),
    parameterLines(summary),
    logLikelihood === undefined ? [] : [`Log-likelihood: ${formatFixed(logLikelihood, 3)}`],
    acceptance.length === 0 ? [] : [`Accepted: ${acceptance.join(', ')}`],
    ...after,
    cureLines(workspace, summary.run),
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
  const stored = workspace.store.runs.get(run);
  const json = runJson(workspace, stored);

  printResult(flags, json, () => runLines(workspace, stored, json.commandLine));
  for (const warning of json.warnings) tell(`warning: ${warning}`);
}
