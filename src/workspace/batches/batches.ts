// The operations that start, stop and delete batches.
import { isInputError } from '../../engine/input-error.ts';
import { openSource, storedSource, type DataReference } from '../datasets/source.ts';
import type { ImportResult } from '../datasets/types.ts';
import type { FitChoices } from '../runs/types.ts';
import type { Workspace } from '../workspace.ts';
import { startBatchJob, type StartedBatch } from './job.ts';
import { batchCommandLine, planBatch } from './plan.ts';
import type { BatchDescription, BatchRequest, BatchSummary } from './types.ts';

export async function describeBatch(workspace: Workspace, request: BatchRequest): Promise<BatchDescription> {
  try {
    const dataset = workspace.store.datasets.get(request.dataset);
    const { series, example, plan } = await planBatch(
      workspace,
      storedSource(workspace, dataset.id),
      request,
    );
    return { series, example, commandLine: batchCommandLine(workspace, dataset, plan) };
  } catch (error) {
    if (!isInputError(error)) throw error;
    return { error: error.message, optionsAtFault: error.options };
  }
}

/** Nothing is stored until the request is known to be sound. */
export async function startBatch(
  workspace: Workspace,
  { dataset, ...request }: FitChoices & { dataset: DataReference },
): Promise<StartedBatch & { imported?: ImportResult }> {
  const source = await openSource(workspace, dataset);
  const planned = await planBatch(workspace, source, request);
  const started = startBatchJob(workspace, (owner) =>
    workspace.store.batches.add({ ...planned, datasetId: source.commit().id }, owner),
  );
  return { ...started, imported: source.imported };
}

export function resumeBatch(workspace: Workspace, batch: string): StartedBatch {
  return startBatchJob(workspace, (owner) => workspace.store.batches.claim(batch, owner));
}

/** Newest first, with the deleted ones that can still be restored. */
export function listBatches(workspace: Workspace): BatchSummary[] {
  workspace.store.batches.purgeExpired();
  return workspace.store.batches.list();
}

/** Reaches a batch in any process, and waits a while for it to stop. Its runs stop at a checkpoint. */
export async function cancelBatch(
  { store: { batches, runs }, queue }: Workspace,
  batch: string,
): Promise<BatchSummary> {
  // The batch first, so that it starts no run after the list of its runs is made.
  await Promise.all([
    queue.cancel(batch, batches),
    ...batches.runsUnderWay(batch).map((run) => queue.cancel(run, runs)),
  ]);
  await batches.untilStopped(batch);
  return batches.find(batch).summary;
}

export async function deleteBatch(workspace: Workspace, batch: string): Promise<BatchSummary> {
  await cancelBatch(workspace, batch);
  workspace.store.batches.delete(batch);
  return workspace.store.batches.find(batch).summary;
}

export function restoreBatch(workspace: Workspace, batch: string): BatchSummary {
  const batches = workspace.store.batches;
  batches.purgeExpired();
  batches.restore(batch);
  return batches.get(batch).summary;
}

export async function purgeBatch(workspace: Workspace, batch: string): Promise<void> {
  await cancelBatch(workspace, batch);
  workspace.store.batches.purge([batch]);
}
