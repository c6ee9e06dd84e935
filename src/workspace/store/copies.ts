// Whole copies of a workspace, and the folder beside it that keeps them.
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import type { Backup, BackupReason } from '../backups/types.ts';
import { hasSqliteCode, isDamage } from './faults.ts';
import { BUSY_MILLISECONDS } from './identity.ts';
import { newId } from './ids.ts';

const SCRATCH = /\.partial(-\w+)?$/;
/** A scratch file this old was left by a process that died. */
const ABANDONED_MILLISECONDS = 3600_000;
const REASON = /^[\d-]+Z-(manual|before-upgrade|before-restore|damaged)(-\d+)?\.sqlite$/;

export const backupFolder = (workspaceFile: string): string => `${workspaceFile}-backups`;

function preparedFolder(workspaceFile: string): string {
  const folder = backupFolder(workspaceFile);
  try {
    mkdirSync(folder, { recursive: true });
  } catch (cause) {
    throw unwritten(folder, cause);
  }
  for (const name of readdirSync(folder).filter((other) => SCRATCH.test(other))) {
    const changed = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (changed < Date.now() - ABANDONED_MILLISECONDS) rmSync(join(folder, name), { force: true });
  }
  return folder;
}

function unwritten(target: string, cause: unknown): Error {
  return new Error(
    `The copy of the workspace could not be written to ${target} (${(cause as Error).message}), so nothing was ` +
      'changed. Check that the disk has room for it, and that you may write there.',
    { cause },
  );
}

function flush(path: string, mode: 'r' | 'r+'): void {
  const descriptor = openSync(path, mode);
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Copies one state of `source`, whatever others write meanwhile. `target` appears whole or not at all. */
export function copyDatabase(source: string, target: string): void {
  const partial = `${target}.${newId('c')}.partial`;
  const connection = new Sqlite(source, { readonly: true, timeout: BUSY_MILLISECONDS });
  try {
    connection.prepare('VACUUM INTO ?').run(partial);
    flush(partial, 'r+');
    renameSync(partial, target);
    // Windows cannot flush a folder.
    if (process.platform !== 'win32') flush(dirname(target), 'r');
  } catch (error) {
    for (const suffix of ['', '-journal']) rmSync(partial + suffix, { force: true });
    throw isDamage(error) || hasSqliteCode(error, 'SQLITE_BUSY') ? error : unwritten(target, error);
  } finally {
    connection.close();
  }
}

function newBackupFile(workspaceFile: string, reason: BackupReason): string {
  const moment = new Date().toISOString().slice(0, 19).replace('T', '-').replaceAll(':', '');
  const stem = join(preparedFolder(workspaceFile), `${moment}Z-${reason}`);
  let file = `${stem}.sqlite`;
  for (let count = 2; existsSync(file); count++) file = `${stem}-${count}.sqlite`;
  return file;
}

/** Returns the copy's path. */
export function keepCopy(workspaceFile: string, reason: BackupReason): string {
  const file = newBackupFile(workspaceFile, reason);
  copyDatabase(workspaceFile, file);
  return file;
}

/** Moves a workspace that SQLite cannot copy among the backups, with its log. Returns its new path. */
export function setAside(workspaceFile: string): string {
  const file = newBackupFile(workspaceFile, 'damaged');
  for (const suffix of ['', '-wal', '-journal'])
    if (existsSync(workspaceFile + suffix)) renameSync(workspaceFile + suffix, file + suffix);
  rmSync(`${workspaceFile}-shm`, { force: true });
  return file;
}

/** Gives `use` a path on the workspace's own disk, and removes whatever it left there. */
export function withScratchFile<T>(workspaceFile: string, use: (file: string) => T): T {
  const file = join(preparedFolder(workspaceFile), `${newId('s')}.partial`);
  try {
    return use(file);
  } finally {
    for (const suffix of ['', '-wal', '-shm', '-journal']) rmSync(file + suffix, { force: true });
  }
}

/** Newest first. A file that the user put in the folder counts too. */
export function keptCopies(workspaceFile: string): Backup[] {
  const folder = backupFolder(workspaceFile);
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.sqlite')) : [];
  return names
    .map((name) => {
      // Moving a damaged file changes only its ctime.
      const { size, mtime, ctime } = statSync(join(folder, name));
      const reason = (REASON.exec(name)?.[1] ?? 'manual') as BackupReason;
      return { name, reason, bytes: size, madeAt: (reason === 'damaged' ? ctime : mtime).toISOString() };
    })
    .sort((a, b) => b.madeAt.localeCompare(a.madeAt));
}
