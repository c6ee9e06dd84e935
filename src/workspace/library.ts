// The operations that find, label, delete and restore runs.
import { InputError } from '../engine/input-error.ts';
import { runListExport } from '../views/run-list.ts';
import { deleteBatch, purgeBatch, restoreBatch } from './batches/batches.ts';
import type { BatchSummary } from './batches/types.ts';
import type { ImportResult } from './datasets/types.ts';
import { tableDownload, type Download } from './downloads.ts';
import { isUnderWay, KEPT_DAYS } from './jobs/rows.ts';
import { isIndexed, matchingRuns, type RunChoice, type RunQuery } from './runs/query.ts';
import { countOn, facetsOn, runsOn } from './runs/search.ts';
import type { RunLabels, RunListing, RunSummary } from './runs/types.ts';
import type { Workspace } from './workspace.ts';

const MAX_NAME_LENGTH = 200;
const MAX_NOTE_LENGTH = 10_000;

export function listRuns({ store }: Workspace, query: RunQuery): RunListing {
  store.runs.purgeExpired();
  const { database } = store;
  const { kind, batch, deleted, limit } = query;
  const active = store.runs.countListedUnderWay();
  return database.read(() => {
    const matches = isIndexed(query) ? undefined : matchingRuns(runsOn(database, query), query);
    return {
      runs: matches?.slice(0, limit) ?? runsOn(database, query, limit),
      matching: matches?.length ?? countOn(database, query),
      active,
      deleted: countOn(database, { kind, batch, deleted: true }),
      keptDays: KEPT_DAYS,
      ...facetsOn(database, { batch, deleted }),
    };
  });
}

/** What a picker offers: the runs of one batch, or those of none, and any others that are already chosen. */
export function choosableRuns(workspace: Workspace, { batch, chosen = [] }: RunChoice): RunSummary[] {
  const { runs } = listRuns(workspace, { batch });
  const others = chosen.filter((id) => !runs.some(({ run }) => run === id));
  return [...runsOn(workspace.store.database, { ids: others }), ...runs];
}

export function exportRunList(workspace: Workspace, query: RunQuery): Download {
  return tableDownload('runs', runListExport(listRuns(workspace, query).runs));
}

export function checkedLabels(labels: RunLabels): RunLabels {
  const name = labels.name?.trim();
  const note = labels.note?.replace(/\r\n?/g, '\n').trim();
  if (name && (name.length > MAX_NAME_LENGTH || /\p{Cc}/u.test(name))) {
    throw new InputError(
      `A run's name is one line of up to ${MAX_NAME_LENGTH} characters. Put the rest in its note.`,
    );
  }
  if (note && (note.length > MAX_NOTE_LENGTH || /[^\P{Cc}\n\t]/u.test(note))) {
    throw new InputError(
      `A run's note is plain text of up to ${MAX_NOTE_LENGTH.toLocaleString('en-US')} characters, without control characters.`,
    );
  }
  return { name, note };
}

export function labelRun({ store }: Workspace, run: string, labels: RunLabels): RunSummary {
  store.runs.get(run);
  store.database.write(() => store.library.label(run, checkedLabels(labels)));
  return store.runs.get(run).summary;
}

/** The summaries of these runs, deleted or not. One unknown id refuses them all. */
function summariesOf({ store }: Workspace, runs: string[]): RunSummary[] {
  return [...new Set(runs)].map((run) => store.library.find(run) ?? store.runs.get(run).summary);
}

/** Runs under way are cancelled. Their owner, in any process, stops at a checkpoint. */
export async function deleteRuns(workspace: Workspace, runs: string[]): Promise<RunSummary[]> {
  const { store, queue } = workspace;
  const doomed = summariesOf(workspace, runs).filter(({ restorableUntil }) => !restorableUntil);
  await Promise.all(
    doomed.filter(({ status }) => isUnderWay(status)).map(({ run }) => queue.cancel(run, store.runs)),
  );
  store.database.write(() => doomed.forEach(({ run }) => store.runs.delete(run)));
  return summariesOf(workspace, runs);
}

export function restoreRuns(workspace: Workspace, runs: string[]): RunSummary[] {
  const { database, batches, runs: rows } = workspace.store;
  rows.purgeExpired();
  // A deleted batch's runs come back with it, and `get` says how.

  for (const batch of runs.flatMap((run) => batches.ofRun(run) ?? [])) batches.get(batch);
  database.write(() => summariesOf(workspace, runs).forEach(({ run }) => rows.restore(run)));
  return summariesOf(workspace, runs);
}

/** Deletes for good. An owner in another process finds its run gone, and stops. */
export async function purgeRuns(workspace: Workspace, runs: string[]): Promise<void> {
  const { store, queue } = workspace;
  await Promise.all(summariesOf(workspace, runs).map(({ run }) => queue.cancel(run, store.runs)));
  store.runs.purge(runs);
}

/** Some faults of the data show only in the run. They leave as little behind as those that are found before it. */
export async function discardRefused(
  workspace: Workspace,
  run: string,
  imported?: ImportResult,
): Promise<void> {
  await purgeRuns(workspace, [run]);
  if (imported && imported.outcome !== 'unchanged') workspace.store.datasets.delete(imported.dataset.id);
}

/** Parts the ids of runs from those of batches. */
function byTable(workspace: Workspace, ids: string[]): [string[], string[]] {
  const isBatch = (id: string): boolean => workspace.store.batches.has(id);
  return [ids.filter((id) => !isBatch(id)), [...new Set(ids.filter(isBatch))]];
}

export type Deleted = { run?: string; batch?: string; restorableUntil?: string };

export async function deleteJobs(workspace: Workspace, ids: string[], isForGood = false): Promise<Deleted[]> {
  const [runs, batches] = byTable(workspace, ids);
  if (!isForGood) {
    const deleted = await deleteRuns(workspace, runs);
    return [...deleted, ...(await Promise.all(batches.map((batch) => deleteBatch(workspace, batch))))];
  }
  await purgeRuns(workspace, runs);
  await Promise.all(batches.map((batch) => purgeBatch(workspace, batch)));
  return [...runs.map((run) => ({ run })), ...batches.map((batch) => ({ batch }))];
}

/** Batches first, since a run of a deleted batch cannot come back without it. */
export function restoreJobs(workspace: Workspace, ids: string[]): (BatchSummary | RunSummary)[] {
  const [runs, batches] = byTable(workspace, ids);
  return [
    ...batches.map((batch) => restoreBatch(workspace, batch)),
    ...restoreRuns(workspace, runs).map(({ run }) => workspace.store.runs.get(run).summary),
  ];
}
