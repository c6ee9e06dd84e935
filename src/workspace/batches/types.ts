import { z } from 'zod';
import type { Progress, RunStatus } from '../jobs/types.ts';
import type { FitDescription, FitRequest, RunSummary } from '../runs/types.ts';

/** The same fit or backtest for each of `selection.columns`: by default, every column that no option names. */
export type BatchRequest = FitRequest;

export interface BatchDescription extends Pick<FitDescription, 'error' | 'optionsAtFault' | 'commandLine'> {
  series?: string[];
  /** The first series that the request suits. */
  example?: string;
}

export interface BatchSummary extends Pick<
  RunSummary,
  'kind' | 'testFrom' | 'model' | 'method' | 'title' | 'dataset' | 'createdAt' | 'restorableUntil'
> {
  batch: string;
  /** `done` once every series has had its turn, whatever became of it. */
  status: Exclude<RunStatus, 'queued'>;
  /** Why the batch itself failed. */
  error?: string;
  seconds: number;
  /** How many series there are, and how they stand. `left` have neither a result nor a failure yet. */
  counts: { series: number; done: number; failed: number; left: number };
  progress?: Progress;
}

/** The most pressing first. */
export const batchFlags = ['failed', 'not-converged', 'failed-coverage', 'caution'] as const;
export type BatchFlag = (typeof batchFlags)[number];

export interface BatchRow {
  series: string;
  /** Absent until the series' turn comes, and if its data was refused. */
  run?: string;
  status: RunStatus | 'waiting' | 'deleted';
  flags: BatchFlag[];
  /** Why it failed or is flagged, or else its verdict. */
  finding?: string;
  /** By the name of their column. */
  figures: Record<string, number>;
}

export interface BatchColumn {
  name: string;
  heading: string;
  help: string;
  format: 'count' | 'number' | 'percent' | 'probability' | 'decimal' | 'rhat';
  /** It is in the CSV and JSON only. */
  isDetail?: boolean;
}

export const batchQuerySchema = z.object({
  /** `flags`, the default, `series`, or a column's name. Figures come largest first. */
  sort: z.string().optional(),
  reverse: z.boolean().optional(),
  /** Only the rows with this flag, or with any. */
  flagged: z.enum(['any', ...batchFlags]).optional(),
  /** Part of a series' name, in any case. */
  search: z.string().optional(),
});
export type BatchQuery = z.infer<typeof batchQuerySchema>;

export interface BatchView extends BatchSummary {
  commandLine: string;
  /** How many series have each flag, whatever the query. */
  flagged: Record<BatchFlag | 'any', number>;
  columns: BatchColumn[];
  rows: BatchRow[];
}
