import { setTimeout as sleep } from 'node:timers/promises';
import { Option, type Command } from 'commander';
import { InputError } from '../../engine/input-error.ts';
import { exportRun, hasRunFileName } from '../../workspace/run-files.ts';
import { cancelRun, exportSpec, resumeRun, streamTable } from '../../workspace/runs.ts';
import { isUnderWay } from '../../workspace/store/runs.ts';
import { workersOption } from '../flags.ts';
import { follow, reportEnding } from '../follow.ts';
import { deliver, deliverStream, printResult } from '../output.ts';
import { printRun, statusText } from '../print-run.ts';
import { onRun } from '../session.ts';

const CANCEL_PATIENCE_MILLISECONDS = 10_000;

export function addRunCommands(program: Command): void {
  const command = (usage: string, description: string): Command =>
    program.command(usage).description(description);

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

  onRun<{ table?: string; spec?: boolean; out?: string }, [string]>(
    command(
      'export <run>',
      "Write one of a run's tables as CSV, its spec, or with --out NAME.volrun the whole run and its data",
    )
      .option(
        '--table <name>',
        'draws, posterior (the draws for R), volatility, parameters, correlation, panic, forecasts, tests, weights, wealth, today, data, or another that the run has',
      )
      .addOption(new Option('--spec', 'the JSON file that --spec takes').conflicts('table'))
      .option('--out <file>', 'the file to write; standard output by default'),
    async (workspace, flags, run) => {
      const { table, spec } = flags;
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
