// The part of a search for runs that the index `runs_listed` answers, without reading the runs that are left out.
import type { RunQuery } from './query.ts';
import type { RunSummary } from './types.ts';
import type { Database } from '../store/database.ts';
import { selectRuns, summaryOf, type RunRow } from './summaries.ts';

export type Shelf = Pick<RunQuery, 'ids' | 'batch' | 'deleted' | 'kind' | 'model' | 'dataset'>;

/** A batch's runs are listed only if they are asked for, or were deleted one by one. */
function place({ ids, batch, deleted }: Shelf): [string, ...string[]] {
  if (ids) return ['runs.id IN (SELECT value FROM json_each(?))', JSON.stringify(ids)];
  if (batch !== undefined) return ['batch = ?', batch];
  return [
    deleted
      ? 'NOT EXISTS (SELECT 1 FROM batches WHERE id = batch AND batches.deleted_at IS NOT NULL)'
      : 'batch IS NULL',
  ];
}

function where(shelf: Shelf): [string, ...string[]] {
  const { deleted, kind, model, dataset } = shelf;
  const conditions = [place(shelf), [`runs.deleted_at IS ${deleted ? 'NOT NULL' : 'NULL'}`]];
  if (kind === 'portfolio') conditions.push([`heading ->> '$.portfolioTitle' IS NOT NULL`]);
  else if (kind) conditions.push([`heading ->> '$.kind' = ?`, kind]);
  if (model !== undefined) conditions.push([`heading ->> '$.model' = ?`, model]);
  if (dataset !== undefined)
    conditions.push(['runs.dataset IN (SELECT id FROM datasets WHERE name = ?)', dataset]);
  return [
    `WHERE ${conditions.map(([sql]) => sql).join(' AND ')}`,
    ...conditions.flatMap(([, ...values]) => values),
  ];
}

/** Newest first, without their parameters. */
export function runsOn(database: Database, shelf: Shelf, limit = -1): RunSummary[] {
  const [condition, ...values] = where(shelf);
  const sql = `${selectRuns()} ${condition} ORDER BY runs.created_at DESC, runs.rowid DESC LIMIT ?`;
  return database.all<RunRow>(sql, ...values, limit).map(summaryOf);
}

export function countOn(database: Database, shelf: Shelf): number {
  const [condition, ...values] = where(shelf);
  return database.column<number>(`SELECT count(*) FROM runs ${condition}`, ...values)[0];
}

/** The models and datasets that occur. */
export function facetsOn(database: Database, shelf: Shelf): { models: string[]; datasets: string[] } {
  const [condition, ...values] = where(shelf);
  const names = (sql: string): string[] => database.column(`${sql} ORDER BY name`, ...values);
  return {
    models: names(`SELECT DISTINCT heading ->> '$.model' AS name FROM runs ${condition}`),
    datasets: names(`SELECT DISTINCT name FROM datasets WHERE id IN (SELECT dataset FROM runs ${condition})`),
  };
}
