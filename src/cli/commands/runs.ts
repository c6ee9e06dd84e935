import type { Command } from 'commander';
import { InputError } from '../../engine/input-error.ts';
import { statusText } from '../../views/run-list.ts';
import { cancelBatch, resumeBatch } from '../../workspace/batches/batches.ts';
import { isUnderWay } from '../../workspace/jobs/rows.ts';
import { cancelRun, resumeRun } from '../../workspace/runs.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { workersOption } from '../flags.ts';
import { follow, reportEnding } from '../follow.ts';
import { printResult, tell } from '../output.ts';
import { batchStatusText, followBatch, printBatch, type TableFlags } from '../print-batch.ts';
import { printRun } from '../print-run.ts';
import { onRun } from '../session.ts';
import { addTableFlags } from './batch.ts';

/** A run is refused with the flags of a batch's table. */
function isBatch(workspace: Workspace, flags: TableFlags, id: string): boolean {
  if (workspace.store.batches.has(id)) return true;
  workspace.store.runs.get(id);
  const misplaced = (['sort', 'reverse', 'flagged', 'csv', 'out'] as const).find(
    (name) => flags[name] !== undefined,
  );
  if (misplaced)
    throw new InputError(
      `--${misplaced} applies to a batch, and ${id} is a run. "volscope export" writes its tables.`,
    );
  return false;
}

export function addRunCommands(program: Command): void {
  const command = (usage: string, description: string): Command =>
    program.command(usage).description(description);

  onRun<TableFlags, [string]>(
    addTableFlags(command('show <run>', "Show a run's status and results, or a batch's table")),
    (workspace, flags, run) =>
      (isBatch(workspace, flags, run) ? printBatch : printRun)(workspace, flags, run),
  );

  onRun<unknown, [string]>(
    command('cancel <run>', 'Stop a run or a batch, whichever process has it under way'),
    async (workspace, flags, run) => {
      if (workspace.store.batches.has(run)) {
        const batch = await cancelBatch(workspace, run);
        return printResult(flags, batch, () => [`Batch ${run} is ${batchStatusText(batch)}`]);
      }
      await cancelRun(workspace, run);
      await workspace.store.runs.untilStopped(run);
      const { summary } = workspace.store.runs.get(run);
      const pending = isUnderWay(summary.status) ? ', and will stop as soon as its process responds' : '';
      printResult(flags, summary, () => [`Run ${run} is ${statusText(summary)}${pending}`]);
    },
  );

  onRun<TableFlags, [string]>(
    addTableFlags(
      command('resume <run>', 'Carry on with a run or a batch that stopped short').addOption(workersOption()),
    ),
    async (workspace, flags, run) => {
      if (isBatch(workspace, flags, run)) {
        const { status, counts } = workspace.store.batches.get(run).summary;
        if (status === 'done' && counts.left + counts.failed === 0) return printBatch(workspace, flags, run);
        return followBatch(workspace, flags, resumeBatch(workspace, run));
      }
      if (workspace.store.runs.get(run).summary.status === 'done') return printRun(workspace, flags, run);
      const startsAgain = workspace.store.runs.isOfAnotherBuild(run);
      const resumed = resumeRun(workspace, run);
      if (startsAgain) tell('note: Another version of Volscope began this run, so it starts again.');
      reportEnding(workspace, flags, run, await follow(workspace, resumed));
    },
  );
}
