// What a request for a batch comes to: its series, and what each is asked.
import { barCompanions, namesRange } from '../../data/bars/columns.ts';
import { findName } from '../../data/find-name.ts';
import { columnsBeside } from '../../data/model-sample.ts';
import { quoted } from '../../data/wording.ts';
import { InputError, isInputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import { covariateColumns, modelOf, needsRecipe, rangeUse, requestOf } from '../../engine/models/problem.ts';
import { kindOptionsOf, runKindOf } from '../../views/run-kinds.ts';
import { fitCommandLine, type FitCommand } from '../command-line.ts';
import type { DataSource } from '../datasets/source.ts';
import type { DatasetSummary } from '../datasets/types.ts';
import { prepare, titleOf } from '../fits.ts';
import type { PreparedRun } from '../runs/kinds/kind.ts';
import { kindWork, ownFlags } from '../runs/kinds/kinds.ts';
import type { FitChoices } from '../runs/types.ts';
import type { Workspace } from '../workspace.ts';
import type { BatchHeading, BatchPlan } from './summaries.ts';

export interface PlannedBatch {
  series: string[];
  /** The first that the request suits. */
  example: string;
  plan: BatchPlan;
  heading: BatchHeading;
}

const exactNames = ({ columns }: DataSource, names: string[]): string[] =>
  names.map((name) => columns[findName(columns, name)]);

/** Exactly what `fit` or `backtest` makes of this column alone. */
export async function prepareSeries(
  workspace: Workspace,
  source: DataSource,
  request: FitChoices,
  series: string,
): Promise<PreparedRun> {
  const beside = columnsBeside(source.columns, series, request, request.selection);
  const table = source.table([series, ...exactNames(source, beside)]);
  return prepare(workspace, table, { ...request, selection: { ...request.selection, columns: [series] } });
}

/** A column of another kind is not left out, since a broken series looks like one. Its row says what is wrong. */
function seriesOf(source: DataSource, request: FitChoices): string[] {
  const { columns } = source;
  const named = request.selection?.columns;
  const beside = new Set([
    ...exactNames(source, covariateColumns(request)),
    ...(!named && rangeUse(request) ? barCompanions(columns) : []),
  ]);
  const series = named ? exactNames(source, named) : columns.filter((name) => !beside.has(name));
  if (namesRange(request.selection) && named?.length !== 1) {
    throw new InputError(
      `${mention('high')} and ${mention('low')} belong to one series. Leave them out: with ${mention('range')} each ` +
        'series takes its own, headed as in "ACME High" and "ACME Low".',
    );
  }
  if (series.length === 0)
    throw new InputError(`No column is left to fit. Name the series with ${mention('columns')}.`);
  const repeated = series.find((name, index) => series.indexOf(name) !== index);
  if (repeated !== undefined)
    throw new InputError(`The column ${quoted(repeated)} is named twice. Name it once.`);
  return series;
}

function planFrom(request: FitChoices, prepared: PreparedRun): Pick<PlannedBatch, 'plan' | 'heading'> {
  const { problem } = prepared;
  const kind = runKindOf(request);
  const { model, method } = problem;
  const { selection = {}, priors = {}, options = {} } = request;
  // A recipe chooses for each series on its own.
  const open = needsRecipe(request) && { options };
  return {
    plan: { ...requestOf(problem), ...open, priors, selection, ...kindOptionsOf(prepared) },
    heading: {
      kind,
      testFrom: kindWork[kind].heading?.(prepared).testFrom,
      model,
      method,
      title: titleOf(prepared),
    },
  };
}

/** One series that the request suits shows that its options are sound, and settles the defaults for all. */
export async function planBatch(
  workspace: Workspace,
  source: DataSource,
  request: FitChoices,
): Promise<PlannedBatch> {
  const model = modelOf(request);
  if (model.series.min > 1) {
    throw new InputError(
      `The model ${model.name} takes several series together, and a batch takes each alone. Choose a model of one series.`,
    );
  }
  const series = seriesOf(source, request);
  const reasons = new Map<string, number>();
  for (const example of series) {
    try {
      return {
        series,
        example,
        ...planFrom(request, await prepareSeries(workspace, source, request, example)),
      };
    } catch (error) {
      if (!isInputError(error)) throw error;
      reasons.set(error.message, (reasons.get(error.message) ?? 0) + 1);
    }
  }
  // A fault of the options is the reason that most series give.
  const [[usual, count]] = [...reasons].sort((a, b) => b[1] - a[1]);
  throw new InputError(
    2 * count > series.length ? usual : `None of the ${series.length} series can be used. ${usual}`,
  );
}

export function batchCommandLine(workspace: Workspace, dataset: DatasetSummary, plan: BatchPlan): string {
  return fitCommandLine({
    dataset: workspace.store.datasets.referenceTo(dataset),
    command: 'batch',
    selection: plan.selection as FitCommand['selection'],
    request: plan,
    own: ownFlags(plan),
    // The plan holds no default priors to leave out.
    parameters: [],
    workspace: workspace.chosenFile,
  });
}
