import { listed, quoted } from '../../data/wording.ts';
import { InputError } from '../../engine/input-error.ts';
import type { Content, Remarks } from '../../workers/content.ts';
import type { Database } from '../store/database.ts';
import { newId } from '../store/ids.ts';
import type { ContentStore, Layout } from './contents.ts';
import type { DatasetSummary, ImportResult } from './types.ts';

interface Row {
  id: string;
  name: string;
  version: number;
  hash: string;
  layout: string;
  created_at: string;
  latest: number;
}

const MAX_NAME_LENGTH = 200;

export function checkedName(given: string): string {
  const name = given.trim();
  if (name.length === 0 || name.length > MAX_NAME_LENGTH || /\p{Cc}/u.test(name)) {
    throw new InputError(
      `A dataset's name is one line of 1 to ${MAX_NAME_LENGTH} characters. Choose another.`,
    );
  }
  return name;
}

function summaryOf({ layout, created_at: createdAt, latest, ...row }: Row): DatasetSummary {
  const { columns, ...rest }: Layout = JSON.parse(layout);
  return { ...row, ...rest, columns: columns.map(({ name }) => name), createdAt, latest: latest === 1 };
}

/** Names and versions. The numbers are in the content store, once, however many versions share them. */
export class DatasetStore {
  readonly #database: Database;
  readonly #contents: ContentStore;

  constructor(database: Database, contents: ContentStore) {
    this.#database = database;
    this.#contents = contents;
  }

  /** Newest first. */
  list(): DatasetSummary[] {
    return this.#where('NOT deleted');
  }

  versions(name: string): DatasetSummary[] {
    return this.#where('name = ? AND NOT deleted', name);
  }

  /** By id, by name for the newest version, or by `name@version`. An id also finds a deleted one that runs use. */
  find(reference: string): DatasetSummary | undefined {
    const [, name, version] = /^(.+)@(\d+)$/.exec(reference) ?? [];
    return (
      this.#where('id = ?', reference).at(0) ??
      this.versions(reference).at(0) ??
      (name ? this.versions(name).find((dataset) => dataset.version === Number(version)) : undefined)
    );
  }

  get(reference: string): DatasetSummary {
    const dataset = this.find(reference);
    if (dataset) return dataset;
    const names = [...new Set(this.list().map(({ name }) => name))];
    const remedy = names.length > 0 ? `Choose from ${listed(names)}` : 'Import one first';
    throw new InputError(`There is no dataset ${quoted(reference)} in this workspace. ${remedy}.`);
  }

  withHash(hash: string): DatasetSummary | undefined {
    return this.#where('hash = ? AND NOT deleted', hash).at(0) ?? this.#where('hash = ?', hash).at(0);
  }

  /** The most readable reference that finds this very version. */
  referenceTo({ id, name, version }: DatasetSummary): string {
    const readable = `${name}@${version}`;
    return !name.startsWith('-') && this.find(readable)?.id === id ? readable : id;
  }

  remarks(id: string): Remarks {
    return JSON.parse(this.#database.column<string>('SELECT remarks FROM datasets WHERE id = ?', id)[0]);
  }

  add(givenName: string, { table, hash, notes, quality }: Content): ImportResult {
    const name = checkedName(givenName);
    return this.#database.write(() => {
      const newest = this.versions(name).at(0);
      if (newest?.hash === hash) return { dataset: newest, outcome: 'unchanged', notes, quality };
      const id = newId('d');
      this.#contents.put(hash, table);
      // Deleted versions count too, so that the command line of an old run never comes to mean other data.
      this.#database.run(
        `INSERT INTO datasets (id, name, version, hash, created_at, remarks)
         SELECT ?, ?, coalesce(max(version), 0) + 1, ?, ?, ? FROM datasets WHERE name = ?`,
        id,
        name,
        hash,
        new Date().toISOString(),
        JSON.stringify({ notes, quality }),
        name,
      );
      return { dataset: this.get(id), outcome: newest ? 'new-version' : 'created', notes, quality };
    });
  }

  rename(reference: string, givenName: string): DatasetSummary {
    const name = checkedName(givenName);
    return this.#database.write(() => {
      const dataset = this.get(reference);
      if (name !== dataset.name && this.versions(name).length > 0) {
        throw new InputError(`There is already a dataset ${quoted(name)}. Choose another name.`);
      }
      this.#database.run('UPDATE datasets SET name = ? WHERE name = ?', name, dataset.name);
      return this.get(dataset.id);
    });
  }

  /** A bare name deletes every version. Returns what was deleted. */
  delete(reference: string): DatasetSummary[] {
    return this.#database.write(() => {
      const dataset = this.get(reference);
      const doomed = reference === dataset.name ? this.versions(reference) : [dataset];
      for (const { id } of doomed) this.#database.run('UPDATE datasets SET deleted = 1 WHERE id = ?', id);
      this.dropUnused();
      return doomed;
    });
  }

  /** Removes the deleted versions that no run uses, and the content that no version has. */
  dropUnused(): void {
    this.#database.run('DELETE FROM datasets WHERE deleted AND id NOT IN (SELECT dataset FROM runs)');
    this.#database.run('DELETE FROM contents WHERE hash NOT IN (SELECT hash FROM datasets)');
  }

  #where(condition: string, ...values: string[]): DatasetSummary[] {
    const sql = `
      SELECT id, name, version, hash, layout, created_at,
        version IS (SELECT max(version) FROM datasets other WHERE other.name = datasets.name AND NOT other.deleted) AS latest
      FROM datasets JOIN contents USING (hash) WHERE ${condition} ORDER BY datasets.rowid DESC`;
    return this.#database.all<Row>(sql, ...values).map(summaryOf);
  }
}
