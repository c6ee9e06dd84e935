// How rows of `batches` and `batch_series` become summaries.
import type { Selection } from '../../data/selection.ts';
import type { ModelRequest } from '../../engine/models/problem.ts';
import type { SettledOptions } from '../../views/run-kinds.ts';
import { restorability } from '../jobs/rows.ts';
import type { RunSummary } from '../runs/types.ts';
import type { BatchSummary } from './types.ts';

/** What each series is asked. Defaults that depend on the series, such as its unit and priors, stay open. */
export interface BatchPlan extends Required<ModelRequest>, SettledOptions {
  /** It names the columns only if the user did. */
  selection: Partial<Selection>;
}

export type BatchHeading = Pick<BatchSummary, 'kind' | 'testFrom' | 'model' | 'method' | 'title'>;

export interface StoredBatch {
  summary: BatchSummary;
  plan: BatchPlan;
  datasetId: string;
}

/** One series of a batch. */
export interface Member {
  series: string;
  /** Why it has no run. */
  refusal?: string;
  /** Its run was deleted, and perhaps purged. */
  isDeleted: boolean;
  summary?: RunSummary;
  /** What its run took the column to hold. */
  values?: Selection['values'];
}

export interface BatchRecord {
  id: string;
  dataset: string;
  dataset_name: string;
  plan: string;
  heading: string;
  created_at: string;
  status: BatchSummary['status'];
  seconds: number;
  error: string | null;
  deleted_at: string | null;
  counts: string;
}

export const selectBatches = `
  SELECT batches.*, datasets.name AS dataset_name, (
    SELECT json_object(
      'series', count(*),
      'done', count(*) FILTER (WHERE status = 'done'),
      'failed', count(*) FILTER (WHERE status = 'failed' OR refusal IS NOT NULL),
      'left', count(*) FILTER (WHERE status NOT IN ('done', 'failed') OR (run IS NULL AND refusal IS NULL)))
    FROM batch_series LEFT JOIN runs INDEXED BY runs_by_batch
      ON runs.batch = batch_series.batch AND runs.id = run AND runs.deleted_at IS batches.deleted_at
    WHERE batch_series.batch = batches.id) AS counts
  FROM batches JOIN datasets ON datasets.id = batches.dataset`;

export function batchOf(record: BatchRecord): StoredBatch {
  const { status, seconds, error, deleted_at: deletedAt } = record;
  const counts: BatchSummary['counts'] = JSON.parse(record.counts);
  const ended = counts.series - counts.left;
  const progress = {
    fraction: ended / counts.series,
    stage: `${ended} of ${counts.series} series`,
    ...(status === 'running' && counts.done > 0 && { secondsLeft: (seconds * counts.left) / counts.done }),
  };
  const summary: BatchSummary = {
    batch: record.id,
    status,
    ...(JSON.parse(record.heading) as BatchHeading),
    dataset: record.dataset_name,
    createdAt: record.created_at,
    ...restorability(deletedAt),
    ...(error !== null && { error }),
    seconds,
    counts,
    ...(status !== 'done' && { progress }),
  };
  return { summary, plan: JSON.parse(record.plan), datasetId: record.dataset };
}
