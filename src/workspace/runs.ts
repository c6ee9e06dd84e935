// The operations on stored runs.
import { InputError } from '../engine/input-error.ts';
import { optionFlag } from '../engine/mention.ts';
import { buildProblem, problemParameters } from '../engine/models/problem.ts';
import { dateCells } from '../views/fit/exports.ts';
import { kindOptionsOf } from '../views/run-kinds.ts';
import { exportedTables, type RunData } from '../views/run-views.ts';
import { csvDownload, jsonDownload, type Download } from './downloads.ts';
import { commandLineOf } from './fits.ts';
import { describeMembers, describeModel } from './models/models.ts';
import { correlationBlocks, correlationLayout } from './runs/correlations.ts';
import { startRun, type StartedRun } from './runs/job.ts';
import { storedResults } from './runs/kinds/kinds.ts';
import type { StoredRun } from './runs/rows.ts';
import type { RunDetail, RunProgress, RunSummary } from './runs/types.ts';
import { columnsOf, modelRequestOf } from './spec.ts';
import type { Workspace } from './workspace.ts';

const CORRELATION_TABLE = { name: 'correlation', title: 'Correlations' };
/** A download is held in memory whole, and this many rows come to about 150 MB. */
const MAX_DOWNLOADED_ROWS = 4_000_000;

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
    ...kindOptionsOf(spec),
  };
  return commandLineOf(workspace, fit, { names, unit, periodsPerYear });
}

async function runData({ store, pool }: Workspace, { summary, spec }: StoredRun): Promise<RunData> {
  const { selection } = spec;
  const results = storedResults(store, summary);
  const table = store.contents.table(spec.data.hash, columnsOf(spec));
  const { sample, times } = await pool.run('fit.select', { table, selection, request: spec });
  return { sample, times, ...results };
}

function exportsOf({ store }: Workspace, { run, kind }: RunSummary, data: RunData): RunDetail['exports'] {
  const tables = exportedTables(kind, data).map(({ name, title }) => ({ name, title }));
  return correlationLayout(store.runs, run) ? [...tables, CORRELATION_TABLE] : tables;
}

export async function runDetail(workspace: Workspace, run: string): Promise<RunDetail> {
  const { runs, datasets } = workspace.store;
  const stored = runs.get(run);
  const { summary, spec, datasetId } = stored;
  const known = {
    summary,
    batch: workspace.store.batches.ofRun(run),
    liveDraws: runs.liveDraws(run),
    request: {
      dataset: datasetId,
      selection: spec.selection,
      ...modelRequestOf(spec),
      ...kindOptionsOf(spec),
    },
    commandLine: runCommandLine(workspace, stored),
    notes: [...summary.notes, ...datasets.remarks(datasetId).notes],
  };
  const data = await runData(workspace, stored);
  return {
    ...known,
    ...data,
    equations: describeModel(spec, data.sample).equations,
    members: describeMembers(spec),
    parameters: problemParameters(buildProblem(spec, data.sample)),
    hasCorrelations: correlationLayout(runs, run) !== undefined,
    exports: exportsOf(workspace, summary, data),
  };
}

export async function cancelRun({ store, queue }: Workspace, run: string): Promise<RunSummary> {
  await queue.cancel(run, store.runs);
  return store.runs.get(run).summary;
}

export function resumeRun(workspace: Workspace, run: string): StartedRun {
  return startRun(workspace, (owner) => workspace.store.runs.claim(run, owner));
}

/** A table as CSV, in pieces, so that the largest need never be in memory whole. */
export async function* streamTable(
  workspace: Workspace,
  run: string,
  name: string,
): AsyncGenerator<Download['bytes']> {
  const { store, pool } = workspace;
  const stored = store.runs.get(run);
  const data = await runData(workspace, stored);
  const offered = exportsOf(workspace, stored.summary, data).map((table) => table.name);
  if (name !== CORRELATION_TABLE.name || !offered.includes(name)) {
    return yield await pool.run('exports.table', { kind: stored.spec.kind, run: data, name, offered });
  }
  const dates = dateCells(data);
  for (const block of correlationBlocks(store.runs, run)) {
    yield await pool.run('exports.correlations', { ...block, dates, names: data.sample.names });
  }
}

export async function exportTable(workspace: Workspace, run: string, name: string): Promise<Download> {
  const layout = name === CORRELATION_TABLE.name && correlationLayout(workspace.store.runs, run);
  if (layout && layout.pairs * layout.periods > MAX_DOWNLOADED_ROWS) {
    throw new InputError(
      `This table has ${(layout.pairs * layout.periods).toLocaleString('en-US')} rows, too many for a download. ` +
        `Write it with "volscope export ${run} ${optionFlag('table')} ${name} ${optionFlag('out')} ${name}.csv", or save one chart as CSV.`,
    );
  }
  const pieces: Download['bytes'][] = [];
  for await (const piece of streamTable(workspace, run, name)) pieces.push(piece);
  return csvDownload(`${run}-${name}`, pieces.length === 1 ? pieces[0] : Buffer.concat(pieces));
}

export function exportSpec({ store }: Workspace, run: string): Download {
  return jsonDownload(`${run}-spec`, store.runs.get(run).spec);
}
