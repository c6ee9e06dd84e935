// The operations that describe and start fits and backtests.
import type { Selected, Selection } from '../data/selection.ts';
import type { Table } from '../data/table.ts';
import { isInputError } from '../engine/input-error.ts';
import { modelTitle, requestOf } from '../engine/models/problem.ts';
import type { Sample } from '../engine/models/types.ts';
import type { PreparedBacktest } from '../workers/backtest.ts';
import type { Prepared } from '../workers/fit.ts';
import { fitCommandLine, type FitCommand } from './command-line.ts';
import { nameFromFiles, type SourceFile } from './datasets.ts';
import { defaultWorkspaceFile } from './locations.ts';
import { describeModel } from './models.ts';
import type { StartedRun } from './runs/queue.ts';
import { SPEC_VERSION, type FitSpec, type RunSpec } from './spec.ts';
import { dateRange } from './store/contents.ts';
import type { RunHeading } from './store/runs.ts';
import type { DatasetSummary, FitDescription, FitRequest, ImportResult, SampleDescription } from './views.ts';
import type { Workspace } from './workspace.ts';

/** A request before it is known where its data comes from. */
export type FitChoices = Omit<FitRequest, 'dataset'>;

type PreparedRun = Prepared & Partial<PreparedBacktest>;

function prepare({ pool }: Workspace, table: Table, request: FitChoices): Promise<PreparedRun> {
  const { selection, backtest } = request;
  return backtest
    ? pool.run('backtest.prepare', { table, selection, request, backtest })
    : pool.run('fit.prepare', { table, selection, request });
}

function workloadOf({
  windows,
  testFrom,
  options,
  problem,
}: PreparedBacktest['plan']): FitDescription['workload'] {
  return {
    fits: windows.length,
    forecasts: problem.sample.values[0].length - testFrom - options.horizon + 1,
    firstFitPeriods: options.window === 'expanding' ? testFrom : options.window,
  };
}

function selectedTable({ store }: Workspace, dataset: DatasetSummary, selection?: Partial<Selection>): Table {
  return store.contents.table(dataset.hash, selection?.columns ?? [dataset.mainColumn]);
}

function describeSample({ sample, times, notes }: Selected): SampleDescription {
  const { values, ...description } = sample;
  return { ...description, observations: values[0].length, ...dateRange(times), notes };
}

export function commandLineOf(
  workspace: Workspace,
  fit: { dataset: DatasetSummary } & Pick<FitCommand, 'selection' | 'request' | 'backtest'>,
  sample: Omit<Sample, 'values'>,
): string {
  return fitCommandLine({
    ...fit,
    dataset: workspace.store.datasets.referenceTo(fit.dataset),
    parameters: describeModel(fit.request, sample).parameters,
    workspace: workspace.file === defaultWorkspaceFile() ? undefined : workspace.file,
  });
}

export async function describeFit(workspace: Workspace, draft: FitRequest): Promise<FitDescription> {
  const description: FitDescription = {};
  try {
    Object.assign(description, describeModel(draft));
    const dataset = workspace.store.datasets.get(draft.dataset);
    const table = selectedTable(workspace, dataset, draft.selection);
    const selected = await workspace.pool.run('fit.select', { table, selection: draft.selection });
    const { sample, selection } = selected;
    Object.assign(description, describeModel(draft, sample), { sample: describeSample(selected) });
    const { problem, plan, backtest } = await prepare(workspace, table, draft);
    const request = requestOf(problem);
    return {
      ...description,
      request: { dataset: dataset.id, selection, ...request, backtest },
      workload: plan && workloadOf(plan),
      commandLine: commandLineOf(workspace, { dataset, selection, request, backtest }, sample),
    };
  } catch (error) {
    if (!isInputError(error)) throw error;
    return { ...description, error: error.message };
  }
}

function addRun({ store }: Workspace, dataset: DatasetSummary, prepared: PreparedRun, owner: string): string {
  const { problem, selection, backtest } = prepared;
  const { model, method, options } = problem;
  const data = { hash: dataset.hash, name: dataset.name };
  const fit: FitSpec = { version: SPEC_VERSION, kind: 'fit', data, selection, ...requestOf(problem) };
  const spec: RunSpec = backtest ? { ...fit, kind: 'backtest', backtest } : fit;
  const { names: columns, ...sample } = describeSample(prepared);
  const heading: RunHeading = {
    kind: spec.kind,
    testFrom: backtest?.testFrom,
    model,
    method,
    title: modelTitle(model, options),
    columns,
    ...sample,
  };
  return store.runs.add({ datasetId: dataset.id, spec, heading }, owner);
}

export async function startFit(workspace: Workspace, request: FitRequest): Promise<StartedRun> {
  const { datasets } = workspace.store;
  const dataset = datasets.get(request.dataset);
  const prepared = await prepare(workspace, selectedTable(workspace, dataset, request.selection), request);
  // Looked up again, in case it was deleted meanwhile.
  return workspace.queue.start((owner) => addRun(workspace, datasets.get(dataset.id), prepared, owner));
}

/** The dataset and the run are stored together, and only once the request is known to be sound. */
export async function startFitOnFile(
  workspace: Workspace,
  { file, name = nameFromFiles([file]) }: { file: SourceFile; name?: string },
  request: FitChoices,
): Promise<StartedRun & { imported: ImportResult }> {
  const content = await workspace.pool.run('files.read', [file]);
  const prepared = await prepare(workspace, content.table, request);
  let imported!: ImportResult;
  const started = workspace.queue.start((owner) => {
    imported = workspace.store.datasets.add(name, content);
    return addRun(workspace, imported.dataset, prepared, owner);
  });
  return { ...started, imported };
}
