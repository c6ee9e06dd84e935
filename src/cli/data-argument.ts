// The DATA of a command that fits: a file to import on the way, or a stored dataset.
import { existsSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { ReadOptions } from '../data/read-options.ts';
import { InputError } from '../engine/input-error.ts';
import { optionFlag } from '../engine/mention.ts';
import type { FileToImport } from '../workspace/datasets/source.ts';
import type { SourceFile } from '../workspace/datasets/types.ts';
import type { FitChoices } from '../workspace/runs/types.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { readOptionsOf, type Flags } from './flags.ts';

export function sourceFile(path: string, options: ReadOptions): SourceFile {
  return { path: resolve(path), name: basename(path), options };
}

/** Whether `data` names a file rather than a stored dataset. It throws if it names neither. */
export function isFile(workspace: Workspace, data: string): boolean {
  if (existsSync(data) && !statSync(data).isDirectory()) return true;
  if (existsSync(workspace.file) && workspace.store.datasets.find(data)) return false;
  throw new InputError(`There is no file or dataset "${data}". Check the path, or see "volscope datasets".`);
}

export function refuseFileOptions([misplaced]: string[]): void {
  if (!misplaced) return;
  throw new InputError(
    `${optionFlag(misplaced)} applies to a file, not to a stored dataset. Leave it out, or name the file.`,
  );
}

/** `--values` and `--unit` describe this fit's columns, and so stay out of the dataset, unless it is resampled. */
function readOptionsForFit(flags: Flags, { selection }: FitChoices): ReadOptions {
  const { values, unit, ...options } = readOptionsOf(flags);
  if (!options.resample || !(values || unit)) return options;
  return { mainColumn: selection?.columns?.[0], ...options, values, unit };
}

/** The file that `data` names. If it names none, it must be a stored dataset, or be left out. */
export function fileOf(
  workspace: Workspace,
  flags: Flags & { name?: string },
  data: string | undefined,
  request: FitChoices,
): FileToImport | undefined {
  const options = readOptionsForFit(flags, request);
  if (data !== undefined && isFile(workspace, data))
    return { file: sourceFile(data, options), name: flags.name };
  refuseFileOptions(
    Object.keys({ ...options, name: flags.name }).filter((name) => flags[name] !== undefined),
  );
  return undefined;
}
