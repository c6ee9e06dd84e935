import { InputError } from '../../engine/input-error.ts';
import { JobStore } from '../jobs/rows.ts';
import { selectRuns, summaryOf, type RunRow } from '../runs/summaries.ts';
import { newId } from '../store/ids.ts';
import {
  batchOf,
  selectBatches,
  type BatchHeading,
  type BatchPlan,
  type BatchRecord,
  type Member,
  type StoredBatch,
} from './summaries.ts';
import type { BatchSummary } from './types.ts';

interface SeriesRecord {
  position: number;
  name: string;
  run: string | null;
  refusal: string | null;
}

/** Each series gets its run when its turn comes. */
export class BatchStore extends JobStore {
  protected readonly table = 'batches';

  /** Call it inside a write. */
  add(
    batch: { datasetId: string; plan: BatchPlan; heading: BatchHeading; series: string[] },
    owner: string,
  ): string {
    const id = newId('b');
    this.database.run(
      `INSERT INTO batches (id, dataset, plan, heading, created_at, status, owner) VALUES (?, ?, ?, ?, ?, 'running', ?)`,
      id,
      batch.datasetId,
      JSON.stringify(batch.plan),
      JSON.stringify(batch.heading),
      new Date().toISOString(),
      owner,
    );
    const sql = 'INSERT INTO batch_series (batch, position, name) VALUES (?, ?, ?)';
    for (const [position, name] of batch.series.entries()) this.database.run(sql, id, position, name);
    return id;
  }

  /** Newest first. Here and in `find`, deleted ones count. */
  list(): BatchSummary[] {
    this.noticeDeadOwners();
    const sql = `${selectBatches} ORDER BY batches.rowid DESC`;
    return this.database.all<BatchRecord>(sql).map((record) => batchOf(record).summary);
  }

  find(id: string): StoredBatch {
    this.noticeDeadOwners();
    const [record] = this.database.all<BatchRecord>(`${selectBatches} WHERE batches.id = ?`, id);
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
    return this.database.column<string | null>('SELECT batch FROM runs WHERE id = ?', run)[0] ?? undefined;
  }

  /** In the order in which they were asked for. */
  series(id: string): SeriesRecord[] {
    return this.database.all(
      'SELECT position, name, run, refusal FROM batch_series WHERE batch = ? ORDER BY position',
      id,
    );
  }

  members(id: string): Member[] {
    const sql = `${selectRuns('parameters', `spec ->> '$.selection.values' AS held`)} WHERE batch = ? AND deleted_at IS NULL`;
    return this.database.read(() => {
      const rows = this.database.all<RunRow & { held: Member['values'] }>(sql, id);
      const byId = new Map(rows.map((row) => [row.id, row]));
      return this.series(id).map(({ name: series, run, refusal }) => {
        const row = byId.get(run ?? '');
        if (row) return { series, isDeleted: false, summary: summaryOf(row), values: row.held };
        return { series, isDeleted: run !== null, refusal: refusal ?? undefined };
      });
    });
  }

  runsUnderWay(id: string): string[] {
    return this.database.column('SELECT id FROM runs WHERE batch = ? AND owner IS NOT NULL', id);
  }

  /** Call it inside the write that stores the run. */
  assign(id: string, position: number, run: string): void {
    this.database.run('UPDATE runs SET batch = ? WHERE id = ?', id, run);
    const sql = 'UPDATE batch_series SET run = ?, refusal = NULL WHERE batch = ? AND position = ?';
    this.database.run(sql, run, id, position);
  }

  refuse(id: string, position: number, reason: string): void {
    const sql = 'UPDATE batch_series SET refusal = ? WHERE batch = ? AND position = ?';
    this.database.run(sql, reason, id, position);
  }

  /** Takes over a batch that is not under way, and returns its id. Call it inside a write. */
  claim(id: string, owner: string): string {
    const { status, counts } = this.get(id).summary;
    if (status === 'running') throw new InputError(`The batch ${id} is already under way.`);
    if (status === 'done' && counts.left + counts.failed === 0)
      throw new InputError(`The batch ${id} is done, so there is nothing to resume.`);
    this.assignOwner(id, owner, 'running');
    return id;
  }

  noteSeconds(id: string, seconds: number): void {
    this.database.run('UPDATE batches SET seconds = ? WHERE id = ?', seconds, id);
  }

  /** Its runs get the same time of deletion, which tells them from those that were deleted before. */
  override delete(id: string, now = new Date().toISOString()): void {
    this.database.write(() => {
      super.delete(id, now);
      this.database.run('UPDATE runs SET deleted_at = ? WHERE batch = ? AND deleted_at IS NULL', now, id);
    });
  }

  override restore(id: string): void {
    this.database.write(() => {
      const sql =
        'UPDATE runs SET deleted_at = NULL WHERE batch = ? AND deleted_at = (SELECT deleted_at FROM batches WHERE id = ?)';
      this.database.run(sql, id, id);
      super.restore(id);
    });
  }
}
