// Reads a whole workspace, to find damage before a result depends on it.
import { contentHash } from '../../workers/content.ts';
import type { WorkspaceCheck } from './types.ts';
import { fromBlob } from '../store/checksums.ts';
import { ContentStore } from '../datasets/contents.ts';
import type { Database } from '../store/database.ts';
import { isDamage } from '../store/faults.ts';
import { hasIntactFigures, selectRuns, summaryOf, type RunRow } from '../runs/summaries.ts';

const MAX_PROBLEMS = 20;

/** An error of the disk or of a lock says nothing about the content, and is thrown. */
function fails(holds: () => unknown): boolean {
  try {
    return holds() === false;
  } catch (error) {
    if ((error as Error).cause && !isDamage(error)) throw error;
    return true;
  }
}

export function hasSoundStructure(database: Database): boolean {
  return !fails(
    () =>
      database.all<{ integrity_check: string }>('PRAGMA integrity_check(1)')[0].integrity_check === 'ok' &&
      database.all('PRAGMA foreign_key_check').length === 0,
  );
}

function datasetProblems(database: Database): string[] {
  const contents = new ContentStore(database);
  return database
    .all<{ hash: string; name: string }>('SELECT hash, min(name) AS name FROM datasets GROUP BY hash')
    .filter(({ hash }) => fails(() => contentHash(contents.table(hash)) === hash))
    .map(({ name }) => `The dataset "${name}" is no longer what was stored.`);
}

/** Reads all of it, and may also throw. */
function isRunSound(database: Database, run: string): boolean {
  const sql = `${selectRuns('spec', 'parameters', 'live')} WHERE runs.id = ?`;
  const [row] = database.all<RunRow & { spec: string; live: Uint8Array | null }>(sql, run);
  summaryOf(row);
  JSON.parse(row.spec);
  if (row.live) fromBlob(database, row.live);
  // One at a time, since together they may not fit in memory.
  for (const id of database.column<number>('SELECT rowid FROM run_parts WHERE run = ?', run))
    fromBlob(database, database.column<Uint8Array>('SELECT content FROM run_parts WHERE rowid = ?', id)[0]);
  return hasIntactFigures(row);
}

export function checkDatabase(database: Database): WorkspaceCheck {
  if (!hasSoundStructure(database)) return { problems: ['The file fails SQLite’s integrity check.'] };
  return database.read(() => {
    const runs = database.all<{ id: string; deleted_at: string | null }>('SELECT id, deleted_at FROM runs');
    const problems = [
      ...datasetProblems(database),
      ...runs
        .filter(({ id }) => fails(() => isRunSound(database, id)))
        .map(({ id }) => `The run ${id} is no longer what was stored.`),
    ];
    return {
      problems: problems.slice(0, MAX_PROBLEMS),
      holds: {
        datasets: database.all('SELECT DISTINCT name FROM datasets WHERE NOT deleted').length,
        runs: runs.filter((run) => run.deleted_at === null).length,
      },
    };
  });
}
