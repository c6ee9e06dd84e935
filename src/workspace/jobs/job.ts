// All long work is a job: a run, a batch or a study. A job says what to do and where to keep its state. The queue
// starts it, times it, stores its progress and checkpoints, and stops it.
import type { Draws } from '../../engine/result.ts';
import type { RunTask } from './pool.ts';
import type { Ending, Part, Progress } from './types.ts';

export interface ProgressReport {
  /** From 0 to 1. */
  fraction: number;
  stage: string;
  live?: Draws;
}

export interface JobState {
  progress: Progress;
  seconds: number;
  live?: Draws;
}

/** What the queue does for a job. */
export interface JobContext {
  /** Runs a task in the job's turn on the pool. It throws once the job is stopped or another task has failed. */
  task: RunTask;
  /** How many of its tasks can run at once. */
  workers: number;
  /** Aborted once the job is stopped. */
  signal: AbortSignal;
  /** Waits for every branch to end, and stops the others if one fails. */
  parallel<T>(branches: Promise<T>[]): Promise<T[]>;
  /** Adds to the next checkpoint. Parts that are given together are stored together. */
  save(...parts: Part[]): void;
  /** Sets what the queue asks, now and then, for the job's progress. */
  reportWith(reporter: () => ProgressReport): void;
  /** Throws if the job is stopped. Unlike `signal`, it knows at once of a cancellation by another process. */
  requireWanted(): void;
  /** The clock starts with the first task, so a job without tasks of its own starts it here. */
  startClock(): void;
  /** Time spent on the job, in earlier attempts too. */
  seconds(): number;
}

export interface Job<Result = void> {
  id: string;
  /** Time spent in earlier attempts. */
  seconds?: number;
  /** From the start or the last checkpoint. */
  work(context: JobContext): Promise<Result>;
  /** False once any process has cancelled or deleted the job. No other process sees a job that is not stored. */
  isWanted?(): boolean;
  /** Only the last state is worth waiting for another writer. */
  publish?(state: JobState, isLast: boolean): void;
  checkpoint?(parts: Part[]): void;
  /** `result` comes with the ending `done`. */
  finish(ending: Ending, seconds: number, result?: Result): void;
  /** Called last, however the job ended. */
  release?(): void;
}
