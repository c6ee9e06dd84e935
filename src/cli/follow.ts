import { formatDuration } from '../views/format.ts';
import { durationText } from '../engine/cost/duration-text.ts';
import type { Slice } from '../engine/fitting/driver.ts';
import { isUnderWay } from '../workspace/jobs/rows.ts';
import type { Ending, Progress } from '../workspace/jobs/types.ts';
import { timeRun } from '../workspace/runs/cost/timing.ts';
import { isOwnTrial } from '../workspace/runs/cost/trial.ts';
import type { StartedRun } from '../workspace/runs/job.ts';
import type { PreparedRun } from '../workspace/runs/kinds/kind.ts';
import type { RunSummary } from '../workspace/runs/types.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { tell, type CommonFlags } from './output.ts';
import { printRun } from './print-run.ts';
import { onSignals } from './session.ts';

const CLEAR_LINE = '\r\u001b[K';

function progressText({ stage, fraction, secondsLeft }: Progress): string {
  const left = secondsLeft === undefined ? '' : `, about ${formatDuration(secondsLeft)} left`;
  return fraction > 0 ? `${stage}: ${Math.floor(100 * fraction)}%${left}` : stage;
}

/** Says nothing of a short run. Returns the work that timing it has done. */
export async function tellDuration(workspace: Workspace, run: PreparedRun): Promise<Slice[]> {
  if (isOwnTrial(run)) return [];
  const { duration: expected, headStart } = await timeRun(workspace, run);
  const fits = run.plan?.windows.length ?? 1;
  if (typeof expected === 'object')
    tell(`This will take ${durationText(expected)}${fits > 1 ? `, for ${fits} fits` : ''}. Ctrl-C stops it.`);
  return headStart;
}

/** Until the returned function is called. */
export function showProgress(look: () => Progress | undefined): () => void {
  const { isTTY } = process.stderr;
  const show = (): void => {
    const progress = look();
    if (progress)
      process.stderr.write(isTTY ? CLEAR_LINE + progressText(progress) : `${progressText(progress)}\n`);
  };
  const timer = setInterval(show, isTTY ? 500 : 5000);
  return () => {
    clearInterval(timer);
    if (isTTY) process.stderr.write(CLEAR_LINE);
  };
}

function progressOfAll(runs: RunSummary[]): Progress {
  const going = runs.filter(({ status }) => isUnderWay(status));
  const ended = runs.length - going.length;
  const shares = going.reduce((sum, { progress }) => sum + (progress?.fraction ?? 0), ended);
  return { stage: `${ended} of ${runs.length} runs ended`, fraction: shares / runs.length };
}

/** Shows the runs' progress until all have ended. Ctrl-C cancels them, and other signals interrupt them, at a checkpoint. */
export async function followAll({ store, queue }: Workspace, started: StartedRun[]): Promise<Ending[]> {
  const runs = started.map(({ run }) => run);
  const stopListening = onSignals(
    (signal) => void (signal === 'SIGINT' ? runs.map((run) => queue.cancel(run)) : queue.close()),
  );
  for (const run of runs) {
    const { title, columns, dataset } = store.runs.get(run).summary;
    tell(`Run ${run}: ${title}, on ${columns.join(', ')} of ${dataset}`);
  }
  const stopShowing = showProgress(() => {
    const summaries = runs.flatMap((run) => store.runs.find(run)?.summary ?? []);
    return runs.length > 1 ? progressOfAll(summaries) : summaries.at(0)?.progress;
  });
  const endings = await Promise.all(started.map(({ ended }) => ended));
  stopShowing();
  stopListening();
  return endings;
}

export async function follow(workspace: Workspace, started: StartedRun): Promise<Ending> {
  return (await followAll(workspace, [started]))[0];
}

/** Prints a run that is done, and throws for any other. */
export function reportEnding(workspace: Workspace, flags: CommonFlags, run: string, ending: Ending): void {
  if (!workspace.store.runs.find(run)) throw new Error(`The run ${run} was deleted while it was under way.`);
  if (ending.status === 'done') return printRun(workspace, flags, run);
  if (flags.json) printRun(workspace, flags, run);
  const remedy = `"volscope resume ${run}" carries on from where it stopped.`;
  if (ending.status !== 'failed') throw new Error(`The run was ${ending.status}. ${remedy}`);
  if (ending.error.name === 'InputError') throw ending.error;
  throw new Error(`The run failed: ${ending.error.message} ${remedy}`, { cause: ending.error });
}
