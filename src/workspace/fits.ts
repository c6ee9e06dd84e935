// The operations that describe and start runs of every kind.
import { withoutBar } from '../data/bars/columns.ts';
import { columnsBeside, withImpliedRange } from '../data/model-sample.ts';
import type { Selected } from '../data/selection.ts';
import type { Table } from '../data/table.ts';
import { requireRoom } from '../engine/cost/footprint.ts';
import type { Slice } from '../engine/fitting/driver.ts';
import { isInputError } from '../engine/input-error.ts';
import { modelOf, modelTitle, requestOf } from '../engine/models/problem.ts';
import type { Sample } from '../engine/models/types.ts';
import type { BacktestPlan } from '../engine/risk/backtest-types.ts';
import { portfolioRequestSchema } from '../engine/risk/portfolio/options.ts';
import { kindOptionsOf, runKindOf, type SettledOptions } from '../views/run-kinds.ts';
import { fitCommandLine, type FitCommand } from './command-line.ts';
import { dateRange } from './datasets/contents.ts';
import { openSource, storedSource, type DataReference, type DataSource } from './datasets/source.ts';
import type { DatasetSummary, ImportResult } from './datasets/types.ts';
import type { Part } from './jobs/types.ts';
import { describeModel } from './models/models.ts';
import { roomFor } from './runs/cost/room.ts';
import { timeDraft } from './runs/cost/timing.ts';
import { startRun, type StartedRun } from './runs/job.ts';
import { firstChainParts } from './runs/kinds/fit.ts';
import type { PreparedRun } from './runs/kinds/kind.ts';
import { kindWork, ownFlags } from './runs/kinds/kinds.ts';
import type {
  FitChoices,
  FitDescription,
  FitRequest,
  RunHeading,
  SampleDescription,
  TimedDescription,
} from './runs/types.ts';
import { SPEC_VERSION, type RunSpec } from './spec.ts';
import type { Workspace } from './workspace.ts';

/** No columns are named, and the model, or a portfolio of it, needs several. */
export function takesAllColumns({ model, options, selection, backtest = {} }: FitChoices): boolean {
  const { min, max } = modelOf({ model, options }).series;
  const isPortfolio = portfolioRequestSchema.keyof().options.some((name) => backtest[name] !== undefined);
  return !selection?.columns && (min > 1 || (max > 1 && isPortfolio));
}

export function selectionIn(table: Table, request: FitChoices): FitChoices['selection'] {
  if (!takesAllColumns(request)) return request.selection;
  const kind = table.columns.find(({ name }) => name === table.mainColumn)?.kind;
  const columns = table.columns.filter((column) => column.kind === kind).map(({ name }) => name);
  return { ...request.selection, columns };
}

export async function prepare(
  { pool, file }: Workspace,
  table: Table,
  request: FitChoices,
): Promise<PreparedRun> {
  const selection = selectionIn(table, request);
  const prepared = await kindWork[runKindOf(request)].prepare(pool.run, { table, selection, request });
  requireRoom(prepared, pool.workers, roomFor(file));
  if (!takesAllColumns(request)) return prepared;
  const note =
    `No columns were named, so all ${prepared.selection.columns.length} of the same kind as ` +
    `"${table.mainColumn}" are used`;
  return { ...prepared, notes: [note, ...prepared.notes] };
}

function workloadOf({ windows, testFrom, options, problem }: BacktestPlan): FitDescription['workload'] {
  return {
    fits: windows.length,
    forecasts: problem.sample.values[0].length - testFrom - options.horizon + 1,
    firstFitPeriods: options.window === 'expanding' ? testFrom : options.window,
  };
}

/** Only the columns that these requests read. */
export function tableFor(source: DataSource, requests: FitChoices[]): Table {
  if (requests.some(takesAllColumns)) return source.table();
  return source.table(
    requests.flatMap((request) => {
      const series = request.selection?.columns ?? [source.mainColumn];
      return [...series, ...columnsBeside(source.columns, series[0], request, request.selection)];
    }),
  );
}

function describeSample({ sample, times, notes }: Selected): SampleDescription {
  const { values, ...description } = sample;
  delete description.covariates;
  return { ...description, observations: values[0].length, ...dateRange(times), notes };
}

