import type { Job, JobContext, ProgressReport } from './job.ts';
import type { Pool } from './pool.ts';
import { TimeLeft } from './time-left.ts';
import type { Ending, Part, Stop } from './types.ts';

export interface Pace {
  /** How often progress is stored and a request to cancel is looked for. */
  progressSeconds: number;
  /** The most work that a crash loses. Short fits end before their first checkpoint, and never pay for one. */
  checkpointSeconds: number;
  /** The chains of a quicker fit are not worth their space: extending it draws them again. */
  keepChainsSeconds: number;
}

const failure = (thrown: unknown): Stop => ({
  status: 'failed',
  error: thrown instanceof Error ? thrown : new Error(String(thrown)),
});

/** One stretch of work on a job by this process, from its start or last checkpoint until it ends or is stopped. */
export class Attempt<Result> {
  readonly #job: Job<Result>;
  readonly #abort = new AbortController();
  readonly #unsaved = new Map<string, Part>();
  readonly #timeLeft = new TimeLeft();
  #reporter?: () => ProgressReport;
  #startedAt?: number;
  #stop?: Stop;

  constructor(job: Job<Result>) {
    this.#job = job;
  }

  /** The first reason stands. */
  stop(reason: Stop): void {
    this.#stop ??= reason;
    this.#abort.abort();
  }

  /** Never rejects: it stores how the job ended, and returns that. */
  async execute(pool: Pool, pace: Pace): Promise<Ending> {
    const timers = [
      setInterval(() => this.#guarded(() => this.#keepInTouch()), pace.progressSeconds * 1000),
      setInterval(() => this.#guarded(() => this.#checkpoint()), pace.checkpointSeconds * 1000),
    ];
    try {
      const result = await this.#job.work(this.#context(pool));
      this.#job.finish({ status: 'done' }, this.#seconds(), result);
      return { status: 'done' };
    } catch (thrown) {
      const ending = this.#stop ?? failure(thrown);
      this.stop(ending);
      this.#guarded(() => this.#checkpoint());
      this.#guarded(() => this.#publish(true));
      // If even this fails, a stored job shows as interrupted once its owner lets go.
      this.#guarded(() => this.#job.finish(ending, this.#seconds()));
      return ending;
    } finally {
      timers.forEach(clearInterval);
    }
  }

  #context(pool: Pool): JobContext {
    const { signal } = this.#abort;
    const startClock = (): void => void (this.#startedAt ??= performance.now());
    return {
      task: pool.openLane({ signal, onTaskStart: startClock }),
      workers: pool.workers,
      signal,
      parallel: async (branches) => {
        await Promise.all(branches.map((branch) => branch.catch((thrown) => this.stop(failure(thrown)))));
        return Promise.all(branches);
      },
      save: (...parts) => parts.forEach((part) => this.#unsaved.set(`${part.name}/${part.position}`, part)),
      reportWith: (reporter) => void (this.#reporter = reporter),
      requireWanted: () => {
        if (this.#isCancelled()) this.stop({ status: 'cancelled' });
        signal.throwIfAborted();
      },
      startClock,
      seconds: () => this.#seconds(),
    };
  }

  /** A fault of the store, such as a full disk, stops the job. */
  #guarded(action: () => void): void {
    try {
      action();
    } catch (thrown) {
      this.stop(failure(thrown));
    }
  }

  #seconds(): number {
    const now = performance.now();
    return Math.round((this.#job.seconds ?? 0) * 1000 + now - (this.#startedAt ?? now)) / 1000;
  }

  #isCancelled(): boolean {
    return this.#job.isWanted?.() === false;
  }

  #keepInTouch(): void {
    if (this.#isCancelled()) this.stop({ status: 'cancelled' });
    else if (this.#startedAt !== undefined) this.#publish(false);
  }

  #publish(isLast: boolean): void {
    if (!this.#reporter) return;
    const { fraction, stage, live } = this.#reporter();
    const seconds = this.#seconds();
    const secondsLeft = this.#timeLeft.estimate(seconds, fraction);
    this.#job.publish?.({ progress: { fraction, stage, secondsLeft }, seconds, live }, isLast);
  }

  #checkpoint(): void {
    if (this.#unsaved.size === 0) return;
    this.#job.checkpoint?.([...this.#unsaved.values()]);
    this.#unsaved.clear();
  }
}
