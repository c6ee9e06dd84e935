import type { StartedRun } from '../workspace/runs/queue.ts';
import type { Ending } from '../workspace/store/runs.ts';
import type { Progress } from '../workspace/views.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { duration, tell, type CommonFlags } from './output.ts';
import { printRun } from './print-run.ts';
import { onSignals } from './session.ts';

const CLEAR_LINE = '\r\u001b[K';

function progressText({ stage, fraction, secondsLeft }: Progress): string {
  const left = secondsLeft === undefined ? '' : `, about ${duration(secondsLeft)} left`;
  return fraction > 0 ? `${stage}: ${Math.floor(100 * fraction)}%${left}` : stage;
}

/** Shows a run's progress until it ends. Ctrl-C cancels it, and other signals interrupt it, at a checkpoint. */
export async function follow({ store, queue }: Workspace, { run, ended }: StartedRun): Promise<Ending> {
  const { isTTY } = process.stderr;
  const stopListening = onSignals((signal) => void (signal === 'SIGINT' ? queue.cancel(run) : queue.close()));
  const { title, columns, dataset } = store.runs.get(run).summary;
  tell(`Run ${run}: ${title}, on ${columns.join(', ')} of ${dataset}`);
  const showProgress = (): void => {
    const progress = store.runs.find(run)?.summary.progress;
    if (progress)
      process.stderr.write(isTTY ? CLEAR_LINE + progressText(progress) : `${progressText(progress)}\n`);
  };
  const timer = setInterval(showProgress, isTTY ? 500 : 5000);
  const ending = await ended;
  clearInterval(timer);
  stopListening();
  if (isTTY) process.stderr.write(CLEAR_LINE);
  return ending;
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