export function commandLineOf(
  workspace: Workspace,
  fit: { dataset: DatasetSummary } & Pick<FitCommand, 'selection' | 'request'> & SettledOptions,
  sample: Omit<Sample, 'values'>,
): string {
  return fitCommandLine({
    ...fit,
    command: runKindOf(fit),
    own: ownFlags(fit),
    dataset: workspace.store.datasets.referenceTo(fit.dataset),
    parameters: describeModel(fit.request, sample).parameters,
    workspace: workspace.chosenFile,
  });
}

export async function describeFit(workspace: Workspace, given: FitRequest): Promise<TimedDescription> {
  const description: FitDescription = {};
  try {
    const draft = withImpliedRange(given, given.selection);
    Object.assign(description, describeModel(draft));
    const dataset = workspace.store.datasets.get(draft.dataset);
    const table = tableFor(storedSource(workspace, dataset.id), [draft]);
    const selected = await workspace.pool.run('fit.select', {
      table,
      selection: withoutBar(selectionIn(table, draft)),
    });
    const { sample } = selected;
    Object.assign(description, describeModel(draft, sample), { sample: describeSample(selected) });
    const prepared = await prepare(workspace, table, draft);
    const { problem, plan, selection } = prepared;
    const own = kindOptionsOf(prepared);
    const request = requestOf(problem);
    return {
      ...description,
      title: titleOf(prepared),
      // Now with the notes on the columns that the options name, and on what will be done.
      sample: describeSample(prepared),
      request: { dataset: dataset.id, selection, ...request, ...own },
      workload: plan && workloadOf(plan),
      duration: timeDraft(workspace, { ...draft, dataset: dataset.id }, prepared),
      commandLine: commandLineOf(workspace, { dataset, selection, request, ...own }, sample),
    };
  } catch (error) {
    if (!isInputError(error)) throw error;
    return { ...description, error: error.message, optionsAtFault: error.options };
  }
}

export function titleOf(prepared: PreparedRun): string {
  const { model, options } = prepared.problem;
  const qualifier = kindWork[runKindOf(prepared)].qualifier?.(prepared);
  return modelTitle(model, options) + (qualifier ? `, ${qualifier}` : '');
}

/** What is stored of a run before it has a result. */
export function recordOf(
  data: RunSpec['data'],
  prepared: PreparedRun,
): { spec: RunSpec; heading: RunHeading } {
  const { problem, selection } = prepared;
  const { model, method } = problem;
  const kind = runKindOf(prepared);
  const spec: RunSpec = {
    version: SPEC_VERSION,
    kind,
    data,
    selection,
    ...requestOf(problem),
    ...kindOptionsOf(prepared),
  };
  const { names: columns, ...sample } = describeSample(prepared);
  const heading: RunHeading = {
    kind,
    ...kindWork[kind].heading?.(spec),
    model,
    method,
    title: titleOf(prepared),
    columns,
    ...sample,
  };
  return { spec, heading };
}

/** Stores a queued run, which will carry on from `checkpoint`. */
export function addRun(
  { store }: Workspace,
  { id, hash, name }: DatasetSummary,
  prepared: PreparedRun,
  owner: string,
  checkpoint: Part[] = [],
): string {
  const run = store.runs.add({ datasetId: id, ...recordOf({ hash, name }, prepared) }, owner);
  if (checkpoint.length > 0) store.runs.checkpoint(run, owner, checkpoint);
  return run;
}

/** Runs once a request is known to be sound, and before anything is stored. Returns what it drew of the first chain. */
export type BeforeStart = (prepared: PreparedRun) => Promise<Slice[]>;

/** Starts a run of any kind. Nothing is stored until the request is known to be sound. */
export async function startFit(
  workspace: Workspace,
  { dataset, ...request }: FitChoices & { dataset: DataReference },
  beforeStart?: BeforeStart,
): Promise<StartedRun & { imported?: ImportResult }> {
  const source = await openSource(workspace, dataset);
  const prepared = await prepare(workspace, tableFor(source, [request]), request);
  const begun = firstChainParts(await beforeStart?.(prepared));
  const started = startRun(workspace, (owner) => addRun(workspace, source.commit(), prepared, owner, begun));
  return { ...started, imported: source.imported };
}
