// SQLite's errors, in words that name the remedy.
import Sqlite from 'better-sqlite3';

const DAMAGED =
  'is damaged, and was left as it is. Restore a backup on the Workspace screen or with "volscope workspace restore"';

const faults: Record<string, string> = {
  SQLITE_FULL: 'cannot grow, because the disk is full. What was saved is safe. Free some space and try again',
  SQLITE_READONLY:
    'is read-only. Allow writing to it and its folder, and to any -wal and -shm file beside it, or use a copy',
  SQLITE_CANTOPEN: 'cannot be opened. Check that you may write to it and its folder',
  SQLITE_BUSY: 'is locked by another program. Close that program and try again',
  SQLITE_CORRUPT: DAMAGED,
  SQLITE_NOTADB: DAMAGED,
  SQLITE_IOERR: 'could not be read or written. Check the disk and its free space',
};

export const failedChecksum = (file: string): Error =>
  new Error(`A stored value does not match its checksum. The workspace ${file} ${DAMAGED}.`);

/** Whether the error, or the one that it explains, has this code or a finer one. */
export function hasSqliteCode(error: unknown, code: string): boolean {
  if (error instanceof Sqlite.SqliteError) return error.code.startsWith(code);
  return error instanceof Error && hasSqliteCode(error.cause, code);
}

export const isDamage = (error: unknown): boolean =>
  hasSqliteCode(error, 'SQLITE_CORRUPT') || hasSqliteCode(error, 'SQLITE_NOTADB');

export function explained<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Sqlite.SqliteError)) throw error;
    const code = Object.keys(faults).find((known) => hasSqliteCode(error, known));
    throw code ? new Error(`The workspace ${file} ${faults[code]}.`, { cause: error }) : error;
  }
}
