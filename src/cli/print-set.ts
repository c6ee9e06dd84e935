import { listLines } from '../documents/terminal.ts';
import { statusText } from '../views/run-list.ts';
import { shellWord } from '../workspace/command-line.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { printResult, tell, type CommonFlags } from './output.ts';
import { runJson } from './print-run.ts';

/** Prints how each run of a set ended, and then throws unless all are done. */
export function reportSet(workspace: Workspace, flags: CommonFlags, ids: string[]): void {
  const runs = ids.flatMap((id) => workspace.store.runs.find(id) ?? []).map((run) => runJson(workspace, run));
  const done = runs.filter(({ status }) => status === 'done').map(({ run }) => run);
  const rows = runs.map((run) => [
    run.run,
    run.title,
    run.method,
    statusText(run),
    run.verdict?.headline ?? '',
  ]);
  const compare = [
    'volscope',
    'compare',
    ...done,
    ...(flags.workspace ? ['--workspace', flags.workspace] : []),
  ];
  printResult(flags, runs, () => [
    ...listLines(['Run', 'Model', 'Method', 'Status', 'Verdict'], rows),
    ...(done.length > 1 ? ['', 'To compare them:', `  ${compare.map(shellWord).join(' ')}`] : []),
  ]);
  for (const { run, title, warnings, error } of runs) {
    for (const warning of warnings) tell(`warning: ${run} (${title}): ${warning}`);
    if (error !== undefined) tell(`error: ${run} (${title}): ${error}`);
  }
  if (done.length < ids.length) {
    throw new Error(
      `${ids.length - done.length} of ${ids.length} runs did not finish. "volscope resume RUN" carries on with one.`,
    );
  }
}
