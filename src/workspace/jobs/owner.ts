// For each run under way, its process holds a lock on an empty file beside the workspace. The system frees the lock
// however the process ends. Process ids get reused, and heartbeats stop whenever a laptop sleeps.
import { existsSync, rmSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { explained, hasSqliteCode } from '../store/faults.ts';
import { newId } from '../store/ids.ts';

export interface Owner {
  id: string;
  release(): void;
}

const lockFile = (workspaceFile: string, id: string): string =>
  `${workspaceFile}-owner-${id.replace(/\W/g, '')}`;

export function becomeOwner(workspaceFile: string): Owner {
  const id = newId('p');
  const file = lockFile(workspaceFile, id);
  const lock = explained(workspaceFile, () =>
    new Sqlite(file).exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE'),
  );
  return {
    id,
    release() {
      lock.close();
      rmSync(file, { force: true });
    },
  };
}

export function isAlive(workspaceFile: string, id: string): boolean {
  const file = lockFile(workspaceFile, id);
  let probe: Sqlite.Database | undefined;
  try {
    probe = new Sqlite(file, { readonly: true, timeout: 0 });
    probe.pragma('schema_version');
    return false;
  } catch (error) {
    if (hasSqliteCode(error, 'SQLITE_BUSY')) return true;
    if (existsSync(file)) throw error;
    return false;
  } finally {
    probe?.close();
  }
}

export function forgetOwner(workspaceFile: string, id: string): void {
  rmSync(lockFile(workspaceFile, id), { force: true });
}
