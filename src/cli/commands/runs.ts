import { setTimeout as sleep } from 'node:timers/promises';
import { Option, type Command } from 'commander';
import { InputError } from '../../engine/input-error.ts';
import { batchesOf, cancelBatch, resumeBatch } from '../../workspace/batches/batches.ts';
import { exportBatch } from '../../workspace/batches/table.ts';
import { exportRun, hasRunFileName } from '../../workspace/run-files.ts';
import { cancelRun, exportSpec, resumeRun, streamTable } from '../../workspace/runs.ts';
import { isUnderWay } from '../../workspace/store/runs.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { workersOption } from '../flags.ts';
import { follow, reportEnding } from '../follow.ts';
import { deliver, deliverStream, printResult, tell } from '../output.ts';
import { batchStatusText, followBatch, printBatch, type TableFlags } from '../print-batch.ts';
import { printRun, statusText } from '../print-run.ts';
import { onRun } from '../session.ts';
import { addTableFlags } from './batch.ts';

const CANCEL_PATIENCE_MILLISECONDS = 10_000;

/** A run is refused with the flags of a batch's table. */
function isBatch(workspace: Workspace, flags: TableFlags, id: string): boolean {
  if (batchesOf(workspace).has(id)) return true;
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
      if (batchesOf(workspace).has(run)) {
        const batch = await cancelBatch(workspace, run);
        return printResult(flags, batch, () => [`Batch ${run} is ${batchStatusText(batch)}`]);
      }
      let summary = await cancelRun(workspace, run);
      const deadline = Date.now() + CANCEL_PATIENCE_MILLISECONDS;
      while (isUnderWay(summary.status) && Date.now() < deadline) {
        await sleep(100);
        summary = workspace.store.runs.get(run).summary;
      }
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
        const { status, counts } = batchesOf(workspace).get(run).summary;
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

  onRun<{ table?: string; spec?: boolean; out?: string }, [string]>(
    command(
      'export <run>',
      "Write one of a run's tables as CSV, its spec, or with --out NAME.volrun the whole run and its data",
    )
      .option(
        '--table <name>',
        'draws, posterior (the draws for R), volatility, parameters, correlation, panic, forecasts, tests, weights, wealth, today, data, or another that the run has; of a batch, summary',
      )
      .addOption(new Option('--spec', 'the JSON file that --spec takes').conflicts('table'))
      .option('--out <file>', 'the file to write; standard output by default'),
    async (workspace, flags, run) => {
      const { table, spec } = flags;
      if (batchesOf(workspace).has(run)) {
        if (spec || (table ?? 'summary') !== 'summary' || hasRunFileName(flags.out ?? ''))
          throw new InputError(`A batch has one table, "summary". For the rest, export one of its runs.`);
        const format = /\.json$/i.test(flags.out ?? '') ? 'json' : 'csv';
        return deliver(exportBatch(workspace, run, format).bytes, flags, workspace.file);
      }
      const isWhole = table === undefined && !spec;
      if (isWhole !== hasRunFileName(flags.out ?? '')) {
        throw new InputError(
          isWhole
            ? 'Say what to export, such as --table draws, --spec, or --out NAME.volrun for the whole run.'
            : 'A .volrun file holds the whole run. Leave out --table and --spec, or name another file.',
        );
      }
      if (isWhole) deliver((await exportRun(workspace, run)).bytes, flags, workspace.file);
      else if (table === undefined) deliver(exportSpec(workspace, run).bytes, flags, workspace.file);
      else await deliverStream(streamTable(workspace, run, table), flags, workspace.file);
    },
  );
}
