import { setTimeout as sleep } from 'node:timers/promises';
import { Option, type Command } from 'commander';
import { InputError } from '../../engine/input-error.ts';
import { cancelRun, deleteRun, exportSpec, resumeRun, streamTable } from '../../workspace/runs.ts';
import { isUnderWay } from '../../workspace/store/runs.ts';
import type { RunSummary } from '../../workspace/views.ts';
import { workersOption } from '../flags.ts';
import { follow, reportEnding } from '../follow.ts';
import { deliver, deliverStream, printResult, tableLines } from '../output.ts';
import { printRun, statusText } from '../print-run.ts';
import { onRun } from '../session.ts';

const CANCEL_PATIENCE_MILLISECONDS = 10_000;

function runListLines(runs: RunSummary[]): string[] {
  if (runs.length === 0) return ['No runs yet. "volscope fit FILE" makes one.'];
  const rows = runs.map((run) => [
    run.run,
    run.createdAt.slice(0, 16).replace('T', ' '),
    run.kind,
    run.portfolioTitle ? `${run.title}; ${run.portfolioTitle.toLowerCase()}` : run.title,
    `${run.dataset}: ${run.columns.length > 2 ? `${run.columns.length} columns` : run.columns.join(', ')}`,
    statusText(run),
    run.verdict?.headline ?? '',
  ]);
  return tableLines(['run', 'started (UTC)', 'kind', 'model', 'data', 'status', 'verdict'], rows);
}

export function addRunCommands(program: Command): void {
  const command = (usage: string, description: string): Command =>
    program.command(usage).description(description);

  onRun(command('runs', 'List the runs, newest first'), ({ store }, flags) => {
    const runs = store.runs.list();
    printResult(flags, runs, () => runListLines(runs));
  });

  onRun<unknown, [string]>(command('show <run>', "Show a run's status and results"), printRun);

  onRun<unknown, [string]>(
    command('cancel <run>', 'Stop a run, whichever process has it under way'),
    async (workspace, flags, run) => {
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

  onRun<unknown, [string]>(
    command('resume <run>', 'Carry on with a run that stopped short').addOption(workersOption()),
    async (workspace, flags, run) => {
      if (workspace.store.runs.get(run).summary.status === 'done') return printRun(workspace, flags, run);
      reportEnding(workspace, flags, run, await follow(workspace, resumeRun(workspace, run)));
    },
  );

  onRun<unknown, [string]>(
    command('delete <run>', 'Delete a run and its results'),
    async (workspace, flags, run) => {
      await deleteRun(workspace, run);
      printResult(flags, { run, deleted: true }, () => [`Deleted run ${run}`]);
    },
  );

  onRun<{ table?: string; spec?: boolean; out?: string }, [string]>(
    command('export <run>', "Write one of a run's tables as CSV, or its spec")
      .option(
        '--table <name>',
        'draws, volatility, parameters, correlation, panic, forecasts, tests, weights, wealth, today, data, or another that the run has',
      )
      .addOption(new Option('--spec', 'the JSON file that --spec takes').conflicts('table'))
      .option('--out <file>', 'the file to write; standard output by default'),
    async (workspace, flags, run) => {
      const { table, spec } = flags;
      if (table === undefined && !spec)
        throw new InputError('Say what to export, such as --table draws, or --spec.');
      if (table === undefined) deliver(exportSpec(workspace, run).bytes, flags, workspace.file);
      else await deliverStream(streamTable(workspace, run, table), flags, workspace.file);
    },
  );
}
