// A run as a job.
import type { Job } from '../jobs/job.ts';
import type { Acquire, StartedJob } from '../jobs/queue.ts';
import type { Workspace } from '../workspace.ts';
import { countOwnRun } from './activity.ts';
import type { Completed } from './kinds/kind.ts';
import { kindWork } from './kinds/kinds.ts';

export interface StartedRun {
  run: string;
  ended: StartedJob['ended'];
}

function runJob({ store, queue }: Workspace, id: string, owner: string): Job<Completed> {
  const { runs, contents, chains, database } = store;
  const { spec, summary } = runs.get(id);
  return {
    id,
    seconds: summary.seconds,
    work(context) {
      countOwnRun(1);
      context.reportWith(() => ({ fraction: summary.progress?.fraction ?? 0, stage: 'Starting' }));
      return kindWork[spec.kind].coordinate(spec, {
        ...context,
        table: (columns) => contents.table(spec.data.hash, columns),
        saved: (name) => runs.parts(id, 'checkpoint', name),
      });
    },
    isWanted: () => runs.isWanted(id, owner),
    publish(state, isLast) {
      if (isLast) runs.publish(id, owner, state);
      else database.writeIfFree(() => runs.publish(id, owner, state));
    },
    checkpoint: (parts) => runs.checkpoint(id, owner, parts),
    finish(ending, seconds, result) {
      runs.finish(id, owner, ending, seconds, result);
      try {
        if (result?.chains && seconds >= queue.pace.keepChainsSeconds) chains.keep(id, result.chains);
      } catch {
        // The chains only save time later. A disk without room for them must not cost the result.
      }
    },
    release: () => countOwnRun(-1),
  };
}

/** All are stored, or none. */
export function startRuns(workspace: Workspace, acquirers: Acquire[]): StartedRun[] {
  return workspace.queue
    .startStored(workspace.store.database, acquirers, (id, owner) => runJob(workspace, id, owner))
    .map(({ id, ended }) => ({ run: id, ended }));
}

export const startRun = (workspace: Workspace, acquire: Acquire): StartedRun =>
  startRuns(workspace, [acquire])[0];
