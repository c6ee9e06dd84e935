import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { InputError } from '../../engine/input-error.ts';
import type { TaskInput, TaskName, TaskOutput, TaskReply } from '../../workers/entry.ts';
import { limitGarbage } from '../../workers/garbage.ts';
import { putScreensFirst } from '../../workers/priority.ts';
import { workerFile } from '../locations.ts';

export interface PoolOptions {
  /** How many tasks of runs go at once. All cores by default. */
  workers?: number;
  /** Puts screens first: one more worker serves the tasks that a user is waiting on, and all run at a low priority. */
  spareWorker?: boolean;
  workerFile?: string;
}

/** The tasks of one run. Lanes take turns, and a lane's tasks start in order. */
export interface Lane {
  /** Drops the waiting tasks, and ends the running ones unless they finish soon. */
  signal: AbortSignal;
  onTaskStart(): void;
}

export type RunTask = <Name extends TaskName>(
  name: Name,
  input: TaskInput<Name>,
) => Promise<TaskOutput<Name>>;

interface Waiting {
  start(): void;
  drop(): void;
}

/** Time for a slice to end by itself, which keeps both its draws and its worker. */
const GRACE_MILLISECONDS = 1500;
const IDLE_MILLISECONDS = 60_000;
/** V8 would enlarge the heap of a worker that stays busy, though nothing in it is kept. */
const YOUNG_MEGABYTES = 12;

/** The worker threads. They start only when there are tasks for them. */
export class Pool {
  readonly workers: number;
  readonly #threads: number;
  readonly #file: string;
  readonly #piscina: Piscina;
  readonly #urgent: (() => void)[] = [];
  /** The lane whose turn is next comes first. */
  readonly #lanes = new Map<Lane, Waiting[]>();
  readonly #running = { urgent: 0, inLanes: 0 };

  constructor(options: PoolOptions) {
    this.workers = options.workers ?? availableParallelism();
    this.#threads = this.workers + (options.spareWorker ? 1 : 0);
    if (options.spareWorker) putScreensFirst();
    this.#file = options.workerFile ?? workerFile();
    this.#piscina = new Piscina({
      minThreads: 0,
      maxThreads: this.#threads,
      idleTimeout: IDLE_MILLISECONDS,
      recordTiming: false,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_MEGABYTES },
    });
    // Only an idle worker's death comes here. It loses nothing, and the next task starts another.
    this.#piscina.on('error', () => {});
  }

  /** For a task that a user is waiting on. It goes before all lanes. */
  readonly run: RunTask = async (name, input) => {
    await new Promise<void>((start) => {
      this.#urgent.push(start);
      this.#dispatch();
    });
    try {
      return await this.#execute(name, input);
    } finally {
      this.#running.urgent--;
      this.#dispatch();
    }
  };

  openLane(lane: Lane): RunTask {
    const terminators = new Set<AbortController>();
    lane.signal.addEventListener('abort', () => {
      for (const task of this.#lanes.get(lane) ?? []) task.drop();
      this.#lanes.delete(lane);
      setTimeout(() => terminators.forEach((terminator) => terminator.abort()), GRACE_MILLISECONDS).unref();
    });
    return async (name, input) => {
      lane.signal.throwIfAborted();
      await new Promise<void>((start, reject) => {
        const waiting = this.#lanes.get(lane) ?? [];
        waiting.push({ start, drop: () => reject(lane.signal.reason) });
        this.#lanes.set(lane, waiting);
        this.#dispatch();
      });
      const terminator = new AbortController();
      terminators.add(terminator);
      try {
        lane.onTaskStart();
        return await this.#execute(name, input, terminator.signal);
      } finally {
        terminators.delete(terminator);
        this.#running.inLanes--;
        this.#dispatch();
      }
    };
  }

  close(): Promise<void> {
    return this.#piscina.destroy();
  }

  #dispatch(): void {
    const running = this.#running;
    const isFree = (): boolean => running.urgent + running.inLanes < this.#threads;
    while (isFree() && this.#urgent.length > 0) {
      running.urgent++;
      this.#urgent.shift()?.();
    }
    // A lane that is put back at the end comes up again in this same loop.
    for (const [lane, waiting] of this.#lanes) {
      if (!isFree() || running.inLanes >= this.workers) return;
      running.inLanes++;
      waiting.shift()?.start();
      this.#lanes.delete(lane);
      if (waiting.length > 0) this.#lanes.set(lane, waiting);
    }
  }

  async #execute<Name extends TaskName>(
    name: Name,
    input: unknown,
    signal?: AbortSignal,
  ): Promise<TaskOutput<Name>> {
    let reply: TaskReply;
    try {
      // Named for each task, so that a worker file that cannot load fails the task instead of stalling the pool.
      reply = await this.#piscina.run({ name, input }, { filename: this.#file, signal });
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new Error(`A worker stopped unexpectedly (${reason}). It may have run out of memory.`, { cause });
    }
    limitGarbage();
    if ('output' in reply) return reply.output as TaskOutput<Name>;
    if (reply.error.name === 'InputError') throw new InputError(reply.error.message);
    throw Object.assign(new Error(), reply.error);
  }
}
