// Feeds a batch's series to the queue, a few at a time, so that memory does not grow with their number.
import { isInputError } from '../../engine/input-error.ts';
import type { DatasetSummary } from '../datasets/types.ts';
import { addRun, type PreparedRun } from '../fits.ts';
import { becomeOwner, type Owner } from '../jobs/owner.ts';
import type { Ending } from '../runs/rows.ts';
import { isUnderWay } from '../runs/summaries.ts';
import type { Workspace } from '../workspace.ts';
import { reclaimMemory } from './memory.ts';
import { prepareSeries, storedSource } from './plan.ts';
import { BatchStore } from './rows.ts';
import type { StoredBatch } from './summaries.ts';
import type { BatchSummary } from './types.ts';

export type BatchEnding = Pick<BatchSummary, 'status' | 'error'>;

export interface StartedBatch {
  batch: string;
  /** Settles once the ending is stored, and never rejects. */
  ended: Promise<BatchEnding>;
  /** Starts no further series. Closing the queue stops those in flight. */
  interrupt(): void;
}

/** Beside one for each worker, so that none idles while a result is stored. */
const SPARE_RUNS = 1;

const messageOf = (thrown: unknown): string => (thrown instanceof Error ? thrown.message : String(thrown));

/** Rolls back the start of a run whose batch was cancelled meanwhile. */
class Unwanted extends Error {}

/** One stretch of work on a batch by this process. */
class Driver {
  readonly #workspace: Workspace;
  readonly #batches: BatchStore;
  readonly #stored: StoredBatch;
  readonly #dataset: DatasetSummary;
  readonly #id: string;
  readonly #owner: Owner;
  readonly #startedAt = performance.now();
  #stop?: BatchEnding;

  constructor(workspace: Workspace, id: string, owner: Owner) {
    this.#workspace = workspace;
    this.#batches = new BatchStore(workspace.store);
    this.#stored = this.#batches.get(id);
    this.#dataset = workspace.store.datasets.get(this.#stored.datasetId);
    this.#id = id;
    this.#owner = owner;
  }

  /** The first reason stands. */
  stop(reason: BatchEnding): void {
    this.#stop ??= reason;
  }

  async execute(): Promise<BatchEnding> {
    try {
      const waiting = this.#batches.series(this.#id).values();
      const work = async (): Promise<void> => {
        for (const { position, name, run } of waiting) {
          if (this.#stop) return;
          await (run === null ? this.#begin(position, name) : this.#carryOn(run)).catch((thrown) =>
            this.#halt(thrown),
          );
        }
      };
      await Promise.all(Array.from({ length: this.#workspace.pool.workers + SPARE_RUNS }, work));
      const ending = this.#stop ?? { status: this.#isWanted() ? 'done' : 'cancelled' };
      this.#batches.finish(this.#id, this.#owner.id, { ...ending, seconds: this.#seconds() });
      return ending;
    } catch (thrown) {
      // The workspace is closed or cannot be written. The batch shows as interrupted once its owner lets go.
      return this.#stop ?? { status: 'interrupted', error: messageOf(thrown) };
    } finally {
      this.#owner.release();
    }
  }

  async #begin(position: number, series: string): Promise<void> {
    const workspace = this.#workspace;
    if (!this.#isWanted()) throw new Unwanted();
    const source = storedSource(workspace, this.#dataset);
    let prepared: PreparedRun;
    try {
      prepared = await prepareSeries(workspace, source, this.#stored.plan, series);
    } catch (thrown) {
      // Unless it came of closing the workspace, the fault is this series' alone.
      workspace.open();
      return this.#batches.refuse(this.#id, position, messageOf(thrown));
    }
    await this.#run((owner) => {
      const run = addRun(workspace, this.#dataset, prepared, owner);
      this.#batches.assign(this.#id, position, run);
      return run;
    }).catch((thrown) => {
      if (!isInputError(thrown)) throw thrown;
      this.#batches.refuse(this.#id, position, thrown.message);
    });
  }

  async #carryOn(run: string): Promise<void> {
    const { runs, library } = this.#workspace.store;
    const summary = library.find(run);
    if (!summary || summary.restorableUntil || summary.status === 'done' || isUnderWay(summary.status))
      return;
    await this.#run((owner) => {
      runs.claim(run, owner);
      return run;
    });
  }

  async #run(acquire: (owner: string) => string): Promise<void> {
    if (this.#stop) return;
    const { status }: Ending = await this.#workspace.queue.start((owner) => {
      // In one transaction with the run, so that a cancellation either prevents it or finds it.
      if (!this.#isWanted()) throw new Unwanted();
      this.#batches.noteSeconds(this.#id, this.#seconds());
      return acquire(owner);
    }).ended;
    if (status === 'interrupted') this.stop({ status });
    reclaimMemory();
  }

  /** For what is no one series' fault, such as a full disk. */
  #halt(thrown: unknown): void {
    if (thrown instanceof Unwanted) return this.stop({ status: 'cancelled' });
    try {
      this.#workspace.open();
      this.stop({ status: 'failed', error: messageOf(thrown) });
    } catch {
      this.stop({ status: 'interrupted' });
    }
  }

  #isWanted(): boolean {
    return this.#batches.isWanted(this.#id, this.#owner.id);
  }

  #seconds(): number {
    return Math.round(this.#stored.summary.seconds * 1000 + performance.now() - this.#startedAt) / 1000;
  }
}

/** `acquire` stores or claims a batch for the given owner, in one transaction, and returns its id. */
export function driveBatch(workspace: Workspace, acquire: (owner: string) => string): StartedBatch {
  const { database } = workspace.store;
  const owner = becomeOwner(database.file);
  try {
    const batch = database.write(() => acquire(owner.id));
    const driver = new Driver(workspace, batch, owner);
    return { batch, ended: driver.execute(), interrupt: () => driver.stop({ status: 'interrupted' }) };
  } catch (error) {
    owner.release();
    throw error;
  }
}
