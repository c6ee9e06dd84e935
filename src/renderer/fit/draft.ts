// What the user has chosen in a form, and the request that it stands for.
import { keepPreviousData, type UseQueryResult } from '@tanstack/react-query';
import { withoutBar } from '../../data/bars/columns.ts';
import type { Selection } from '../../data/selection.ts';
import { calibrateOption } from '../../engine/models/options.ts';
import { priorText, type Prior } from '../../engine/models/priors.ts';
import type { ModelRequest } from '../../engine/models/problem.ts';
import type { OptionDefinition, Options, ParameterDefinition } from '../../engine/models/types.ts';
import { portfolioOptionDefinitions } from '../../engine/risk/portfolio/options.ts';
import { runKindOf, runKinds, startingOptions, type RunKind } from '../../views/run-kinds.ts';
import type { DatasetSummary } from '../../workspace/datasets/types.ts';
import type { ModelDescription, ModelSummary } from '../../workspace/models/types.ts';
import type {
  BacktestChoices,
  FitRequest,
  RunDetail,
  RunSummary,
  TimedDescription,
} from '../../workspace/runs/types.ts';
import { useOperation } from '../api/hooks.ts';

/** A prior of the user's own, or a fixed value, which may not have been typed yet. */
export type ParameterChoice = { prior: Prior } | { fixed: number | undefined };

export interface ModelDraft {
  model: string;
  options: Options;
}

/** The choices made so far in a form. Whatever is absent takes its default. */
export interface FitDraft extends ModelDraft {
  dataset: string;
  selection: Partial<Selection>;
  method?: string;
  settings: Options;
  /** May name parameters that the current options lack: the choice returns with the option. */
  choices: Record<string, ParameterChoice>;
  seed?: number;
  /** Present in the form of a backtest. */
  backtest?: BacktestChoices;
  /** The form is for a portfolio, so one series will not do. */
  needsPortfolio?: boolean;
}

export interface DraftProps {
  draft: FitDraft;
  onChange(changes: Partial<FitDraft>): void;
}

export type MethodSummary = ModelSummary['methods'][number];

export function blankDraft(dataset: string, model: string): FitDraft {
  return { dataset, selection: {}, model, options: {}, method: undefined, settings: {}, choices: {} };
}

/** The model with its own options alone. */
export const uncalibrated = (model: ModelSummary): ModelSummary => ({
  ...model,
  options: model.options.filter(({ name }) => name !== calibrateOption.name),
});

/** A pool starts from the first two baselines that take as many series, so that its form opens with a valid one. */
export function startingOptionsOf(model: ModelSummary, models: ModelSummary[], series: number): Options {
  if (model.members !== 'named') return {};
  const able = models.filter(
    ({ baseline, series: { min, max } }) => baseline && min <= series && series <= max,
  );
  return { members: able.slice(0, 2).map(({ name }) => name) };
}

/** Keeps the chosen columns as far as the model can take them. */
export function selectionFor({ series }: ModelSummary, selection: Partial<Selection>): Partial<Selection> {
  const columns = selection.columns?.slice(0, series.max);
  return { ...selection, columns: columns && columns.length >= series.min ? columns : undefined };
}

/** The dataset's columns that are not modelled, and so can stand beside the returns. */
export function otherColumns(
  datasets: DatasetSummary[],
  draft: Pick<FitDraft, 'dataset' | 'selection'>,
): string[] {
  const dataset = datasets.find(({ id }) => id === draft.dataset);
  const modelled = draft.selection.columns ?? [dataset?.mainColumn];
  return dataset?.columns.filter((name) => !modelled.includes(name)) ?? [];
}

export function draftOfRun({ request, parameters, summary }: RunDetail, kind: RunSummary['kind']): FitDraft {
  const choices = parameters.flatMap(({ name, prior }): [string, ParameterChoice][] => {
    const fixed = request.fixed?.[name];
    if (fixed !== undefined) return [[name, { fixed }]];
    return prior ? [[name, { prior }]] : [];
  });
  const { dataset, selection, options = {}, method, settings = {}, seed } = request;
  return {
    dataset,
    selection,
    model: summary.model,
    options,
    method,
    // A single fit and a backtest's many need samplers of different lengths.
    settings: kind !== summary.kind && parameters.some(({ prior }) => prior) ? {} : settings,
    seed,
    ...startingOptions(kind, request),
    choices: Object.fromEntries(choices),
  };
}

function priorsAndFixed(
  draft: FitDraft,
  parameters: ParameterDefinition[],
  usesPriors: boolean,
): ModelRequest {
  const priors: Record<string, string> = {};
  const fixed: Record<string, number> = {};
  for (const { name } of parameters) {
    const choice = draft.choices[name];
    if (!choice) continue;
    if ('prior' in choice) {
      if (usesPriors) priors[choice.prior.squared ? `${name}^2` : name] = priorText(choice.prior);
    } else if (choice.fixed !== undefined) fixed[name] = choice.fixed;
  }
  return { priors, fixed };
}

