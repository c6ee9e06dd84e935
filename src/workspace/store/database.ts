import { closeSync, existsSync, mkdirSync, openSync, readSync, realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite from 'better-sqlite3';
import { InputError } from '../../engine/input-error.ts';
import { migrations } from './migrations.ts';

/** "Vols" */
const APPLICATION_ID = 0x566f6c73;
/** Long enough for another process to store the largest dataset. */
const BUSY_MILLISECONDS = 60_000;

const faults: Record<string, string> = {
  SQLITE_FULL: 'cannot grow, because the disk is full. Free some space and try again',
  SQLITE_READONLY: 'is read-only. Allow writing to it and its folder, or use a copy',
  SQLITE_CANTOPEN: 'cannot be opened. Check that you may write to it and its folder',
  SQLITE_BUSY: 'is locked by another program. Close that program and try again',
  SQLITE_CORRUPT: 'is damaged. Restore a backup, or choose another file with --workspace',
  SQLITE_IOERR: 'could not be read or written. Check the disk and its free space',
};

export function hasSqliteCode(error: unknown, code: string): boolean {
  return error instanceof Sqlite.SqliteError && error.code.startsWith(code);
}

function explained<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const code = Object.keys(faults).find((known) => hasSqliteCode(error, known));
    throw code ? new Error(`The workspace ${file} ${faults[code]}.`, { cause: error }) : error;
  }
}

interface Identity {
  application: number;
  format: number;
}

function identityOf(connection: Sqlite.Database): Identity {
  const read = (pragma: string): number => Number(connection.pragma(pragma, { simple: true }));
  return { application: read('application_id'), format: read('user_version') };
}

/** Opening a database for writing can change it, so this only reads. */
function peekIdentity(file: string): Identity | undefined {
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

function refuseUnknown(file: string, identity: Identity | undefined): void {
  if (identity?.application !== APPLICATION_ID) {
    throw new InputError(
      `${file} is not a Volscope workspace, and was left as it is. Name another with --workspace.`,
    );
  }
  if (identity.format > migrations.length) {
    throw new InputError(
      `The workspace ${file} was written by a newer version of Volscope (format ${identity.format}; this one reads ` +
        `up to ${migrations.length}), and was left as it is. Update Volscope, or name another with --workspace.`,
    );
  }
}

/** Returns the path without links, which is where SQLite keeps its side files. */
function checkBeforeOpening(file: string): string {
  try {
    mkdirSync(dirname(file), { recursive: true });
    if (!existsSync(file)) closeSync(openSync(file, 'a'));
    const real = realpathSync(file);
    const stats = statSync(real);
    if (!stats.isFile())
      throw new InputError(`The workspace ${file} is not a file. Name one with --workspace.`);
    if (stats.size > 0) refuseUnknown(file, peekIdentity(real));
    return real;
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new InputError(
      `The workspace ${file} cannot be opened (${error.message}). Name another with --workspace.`,
    );
  }
}

function migrate(file: string, connection: Sqlite.Database): void {
  if (identityOf(connection).format === migrations.length) return;
  const apply = connection.transaction(() => {
    // Another process may have got the lock first.
    const identity = identityOf(connection);
    if (identity.format > 0) refuseUnknown(file, identity);
    for (const migration of migrations.slice(identity.format)) connection.exec(migration);
    connection.pragma(`application_id = ${APPLICATION_ID}`);
    connection.pragma(`user_version = ${migrations.length}`);
  });
  apply.immediate();
}

/** SQLite does not wait for the lock that this takes, so two first launches at once need the retries. */
function enableWriteAheadLog(connection: Sqlite.Database): void {
  for (const deadline = Date.now() + BUSY_MILLISECONDS; ;) {
    try {
      connection.pragma('journal_mode = WAL');
      return;
    } catch (error) {
      if (!hasSqliteCode(error, 'SQLITE_BUSY') || Date.now() > deadline) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }
}

type Value = string | number | Uint8Array | null;

/** One connection to a workspace file, which other processes may be using too. */
export class Database {
  readonly file: string;
  readonly #connection: Sqlite.Database;
  readonly #statements = new Map<string, Sqlite.Statement>();

  constructor(file: string) {
    this.file = explained(file, () => checkBeforeOpening(file));
    this.#connection = explained(file, () => new Sqlite(this.file, { timeout: BUSY_MILLISECONDS }));
    try {
      explained(file, () => {
        // Most of a workspace is large arrays, which are written faster in large pages. It affects new files only.
        this.#connection.pragma('page_size = 16384');
        this.#connection.pragma('foreign_keys = ON');
        this.#connection.pragma('synchronous = FULL');
        migrate(file, this.#connection);
        enableWriteAheadLog(this.#connection);
      });
    } catch (error) {
      this.close();
      throw error;
    }
  }

  #statement(sql: string): Sqlite.Statement {
    const statement = this.#statements.get(sql) ?? this.#connection.prepare(sql);
    this.#statements.set(sql, statement);
    return statement;
  }

  all<Row>(sql: string, ...values: Value[]): Row[] {
    return explained(this.file, () => this.#statement(sql).all(...values) as Row[]);
  }

  /** Returns the number of rows changed. */
  run(sql: string, ...values: Value[]): number {
    return explained(this.file, () => this.#statement(sql).run(...values).changes);
  }

  /** All or nothing, and on the disk when it returns. It may be nested. */
  write<T>(action: () => T): T {
    return explained(this.file, () => this.#connection.transaction(action).immediate());
  }

  /** Sees one state of the workspace, whatever others write meanwhile. */
  read<T>(action: () => T): T {
    return explained(this.file, () => this.#connection.transaction(action).deferred());
  }

  /** For what is soon written again, such as progress: it waits neither for the disk nor for other writers. */
  writeIfFree(action: () => void): void {
    this.#connection.exec('PRAGMA synchronous = NORMAL; PRAGMA busy_timeout = 0');
    try {
      this.write(action);
    } catch (error) {
      if (!(error instanceof Error && hasSqliteCode(error.cause, 'SQLITE_BUSY'))) throw error;
    } finally {
      this.#connection.exec(`PRAGMA synchronous = FULL; PRAGMA busy_timeout = ${BUSY_MILLISECONDS}`);
    }
  }

  close(): void {
    this.#connection.close();
  }
}
