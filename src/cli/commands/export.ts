import { Option, type Command } from 'commander';
import { InputError } from '../../engine/input-error.ts';
import { exportBatch } from '../../workspace/batches/table.ts';
import { exportRun, hasRunFileName } from '../../workspace/run-files.ts';
import { exportSpec, streamTable } from '../../workspace/runs.ts';
import { deliver, deliverStream } from '../output.ts';
import { onRun } from '../session.ts';

export function addExportCommand(program: Command): void {
  onRun<{ table?: string; spec?: boolean; out?: string }, [string]>(
    program
      .command('export <run>')
      .description(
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
      if (workspace.store.batches.has(run)) {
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
