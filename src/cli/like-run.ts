// A stored run as the starting point of a new one.
import { select } from '../data/selection.ts';
import { InputError } from '../engine/input-error.ts';
import { findModel } from '../engine/models/catalogue.ts';
import { ownPriors } from '../workspace/command-line.ts';
import type { FitChoices } from '../workspace/fits.ts';
import { describeModel } from '../workspace/models/models.ts';
import type { RunSpec, SpecFile } from '../workspace/spec.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { tell } from './output.ts';

/** The run's spec, without the priors and fixed values that the flags leave no place for. */
export function specLike(
  { store }: Workspace,
  run: string,
  kind: RunSpec['kind'],
  flags: FitChoices,
): { spec: SpecFile; dataset: string } {
  const { spec, datasetId } = store.runs.get(run);
  if (kind === 'fit' && spec.kind === 'backtest') {
    throw new InputError(
      `The run ${run} is a backtest. Run it again with "volscope backtest --like ${run}".`,
    );
  }
  // With its values, since some default priors take their scale from them.
  const { sample } = select(store.contents.table(spec.data.hash, spec.selection.columns), spec.selection);
  const before = describeModel(spec, sample).parameters;
  const { unit, periodsPerYear } = sample;
  const isSameModel = (flags.model ?? spec.model) === spec.model;
  const after = isSameModel
    ? describeModel(
        { ...spec, options: { ...spec.options, ...flags.options } },
        { unit, periodsPerYear, names: flags.selection?.columns ?? sample.names },
      ).parameters
    : [];
  const method = findModel(spec.model).methods.find(({ name }) => name === (flags.method ?? spec.method));

  function kept<Value>(entries: [string, Value][], what: string, isUsed = true): Record<string, Value> {
    const stays = ([key]: [string, Value]): boolean =>
      isUsed && after.some(({ name }) => name === key.replace(/\^2$/, ''));
    for (const [key] of entries.filter((entry) => !stays(entry)))
      tell(`note: The ${what} of ${key} in run ${run} has no place here, and is left out.`);
    return Object.fromEntries(entries.filter(stays));
  }

  return {
    dataset: datasetId,
    spec: {
      ...spec,
      data: {},
      // A single fit and a backtest's many need samplers of different lengths.
      settings: kind !== spec.kind && method?.kind === 'mcmc' ? {} : spec.settings,
      priors: kept(ownPriors(spec.priors, before), 'prior', method?.kind === 'mcmc'),
      fixed: kept(Object.entries(spec.fixed), 'fixed value'),
    },
  };
}
