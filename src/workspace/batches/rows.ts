import { InputError } from '../../engine/input-error.ts';
import type { BatchSummary } from './types.ts';
import {
  batchOf,
  selectBatches,
  type BatchHeading,
  type BatchPlan,
  type BatchRecord,
  type Member,
  type StoredBatch,
} from './summaries.ts';
import type { Database } from '../store/database.ts';
import { newId } from '../store/ids.ts';
import { KEPT_MILLISECONDS, selectRuns, summaryOf, type RunRow } from '../runs/summaries.ts';
import type { Store } from '../store/store.ts';

interface SeriesRecord {
  position: number;
  name: string;
  run: string | null;
  refusal: string | null;
}

/** Like a run, a batch has an owner exactly while it is under way. Each series gets its run when its turn comes. */
export class BatchStore {
  readonly #store: Store;
  readonly #database: Database;

  constructor(store: Store) {
    this.#store = store;
    this.#database = store.database;
  }

  /** Call it inside a write. */
  add(
    batch: { datasetId: string; plan: BatchPlan; heading: BatchHeading; series: string[] },
    owner: string,
  ): string {
    const id = newId('b');
    this.#database.run(
      `INSERT INTO batches (id, dataset, plan, heading, created_at, status, owner) VALUES (?, ?, ?, ?, ?, 'running', ?)`,
      id,
      batch.datasetId,
      JSON.stringify(batch.plan),
      JSON.stringify(batch.heading),
      new Date().toISOString(),
      owner,
    );
    for (const [position, name] of batch.series.entries())
      this.#database.run(
        'INSERT INTO batch_series (batch, position, name) VALUES (?, ?, ?)',
        id,
        position,
        name,
      );
    return id;
  }

  /** Newest first. Here, and in `has` and `find`, deleted ones count. */
  list(): BatchSummary[] {
    this.#store.runs.noticeDeadOwners();
    const sql = `${selectBatches} ORDER BY batches.rowid DESC`;
    return this.#database.all<BatchRecord>(sql).map((record) => batchOf(record).summary);
  }

  has(id: string): boolean {
    return this.#database.all('SELECT 1 FROM batches WHERE id = ?', id).length > 0;
  }

  find(id: string): StoredBatch {
    this.#store.runs.noticeDeadOwners();
    const [record] = this.#database.all<BatchRecord>(`${selectBatches} WHERE batches.id = ?`, id);
    if (record) return batchOf(record);
    throw new InputError(
      `There is no batch "${id}" in this workspace. It may have been deleted; see the list of batches.`,
    );
  }

  get(id: string): StoredBatch {
    const batch = this.find(id);
    if (batch.summary.restorableUntil === undefined) return batch;
    throw new InputError(
      `The batch ${id} was deleted. Restore it from the deleted batches, or with "volscope restore ${id}".`,
    );
  }

  /** The batch that a run belongs to. */
  ofRun(run: string): string | undefined {
    return (
      this.#database.all<{ batch: string | null }>('SELECT batch FROM runs WHERE id = ?', run).at(0)?.batch ??
      undefined
    );
  }

  /** In the order in which they were asked for. */
  series(id: string): SeriesRecord[] {
    return this.#database.all(
      'SELECT position, name, run, refusal FROM batch_series WHERE batch = ? ORDER BY position',
      id,
    );
  }

  members(id: string): Member[] {
    const sql = `${selectRuns('parameters', `spec ->> '$.selection.values' AS held`)} WHERE batch = ? AND deleted_at IS NULL`;
    return this.#database.read(() => {
      const rows = this.#database.all<RunRow & { held: Member['values'] }>(sql, id);
      const byId = new Map(rows.map((row) => [row.id, row]));
      return this.series(id).map(({ name: series, run, refusal }) => {
        const row = byId.get(run ?? '');
        if (row) return { series, isDeleted: false, summary: summaryOf(row), values: row.held };
        return { series, isDeleted: run !== null, refusal: refusal ?? undefined };
      });
    });
  }

  runsUnderWay(id: string): string[] {
    const sql = 'SELECT id FROM runs WHERE batch = ? AND owner IS NOT NULL';
    return this.#database.all<{ id: string }>(sql, id).map((run) => run.id);
  }

  /** Call it inside the write that stores the run. */
  assign(id: string, position: number, run: string): void {
    this.#database.run('UPDATE runs SET batch = ? WHERE id = ?', id, run);
    this.#database.run(
      'UPDATE batch_series SET run = ?, refusal = NULL WHERE batch = ? AND position = ?',
      run,
      id,
      position,
    );
  }

  refuse(id: string, position: number, reason: string): void {
    this.#database.run(
      'UPDATE batch_series SET refusal = ? WHERE batch = ? AND position = ?',
      reason,
      id,
      position,
    );
  }

  /** Takes over a batch that is not under way. Call it inside a write. */
  claim(id: string, owner: string): void {
    const { status, counts } = this.get(id).summary;
    if (status === 'running') throw new InputError(`The batch ${id} is already under way.`);
    if (status === 'done' && counts.left + counts.failed === 0)
      throw new InputError(`The batch ${id} is done, so there is nothing to resume.`);
    const sql = `UPDATE batches SET status = 'running', owner = ?, cancel_requested = 0, error = NULL WHERE id = ?`;
    this.#database.run(sql, owner, id);
  }

  requestCancel(id: string): void {
    this.#database.run('UPDATE batches SET cancel_requested = 1 WHERE id = ? AND owner IS NOT NULL', id);
  }

  /** False once any process has cancelled or deleted the batch. */
  isWanted(id: string, owner: string): boolean {
    const sql = 'SELECT 1 FROM batches WHERE id = ? AND owner = ? AND NOT cancel_requested';
    return this.#database.all(sql, id, owner).length > 0;
  }

  noteSeconds(id: string, seconds: number): void {
    this.#database.run('UPDATE batches SET seconds = ? WHERE id = ?', seconds, id);
  }

  finish(
    id: string,
    owner: string,
    { status, error, seconds }: Pick<BatchSummary, 'status' | 'error' | 'seconds'>,
  ): void {
    const sql =
      'UPDATE batches SET status = ?, error = ?, seconds = ?, owner = NULL WHERE id = ? AND owner = ?';
    this.#database.run(sql, status, error ?? null, seconds, id, owner);
  }

  /** Its runs get the same time of deletion, which tells them from those that were deleted before. */
  delete(id: string): void {
    const now = new Date().toISOString();
    this.#database.write(() => {
      this.#database.run('UPDATE batches SET deleted_at = ? WHERE id = ? AND deleted_at IS NULL', now, id);
      this.#database.run('UPDATE runs SET deleted_at = ? WHERE batch = ? AND deleted_at IS NULL', now, id);
    });
  }

  restore(id: string): void {
    this.#database.write(() => {
      const sql =
        'UPDATE runs SET deleted_at = NULL WHERE batch = ? AND deleted_at = (SELECT deleted_at FROM batches WHERE id = ?)';
      this.#database.run(sql, id, id);
      this.#database.run('UPDATE batches SET deleted_at = NULL WHERE id = ?', id);
    });
  }

  /** For good, with their runs. */
  purge(ids: string[]): void {
    this.#database.write(() => {
      for (const id of ids) this.#database.run('DELETE FROM batches WHERE id = ?', id);
      this.#store.datasets.dropUnused();
    });
  }

  /** It writes only if there is something to purge, so any reader may call it. */
  purgeExpired(): void {
    const oldest = new Date(Date.now() - KEPT_MILLISECONDS).toISOString();
    const expired = this.#database.all<{ id: string }>('SELECT id FROM batches WHERE deleted_at < ?', oldest);
    if (expired.length > 0) this.purge(expired.map(({ id }) => id));
  }
}
