import type { Table } from '../../../data/table.ts';
import type { JobContext } from '../../jobs/job.ts';
import type { Part } from '../../jobs/types.ts';
import type { RunSpec } from '../../spec.ts';
import type { Finished } from '../rows.ts';

export interface RunContext extends JobContext {
  /** The dataset's content. With `columns`, perhaps only those. */
  table(columns?: string[]): Table;
  /** The parts of this name that earlier attempts saved, in order of position. */
  saved<Content>(name: string): Content[];
}

export interface Completed extends Finished {
  /** The last checkpoint of a sampled fit, from which a longer run can carry on. */
  chains?: Part[];
}

/** A kind of run: it issues tasks and puts their results together, and leaves all computing to them. */
export type Coordinator<Spec extends RunSpec = RunSpec> = (
  spec: Spec,
  context: RunContext,
) => Promise<Completed>;
