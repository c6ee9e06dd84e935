// How a row of `runs` becomes a summary.
import { InputError } from '../../engine/input-error.ts';
import { isUnderWay, restorability } from '../jobs/rows.ts';
import type { Progress, RunStatus } from '../jobs/types.ts';
import { isIntact } from '../store/checksums.ts';
import type { RunHeading, RunOutcome, RunSummary } from './types.ts';

export interface RunRow {
  id: string;
  dataset_name: string;
  heading: string;
  created_at: string;
  computed_by: string;
  status: RunStatus;
  seconds: number;
  progress: string | null;
  error: string | null;
  outcome: string | null;
  outcome_checksum: number | null;
  parameters_checksum: number | null;
  name: string | null;
  note: string | null;
  deleted_at: string | null;
  imported_at: string | null;
  parameters?: string | null;
}

/** `more` are the large columns, which a list does without. */
export const selectRuns = (...more: string[]): string => `
  SELECT runs.id, datasets.name AS dataset_name, heading, runs.created_at, computed_by, status, seconds, progress,
    error, outcome_checksum, parameters_checksum, outcome, runs.name, note, deleted_at, ${['imported_at', ...more].join(', ')}
  FROM runs JOIN datasets ON datasets.id = dataset`;

export const hasIntactFigures = (row: RunRow): boolean =>
  isIntact(row.outcome, row.outcome_checksum) &&
  (row.parameters === undefined || isIntact(row.parameters, row.parameters_checksum));

/** A damaged run shows no figures, and does not keep the others from being listed. */
function figuresOf(row: RunRow): RunOutcome & Partial<RunSummary> {
  if (!hasIntactFigures(row)) {
    const error =
      'The stored results of this run are damaged: they do not match their checksum. Run it again, or restore a backup.';
    return { status: 'failed', error, warnings: [] };
  }
  return {
    ...(row.parameters && { parameters: JSON.parse(row.parameters) }),
    ...(row.outcome === null ? { warnings: [] } : (JSON.parse(row.outcome) as RunOutcome)),
  };
}

export function summaryOf(row: RunRow): RunSummary {
  const progress: Progress | null = JSON.parse(row.progress ?? 'null');
  if (progress && !isUnderWay(row.status)) delete progress.secondsLeft;
  return {
    run: row.id,
    ...(row.name !== null && { name: row.name }),
    ...(row.note !== null && { note: row.note }),
    status: row.status,
    ...(JSON.parse(row.heading) as RunHeading),
    dataset: row.dataset_name,
    createdAt: row.created_at,
    ...(row.imported_at !== null && { imported: { at: row.imported_at, computedBy: row.computed_by } }),
    ...restorability(row.deleted_at),
    ...(row.seconds > 0 && { seconds: row.seconds }),
    ...(progress && { progress }),
    ...(row.error !== null && { error: row.error }),
    ...figuresOf(row),
  };
}

/** `privilege` ends the sentence "only a finished run …". */
export function requireFinished({ run, status }: RunSummary, privilege: string): void {
  if (status === 'done') return;
  throw new InputError(
    `The run ${run} is ${status}, and only a finished run ${privilege}. Wait for it, or resume it.`,
  );
}
