// A batch as a job. It starts its series' runs a few at a time, so that memory does not grow with their number.
import { isInputError } from '../../engine/input-error.ts';
import { storedSource } from '../datasets/source.ts';
import { addRun } from '../fits.ts';
import type { Job, JobContext } from '../jobs/job.ts';
import type { Acquire, StartedJob } from '../jobs/queue.ts';
import { isUnderWay } from '../jobs/rows.ts';
import { startRun } from '../runs/job.ts';
import type { Workspace } from '../workspace.ts';
import { reclaimMemory } from './memory.ts';
import { prepareSeries } from './plan.ts';
import type { StoredBatch } from './summaries.ts';

export interface StartedBatch {
  batch: string;
  ended: StartedJob['ended'];
}

/** Runs in flight beyond one for each worker, so that no worker idles while a result is stored. */
const SPARE_RUNS = 1;

/** A fault that is no one series' own, such as a full disk, is thrown and fails the batch. */
async function runSeries(
  workspace: Workspace,
  { summary: { batch }, plan, datasetId }: StoredBatch,
  context: JobContext,
): Promise<void> {
  const { batches, runs, library } = workspace.store;
  const source = storedSource(workspace, datasetId);

  async function run(acquire: Acquire): Promise<void> {
    context.signal.throwIfAborted();
    await startRun(workspace, (owner) => {
      // In one transaction with the run, so that a cancellation either prevents it or finds it.
      context.requireWanted();
      batches.noteSeconds(batch, context.seconds());
      return acquire(owner);
    }).ended;
    reclaimMemory();
  }

  async function begin(position: number, series: string): Promise<void> {
    context.requireWanted();
    const prepared = await prepareSeries(workspace, source, plan, series).catch((error: Error) =>
      batches.refuse(batch, position, error.message),
    );
    if (!prepared) return;
    await run((owner) => {
      const id = addRun(workspace, source.commit(), prepared, owner);
      batches.assign(batch, position, id);
      return id;
    }).catch((thrown) => {
      if (!isInputError(thrown)) throw thrown;
      batches.refuse(batch, position, thrown.message);
    });
  }

  async function carryOn(id: string): Promise<void> {
    const summary = library.find(id);
    if (!summary || summary.restorableUntil || summary.status === 'done' || isUnderWay(summary.status))
      return;
    await run((owner) => runs.claim(id, owner));
  }

  const waiting = batches.series(batch).values();
  async function work(): Promise<void> {
    for (const { position, name, run: id } of waiting)
      await (id === null ? begin(position, name) : carryOn(id));
  }
  context.startClock();
  await context.parallel(Array.from({ length: context.workers + SPARE_RUNS }, work));
  context.requireWanted();
}

export function startBatchJob(workspace: Workspace, acquire: Acquire): StartedBatch {
  const { database, batches } = workspace.store;
  const [{ id, ended }] = workspace.queue.startStored(database, [acquire], (batch, owner): Job => {
    const stored = batches.get(batch);
    return {
      id: batch,
      seconds: stored.summary.seconds,
      work: (context) => runSeries(workspace, stored, context),
      isWanted: () => batches.isWanted(batch, owner),
      finish: (ending, seconds) => batches.finish(batch, owner, ending, seconds),
    };
  });
  return { batch: id, ended };
}
