import { InputError } from '../../engine/input-error.ts';
import type { Draws } from '../../engine/result.ts';
import type { JobState } from '../jobs/job.ts';
import { isUnderWay, JobStore } from '../jobs/rows.ts';
import type { Ending, Part } from '../jobs/types.ts';
import type { RunSpec } from '../spec.ts';
import { checksumOf, fromBlob, toBlob } from '../store/checksums.ts';
import { newId } from '../store/ids.ts';
import { codeHash, VERSION } from '../version.ts';
import { selectRuns, summaryOf, type RunRow } from './summaries.ts';
import type { RunHeading, RunOutcome, RunSummary } from './types.ts';

export interface Finished {
  outcome: RunOutcome;
  parts: Part[];
}

export interface StoredRun {
  summary: RunSummary;
  spec: RunSpec;
  datasetId: string;
}

interface NewRun {
  datasetId: string;
  spec: RunSpec;
  heading: RunHeading;
}

export class RunStore extends JobStore {
  protected readonly table = 'runs';

  add(run: NewRun, owner: string): string {
    const id = newId('r');
    this.database.run(
      `INSERT INTO runs (id, dataset, spec, heading, created_at, computed_by, code_hash, status, owner)
       VALUES (?, ?, ?, ?, ?, ?, ?, 'queued', ?)`,
      id,
      run.datasetId,
      JSON.stringify(run.spec),
      JSON.stringify(run.heading),
      new Date().toISOString(),
      VERSION,
      codeHash(),
      owner,
    );
    return id;
  }

  /** A run that another workspace computed. Call it inside a write. */
  addFinished(
    run: NewRun & { id: string; createdAt: string; computedBy: string; seconds: number },
    finished: Finished,
  ): void {
    this.database.run(
      `INSERT INTO runs (id, dataset, spec, heading, created_at, computed_by, seconds, imported_at, status)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, 'done')`,
      run.id,
      run.datasetId,
      JSON.stringify(run.spec),
      JSON.stringify(run.heading),
      run.createdAt,
      run.computedBy,
      run.seconds,
      new Date().toISOString(),
    );
    this.#putResult(run.id, finished);
  }

  /** The last to be stored comes first. Here and in `find` and `get`, a deleted run is absent. */
  list(): RunSummary[] {
    this.noticeDeadOwners();
    const sql = `${selectRuns('parameters')} WHERE deleted_at IS NULL ORDER BY runs.rowid DESC`;
    return this.database.all<RunRow>(sql).map(summaryOf);
  }

  /** A batch counts as one, whatever it has in flight. */
  countUnderWay(): number {
    this.noticeDeadOwners();
    const sql = `SELECT coalesce(batch, id) FROM runs WHERE owner IS NOT NULL
      UNION SELECT id FROM batches WHERE owner IS NOT NULL`;
    return this.database.all(sql).length;
  }

  /** Without batches and their runs. */
  countListedUnderWay(): number {
    this.noticeDeadOwners();
    return this.database.all(
      'SELECT 1 FROM runs INDEXED BY runs_by_owner WHERE owner IS NOT NULL AND batch IS NULL',
    ).length;
  }

  find(id: string): StoredRun | undefined {
    this.noticeDeadOwners();
    const sql = `${selectRuns('dataset', 'spec', 'parameters')} WHERE runs.id = ? AND deleted_at IS NULL`;
    const [row] = this.database.all<RunRow & { dataset: string; spec: string }>(sql, id);
    return row && { summary: summaryOf(row), spec: JSON.parse(row.spec), datasetId: row.dataset };
  }

  get(id: string): StoredRun {
    const run = this.find(id);
    if (run) return run;
    throw new InputError(
      this.has(id)
        ? `The run ${id} was deleted. Restore it from the deleted runs, or with "volscope restore ${id}".`
        : `There is no run "${id}" in this workspace. It may have been deleted; see the list of runs.`,
    );
  }

