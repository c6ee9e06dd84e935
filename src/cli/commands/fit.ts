import { Option, type Command } from 'commander';
import { InputError, isInputError } from '../../engine/input-error.ts';
import { findModel } from '../../engine/models/catalogue.ts';
import type { ModelRequest } from '../../engine/models/problem.ts';
import type { ImportResult } from '../../workspace/datasets/types.ts';
import { startFit } from '../../workspace/fits.ts';
import { purgeRuns } from '../../workspace/library.ts';
import { parseVariants, readyMadeNames, withCommonChoices } from '../../workspace/models/sets.ts';
import { startSet } from '../../workspace/runs/sets.ts';
import type { BacktestChoices } from '../../workspace/runs/types.ts';
import type { RunSpec, SpecFile } from '../../workspace/spec.ts';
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
import { follow, followAll, reportEnding, tellDuration } from '../follow.ts';
import { specLike } from '../like-run.ts';
import { tell, type CommonFlags } from '../output.ts';
import { tellRemarks } from '../print-import.ts';
import { reportSet } from '../print-set.ts';
import { onRun } from '../session.ts';
import { overrideBacktest, overrideSpec, readSpec } from '../spec-file.ts';

type FitFlags = Flags & CommonFlags & { spec?: string; like?: string; models?: string; name?: string };
type Kind = RunSpec['kind'];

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
function backtestFrom(
  kind: Kind,
  flags: Flags,
  spec: SpecFile,
  models: ModelRequest[],
): BacktestChoices | undefined {
  if (kind === 'fit') {
    if (spec.kind !== 'backtest' && !spec.backtest) return undefined;
    throw new InputError('This spec is for a backtest. Run it with "volscope backtest --spec".');
  }
  const choices = overrideBacktest(spec, backtestChoicesOf(flags));
  // A model that cannot be backtested is refused when it is prepared, which matters more than a missing date.
  const isPossible = models.every(({ model }) => findModel(model).observes === 'returns');
  if (choices.testFrom !== undefined || !isPossible) return choices;
  throw new InputError(
    'Say where the test starts, as in --test-from 2018-01-02, or with an observation number for undated data.',
  );
}

function tellImport({ store }: Workspace, run: string, { notes, quality }: ImportResult): void {
  const { columns } = store.runs.get(run).spec.selection;
  tellRemarks({
    notes,
    quality: quality.filter(({ column }) => column === undefined || columns.includes(column)),
  });
}

async function fitOne(workspace: Workspace, flags: FitFlags, kind: Kind, data?: string): Promise<void> {
  const given = { ...modelRequestFrom(flags), selection: selectionOf(flags) };
  const like = flags.like === undefined ? undefined : specLike(workspace, flags.like, kind, given);
  const spec = like?.spec ?? (flags.spec === undefined ? {} : readSpec(flags.spec));
  const fit = overrideSpec(spec, given);
  const request = { ...fit, backtest: backtestFrom(kind, flags, spec, [fit]) };
  const dataset =
    fileOf(workspace, flags, data, request) ?? data ?? like?.dataset ?? datasetOfSpec(workspace, spec);
  const { imported, ...started } = await startFit(workspace, { ...request, dataset }, (prepared) =>
    tellDuration(workspace, prepared),
  );
  const { runs, datasets } = workspace.store;
  if (imported) tellImport(workspace, started.run, imported);
  if (spec.data?.hash !== undefined && spec.data.hash !== runs.get(started.run).spec.data.hash) {
    tell('warning: This is not the data that the spec was made from, so the results will differ.');
  }

  const ending = await follow(workspace, started);
  if (ending.status === 'failed' && isInputError(ending.error)) {
    // Some faults of the data show only in the fit. They leave as little behind as those found before it.
    await purgeRuns(workspace, [started.run]);
    if (imported && imported.outcome !== 'unchanged') datasets.delete(imported.dataset.id);
    throw ending.error;
  }
  reportEnding(workspace, flags, started.run, ending);
}

async function fitSet(workspace: Workspace, flags: FitFlags, kind: Kind, data?: string): Promise<void> {
  const { seed, ...common } = modelRequestFrom(flags);
  const models = withCommonChoices(parseVariants(flags.models ?? ''), common);
  const request = {
    models,
    selection: selectionOf(flags),
    backtest: backtestFrom(kind, flags, {}, models),
    seed,
  };
  const dataset = fileOf(workspace, flags, data, request) ?? data ?? datasetOfSpec(workspace, {});
  const { started, imported } = await startSet(workspace, { ...request, dataset });
  if (imported) tellImport(workspace, started[0].run, imported);
  await followAll(workspace, started);
  reportSet(
    workspace,
    flags,
    started.map(({ run }) => run),
  );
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
    .addOption(
      new Option(
        '--like <run>',
        'take the data and every choice from a stored run; flags override them',
      ).conflicts('spec'),
    )
    .addOption(
      new Option(
        '--models <a,b>',
        `2 to 8 models on the same data, as in sv,sv+t+leverage,garch+t; or a set: ${readyMadeNames.join(', ')}`,
      ).conflicts(['model', 'spec', 'like', 'fix', 'prior']),
    )
    .option('--name <name>', 'the name under which a file is stored');
  if (kind === 'backtest') addBacktestFlags(command);
  addSelectionFlags(command);
  addModelFlags(command);
  addMethodFlags(command, kind);
  addReadFlags(command);

  onRun<FitFlags, [string | undefined]>(command, (workspace, flags, data) =>
    (flags.models === undefined ? fitOne : fitSet)(workspace, flags, kind, data),
  );
}

export function addFitCommands(program: Command): void {
  addCommand(program, 'fit', 'Fit a model and store the run');
  addCommand(
    program,
    'backtest',
    'Forecast VaR and ES walking forward, test them, trade a portfolio of several series, and store the run',
  );
}
