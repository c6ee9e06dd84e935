import type { RunLabels, RunSummary } from '../runs/types.ts';
import type { Database } from './database.ts';
import type { DatasetStore } from '../datasets/rows.ts';
import { KEPT_MILLISECONDS, selectRuns, summaryOf, type RunRow } from '../runs/summaries.ts';

/** What users do to stored runs: label, delete, restore and purge them. */
export class LibraryStore {
  readonly #database: Database;
  readonly #datasets: DatasetStore;

  constructor(database: Database, datasets: DatasetStore) {
    this.#database = database;
    this.#datasets = datasets;
  }

  /** Deleted or not, and without its parameters. */
  find(id: string): RunSummary | undefined {
    return this.#database.all<RunRow>(`${selectRuns()} WHERE runs.id = ?`, id).map(summaryOf).at(0);
  }

  /** Deleted ones too. */
  startedAt(createdAt: string): { id: string; spec: string }[] {
    return this.#database.all('SELECT id, spec FROM runs WHERE created_at = ?', createdAt);
  }

  computedBy(id: string): string {
    return this.#database.all<RunRow>('SELECT computed_by FROM runs WHERE id = ?', id)[0].computed_by;
  }

  /** An empty label is removed, and an absent one stays as it is. */
  label(id: string, { name, note }: RunLabels): void {
    if (name !== undefined) this.#database.run('UPDATE runs SET name = ? WHERE id = ?', name || null, id);
    if (note !== undefined) this.#database.run('UPDATE runs SET note = ? WHERE id = ?', note || null, id);
  }

  delete(id: string): void {
    this.#database.run('UPDATE runs SET deleted_at = ? WHERE id = ?', new Date().toISOString(), id);
  }

  restore(id: string): void {
    this.#database.run('UPDATE runs SET deleted_at = NULL WHERE id = ?', id);
  }

  /** For good, with the deleted datasets that only these runs used. */
  purge(ids: string[]): void {
    this.#database.write(() => {
      for (const id of ids) this.#database.run('DELETE FROM runs WHERE id = ?', id);
      this.#datasets.dropUnused();
    });
  }

  /** It writes only if there is something to purge, so any reader may call it. */
  purgeExpired(): void {
    const oldest = new Date(Date.now() - KEPT_MILLISECONDS).toISOString();
    const expired = (): string[] =>
      this.#database
        .all<{ id: string }>('SELECT id FROM runs WHERE deleted_at < ?', oldest)
        .map(({ id }) => id);
    if (expired().length > 0) this.#database.write(() => this.purge(expired()));
  }
}
