// A stored run or a spec as the starting point of a new one.
import { withoutBar } from '../../data/bars/columns.ts';
import { withImpliedRange } from '../../data/model-sample.ts';
import { select } from '../../data/selection.ts';
import { InputError } from '../../engine/input-error.ts';
import { optionFlag } from '../../engine/mention.ts';
import { findModel } from '../../engine/models/catalogue.ts';
import { withoutMembers } from '../../engine/models/options.ts';
import { rangeUse } from '../../engine/models/problem.ts';
import { portfolioOptionDefinitions } from '../../engine/risk/portfolio/options.ts';
import { runKinds } from '../../views/run-kinds.ts';
import type { BacktestChoices } from '../../workers/backtest.ts';
import { ownPriors } from '../command-line.ts';
import { describeModel } from '../models/models.ts';
import type { RunSpec, SpecFile } from '../spec.ts';
import type { Workspace } from '../workspace.ts';
import type { FitChoices } from './types.ts';

/** The run's spec, without the priors and fixed values that the given choices leave no place for. */
export function specLike(
  { store }: Workspace,
  run: string,
  kind: RunSpec['kind'],
  given: FitChoices,
): { spec: SpecFile; dataset: string; notes: string[] } {
  const { spec, datasetId } = store.runs.get(run);
  if (kind !== spec.kind && runKinds[spec.kind].options) {
    throw new InputError(
      `The run ${run} is a ${spec.kind}. Run it again with "volscope ${spec.kind} ${optionFlag('like')} ${run}".`,
    );
  }
  // With its values, since some default priors take their scale from them.
  const { sample } = select(store.contents.table(spec.data.hash, spec.selection.columns), spec.selection);
  const before = describeModel(spec, sample).parameters;
  const { unit, periodsPerYear } = sample;
  const isSameModel = (given.model ?? spec.model) === spec.model;
  // A fit's recipe saw periods that a backtest must not know of.
  const options =
    kind !== spec.kind && findModel(spec.model).recipe ? withoutMembers(spec.options) : spec.options;
  const overridden = overrideSpec({ ...spec, options }, given).options;
  const after =
    isSameModel && overridden?.members === spec.options.members
      ? describeModel(
          { ...spec, options: overridden },
          { unit, periodsPerYear, names: given.selection?.columns ?? sample.names },
        ).parameters
      : [];
  const method = findModel(spec.model).methods.find(({ name }) => name === (given.method ?? spec.method));

  const notes: string[] = [];

  function kept<Value>(entries: [string, Value][], what: string, isUsed = true): Record<string, Value> {
    const stays = ([key]: [string, Value]): boolean =>
      isUsed && after.some(({ name }) => name === key.replace(/\^2$/, ''));
    for (const [key] of entries.filter((entry) => !stays(entry)))
      notes.push(`The ${what} of ${key} in run ${run} has no place here, and is left out.`);
    return Object.fromEntries(entries.filter(stays));
  }

  return {
    dataset: datasetId,
    notes,
    spec: {
      ...spec,
      data: {},
      options,
      // A single fit and a backtest's many need samplers of different lengths.
      settings: kind !== spec.kind && method?.kind === 'mcmc' ? {} : spec.settings,
      priors: kept(ownPriors(spec.priors, before), 'prior', method !== undefined && method.kind !== 'direct'),
      fixed: kept(Object.entries(spec.fixed), 'fixed value'),
    },
  };
}

/** Another rule for the portfolio takes with it the spec's options that it has no use for. */
export function overrideBacktest({ backtest = {} }: SpecFile, given: BacktestChoices): BacktestChoices {
  const unused = portfolioOptionDefinitions
    .filter(({ rules }) => given.portfolio !== undefined && rules?.every((rule) => rule !== given.portfolio))
    .map(({ name }): string => name);
  return {
    ...Object.fromEntries(Object.entries(backtest).filter(([name]) => !unused.includes(name))),
    ...given,
  };
}

/** The given choices win over a spec, and take with them whatever in it would contradict them. */
export function overrideSpec(spec: SpecFile, given: FitChoices): FitChoices {
  const sameModel = given.model === undefined || given.model === findModel(spec.model).name;
  const base: SpecFile = sameModel ? spec : { seed: spec.seed };
  const sameMethod = given.method === undefined || given.method === (base.method ?? given.method);
  const parameterOf = (key: string): string => key.replace(/\^2$/, '');
  const restated = Object.keys({ ...given.fixed, ...given.priors }).map(parameterOf);
  const unlessRestated = <Value>(values: Record<string, Value> = {}): Record<string, Value> =>
    Object.fromEntries(Object.entries(values).filter(([key]) => !restated.includes(parameterOf(key))));
  // What the spec's columns hold, and in which unit, says nothing of other columns.
  const { values, unit, ...anyColumns } = withoutBar(spec.selection);
  const columns = given.selection?.columns;
  const sameColumns = !columns || !anyColumns.columns || columns.join() === anyColumns.columns.join();
  const model = given.model ?? base.model;
  // A recipe chose its members for certain columns.
  const { measures, annualPercent } = given.options ?? {};
  const hasOtherInputs = !sameColumns || (measures ?? annualPercent ?? given.selection?.high) !== undefined;
  const choosesAgain = findModel(model).recipe && hasOtherInputs;
  const inherited = withImpliedRange(
    { model, options: choosesAgain ? withoutMembers(base.options) : base.options },
    sameModel ? spec.selection : {},
  ).options;
  // Naming a high or a low asks for the range, whatever the spec says.
  const options = {
    ...inherited,
    ...withImpliedRange({ model, options: given.options }, given.selection).options,
  };
  const keepsBar = sameColumns && rangeUse({ model, options }) !== undefined;
  // A pool's parameters are numbered by its members.
  const { priors, fixed }: SpecFile = options.members === base.options?.members ? base : {};
  return {
    selection: {
      ...(keepsBar ? spec.selection : { ...anyColumns, ...(sameColumns && { values, unit }) }),
      ...given.selection,
    },
    model,
    options,
    method: given.method ?? base.method,
    settings: { ...(sameMethod && base.settings), ...given.settings },
    priors: { ...unlessRestated(priors), ...given.priors },
    fixed: { ...unlessRestated(fixed), ...given.fixed },
    seed: given.seed ?? base.seed,
  };
}

export function datasetOfSpec({ store }: Workspace, { data }: SpecFile): string {
  if (data?.hash === undefined) {
    if (data?.name !== undefined) return data.name;
    throw new InputError('Name the data to fit: a file or a dataset, as in "volscope fit prices.csv".');
  }
  const dataset = store.datasets.withHash(data.hash);
  if (dataset) return dataset.id;
  throw new InputError(
    `This workspace lacks the spec's data${data.name ? ` ("${data.name}")` : ''}. Name the file or dataset after the command.`,
  );
}
