// A finished run, with its data, as one file that another workspace opens.
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import type { Content } from '../workers/content.ts';
import type { SourceFile } from '../workers/files.ts';
import type { CheckedRun } from '../workers/run-file/check.ts';
import { SIGNATURE } from '../workers/run-file/container.ts';
import { checkedName } from './datasets/rows.ts';
import type { DatasetSummary } from './datasets/types.ts';
import type { Download } from './downloads.ts';
import { recordOf } from './fits.ts';
import { checkedLabels } from './library.ts';
import { kindWork } from './runs/kinds/kinds.ts';
import { requireFinished } from './runs/summaries.ts';
import type { RunImport } from './runs/types.ts';
import { newId } from './store/ids.ts';
import type { Store } from './store/store.ts';
import type { Workspace } from './workspace.ts';

export const hasRunFileName = (name: string): boolean => /\.volrun$/i.test(name);

/** By its name or its first bytes, since mail programs rename files. */
export function isRunFile({ path, name }: SourceFile): boolean {
  if (hasRunFileName(name)) return true;
  const start = Buffer.alloc(SIGNATURE.length);
  try {
    // Reading from a pipe would take the bytes from whoever reads it next.
    if (!statSync(path).isFile()) return false;
    const descriptor = openSync(path, 'r');
    readSync(descriptor, start);
    closeSync(descriptor);
  } catch {
    // The reader of data files says what is wrong with the path.
    return false;
  }
  return start.toString('latin1') === SIGNATURE;
}

export async function exportRun({ store, pool }: Workspace, run: string): Promise<Download> {
  const { runs, datasets, contents, library, database } = store;
  const { summary, spec, datasetId } = runs.get(run);
  const { name, note, createdAt, seconds = 0, notes } = summary;
  requireFinished(summary, 'travels as a file');
  const file = database.read(() => ({
    ...{ run, name, note, createdAt, computedBy: library.computedBy(run), seconds, notes, spec },
    dataset: {
      name: summary.dataset,
      table: contents.table(spec.data.hash),
      ...datasets.remarks(datasetId),
    },
    [spec.kind]: kindWork[spec.kind].wholeResult(runs, run),
  }));
  const bytes = await pool.run('runFile.write', file);
  return { fileName: `${run}.volrun`, mediaType: 'application/octet-stream', bytes };
}

/** The workspace's own copy of this data if it has one. Otherwise a new dataset, and never a new version of another. */
function datasetFor({ datasets }: Store, wanted: string, content: Content): DatasetSummary {
  const copies = datasets.list().filter(({ hash }) => hash === content.hash);
  if (copies.length > 0) return copies.find(({ name }) => name === wanted) ?? copies[0];
  let name = wanted;
  for (let copy = 1; datasets.find(name); copy++)
    name = `${wanted.slice(0, 180)} (imported${copy > 1 ? ` ${copy}` : ''})`;
  return datasets.add(name, content).dataset;
}

function storeRun(store: Store, { file, prepared }: CheckedRun): RunImport {
  const { runs, library, datasets } = store;
  const { name, ...data } = file.dataset;
  const { spec, heading } = recordOf(file.spec.data, { ...prepared, notes: file.notes });
  // Two runs of one spec that started in the same millisecond are the same run, whatever their ids.
  const known = library
    .startedAt(file.createdAt)
    .find((other) => isDeepStrictEqual(JSON.parse(other.spec), JSON.parse(JSON.stringify(spec))));
  if (known) {
    const wasDeleted = !runs.find(known.id);
    runs.restore(known.id);
    return { summary: runs.get(known.id).summary, outcome: wasDeleted ? 'restored' : 'unchanged', notes: [] };
  }
  const isNewData = datasets.list().every(({ hash }) => hash !== spec.data.hash);
  const dataset = datasetFor(store, checkedName(name), { ...data, hash: spec.data.hash });
  const id = library.find(file.run) ? newId('r') : file.run;
  const ending = kindWork[spec.kind].finished(file[spec.kind], spec);
  const { createdAt, computedBy, seconds } = file;
  runs.addFinished({ id, datasetId: dataset.id, spec, heading, createdAt, computedBy, seconds }, ending);
  library.label(id, checkedLabels(file));
  const clash = dataset.name === name ? '' : `, because this workspace has other data named "${name}"`;
  const notes = [
    isNewData
      ? `Its data is stored as "${dataset.name}"${clash}`
      : `This workspace has its data already, as "${dataset.name}", version ${dataset.version}`,
    ...(id === file.run ? [] : [`Another run here has its id ${file.run}, so it is now ${id}`]),
  ];
  return { summary: runs.get(id).summary, outcome: 'created', notes };
}

/** All are stored, or none. */
export async function importRuns(workspace: Workspace, files: SourceFile[]): Promise<RunImport[]> {
  const checked: CheckedRun[] = [];
  for (const file of files) checked.push(await workspace.pool.run('runFile.read', file));
  const { store } = workspace;
  return store.database.write(() => checked.map((run) => storeRun(store, run)));
}
