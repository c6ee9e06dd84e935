import type { Table } from '../../../data/table.ts';
import type { Options } from '../../../engine/models/types.ts';
import type { BacktestPlan } from '../../../engine/risk/backtest-types.ts';
import type { SettledOptions } from '../../../views/run-kinds.ts';
import type { Prepared } from '../../../workers/fit.ts';
import type { FigureColumn } from '../../../views/batch/columns.ts';
import type { Digest, Finding } from '../../batches/findings.ts';
import type { JobContext } from '../../jobs/job.ts';
import type { RunTask } from '../../jobs/pool.ts';
import type { Part } from '../../jobs/types.ts';
import type { RunSpec } from '../../spec.ts';
import type { Finished, RunStore } from '../rows.ts';
import type { FitChoices, RunHeading, RunResults, RunSummary } from '../types.ts';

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

export type PreparedRun = Prepared & SettledOptions & { plan?: BacktestPlan };

/** What a kind of run computes and stores. views/run-kinds.ts has its name, options and words. */
export interface RunKindWork<Result = unknown> {
  /** Checks a request against its data, and writes out every default. */
  prepare(
    task: RunTask,
    input: { table: Table; selection: FitChoices['selection']; request: FitChoices },
  ): Promise<PreparedRun>;
  /** Words that follow the model's title, where the kind's own options change what the figures mean. */
  qualifier?(options: SettledOptions): string | undefined;
  /** What its own options add to its summary. */
  heading?(options: SettledOptions): Pick<RunHeading, 'testFrom' | 'portfolioTitle'>;
  /** Its own options, as the command that repeats it gives them. */
  flags?(options: SettledOptions): Options;
  /** Issues tasks and puts their results together, leaving all computing to them. */
  coordinate(spec: RunSpec, context: RunContext): Promise<Completed>;
  /** The summary and the stored parts of a result. */
  finished(result: Result, spec: RunSpec): Finished;
  /** The reverse, for a run file. Absent until the run is done. */
  wholeResult(runs: RunStore, run: string): Result | undefined;
  /** What its views need of the result. Empty until the run is done. */
  results(runs: RunStore, run: string): RunResults;
  /** Whether a longer run can carry on from its chains. */
  isExtendable?: boolean;
  /** Why it cannot forecast from the end of its data. */
  forecastRefusal?(run: string): string;
  /** Its figures and flags in a batch's table. */
  batch: {
    columns(runs: RunSummary[], options: SettledOptions): FigureColumn[];
    digest(runs: RunStore, run: string): Digest;
    findings(summary: RunSummary, digest: Digest): Finding[];
  };
}
