import type { Table } from '../../../data/table.ts';
import type { Draws } from '../../../engine/result.ts';
import type { RunTask } from '../../jobs/pool.ts';
import type { RunSpec } from '../../spec.ts';
import type { Part, RunOutcome } from '../rows.ts';

export interface Report {
  /** From 0 to 1. */
  fraction: number;
  stage: string;
  live?: Draws;
}

/** What the queue does for a run. */
export interface RunContext {
  /** Runs a task in the run's turn on the pool. It throws once the run is stopped or another task has failed. */
  task: RunTask;
  /** How many of its tasks can run at once. */
  workers: number;
  /** Aborted once the run is stopped. */
  signal: AbortSignal;
  /** Waits for every branch to end, and stops the others if one fails. */
  parallel<T>(branches: Promise<T>[]): Promise<T[]>;
  /** The dataset's content. With `columns`, perhaps only those. */
  table(columns?: string[]): Table;
  /** Adds to the next checkpoint. Parts that are given together are stored together. */
  save(...parts: Part[]): void;
  /** The parts of this name that earlier attempts saved, in order of position. */
  saved<Content>(name: string): Content[];
  /** Sets what the queue asks, now and then, for the run's progress. */
  reportWith(reporter: () => Report): void;
}

export interface Completed {
  outcome: RunOutcome;
  parts: Part[];
  /** The last checkpoint of a sampled fit, from which a longer run can carry on. */
  chains?: Part[];
}

/** A kind of run: it issues tasks and puts their results together, and leaves all computing to them. */
export type Coordinator<Spec extends RunSpec = RunSpec> = (
  spec: Spec,
  context: RunContext,
) => Promise<Completed>;
