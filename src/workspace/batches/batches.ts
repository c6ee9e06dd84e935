// The operations that start, stop and delete batches.
import { setTimeout as sleep } from 'node:timers/promises';
import { isInputError } from '../../engine/input-error.ts';
import type { SourceFile } from '../../workers/files.ts';
import { nameFromFiles } from '../datasets/datasets.ts';
import type { ImportResult } from '../datasets/types.ts';
import type { FitChoices } from '../fits.ts';
import type { Workspace } from '../workspace.ts';
import { driveBatch, type StartedBatch } from './drive.ts';
import { batchCommandLine, planBatch, storedSource, tableSource } from './plan.ts';
import { BatchStore } from './rows.ts';
import type { BatchDescription, BatchRequest, BatchSummary } from './types.ts';

const CANCEL_PATIENCE_MILLISECONDS = 10_000;

export const batchesOf = ({ store }: Workspace): BatchStore => new BatchStore(store);

export async function describeBatch(workspace: Workspace, request: BatchRequest): Promise<BatchDescription> {
  try {
    const dataset = workspace.store.datasets.get(request.dataset);
    const { series, example, plan } = await planBatch(workspace, storedSource(workspace, dataset), request);
    return { series, example, commandLine: batchCommandLine(workspace, dataset, plan) };
  } catch (error) {
    if (!isInputError(error)) throw error;
    return { error: error.message };
  }
}

export async function startBatch(workspace: Workspace, request: BatchRequest): Promise<StartedBatch> {
  const { datasets } = workspace.store;
  const dataset = datasets.get(request.dataset);
  const planned = await planBatch(workspace, storedSource(workspace, dataset), request);
  // Looked up again, in case it was deleted meanwhile.
  return driveBatch(workspace, (owner) =>
    batchesOf(workspace).add({ ...planned, datasetId: datasets.get(dataset.id).id }, owner),
  );
}

/** The dataset and the batch are stored together, and only once the request is known to be sound. */
export async function startBatchOnFile(
  workspace: Workspace,
  { file, name = nameFromFiles([file]) }: { file: SourceFile; name?: string },
  request: FitChoices,
): Promise<StartedBatch & { imported: ImportResult }> {
  const content = await workspace.pool.run('files.read', [file]);
  const planned = await planBatch(workspace, tableSource(content.table), request);
  let imported!: ImportResult;
  const started = driveBatch(workspace, (owner) => {
    imported = workspace.store.datasets.add(name, content);
    return batchesOf(workspace).add({ ...planned, datasetId: imported.dataset.id }, owner);
  });
  return { ...started, imported };
}

export function resumeBatch(workspace: Workspace, batch: string): StartedBatch {
  return driveBatch(workspace, (owner) => {
    batchesOf(workspace).claim(batch, owner);
    return batch;
  });
}

export function listBatches(workspace: Workspace): BatchSummary[] {
  batchesOf(workspace).purgeExpired();
  return batchesOf(workspace).list();
}

/** Reaches a batch in any process, and waits a while for it to stop. Its runs stop at a checkpoint. */
export async function cancelBatch(workspace: Workspace, batch: string): Promise<BatchSummary> {
  const batches = batchesOf(workspace);
  batches.requestCancel(batch);
  await Promise.all(batches.runsUnderWay(batch).map((run) => workspace.queue.cancel(run)));
  for (const deadline = Date.now() + CANCEL_PATIENCE_MILLISECONDS; ; await sleep(50)) {
    const { summary } = batches.find(batch);
    if (summary.status !== 'running' || Date.now() > deadline) return summary;
  }
}

export async function deleteBatch(workspace: Workspace, batch: string): Promise<BatchSummary> {
  await cancelBatch(workspace, batch);
  batchesOf(workspace).delete(batch);
  return batchesOf(workspace).find(batch).summary;
}

export function restoreBatch(workspace: Workspace, batch: string): BatchSummary {
  const batches = batchesOf(workspace);
  batches.purgeExpired();
  batches.restore(batch);
  return batches.get(batch).summary;
}

export async function purgeBatch(workspace: Workspace, batch: string): Promise<void> {
  await cancelBatch(workspace, batch);
  batchesOf(workspace).purge([batch]);
}
