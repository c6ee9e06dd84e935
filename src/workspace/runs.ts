// The operations on stored runs.
import { buildProblem, problemParameters } from '../engine/models/problem.ts';
import { runTables, type RunData } from '../workers/run-tables.ts';
import { csvDownload, jsonDownload } from './downloads.ts';
import { commandLineOf } from './fits.ts';
import { describeModel } from './models.ts';
import { storedBacktest } from './runs/backtest.ts';
import { storedFitResult } from './runs/fit.ts';
import type { StartedRun } from './runs/queue.ts';
import { backtestOf, modelRequestOf } from './spec.ts';
import type { StoredRun } from './store/runs.ts';
import type { Download, RunDetail, RunProgress, RunSummary } from './views.ts';
import type { Workspace } from './workspace.ts';

export function runProgress({ store }: Workspace, run: string): RunProgress {
  return { summary: store.runs.get(run).summary, liveDraws: store.runs.liveDraws(run) };
}

export function runCommandLine(workspace: Workspace, { summary, spec, datasetId }: StoredRun): string {
  const dataset = workspace.store.datasets.get(datasetId);
  const { columns: names, unit, periodsPerYear } = summary;
  const fit = {
    dataset,
    selection: spec.selection,
    request: modelRequestOf(spec),
    backtest: backtestOf(spec),
  };
  return commandLineOf(workspace, fit, { names, unit, periodsPerYear });
}

async function runData({ store, pool }: Workspace, { summary, spec }: StoredRun): Promise<RunData> {
  const { selection } = spec;
  const results = store.database.read(() =>
    summary.status === 'done'
      ? {
          result: storedFitResult(store.runs, summary.run),
          backtest: storedBacktest(store.runs, summary.run),
        }
      : {},
  );
  const table = store.contents.table(spec.data.hash, selection.columns);
  const { sample, times } = await pool.run('fit.select', { table, selection });
  return { sample, times, ...results };
}

export async function runDetail(workspace: Workspace, run: string): Promise<RunDetail> {
  const { runs, datasets } = workspace.store;
  const stored = runs.get(run);
  const { summary, spec, datasetId } = stored;
  const known = {
    summary,
    liveDraws: runs.liveDraws(run),
    request: {
      dataset: datasetId,
      selection: spec.selection,
      ...modelRequestOf(spec),
      backtest: backtestOf(spec),
    },
    commandLine: runCommandLine(workspace, stored),
    notes: [...summary.notes, ...datasets.remarks(datasetId).notes],
  };
  const data = await runData(workspace, stored);
  return {
    ...known,
    ...data,
    equations: describeModel(spec, data.sample).equations,
    parameters: problemParameters(buildProblem(spec, data.sample)),
    exports: runTables(data).map(({ name, title }) => ({ name, title })),
  };
}

export async function cancelRun({ store, queue }: Workspace, run: string): Promise<RunSummary> {
  await queue.cancel(run);
  return store.runs.get(run).summary;
}

export function resumeRun({ store, queue }: Workspace, run: string): StartedRun {
  return queue.start((owner) => {
    store.runs.claim(run, owner);
    return run;
  });
}

/** An owner in another process finds the run gone, and stops. */
export async function deleteRun(workspace: Workspace, run: string): Promise<void> {
  const { database, runs, datasets } = workspace.store;
  await cancelRun(workspace, run);
  database.write(() => {
    runs.delete(run);
    datasets.dropUnused();
  });
}

export async function exportTable(workspace: Workspace, run: string, name: string): Promise<Download> {
  const data = await runData(workspace, workspace.store.runs.get(run));
  return csvDownload(`${run}-${name}`, await workspace.pool.run('exports.table', { run: data, name }));
}

export function exportSpec({ store }: Workspace, run: string): Download {
  return jsonDownload(`${run}-spec`, store.runs.get(run).spec);
}