  liveDraws(id: string): Draws | undefined {
    const [row] = this.database.all<{ live: Uint8Array | null }>('SELECT live FROM runs WHERE id = ?', id);
    return row?.live ? fromBlob(this.database, row.live) : undefined;
  }

  /** In order of position. */
  parts<Content>(id: string, purpose: 'checkpoint' | 'result', name: string): Content[] {
    const sql = 'SELECT content FROM run_parts WHERE run = ? AND purpose = ? AND name = ? ORDER BY position';
    return this.database
      .column<Uint8Array>(sql, id, purpose, name)
      .map((blob) => fromBlob(this.database, blob));
  }

  resultPart<Content>(id: string, name: string, position: number): Content | undefined {
    const sql =
      "SELECT content FROM run_parts WHERE run = ? AND purpose = 'result' AND name = ? AND position = ?";
    const [row] = this.database.all<{ content: Uint8Array }>(sql, id, name, position);
    return row && fromBlob(this.database, row.content);
  }

  /** Another build's samplers may differ, so its checkpoint would give a result that nothing repeats. */
  isOfAnotherBuild(id: string): boolean {
    return this.database.exists('SELECT 1 FROM runs WHERE id = ? AND code_hash IS NOT ?', id, codeHash());
  }

  /** Takes over a run that stopped short. One of another build starts again. Returns its id. */
  claim(id: string, owner: string): string {
    this.database.write(() => {
      if (isUnderWay(this.get(id).summary.status))
        throw new InputError(`The run ${id} is already under way.`);
      if (this.isOfAnotherBuild(id)) {
        const sql =
          'UPDATE runs SET computed_by = ?, code_hash = ?, progress = NULL, seconds = 0 WHERE id = ?';
        this.database.run(sql, VERSION, codeHash(), id);
        this.#dropCheckpoint(id);
      }
      // Not by its summary, which calls a finished run failed if its figures are damaged.
      if (this.database.exists(`SELECT 1 FROM runs WHERE id = ? AND status = 'done'`, id))
        throw new InputError(`The run ${id} is done, so there is nothing to resume.`);
      this.assignOwner(id, owner, 'queued');
    });
    return id;
  }

  publish(id: string, owner: string, state: JobState): void {
    this.database.run(
      `UPDATE runs SET status = 'running', progress = ?, seconds = ?, live = ? WHERE id = ? AND owner = ?`,
      JSON.stringify(state.progress),
      state.seconds,
      state.live ? toBlob(state.live) : null,
      id,
      owner,
    );
  }

  checkpoint(id: string, owner: string, parts: Part[]): void {
    this.writeIfOwned(id, owner, () => this.#putParts(id, 'checkpoint', parts));
  }

  override finish(id: string, owner: string, ending: Ending, seconds: number, result?: Finished): void {
    this.writeIfOwned(id, owner, () => {
      if (result) {
        this.#dropCheckpoint(id);
        this.#putResult(id, result);
      }
      super.finish(id, owner, ending, seconds);
    });
  }

  #putResult(id: string, { outcome: { parameters, ...outcome }, parts }: Finished): void {
    this.#putParts(id, 'result', parts);
    const texts = [JSON.stringify(outcome), parameters ? JSON.stringify(parameters) : null];
    this.database.run(
      `UPDATE runs SET outcome = ?, parameters = ?, outcome_checksum = ?, parameters_checksum = ?, progress = NULL
       WHERE id = ?`,
      ...texts,
      ...texts.map(checksumOf),
      id,
    );
  }

  #putParts(id: string, purpose: 'checkpoint' | 'result', parts: Part[]): void {
    for (const { name, position, content } of parts) {
      const sql =
        'INSERT OR REPLACE INTO run_parts (run, purpose, name, position, content) VALUES (?, ?, ?, ?, ?)';
      this.database.run(sql, id, purpose, name, position, toBlob(content));
    }
  }

  #dropCheckpoint(id: string): void {
    this.database.run(`DELETE FROM run_parts WHERE run = ? AND purpose = 'checkpoint'`, id);
  }
}
