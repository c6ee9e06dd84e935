import { Option, type Command } from 'commander';
import { listLines } from '../../documents/terminal.ts';
import { InputError } from '../../engine/input-error.ts';
import { optionFlag } from '../../engine/mention.ts';
import { portfolioOptionDefinitions } from '../../engine/risk/portfolio/options.ts';
import { minute } from '../../views/format.ts';
import type { RunKind } from '../../views/run-kinds.ts';
import { listBatches, startBatch } from '../../workspace/batches/batches.ts';
import type { StartedBatch } from '../../workspace/batches/job.ts';
import { overrideBacktest, overrideSpec } from '../../workspace/runs/like.ts';
import type { FitChoices } from '../../workspace/runs/types.ts';
import type { SpecFile } from '../../workspace/spec.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { fileOf } from '../data-argument.ts';
import {
  addBacktestFlags,
  addMethodFlags,
  addModelFlags,
  addReadFlags,
  addSelectionFlags,
  backtestChoicesOf,
  modelRequestFrom,
  selectionOf,
  type Flags,
} from '../flags.ts';
import { printResult } from '../output.ts';
import { batchStatusText, followBatch, type TableFlags } from '../print-batch.ts';
import { tellRemarks } from '../print-import.ts';
import { onRun } from '../session.ts';
import { templateOf } from '../spec-file.ts';

type BatchFlags = Flags & TableFlags & { spec?: string; like?: string; name?: string };

export function addTableFlags(command: Command): Command {
  const options = [
    new Option('--sort <column>', 'flags (the default), series, or a column of figures, largest first'),
    new Option('--reverse', 'the opposite order'),
    new Option('--flagged', 'only the series with a flag'),
    new Option('--csv', 'print the table as CSV'),
    new Option('--out <file>', 'also write the table to this .csv or .json file'),
  ];
  for (const option of options) command.addOption(option.helpGroup("A batch's table:"));
  return command;
}

/** A spec or a run gives every choice but those about its own column. */
function batchTemplate(workspace: Workspace, flags: BatchFlags, given: FitChoices): SpecFile {
  const kindLike = (run: string): RunKind =>
    flags.testFrom === undefined ? workspace.store.runs.get(run).spec.kind : 'backtest';
  const { spec } = templateOf(workspace, flags, kindLike, given);
  const { returns, from, to } = spec.selection ?? {};
  return { ...spec, selection: { returns, from, to } };
}

function requestOf(workspace: Workspace, flags: BatchFlags): FitChoices {
  const given = { ...modelRequestFrom(flags), selection: selectionOf(flags) };
  const spec = batchTemplate(workspace, flags, given);
  const backtest = overrideBacktest(spec, backtestChoicesOf(flags));
  const [first] = Object.keys(backtest);
  if (first !== undefined && backtest.testFrom === undefined) {
    throw new InputError(
      `${optionFlag(first)} is for a backtest. Say where the test starts, as in --test-from 2018-01-02.`,
    );
  }
  return { ...overrideSpec(spec, given), backtest: first === undefined ? undefined : backtest };
}

async function start(workspace: Workspace, flags: BatchFlags, data: string): Promise<StartedBatch> {
  const request = requestOf(workspace, flags);
  const dataset = fileOf(workspace, flags, data, request) ?? data;
  const { imported, ...started } = await startBatch(workspace, { ...request, dataset });
  if (imported) tellRemarks(imported);
  return started;
}

export function addBatchCommands(program: Command): void {
  const command = program
    .command('batch')
    .description('Fit each column on its own, or with --test-from backtest it, and print one table')
    .argument('<data>', "a file, which is imported on the way, or a dataset's name")
    .option('--spec <file>', 'take every choice but the data from this JSON file; flags override it')
    .addOption(new Option('--like <run>', 'the same, from a stored run').conflicts('spec'))
    .option('--name <name>', 'the name under which a file is stored');
  addTableFlags(command);
  addSelectionFlags(command);
  addModelFlags(command);
  addMethodFlags(command, 'fit');
  addBacktestFlags(command);
  addReadFlags(command);
  for (const option of command.options) {
    const name = option.attributeName();
    if (name === 'columns')
      option.description = 'The series. Default: every column that no other option names.';
    if (portfolioOptionDefinitions.some((definition) => definition.name === name)) option.hideHelp();
  }
  onRun<BatchFlags, [string]>(command, async (workspace, flags, data) =>
    followBatch(workspace, flags, await start(workspace, flags, data)),
  );

  onRun<{ deleted?: boolean }>(
    program
      .command('batches')
      .description('List the batches, newest first')
      .option('--deleted', 'the deleted ones that can still be restored'),
    (workspace, flags) => {
      const batches = listBatches(workspace).filter(
        ({ restorableUntil }) => Boolean(restorableUntil) === Boolean(flags.deleted),
      );
      const rows = batches.map((batch) => [
        batch.batch,
        minute(batch.createdAt),
        batch.kind,
        batch.title,
        batch.dataset,
        batchStatusText(batch),
      ]);
      const none = flags.deleted ? 'No deleted batches.' : 'No batches yet. "volscope batch FILE" makes one.';
      printResult(flags, batches, () =>
        rows.length > 0
          ? listLines(['Batch', 'Started (UTC)', 'Kind', 'Model', 'Data', 'Status'], rows)
          : [none],
      );
    },
  );
}
