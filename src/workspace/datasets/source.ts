// The data of a job that is about to start: a stored dataset, or a file that is stored together with the job.
import type { Table } from '../../data/table.ts';
import type { SourceFile } from '../../workers/files.ts';
import type { Workspace } from '../workspace.ts';
import { nameFromFiles } from './datasets.ts';
import type { DatasetSummary, ImportResult } from './types.ts';

export interface FileToImport {
  file: SourceFile;
  name?: string;
}

/** A reference to a stored dataset, or a file. */
export type DataReference = string | FileToImport;

export interface DataSource {
  columns: string[];
  mainColumn: string;
  /** Only the `wanted` columns if each is there by that exact name, and otherwise all. */
  table(wanted?: string[]): Table;
  /** Call it inside the write that stores the job, so that a refused request leaves no dataset behind. */
  commit(): DatasetSummary;
  /** Of a file, once it is committed. */
  imported?: ImportResult;
}

export function storedSource({ store }: Workspace, reference: string): DataSource {
  const { id, hash, columns, mainColumn } = store.datasets.get(reference);
  return {
    columns,
    mainColumn,
    table: (wanted) => store.contents.table(hash, wanted),
    // Looked up again, in case it was deleted meanwhile.
    commit: () => store.datasets.get(id),
  };
}

export async function openSource(workspace: Workspace, data: DataReference): Promise<DataSource> {
  if (typeof data === 'string') return storedSource(workspace, data);
  const { file, name = nameFromFiles([file]) } = data;
  const content = await workspace.pool.run('files.read', [file]);
  const { table } = content;
  const columns = table.columns.map((column) => column.name);
  const source: DataSource = {
    columns,
    mainColumn: table.mainColumn,
    table: (wanted) =>
      wanted?.length && wanted.every((column) => columns.includes(column))
        ? { ...table, columns: table.columns.filter((column) => wanted.includes(column.name)) }
        : table,
    commit: () => (source.imported ??= workspace.store.datasets.add(name, content)).dataset,
  };
  return source;
}
