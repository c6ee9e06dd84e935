// Puts a backup's content in the place of a workspace's, which is kept first.
import { statSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { InputError } from '../../engine/input-error.ts';
import type { SourceFile } from '../../workers/files.ts';
import type { Holdings } from './types.ts';
import { checkDatabase, hasSoundStructure } from './check.ts';
import { copyDatabase, keepCopy, setAside, withScratchFile } from '../store/copies.ts';
import { Database } from '../store/database.ts';
import { hasSqliteCode, isDamage } from '../store/faults.ts';
import { APPLICATION_ID, peekIdentity } from '../store/identity.ts';
import { migrations } from '../store/migrations.ts';
import type { Store } from '../store/store.ts';

/** Makes `staged` a checked copy of the backup in today's format. The backup itself is only read. */
function stage({ path, name }: SourceFile, staged: string): Holdings {
  const refusal = (reason: string): InputError => new InputError(`${name} ${reason} Nothing was restored.`);
  let database: Database | undefined;
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) throw refusal('is not a file. Name a backup.');
    const identity = peekIdentity(path);
    if (identity?.application !== APPLICATION_ID) throw refusal('is not a backup of a Volscope workspace.');
    if (identity.format > migrations.length)
      throw refusal('was written by a newer version of Volscope. Update Volscope.');
    copyDatabase(path, staged);
    database = new Database(staged, { isScratch: true });
    const { problems, holds } = checkDatabase(database);
    if (problems.length > 0 || !holds) throw refusal(`is damaged. ${problems[0]} Choose another backup.`);
    return holds;
  } catch (error) {
    const isMalformed = error instanceof Sqlite.SqliteError && error.code === 'SQLITE_ERROR';
    throw isDamage(error) || isMalformed ? refusal('is damaged or cut short. Choose another backup.') : error;
  } finally {
    database?.close();
  }
}

/** Another process would go on writing to a file that had been moved from under it. */
function refuseIfOpenElsewhere(file: string): void {
  const probe = new Sqlite(file, { timeout: 0 });
  try {
    probe.exec('PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE');
  } catch (error) {
    if (isDamage(error)) return;
    if (!hasSqliteCode(error, 'SQLITE_BUSY')) throw error;
    throw new InputError(
      `The damaged workspace ${file} is open in another program. Close that, and restore again.`,
    );
  } finally {
    probe.close();
  }
}

/** In one transaction, so that other processes, and this one if it is killed, find the old content or the new. */
function replaceContent<T>(database: Database, staged: string, first: () => T): T {
  const sql = `SELECT name FROM main.sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%' ORDER BY rowid`;
  const tables = database.all<{ name: string }>(sql).map(({ name }) => `"${name.replaceAll('"', '""')}"`);
  database.run('ATTACH ? AS backup', staged);
  try {
    return database.write(() => {
      const outcome = first();
      database.execute('PRAGMA defer_foreign_keys = ON');
      for (const table of tables.toReversed()) database.execute(`DELETE FROM main.${table}`);
      // A table is copied in its own order, which is that of the lists.
      for (const table of tables) database.execute(`INSERT INTO main.${table} SELECT * FROM backup.${table}`);
      return outcome;
    });
  } finally {
    database.run('DETACH backup');
  }
}

/** Returns what the workspace now holds, and the path at which its former self is kept. */
export function restoreStore(
  { database, runs }: Store,
  source: SourceFile,
): { holds: Holdings; kept: string } {
  return withScratchFile(database.file, (staged) => {
    const holds = stage(source, staged);
    if (!hasSoundStructure(database)) {
      database.disconnect();
      refuseIfOpenElsewhere(database.file);
      const kept = setAside(database.file);
      return replaceContent(database, staged, () => ({ holds, kept }));
    }
    return replaceContent(database, staged, () => {
      if (runs.countUnderWay() > 0)
        throw new InputError(
          'Runs are under way in this workspace. Wait for them or cancel them, and restore again.',
        );
      return { holds, kept: keepCopy(database.file, 'before-restore') };
    });
  });
}
