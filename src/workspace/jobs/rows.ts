// What the tables of stored jobs share: the columns `id`, `status`, `owner`, `cancel_requested`, `seconds`, `error`
// and `deleted_at`. A job has an owner exactly while it is under way, and only that owner writes its state.
import { setTimeout as sleep } from 'node:timers/promises';
import type { DatasetStore } from '../datasets/rows.ts';
import type { Database } from '../store/database.ts';
import { forgetOwner, isAlive } from './owner.ts';
import type { Ending, RunStatus } from './types.ts';

/** For each table, how a job is parted from its owner. */
const disowning = { runs: 'owner = NULL, live = NULL', batches: 'owner = NULL' };
type JobTable = keyof typeof disowning;
const jobTables = Object.keys(disowning) as JobTable[];

/** How long a deleted job can be restored. */
export const KEPT_DAYS = 30;
const KEPT_MILLISECONDS = KEPT_DAYS * 24 * 3600 * 1000;
const STOP_PATIENCE_MILLISECONDS = 10_000;

export const isUnderWay = (status: RunStatus): boolean => status === 'queued' || status === 'running';

export function restorability(deletedAt: string | null): { restorableUntil?: string } {
  return deletedAt === null
    ? {}
    : { restorableUntil: new Date(Date.parse(deletedAt) + KEPT_MILLISECONDS).toISOString() };
}

export abstract class JobStore {
  protected readonly database: Database;
  readonly #datasets: DatasetStore;
  protected abstract readonly table: JobTable;

  constructor(database: Database, datasets: DatasetStore) {
    this.database = database;
    this.#datasets = datasets;
  }

  /** A deleted job counts. */
  has(id: string): boolean {
    return this.#exists('id = ?', id);
  }

  /** Marks as interrupted the jobs, of every table, whose process has died. Call it outside a read transaction. */
  noticeDeadOwners(): void {
    const { database } = this;
    const sql = jobTables
      .map((table) => `SELECT owner FROM ${table} WHERE owner IS NOT NULL`)
      .join(' UNION ');
    for (const owner of database.column<string>(sql)) {
      if (isAlive(database.file, owner)) continue;
      for (const table of jobTables)
        database.run(
          `UPDATE ${table} SET status = 'interrupted', ${disowning[table]} WHERE owner = ?`,
          owner,
        );
      forgetOwner(database.file, owner);
    }
  }

  requestCancel(id: string): void {
    this.database.run(`UPDATE ${this.table} SET cancel_requested = 1 WHERE id = ? AND owner IS NOT NULL`, id);
  }

  /** False once any process has cancelled or deleted the job. */
  isWanted(id: string, owner: string): boolean {
    return this.#exists('id = ? AND owner = ? AND NOT cancel_requested', id, owner);
  }

  /** Waits for a cancelled job's process to respond, but not for ever. */
  async untilStopped(id: string): Promise<void> {
    for (const deadline = Date.now() + STOP_PATIENCE_MILLISECONDS; Date.now() < deadline; await sleep(50)) {
      this.noticeDeadOwners();
      if (!this.#exists('id = ? AND owner IS NOT NULL', id)) return;
    }
  }

  finish(id: string, owner: string, ending: Ending, seconds: number): void {
    const error = ending.status === 'failed' ? ending.error.message : null;
    const sql = `UPDATE ${this.table} SET status = ?, error = ?, seconds = ?, ${disowning[this.table]} WHERE id = ? AND owner = ?`;
    this.database.run(sql, ending.status, error, seconds, id, owner);
  }

  /** A deleted job can be restored for `KEPT_DAYS`. */
  delete(id: string, now = new Date().toISOString()): void {
    this.database.run(`UPDATE ${this.table} SET deleted_at = ? WHERE id = ? AND deleted_at IS NULL`, now, id);
  }

  restore(id: string): void {
    this.database.run(`UPDATE ${this.table} SET deleted_at = NULL WHERE id = ?`, id);
  }

  /** Deletes for good, with the deleted datasets that only these jobs used. An owner finds its job gone, and stops. */
  purge(ids: string[]): void {
    this.database.write(() => {
      for (const id of ids) this.database.run(`DELETE FROM ${this.table} WHERE id = ?`, id);
      this.#datasets.dropUnused();
    });
  }

  /** It writes only if there is something to purge, so any reader may call it. */
  purgeExpired(): void {
    const oldest = new Date(Date.now() - KEPT_MILLISECONDS).toISOString();
    const sql = `SELECT id FROM ${this.table} WHERE deleted_at < ?`;
    const expired = (): string[] => this.database.column(sql, oldest);
    if (expired().length > 0) this.database.write(() => this.purge(expired()));
  }

  /** Gives a job that is not under way to a new owner. Call it inside a write. */
  protected assignOwner(id: string, owner: string, status: RunStatus): void {
    const sql = `UPDATE ${this.table} SET status = ?, owner = ?, cancel_requested = 0, error = NULL WHERE id = ?`;
    this.database.run(sql, status, owner, id);
  }

  protected writeIfOwned(id: string, owner: string, action: () => void): void {
    this.database.write(() => {
      if (this.#exists('id = ? AND owner = ?', id, owner)) action();
    });
  }

  #exists(condition: string, ...values: string[]): boolean {
    return this.database.exists(`SELECT 1 FROM ${this.table} WHERE ${condition}`, ...values);
  }
}
