import type { Part } from '../jobs/types.ts';
import { fromBlob, toBlob } from '../store/checksums.ts';
import type { Database } from '../store/database.ts';
import { codeHash } from '../version.ts';

/** The room for kept chains, over all runs. A default fit of ten years' days takes about 11 MB. */
const KEPT_CHAIN_BYTES = 500e6;
const PREFIX = 'kept ';
const KEPT = `purpose = 'result' AND name GLOB '${PREFIX}*'`;

/** The last checkpoints of finished fits. They only save time, since the spec gives the same chains again. */
export class ChainStore {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  /** The chains of a batch's runs are not kept, since they would only push each other out. */
  keep(run: string, parts: Part[], room = KEPT_CHAIN_BYTES): void {
    if (!this.#database.exists('SELECT 1 FROM runs WHERE id = ? AND batch IS NULL', run)) return;
    this.#database.write(() => {
      let bytes = 0;
      for (const { name, position, content } of parts) {
        const blob = toBlob(content);
        bytes += blob.length;
        if (bytes > room) return this.#drop(run);
        const sql = `INSERT INTO run_parts (run, purpose, name, position, content) VALUES (?, 'result', ?, ?, ?)`;
        this.#database.run(sql, run, PREFIX + name, position, blob);
      }
      this.#shrinkTo(room);
    });
  }

  /** In order of position. None if another build, whose samplers may differ, drew them. */
  parts<Content>(run: string, name: string): Content[] {
    const sql = `SELECT content FROM run_parts JOIN runs ON id = run
      WHERE run = ? AND purpose = 'result' AND run_parts.name = ? AND code_hash = ? ORDER BY position`;
    const blobs = this.#database.column<Uint8Array>(sql, run, PREFIX + name, codeHash());
    return blobs.map((blob) => fromBlob(this.#database, blob));
  }

  /** Drops the chains of quick and old runs first. */
  #shrinkTo(room: number): void {
    const holders = this.#database.all<{ run: string; bytes: number }>(
      `SELECT run, bytes FROM runs
       JOIN (SELECT run, sum(length(content)) AS bytes FROM run_parts WHERE ${KEPT} GROUP BY run) ON run = id
       ORDER BY seconds / (1 + abs(julianday('now') - julianday(created_at))) DESC`,
    );
    for (const { run, bytes } of holders) {
      if (bytes > room) this.#drop(run);
      else room -= bytes;
    }
  }

  #drop(run: string): void {
    this.#database.run(`DELETE FROM run_parts WHERE run = ? AND ${KEPT}`, run);
  }
}
