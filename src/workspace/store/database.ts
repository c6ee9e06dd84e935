import { closeSync, existsSync, mkdirSync, openSync, realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite from 'better-sqlite3';
import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import { keepCopy } from './copies.ts';
import { explained, hasSqliteCode, isDamage } from './faults.ts';
import { APPLICATION_ID, BUSY_MILLISECONDS, identityOf, peekIdentity, type Identity } from './identity.ts';
import { migrations } from './migrations.ts';

/** What the write-ahead log shrinks to after a large write. */
const IDLE_LOG_BYTES = 2 ** 26;

function refuseUnknown(file: string, identity: Identity | undefined): void {
  if (identity?.application !== APPLICATION_ID) {
    throw new InputError(
      `${file} is not a Volscope workspace, and was left as it is. Name another with ${mention('workspace')}. ` +
        'If it was one, it is damaged: move it away, and restore a backup.',
    );
  }
  if (identity.format > migrations.length) {
    throw new InputError(
      `The workspace ${file} was written by a newer version of Volscope (format ${identity.format}; this one reads ` +
        `up to ${migrations.length}), and was left as it is. Update Volscope, or name another with ${mention('workspace')}.`,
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
      throw new InputError(`The workspace ${file} is not a file. Name one with ${mention('workspace')}.`);
    try {
      if (stats.size > 0) refuseUnknown(file, peekIdentity(real));
    } catch (error) {
      // Connecting meets the damage again.
      if (!isDamage(error)) throw error;
    }
    return real;
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new InputError(
      `The workspace ${file} cannot be opened (${error.message}). Name another with ${mention('workspace')}.`,
    );
  }
}

function migrate(file: string, connection: Sqlite.Database, isScratch: boolean): void {
  if (identityOf(connection).format === migrations.length) return;
  const apply = connection.transaction(() => {
    // Another process may have got the lock first.
    const identity = identityOf(connection);
    if (identity.format > 0) refuseUnknown(file, identity);
    if (identity.format === migrations.length) return;
    // Under the lock, so that the copy lacks nothing. If it cannot be made, nothing is migrated.
    if (identity.format > 0 && !isScratch) keepCopy(file, 'before-upgrade');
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
  readonly #isScratch: boolean;
  readonly #statements = new Map<string, Sqlite.Statement>();
  #current?: Sqlite.Database;

  /** A scratch file is itself a copy, so it is migrated without a backup. */
  constructor(file: string, { isScratch = false } = {}) {
    this.file = explained(file, () => checkBeforeOpening(file));
    this.#isScratch = isScratch;
    try {
      this.#current = explained(file, () => this.#connect());
    } catch (error) {
      // Each use reports it instead, so that the screen that restores a backup can open.
      if (!isDamage(error)) throw error;
    }
  }

  #connect(): Sqlite.Database {
    const connection = new Sqlite(this.file, { timeout: BUSY_MILLISECONDS });
    try {
      // Most of a workspace is large arrays, which are written faster in large pages. It affects new files only.
      connection.pragma('page_size = 16384');
      connection.pragma('foreign_keys = ON');
      connection.pragma('synchronous = FULL');
      // On macOS, a plain fsync leaves the data in the drive's cache.
      connection.pragma('fullfsync = ON');
      connection.pragma(`journal_size_limit = ${IDLE_LOG_BYTES}`);
      migrate(this.file, connection, this.#isScratch);
      enableWriteAheadLog(connection);
      return connection;
    } catch (error) {
      connection.close();
      throw error;
    }
  }

  get #connection(): Sqlite.Database {
    return (this.#current ??= this.#connect());
  }

  #statement(sql: string): Sqlite.Statement {
    const statement = this.#statements.get(sql) ?? this.#connection.prepare(sql);
    this.#statements.set(sql, statement);
    return statement;
  }

  all<Row>(sql: string, ...values: Value[]): Row[] {
    return explained(this.file, () => this.#statement(sql).all(...values) as Row[]);
  }

  /** The values of a query of one column. */
  column<Cell>(sql: string, ...values: Value[]): Cell[] {
    return this.all<Record<string, Cell>>(sql, ...values).map((row) => Object.values(row)[0]);
  }

  exists(sql: string, ...values: Value[]): boolean {
    return this.all(sql, ...values).length > 0;
  }

  /** Returns the number of rows changed. */
  run(sql: string, ...values: Value[]): number {
    return explained(this.file, () => this.#statement(sql).run(...values).changes);
  }

  /** For what is not worth preparing, and for pragmas, which act when they are prepared. */
  execute(sql: string): void {
    explained(this.file, () => this.#connection.exec(sql));
  }

  /** All or nothing, and on the disk when it returns. It may be nested. */
  write<T>(action: () => T): T {
    const guarded = (): T => {
      // A newer Volscope may have migrated the file since this one opened it.
      refuseUnknown(this.file, identityOf(this.#connection));
      return action();
    };
    return explained(this.file, () => this.#connection.transaction(guarded).immediate());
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
      if (!hasSqliteCode(error, 'SQLITE_BUSY')) throw error;
    } finally {
      this.#connection.exec(`PRAGMA synchronous = FULL; PRAGMA busy_timeout = ${BUSY_MILLISECONDS}`);
    }
  }

  /** Lets go of the file, so that it can be replaced. The next use opens whatever is then in its place. */
  disconnect(): void {
    this.close();
    this.#statements.clear();
    this.#current = undefined;
  }

  close(): void {
    this.#current?.close();
  }
}