/** Leaves out what was said of a portfolio, or of a column's weight, that is no longer there. */
function backtestOf({ backtest, needsPortfolio }: FitDraft, columns?: string[]): BacktestChoices | undefined {
  if (!backtest) return undefined;
  if (!needsPortfolio && columns?.length === 1) {
    return {
      ...backtest,
      ...Object.fromEntries(portfolioOptionDefinitions.map(({ name }) => [name, undefined])),
    };
  }
  const weights = Object.entries(backtest.weights ?? {}).filter(([name]) => columns?.includes(name) ?? true);
  return {
    ...(needsPortfolio && { portfolio: 'min-variance' }),
    ...backtest,
    weights: backtest.weights && Object.fromEntries(weights),
  };
}

export interface DescribedDraft {
  /** The columns that the user chose, or else the model's default ones. */
  columns?: string[];
  request: FitRequest;
  model: ModelSummary;
  method: MethodSummary;
  parameters: ParameterDefinition[];
  equations?: string[];
  /** The selection with its defaults filled in, where it is valid. */
  selection?: Partial<Selection>;
  /** Why some methods cannot handle the options. */
  unsupported: Record<string, string>;
  defaultMethod?: string;
  description: UseQueryResult<TimedDescription>;
  /** False while the parameters that the request was built from belong to an earlier draft. */
  isCurrent: boolean;
}

export const minSeries = ({ needsPortfolio }: FitDraft, { model }: DescribedDraft): number =>
  Math.max(model.series.min, needsPortfolio ? 2 : 1);

export const usesRange = ({ options }: ModelDraft, model?: ModelSummary): boolean =>
  options.range === true || model?.findsRange === true;

/** As much of a draft as decides its parameters and defaults. */
export const outlineOf = (draft: FitDraft, model?: ModelSummary): FitRequest => ({
  dataset: draft.dataset,
  // A high and a low that were named would turn the range on again.
  selection: usesRange(draft, model) ? draft.selection : withoutBar(draft.selection),
  model: draft.model,
  options: draft.options,
  method: draft.method,
  // A portfolio changes which columns are the default.
  ...(draft.needsPortfolio && { backtest: { portfolio: 'equal' } }),
});

const TIMING_POLL_MILLISECONDS = 600;

const whileTiming = ({
  state,
}: {
  state: { data?: TimedDescription; error: Error | null };
}): number | false => state.data?.duration === 'pending' && !state.error && TIMING_POLL_MILLISECONDS;

/**
 * Asks the workspace which parameters and defaults the draft has, and then what it makes of the whole request. With
 * `isTimed`, also how long it would take.
 */
export function useDescribedDraft(draft: FitDraft, models: ModelSummary[], isTimed = false): DescribedDraft {
  const model = models.find(({ name }) => name === draft.model) ?? models[0];
  const outline = outlineOf(draft, model);
  const shape = useOperation('describeFit', outline, { placeholderData: keepPreviousData });
  const chosen =
    model.methods.find(({ name }) => name === (draft.method ?? shape.data?.defaultMethod)) ??
    model.methods[0];
  // In a pool, it is each member that does or does not use priors.
  const usesPriors =
    chosen.usesPriors || Boolean(model.members && shape.data?.parameters?.some(({ prior }) => prior));
  const method = { ...chosen, usesPriors, settings: settingsOfKind(chosen, runKindOf(draft)) };
  // This needs no data, so it fills the form while a large dataset is still being checked.
  const generic = useOperation(
    'describeModel',
    { model: draft.model, options: draft.options },
    { enabled: !shape.data },
  );
  const {
    parameters = [],
    equations,
    unsupported = {},
    defaultMethod,
  }: Partial<ModelDescription> = shape.data ?? generic.data ?? {};
  // Options may change the default method, whose settings are other ones.
  const settings = Object.fromEntries(method.settings.map(({ name }) => [name, draft.settings[name]]));
  const columns = draft.selection.columns ?? shape.data?.sample?.names;
  const request = {
    ...outline,
    settings,
    seed: draft.seed,
    backtest: backtestOf(draft, columns),
    ...priorsAndFixed(draft, parameters, method.usesPriors),
  };
  const description = useOperation('describeFit', request, {
    placeholderData: keepPreviousData,
    refetchInterval: isTimed && whileTiming,
  });
  return {
    columns,
    request,
    model,
    method,
    parameters,
    equations,
    unsupported,
    defaultMethod,
    selection: shape.data?.request?.selection,
    description,
    isCurrent: !shape.isPlaceholderData && !shape.isPending,
  };
}

/** A method's settings, with the defaults that they have in this kind of run. */
export function settingsOfKind(method: ModelSummary['methods'][number], kind: RunKind): OptionDefinition[] {
  return { fit: method.settings, backtest: method.backtestSettings }[runKinds[kind].purpose];
}
