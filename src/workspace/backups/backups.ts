// The operations that check, back up and restore a workspace.
import { appendFileSync, closeSync, existsSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import type { SourceFile } from '../../workers/files.ts';
import { backupFolder, copyDatabase, keepCopy, keptCopies, withScratchFile } from '../store/copies.ts';
import { explained } from '../store/faults.ts';
import type { Workspace } from '../workspace.ts';
import { checkDatabase } from './check.ts';
import { restoreStore } from './restore.ts';
import type { Backup, Restored, WorkspaceCheck } from './types.ts';

const PIECE_BYTES = 2 ** 25;

export function listBackups({ store }: Workspace): { folder: string; backups: Backup[] } {
  const { file } = store.database;
  return { folder: backupFolder(file), backups: keptCopies(file) };
}

/** Opening would make an empty one, and a mistyped name would then seem sound and backed up. */
function refuseAbsent({ file }: Workspace): void {
  if (!existsSync(file))
    throw new InputError(`There is no workspace at ${file}. Name one with ${mention('workspace')}.`);
}

export function checkWorkspace(workspace: Workspace): WorkspaceCheck {
  refuseAbsent(workspace);
  return checkDatabase(workspace.store.database);
}

/** Copies the workspace to `out`, or else among the workspace's own backups. It does so even if the check finds damage. */
export function backUp(workspace: Workspace, out?: string): WorkspaceCheck & { file: string } {
  if (out !== undefined && existsSync(out))
    throw new InputError(`${out} exists already, and a backup never replaces a file. Name a new one.`);
  if (out !== undefined && !statSync(dirname(out), { throwIfNoEntry: false })?.isDirectory())
    throw new InputError(`There is no folder ${dirname(out)}. Name a file in a folder that exists.`);
  const check = checkWorkspace(workspace);
  const { file } = workspace.store.database;
  return explained(file, () => {
    if (out === undefined) return { ...check, file: keepCopy(file, 'manual') };
    copyDatabase(file, resolve(out));
    return { ...check, file: resolve(out) };
  });
}

/** Only a name from the list, so that no path can be asked for. */
export function keptBackup(workspace: Workspace, name: string): SourceFile {
  const { folder, backups } = listBackups(workspace);
  if (!backups.some((backup) => backup.name === name))
    throw new InputError(`There is no backup "${name}". See the list of backups.`);
  return { path: join(folder, name), name };
}

export function backupPiece(workspace: Workspace, name: string, offset: number): Uint8Array<ArrayBuffer> {
  const piece = new Uint8Array(PIECE_BYTES);
  const descriptor = openSync(keptBackup(workspace, name).path, 'r');
  try {
    return piece.subarray(0, readSync(descriptor, piece, { position: offset }));
  } finally {
    closeSync(descriptor);
  }
}

export function restoreBackup({ store }: Workspace, source: SourceFile): Restored {
  const { holds, kept } = restoreStore(store, source);
  return { holds, kept: basename(kept) };
}

export function restorePieces(workspace: Workspace, pieces: SourceFile[]): Restored {
  return withScratchFile(workspace.store.database.file, (path) => {
    for (const piece of pieces) appendFileSync(path, readFileSync(piece.path));
    return restoreBackup(workspace, { path, name: pieces[0].name });
  });
}
