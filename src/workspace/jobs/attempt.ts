import type { Pool } from './pool.ts';
import type { Ending, Part, StoredRun } from '../runs/rows.ts';
import type { Store } from '../store/store.ts';
import type { Coordinator, Report, RunContext } from '../runs/kinds/kind.ts';
import { TimeLeft } from './time-left.ts';

export interface Pace {
  /** How often progress is stored and a request to cancel is looked for. */
  progressSeconds: number;
  /** The most work that a crash loses. Short fits end before their first checkpoint, and never pay for one. */
  checkpointSeconds: number;
  /** The chains of a quicker fit are not worth their space: extending it draws them again. */
  keepChainsSeconds: number;
}

type Stop = Exclude<Ending, { status: 'done' }>;

const failure = (thrown: unknown): Stop => ({
  status: 'failed',
  error: thrown instanceof Error ? thrown : new Error(String(thrown)),
});

/** One stretch of work on a run by this process, from its start or last checkpoint until it ends or is stopped. */
export class Attempt {
  readonly #store: Store;
  readonly #run: StoredRun;
  readonly #id: string;
  readonly #owner: string;
  readonly #abort = new AbortController();
  readonly #unsaved = new Map<string, Part>();
  readonly #timeLeft = new TimeLeft();
  #reporter: () => Report;
  #startedAt?: number;
  #stop?: Stop;

  constructor(store: Store, run: StoredRun, owner: string) {
    this.#store = store;
    this.#run = run;
    this.#id = run.summary.run;
    this.#owner = owner;
    this.#reporter = () => ({ fraction: run.summary.progress?.fraction ?? 0, stage: 'Starting' });
  }

  /** The first reason stands. */
  stop(reason: Stop): void {
    this.#stop ??= reason;
    this.#abort.abort();
  }

  /** Never rejects: it stores how the run ended, and returns that. */
  async execute(coordinator: Coordinator, pool: Pool, pace: Pace): Promise<Ending> {
    const timers = [
      setInterval(() => this.#guarded(() => this.#keepInTouch()), pace.progressSeconds * 1000),
      setInterval(() => this.#guarded(() => this.#checkpoint()), pace.checkpointSeconds * 1000),
    ];
    try {
      const { chains, ...finished } = await coordinator(this.#run.spec, this.#context(pool));
      const ending: Ending = { status: 'done', ...finished };
      this.#store.runs.finish(this.#id, this.#owner, ending, this.#seconds());
      // Apart from the result, which a disk without room for the chains must not cost.
      if (chains && this.#seconds() >= pace.keepChainsSeconds)
        this.#guarded(() => this.#store.chains.keep(this.#id, chains));
      return ending;
    } catch (thrown) {
      const ending = this.#stop ?? failure(thrown);
      this.stop(ending);
      this.#guarded(() => this.#checkpoint());
      this.#guarded(() => this.#publish());
      // If even this fails, the run shows as interrupted once its owner lets go.
      this.#guarded(() => this.#store.runs.finish(this.#id, this.#owner, ending, this.#seconds()));
      return ending;
    } finally {
      timers.forEach(clearInterval);
    }
  }

  #context(pool: Pool): RunContext {
    const onTaskStart = (): void => void (this.#startedAt ??= performance.now());
    return {
      task: pool.openLane({ signal: this.#abort.signal, onTaskStart }),
      workers: pool.workers,
      signal: this.#abort.signal,
      parallel: async (branches) => {
        await Promise.all(branches.map((branch) => branch.catch((thrown) => this.stop(failure(thrown)))));
        return Promise.all(branches);
      },
      table: (columns) => this.#store.contents.table(this.#run.spec.data.hash, columns),
      save: (...parts) => parts.forEach((part) => this.#unsaved.set(`${part.name}/${part.position}`, part)),
      saved: (name) => this.#store.runs.parts(this.#id, 'checkpoint', name),
      reportWith: (reporter) => void (this.#reporter = reporter),
    };
  }

  /** A fault of the store, such as a full disk, stops the run. */
  #guarded(action: () => void): void {
    try {
      action();
    } catch (thrown) {
      this.stop(failure(thrown));
    }
  }

  /** Time spent on the run, in earlier attempts too. */
  #seconds(): number {
    const now = performance.now();
    return Math.round((this.#run.summary.seconds ?? 0) * 1000 + now - (this.#startedAt ?? now)) / 1000;
  }

  #keepInTouch(): void {
    if (!this.#store.runs.isWanted(this.#id, this.#owner)) this.stop({ status: 'cancelled' });
    else if (this.#startedAt !== undefined) this.#store.database.writeIfFree(() => this.#publish());
  }

  #publish(): void {
    const { fraction, stage, live } = this.#reporter();
    const seconds = this.#seconds();
    const secondsLeft = this.#timeLeft.estimate(seconds, fraction);
    this.#store.runs.publish(this.#id, this.#owner, {
      progress: { fraction, stage, secondsLeft },
      seconds,
      live,
    });
  }

  #checkpoint(): void {
    if (this.#unsaved.size === 0) return;
    this.#store.runs.checkpoint(this.#id, this.#owner, [...this.#unsaved.values()]);
    this.#unsaved.clear();
  }
}
