import { existsSync, statSync } from 'node:fs';
import type { Command } from 'commander';
import type { ReadOptions } from '../../data/read-options.ts';
import { InputError, isInputError } from '../../engine/input-error.ts';
import { optionFlag } from '../../engine/models/options.ts';
import { startFit, startFitOnFile, type FitChoices } from '../../workspace/fits.ts';
import { deleteRun } from '../../workspace/runs.ts';
import type { StartedRun } from '../../workspace/runs/queue.ts';
import type { RunSpec, SpecFile } from '../../workspace/spec.ts';
import type { BacktestChoices, ImportResult } from '../../workspace/views.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import {
  addBacktestFlags,
  addMethodFlags,
  addModelFlags,
  addReadFlags,
  addSelectionFlags,
  backtestChoicesOf,
  modelRequestFrom,
  readOptionsOf,
  selectionOf,
  type Flags,
} from '../flags.ts';
import { follow, reportEnding } from '../follow.ts';
import { tell } from '../output.ts';
import { onRun } from '../session.ts';
import { overrideBacktest, overrideSpec, readSpec } from '../spec-file.ts';
import { sourceFile, tellRemarks } from './data.ts';

type FitFlags = Flags & { spec?: string; name?: string };
type Kind = RunSpec['kind'];

/** `--values` and `--unit` describe this fit's columns, and so stay out of the dataset, unless it is resampled. */
function readOptionsForFit(flags: Flags, { selection }: FitChoices): ReadOptions {
  const { values, unit, ...options } = readOptionsOf(flags);
  if (!options.resample || !(values || unit)) return options;
  return { mainColumn: selection?.columns?.[0], ...options, values, unit };
}

function datasetOfSpec({ store }: Workspace, { data }: SpecFile): string {
  if (data?.hash === undefined) {
    if (data?.name !== undefined) return data.name;
    throw new InputError('Name the data to fit: a file or a dataset, as in "volscope fit prices.csv".');
  }
  const dataset = store.datasets.withHash(data.hash);
  if (dataset) return dataset.id;
  throw new InputError(
    `This workspace lacks the spec's data${data.name ? ` ("${data.name}")` : ''}. Name the file or dataset after the command.`,
  );
}

/** A fit's spec can be backtested. The reverse would silently drop half of what the spec says. */
function backtestFrom(kind: Kind, flags: Flags, spec: SpecFile): BacktestChoices | undefined {
  if (kind === 'fit') {
    if (spec.kind !== 'backtest' && !spec.backtest) return undefined;
    throw new InputError('This spec is for a backtest. Run it with "volscope backtest --spec".');
  }
  const choices = overrideBacktest(spec, backtestChoicesOf(flags));
  if (choices.testFrom !== undefined) return choices;
  throw new InputError(
    'Say where the test starts, as in --test-from 2018-01-02, or with an observation number for undated data.',
  );
}

async function start(
  workspace: Workspace,
  flags: FitFlags,
  { kind, data, spec }: { kind: Kind; data?: string; spec: SpecFile },
): Promise<StartedRun & { imported?: ImportResult }> {
  const request = {
    ...overrideSpec(spec, { ...modelRequestFrom(flags), selection: selectionOf(flags) }),
    backtest: backtestFrom(kind, flags, spec),
  };
  const options = readOptionsForFit(flags, request);
  if (data !== undefined && existsSync(data) && !statSync(data).isDirectory()) {
    return startFitOnFile(workspace, { file: sourceFile(data, options), name: flags.name }, request);
  }
  if (data !== undefined && !(existsSync(workspace.file) && workspace.store.datasets.find(data))) {
    throw new InputError(
      `There is no file or dataset "${data}". Check the path, or see "volscope datasets".`,
    );
  }
  const [misplaced] = Object.keys({ ...options, name: flags.name }).filter(
    (name) => flags[name] !== undefined,
  );
  if (misplaced) {
    throw new InputError(
      `${optionFlag(misplaced)} applies to a file, not to a stored dataset. Leave it out, or name the file.`,
    );
  }
  return startFit(workspace, { ...request, dataset: data ?? datasetOfSpec(workspace, spec) });
}

function addCommand(program: Command, kind: Kind, description: string): void {
  const command = program
    .command(kind)
    .description(description)
    .argument(
      '[data]',
      "a file, which is imported on the way, or a dataset's name; a spec may stand in for it",
    )
    .option('--spec <file>', 'take every choice from this JSON file; flags override it')
    .option('--name <name>', 'the name under which a file is stored');
  if (kind === 'backtest') addBacktestFlags(command);
  addSelectionFlags(command);
  addModelFlags(command);
  addMethodFlags(command, kind);
  addReadFlags(command);

  onRun<FitFlags, [string | undefined]>(command, async (workspace, flags, data) => {
    const spec = flags.spec === undefined ? {} : readSpec(flags.spec);
    const { imported, ...started } = await start(workspace, flags, { kind, data, spec });
    const { runs, datasets } = workspace.store;
    const { selection, data: used } = runs.get(started.run).spec;
    if (imported) {
      const quality = imported.quality.filter(
        ({ column }) => column === undefined || selection.columns.includes(column),
      );
      tellRemarks({ notes: imported.notes, quality });
    }
    if (spec.data?.hash !== undefined && spec.data.hash !== used.hash) {
      tell('warning: This is not the data that the spec was made from, so the results will differ.');
    }

    const ending = await follow(workspace, started);
    if (ending.status === 'failed' && isInputError(ending.error)) {
      // Some faults of the data show only in the fit. They leave as little behind as those found before it.
      await deleteRun(workspace, started.run);
      if (imported && imported.outcome !== 'unchanged') datasets.delete(imported.dataset.id);
      throw ending.error;
    }
    reportEnding(workspace, flags, started.run, ending);
  });
}

export function addFitCommands(program: Command): void {
  addCommand(program, 'fit', 'Fit a model and store the run');
  addCommand(
    program,
    'backtest',
    'Forecast VaR and ES walking forward, test them, trade a portfolio of several series, and store the run',
  );
}
