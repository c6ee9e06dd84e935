// How long a run will take, for the command and for the form.
import { durationOf, LONG_SECONDS, type Duration } from '../../engine/cost/duration.ts';
import type { Run } from '../../engine/cost/footprint.ts';
import type { FitDescription } from '../views.ts';
import type { Workspace } from '../workspace.ts';
import { measurePace } from './trial.ts';

export interface TimedDescription extends FitDescription {
  /** `untimed`: describe the same request again to have it timed. Absent where it could not be. */
  duration?: Duration | 'short' | 'untimed';
}

function worthSaying(duration: Duration): Duration | 'short' | undefined {
  if (duration.seconds >= LONG_SECONDS) return duration;
  return duration.isLowerBound ? undefined : 'short';
}

export async function timeRun({ pool }: Workspace, run: Run): Promise<Duration | 'short' | undefined> {
  return worthSaying(durationOf(run, await measurePace(pool, run), pool.workers));
}

/** Of drafts, the latest so many. */
const REMEMBERED = 50;
const timings = new WeakMap<Workspace, Map<string, ReturnType<typeof timeRun> | undefined>>();

/** A form describes its draft at every keystroke. Only one that stays, and is described again, is worth a trial. */
export async function timeDraft(
  workspace: Workspace,
  draft: object,
  run: Run,
): Promise<TimedDescription['duration']> {
  const known = timings.get(workspace) ?? new Map();
  timings.set(workspace, known);
  const key = JSON.stringify(draft);
  if (!known.has(key)) {
    known.set(key, undefined);
    if (known.size > REMEMBERED) known.delete(known.keys().next().value);
    return 'untimed';
  }
  const timing = known.get(key) ?? timeRun(workspace, run);
  known.set(key, timing);
  const duration = await timing;
  // The workers may only have been busy.
  if (duration === undefined) known.set(key, undefined);
  return duration;
}
