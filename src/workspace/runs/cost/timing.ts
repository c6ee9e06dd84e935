// How long a run will take, for the command and for the form.
import type { Duration } from '../../../engine/cost/duration-text.ts';
import type { Run } from '../../../engine/cost/footprint.ts';
import type { TimedDescription } from '../types.ts';
import type { Workspace } from '../../workspace.ts';
import { durationOf, LONG_SECONDS } from './duration.ts';
import { tryOut, type Findings } from './trial.ts';

function worthSaying(duration: Duration): Duration | 'short' | undefined {
  if (duration.seconds >= LONG_SECONDS) return duration;
  return duration.isLowerBound ? undefined : 'short';
}

export async function timeRun(
  { pool }: Workspace,
  run: Run,
): Promise<Findings & { duration: Duration | 'short' | undefined }> {
  const findings = await tryOut(pool, run);
  return { ...findings, duration: worthSaying(durationOf(run, findings.pace, pool.workers)) };
}

/** How many drafts keep their timing. The oldest is forgotten first. */
const MAX_DRAFTS = 50;

interface Draft {
  isStarted: boolean;
  duration: TimedDescription['duration'];
}

const drafts = new WeakMap<Workspace, Map<string, Draft>>();

/**
 * What is known so far, without waiting. A form describes its request at every keystroke, so only one that stays, and is
 * described again, gets a trial.
 */
export function timeDraft(workspace: Workspace, request: object, run: Run): TimedDescription['duration'] {
  const known = drafts.get(workspace) ?? new Map<string, Draft>();
  drafts.set(workspace, known);
  const key = JSON.stringify(request);
  const draft = known.get(key);
  if (!draft) {
    known.set(key, { isStarted: false, duration: 'pending' });
    if (known.size > MAX_DRAFTS) known.delete([...known.keys()][0]);
    return 'pending';
  }
  if (!draft.isStarted) {
    draft.isStarted = true;
    void timeRun(workspace, run).then(({ duration }) => (draft.duration = duration));
  }
  // The workers may only have been busy, so a later form may try again.
  if (draft.duration === undefined) known.delete(key);
  return draft.duration;
}
