// The operations that make and show datasets.
import { parse } from 'node:path';
import type { Period } from '../../data/read-options.ts';
import { InputError } from '../../engine/input-error.ts';
import type { Content } from '../../workers/content.ts';
import type { SourceFile } from '../../workers/files.ts';
import { csvDownload, type Download } from '../downloads.ts';
import { sampleFile } from '../locations.ts';
import type { Workspace } from '../workspace.ts';
import { checkedName } from './rows.ts';
import type { DatasetDetail, ImportResult, Preview, SimulationRequest } from './types.ts';

function joinedName(names: string[]): string {
  const name = names.length > 3 ? `${names[0]} and ${names.length - 1} more` : names.join(' + ');
  return (
    name
      .replace(/\p{Cc}/gu, ' ')
      .slice(0, 160)
      .trim() || 'data'
  );
}

export const nameFromFiles = (files: SourceFile[]): string =>
  joinedName(files.map(({ name }) => parse(name).name));

export async function addDataset(
  { store }: Workspace,
  givenName: string,
  content: Content,
): Promise<ImportResult> {
  const name = checkedName(givenName);
  await store.contents.stage(content.hash, content.table);
  return store.datasets.add(name, content);
}

export async function previewFile(workspace: Workspace, file: SourceFile, column?: string): Promise<Preview> {
  return {
    ...(await workspace.pool.run('files.preview', { file, column })),
    suggestedName: nameFromFiles([file]),
  };
}

export async function importFiles(
  workspace: Workspace,
  files: SourceFile[],
  name?: string,
): Promise<ImportResult> {
  const content = await workspace.pool.run('files.read', files);
  return addDataset(workspace, name ?? nameFromFiles(files), content);
}

export async function loadSample(workspace: Workspace): Promise<ImportResult> {
  const content = await workspace.pool.run('files.read', [{ path: sampleFile(), name: 'sp500-2000.csv' }]);
  const notes = [
    'Real daily prices of the S&P 500 index, from the vega-datasets collection',
    ...content.notes,
  ];
  return addDataset(workspace, 'S&P 500', { ...content, notes });
}

export async function datasetDetail(
  workspace: Workspace,
  reference: string,
  column?: string,
): Promise<DatasetDetail> {
  const { datasets, contents } = workspace.store;
  const summary = datasets.get(reference);
  const input = { table: contents.table(summary.hash), remarks: datasets.remarks(summary.id), column };
  return {
    summary,
    versions: datasets.versions(summary.name),
    ...(await workspace.pool.run('tables.view', input)),
  };
}

export async function joinDatasets(
  workspace: Workspace,
  references: string[],
  name?: string,
): Promise<ImportResult> {
  const { datasets, contents } = workspace.store;
  const sources = references.map((reference) => datasets.get(reference));
  if (new Set(sources.map(({ id }) => id)).size < Math.max(2, sources.length)) {
    throw new InputError('A join takes two or more datasets, each named once.');
  }
  const tables = sources.map((source) => ({ name: source.name, table: contents.table(source.hash) }));
  const content = await workspace.pool.run('tables.join', tables);
  return addDataset(workspace, name ?? joinedName(sources.map((source) => source.name)), content);
}

export async function resampleDataset(
  workspace: Workspace,
  { dataset, period, name }: { dataset: string; period: Period; name?: string },
): Promise<ImportResult> {
  const source = workspace.store.datasets.get(dataset);
  const table = workspace.store.contents.table(source.hash);
  const content = await workspace.pool.run('tables.resample', { table, period });
  return addDataset(workspace, name ?? `${joinedName([source.name])} ${period}`, content);
}

export async function simulateDataset(
  workspace: Workspace,
  { length, name = 'Simulated', ...request }: SimulationRequest & { name?: string },
): Promise<ImportResult> {
  const content = await workspace.pool.run('tables.simulate', { request, length });
  return addDataset(workspace, name, content);
}

export async function simulateCsv(
  workspace: Workspace,
  { length, ...request }: SimulationRequest,
): Promise<Download> {
  return csvDownload('simulated', await workspace.pool.run('exports.simulation', { request, length }));
}
