import { listLines } from '../documents/terminal.ts';
import { batchFigures } from '../views/batch/figures.ts';
import { formatDuration } from '../views/format.ts';
import { counted } from '../data/wording.ts';
import { InputError } from '../engine/input-error.ts';
import { cancelBatch } from '../workspace/batches/batches.ts';
import type { StartedBatch } from '../workspace/batches/job.ts';
import { batchJson, exportBatch, viewBatch } from '../workspace/batches/table.ts';
import { batchFlags, type BatchQuery, type BatchSummary } from '../workspace/batches/types.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { showProgress } from './follow.ts';
import { deliver, printResult, tell, writeOut, type CommonFlags } from './output.ts';
import { onSignals } from './session.ts';

export type TableFlags = CommonFlags &
  Omit<BatchQuery, 'flagged'> & { flagged?: boolean; csv?: boolean; out?: string };

export function batchStatusText({ status, counts: { series, done, failed } }: BatchSummary): string {
  return `${status}: ${done} of ${series} series have results${failed > 0 ? `, ${failed} failed` : ''}`;
}

function batchLines(workspace: Workspace, batch: string, query: BatchQuery): string[] {
  const view = viewBatch(workspace, batch, query);
  const columns = batchFigures(view);
  // The headings are the names that --sort takes.
  const headings = ['series', 'run', 'flags', ...columns.map(({ key }) => key), 'why'];
  const rows = view.rows.map((row) => [
    row.series,
    row.run ?? '',
    row.flags.join(' ') || (row.status === 'done' ? 'ok' : row.status),
    ...columns.map(({ cell }) => cell(row)),
    (row.flags.length > 0 && row.finding) || '',
  ]);
  const flagged = batchFlags
    .filter((flag) => view.flagged[flag] > 0)
    .map((flag) => `${view.flagged[flag]} ${flag}`);
  // A pool has no method to name: each of its members has its own.
  const method = view.method === 'members' ? '' : `, by the ${view.method} method`;
  return [
    `Batch ${batch}: ${view.title}${method}${view.testFrom ? `, tested from ${view.testFrom}` : ''}`,
    `Data: ${view.dataset}`,
    `Status: ${batchStatusText(view)}, after ${formatDuration(view.seconds)}`,
    ...(view.error === undefined ? [] : [view.error]),
    `Flags: ${flagged.join(', ') || 'none'}`,
    '',
    ...(rows.length > 0 ? [...listLines(headings, rows), ''] : []),
    'To repeat it:',
    `  ${view.commandLine}`,
  ];
}

/** With `--out`, the table goes to that file as well: as JSON if its name says so, and else as CSV. */
export function printBatch(workspace: Workspace, flags: TableFlags, batch: string): void {
  const query: BatchQuery = {
    sort: flags.sort,
    reverse: flags.reverse,
    flagged: flags.flagged ? 'any' : undefined,
  };
  if (flags.csv || flags.out !== undefined) {
    const format = /\.json$/i.test(flags.out ?? '') ? 'json' : 'csv';
    const { bytes } = exportBatch(workspace, batch, format, query);
    if (flags.out === undefined) return deliver(bytes, flags, workspace.file);
    writeOut(flags.out, bytes, workspace.file);
    tell(`Wrote ${flags.out}`);
  }
  printResult(flags, flags.json && batchJson(workspace, batch, query), () =>
    batchLines(workspace, batch, query),
  );
}

/** Shows a batch's progress and then its table. It throws if the batch stopped short, or no series has a result. */
export async function followBatch(
  workspace: Workspace,
  flags: TableFlags,
  started: StartedBatch,
): Promise<void> {
  const { batch } = started;
  const batches = workspace.store.batches;
  const look = (): BatchSummary | undefined => (batches.has(batch) ? batches.find(batch).summary : undefined);
  const { title, counts, dataset } = batches.get(batch).summary;
  let cancelling: Promise<unknown> | undefined;
  const stopListening = onSignals((signal) => {
    if (signal === 'SIGINT') return void (cancelling ??= cancelBatch(workspace, batch));

    void workspace.queue.close();
  });
  tell(`Batch ${batch}: ${title}, on each of ${counted(counts.series, 'column')} of ${dataset}`);
  const stopShowing = showProgress(() => look()?.progress);
  const ending = await started.ended;
  const { status } = ending;
  await cancelling;
  stopShowing();
  stopListening();

  const summary = look();
  if (!summary || summary.restorableUntil)
    throw new Error(`The batch ${batch} was deleted while it was under way.`);
  try {
    if (status === 'done' || flags.json) printBatch(workspace, flags, batch);
  } catch (fault) {
    tell(`note: The batch is stored. "volscope show ${batch}" prints it.`);
    throw fault;
  }
  if (status !== 'done') {
    const cause = status === 'failed' ? `failed: ${ending.error.message}` : `was ${status}.`;
    throw new Error(`The batch ${cause} "volscope resume ${batch}" carries on from where it stopped.`);
  }
  const { failed, done, series } = summary.counts;
  if (done === 0 && failed > 0) throw new InputError('No series has a result. Each row says why.');
  if (failed > 0) tell(`warning: ${failed} of ${series} series failed. Their rows say why.`);
}
