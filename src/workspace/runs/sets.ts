// One request that fits or backtests several models on the same data.
import { withoutBar } from '../../data/bars/columns.ts';
import { withImpliedRange } from '../../data/model-sample.ts';
import { InputError, isInputError } from '../../engine/input-error.ts';
import { findModel } from '../../engine/models/catalogue.ts';
import { rangeUse, requestOf } from '../../engine/models/problem.ts';
import type { ModelVariant } from '../../engine/models/types.ts';
import { runKindOf } from '../../views/run-kinds.ts';
import { setCommandLine } from '../command-line.ts';
import { openSource, storedSource, type DataReference, type DataSource } from '../datasets/source.ts';
import type { ImportResult } from '../datasets/types.ts';
import { addRun, describeFit, prepare, selectionIn, tableFor, takesAllColumns } from '../fits.ts';
import { shortForm } from '../models/sets.ts';
import type { Workspace } from '../workspace.ts';
import { startRuns, type StartedRun } from './job.ts';
import type { PreparedRun } from './kinds/kind.ts';
import { ownFlags } from './kinds/kinds.ts';
import type { FitDescription, SetRequest } from './types.ts';

export type SetChoices = Omit<SetRequest, 'dataset'>;

/** A set has as many models as can be compared. */
const [MIN_MODELS, MAX_MODELS] = [2, 8];

/** A named high and low serve the models that ask for the range. If none does, they turn it on wherever they can. */
function requestsOf<Choices extends SetChoices>({
  models,
  ...common
}: Choices): (Omit<Choices, 'models'> & ModelVariant)[] {
  const implied = models.some(rangeUse)
    ? models
    : models.map((variant) => withImpliedRange(variant, common.selection));
  const isUsed = implied.some(rangeUse);
  // A model's own interval between fits holds for the whole set, whose contest would otherwise be unfair.
  const refitEvery =
    common.backtest?.refitEvery ?? models.map(({ model }) => findModel(model).refitEvery).find(Boolean);
  return implied.map((variant) => ({
    ...common,
    ...(common.backtest && { backtest: { ...common.backtest, refitEvery } }),
    ...(isUsed && !rangeUse(variant) && { selection: withoutBar(common.selection) }),
    ...variant,
  }));
}

async function prepareAll(
  workspace: Workspace,
  source: DataSource,
  choices: SetChoices,
): Promise<PreparedRun[]> {
  const { models } = choices;
  if (models.length < MIN_MODELS || models.length > MAX_MODELS) {
    throw new InputError(`A set has ${MIN_MODELS} to ${MAX_MODELS} models, not ${models.length}.`);
  }
  const requests = requestsOf(choices);
  const table = tableFor(source, requests);
  // If one model takes every column, all must, or they would not see the same data.
  const { columns } = selectionIn(table, requests.find(takesAllColumns) ?? requests[0]) ?? {};
  const prepared: PreparedRun[] = [];
  const seen = new Set<string>();
  for (const request of requests) {
    const ready = await prepare(
      workspace,
      table,
      takesAllColumns(request) ? request : { ...request, selection: { ...request.selection, columns } },
    ).catch((error: unknown) => {
      throw isInputError(error) ? new InputError(`${shortForm(request)}: ${error.message}`) : error;
    });
    const key = JSON.stringify(requestOf(ready.problem));
    if (seen.has(key)) throw new InputError(`${shortForm(request)} is in the set twice. Change or drop one.`);
    seen.add(key);
    prepared.push(ready);
  }
  return prepared;
}

/** For the live form: the data as the first model sees it, and the first fault of any. */
export async function describeSet(workspace: Workspace, request: SetRequest): Promise<FitDescription> {
  const { models, ...common } = request;
  const requests = requestsOf(request);
  const { sample, workload } = await describeFit(
    workspace,
    requests.find(takesAllColumns) ?? requests[0] ?? common,
  );
  try {
    const { datasets } = workspace.store;
    const dataset = datasets.get(request.dataset);
    const prepared = await prepareAll(workspace, storedSource(workspace, dataset.id), request);
    const [first] = prepared;
    const commandLine = setCommandLine({
      dataset: datasets.referenceTo(dataset),
      command: runKindOf(first),
      selection: { ...first.selection, high: common.selection?.high, low: common.selection?.low },
      own: ownFlags(first),
      models: models.map(shortForm),
      seed: first.problem.seed,
      workspace: workspace.chosenFile,
    });
    // One model's range or calibration must not read as that of all.
    const notes = first.notes.filter((note) => prepared.every((other) => other.notes.includes(note)));
    return { sample: sample && { ...sample, notes }, workload, commandLine };
  } catch (error) {
    if (!isInputError(error)) throw error;
    return { sample, error: error.message, optionsAtFault: error.options };
  }
}

/** Every model is checked before any run is stored. After that the runs are on their own, and one may fail alone. */
export async function startSet(
  workspace: Workspace,
  { dataset, ...request }: SetChoices & { dataset: DataReference },
): Promise<{ started: StartedRun[]; imported?: ImportResult }> {
  const source = await openSource(workspace, dataset);
  const prepared = await prepareAll(workspace, source, request);
  const started = startRuns(
    workspace,
    prepared.map((run) => (owner) => addRun(workspace, source.commit(), run, owner)),
  );
  return { started, imported: source.imported };
}
