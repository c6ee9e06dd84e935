import type { Database } from '../store/database.ts';
import { selectRuns, summaryOf, type RunRow } from './summaries.ts';
import type { RunLabels, RunSummary } from './types.ts';

/** Runs as a user's library holds them: with their labels and origin, whether or not they are deleted. */
export class LibraryStore {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  /** Finds a deleted run too. The summary comes without its parameters. */
  find(id: string): RunSummary | undefined {
    return this.#database.all<RunRow>(`${selectRuns()} WHERE runs.id = ?`, id).map(summaryOf).at(0);
  }

  /** The runs that started at this moment, deleted ones too. */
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
}
