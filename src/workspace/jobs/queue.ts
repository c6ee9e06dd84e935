import type { Pool } from './pool.ts';
import type { RunSpec } from '../spec.ts';
import { becomeOwner, type Owner } from './owner.ts';
import type { Ending } from '../runs/rows.ts';
import type { Store } from '../store/store.ts';
import { countOwnRun } from '../runs/activity.ts';
import { Attempt, type Pace } from './attempt.ts';
import { coordinateBacktest } from '../runs/kinds/backtest.ts';
import { coordinateFit } from '../runs/kinds/fit.ts';
import type { Coordinator } from '../runs/kinds/kind.ts';

const coordinators: { [Kind in RunSpec['kind']]: Coordinator<Extract<RunSpec, { kind: Kind }>> } = {
  fit: coordinateFit,
  backtest: coordinateBacktest,
};

const DEFAULT_PACE: Pace = { progressSeconds: 0.5, checkpointSeconds: 5, keepChainsSeconds: 1 };

export interface StartedRun {
  run: string;
  /** Settles once the ending is stored, and never rejects. */
  ended: Promise<Ending>;
}

/** The runs that this process has under way. They all advance together, taking turns on the pool. */
export class RunQueue {
  readonly #store: Store;
  readonly #pool: Pool;
  readonly #pace: Pace;
  readonly #active = new Map<string, { attempt: Attempt; ended: Promise<Ending> }>();

  constructor(store: Store, pool: Pool, pace: Partial<Pace> = {}) {
    this.#store = store;
    this.#pool = pool;
    this.#pace = { ...DEFAULT_PACE, ...pace };
  }

  /** `acquire` stores or claims a run for the given owner, in one transaction, and returns its id. */
  start(acquire: (owner: string) => string): StartedRun {
    return this.startAll([acquire])[0];
  }

  /** Several runs in one transaction: all are stored, or none. */
  startAll(acquirers: ((owner: string) => string)[]): StartedRun[] {
    const { database } = this.#store;
    const owners: Owner[] = [];
    try {
      while (owners.length < acquirers.length) owners.push(becomeOwner(database.file));
      const runs = database.write(() => acquirers.map((acquire, index) => acquire(owners[index].id)));
      return runs.map((run, index) => this.#begin(run, owners[index]));
    } catch (error) {
      for (const owner of owners) owner.release();
      throw error;
    }
  }

  /** Reaches a run in any process. One in this process has stopped when this returns. */
  async cancel(run: string): Promise<void> {
    const active = this.#active.get(run);
    if (!active) return this.#store.runs.requestCancel(run);
    active.attempt.stop({ status: 'cancelled' });
    await active.ended;
  }

  /** Stops every run at a checkpoint. */
  async close(): Promise<void> {
    const active = [...this.#active.values()];
    for (const { attempt } of active) attempt.stop({ status: 'interrupted' });
    await Promise.all(active.map(({ ended }) => ended));
  }

  #begin(run: string, owner: Owner): StartedRun {
    const stored = this.#store.runs.get(run);
    const attempt = new Attempt(this.#store, stored, owner.id);
    const coordinator = coordinators[stored.spec.kind] as Coordinator;
    const ended = attempt.execute(coordinator, this.#pool, this.#pace).finally(() => {
      this.#active.delete(run);
      countOwnRun(-1);
      owner.release();
    });
    this.#active.set(run, { attempt, ended });
    countOwnRun(1);
    return { run, ended };
  }
}
