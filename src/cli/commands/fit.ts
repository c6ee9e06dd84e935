import { Option, type Command } from 'commander';
import { InputError, isInputError } from '../../engine/input-error.ts';
import type { ModelRequest } from '../../engine/models/problem.ts';
import { runKindNames, runKindOf, runKinds, type KindOptions, type RunKind } from '../../views/run-kinds.ts';
import type { ImportResult } from '../../workspace/datasets/types.ts';
import { startFit } from '../../workspace/fits.ts';
import { discardRefused } from '../../workspace/library.ts';
import { parseVariants, readyMadeNames, withCommonChoices } from '../../workspace/models/sets.ts';
import { datasetOfSpec, overrideSpec } from '../../workspace/runs/like.ts';
import { startSet } from '../../workspace/runs/sets.ts';
import type { SpecFile } from '../../workspace/spec.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { fileOf } from '../data-argument.ts';
import {
  addMethodFlags,
  addModelFlags,
  addReadFlags,
  addSelectionFlags,
  modelRequestFrom,
  selectionOf,
  type Flags,
} from '../flags.ts';
import { follow, followAll, reportEnding, tellDuration } from '../follow.ts';
import { tell, type CommonFlags } from '../output.ts';
import { tellRemarks } from '../print-import.ts';
import { reportSet } from '../print-set.ts';
import { kindCommands } from '../run-kinds.ts';
import { onRun } from '../session.ts';
import { templateOf } from '../spec-file.ts';

type FitFlags = Flags & CommonFlags & { spec?: string; like?: string; models?: string; name?: string };

/** A fit's spec serves any kind. Another kind's would silently lose its own options. */
function optionsFor(kind: RunKind, flags: Flags, spec: SpecFile, models: ModelRequest[]): KindOptions {
  const own = runKindOf(spec);
  if (own !== kind && runKinds[own].options)
    throw new InputError(`This spec is for a ${own}. Run it with "volscope ${own} --spec".`);
  return kindCommands[kind].options?.(flags, spec, models) ?? {};
}

function tellImport({ store }: Workspace, run: string, { notes, quality }: ImportResult): void {
  const { columns } = store.runs.get(run).spec.selection;
  tellRemarks({
    notes,
    quality: quality.filter(({ column }) => column === undefined || columns.includes(column)),
  });
}

async function fitOne(workspace: Workspace, flags: FitFlags, kind: RunKind, data?: string): Promise<void> {
  const given = { ...modelRequestFrom(flags), selection: selectionOf(flags) };
  const { spec, dataset: likeDataset } = templateOf(workspace, flags, () => kind, given);
  const fit = overrideSpec(spec, given);
  const request = { ...fit, ...optionsFor(kind, flags, spec, [fit]) };
  const dataset =
    fileOf(workspace, flags, data, request) ?? data ?? likeDataset ?? datasetOfSpec(workspace, spec);
  const { imported, ...started } = await startFit(workspace, { ...request, dataset }, (prepared) =>
    tellDuration(workspace, prepared),
  );
  const { runs } = workspace.store;
  if (imported) tellImport(workspace, started.run, imported);
  if (spec.data?.hash !== undefined && spec.data.hash !== runs.get(started.run).spec.data.hash) {
    tell('warning: This is not the data that the spec was made from, so the results will differ.');
  }

  const ending = await follow(workspace, started);
  if (ending.status === 'failed' && isInputError(ending.error)) {
    await discardRefused(workspace, started.run, imported);
    throw ending.error;
  }
  reportEnding(workspace, flags, started.run, ending);
}

async function fitSet(workspace: Workspace, flags: FitFlags, kind: RunKind, data?: string): Promise<void> {
  const { seed, ...common } = modelRequestFrom(flags);
  const models = withCommonChoices(parseVariants(flags.models ?? ''), common);
  const request = {
    models,
    selection: selectionOf(flags),
    ...optionsFor(kind, flags, {}, models),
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

function addCommand(program: Command, kind: RunKind): void {
  const command = program
    .command(kind)
    .description(runKinds[kind].description)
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
  kindCommands[kind].addFlags?.(command);
  addSelectionFlags(command);
  addModelFlags(command);
  addMethodFlags(command, runKinds[kind].purpose);
  addReadFlags(command);

  onRun<FitFlags, [string | undefined]>(command, (workspace, flags, data) =>
    (flags.models === undefined ? fitOne : fitSet)(workspace, flags, kind, data),
  );
}

export function addFitCommands(program: Command): void {
  for (const kind of runKindNames) addCommand(program, kind);
}
