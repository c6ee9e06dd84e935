// Whose file this is, and of which format.
import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { hasSqliteCode } from './faults.ts';

/** Marks a SQLite file as a workspace. It spells "Vols" in ASCII. */
export const APPLICATION_ID = 0x566f6c73;
/** Long enough for another process to store the largest dataset. */
export const BUSY_MILLISECONDS = 60_000;

export interface Identity {
  application: number;
  format: number;
}

export function identityOf(connection: Sqlite.Database): Identity {
  const read = (pragma: string): number => Number(connection.pragma(pragma, { simple: true }));
  return { application: read('application_id'), format: read('user_version') };
}

/** Opening a database for writing can change it, so this only reads. */
export function peekIdentity(file: string): Identity | undefined {
  // The log may hold a newer header than the file. And closing a file that SQLite has open would drop its locks.
  if (existsSync(`${file}-wal`)) {
    const connection = new Sqlite(file, { readonly: true, timeout: BUSY_MILLISECONDS });
    try {
      return identityOf(connection);
    } catch (error) {
      if (hasSqliteCode(error, 'SQLITE_NOTADB')) return undefined;
      throw error;
    } finally {
      connection.close();
    }
  }
  const header = Buffer.alloc(100);
  const descriptor = openSync(file, 'r');
  try {
    readSync(descriptor, header);
  } finally {
    closeSync(descriptor);
  }
  if (header.toString('latin1', 0, 16) !== 'SQLite format 3\0') return undefined;
  return { application: header.readInt32BE(68), format: header.readInt32BE(60) };
}
