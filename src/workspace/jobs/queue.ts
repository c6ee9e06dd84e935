import type { Database } from '../store/database.ts';
import { Attempt, type Pace } from './attempt.ts';
import type { Job } from './job.ts';
import { becomeOwner, type Owner } from './owner.ts';
import type { Pool } from './pool.ts';
import { JobStore } from './rows.ts';
import type { Ending, Stop } from './types.ts';

const DEFAULT_PACE: Pace = { progressSeconds: 0.5, checkpointSeconds: 5, keepChainsSeconds: 1 };

export interface StartedJob {
  id: string;
  /** Settles once the ending is stored, and never rejects. */
  ended: Promise<Ending>;
}

/** Stores a new job, or claims one that stopped short, for the given owner. Returns its id. */
export type Acquire = (owner: string) => string;

/** The jobs that this process has under way. They all advance together, taking turns on the pool. */
export class JobQueue {
  readonly pace: Pace;
  readonly #pool: Pool;
  readonly #active = new Map<string, { stop(reason: Stop): void; ended: Promise<Ending> }>();

  constructor(pool: Pool, pace: Partial<Pace> = {}) {
    this.#pool = pool;
    this.pace = { ...DEFAULT_PACE, ...pace };
  }

  start<Result>(job: Job<Result>, owner?: Owner): StartedJob {
    const attempt = new Attempt(job);
    const ended = attempt.execute(this.#pool, this.pace).finally(() => {
      this.#active.delete(job.id);
      job.release?.();
      owner?.release();
    });
    this.#active.set(job.id, { stop: (reason) => attempt.stop(reason), ended });
    return { id: job.id, ended };
  }

  /** Acquires the jobs in one transaction, so that all are started or none, and owns each until it ends. */
  startStored<Result>(
    database: Database,
    acquirers: Acquire[],
    jobOf: (id: string, owner: string) => Job<Result>,
  ): StartedJob[] {
    const owners: Owner[] = [];
    try {
      while (owners.length < acquirers.length) owners.push(becomeOwner(database.file));
      const ids = database.write(() => acquirers.map((acquire, index) => acquire(owners[index].id)));
      return ids.map((id, index) => this.start(jobOf(id, owners[index].id), owners[index]));
    } catch (error) {
      for (const owner of owners) owner.release();
      throw error;
    }
  }

  /** A job of this process has stopped when this returns. Through `rows` it also reaches one of another process. */
  async cancel(id: string, rows?: JobStore): Promise<void> {
    const active = this.#active.get(id);
    if (!active) return rows?.requestCancel(id);
    active.stop({ status: 'cancelled' });
    await active.ended;
  }

  /** Stops every job at a checkpoint. */
  async close(): Promise<void> {
    const active = [...this.#active.values()];
    for (const { stop } of active) stop({ status: 'interrupted' });
    await Promise.all(active.map(({ ended }) => ended));
  }
}
