import { readFileSync } from 'node:fs';
import { InputError } from '../engine/input-error.ts';
import { findModel } from '../engine/models/catalogue.ts';
import { portfolioOptionDefinitions } from '../engine/risk/portfolio/options.ts';
import type { BacktestChoices } from '../workspace/runs/types.ts';
import type { FitChoices } from '../workspace/fits.ts';
import { parseSpec, type SpecFile } from '../workspace/spec.ts';

export function readSpec(path: string): SpecFile {
  let text: string;
  try {
    text = readFileSync(path, 'utf8');
  } catch (error) {
    throw new InputError(`Cannot read the spec ${path} (${(error as Error).message}). Check the path.`);
  }
  return parseSpec(text, path);
}

/** Another rule for the portfolio takes with it the spec's options that it has no use for. */
export function overrideBacktest({ backtest = {} }: SpecFile, flags: BacktestChoices): BacktestChoices {
  const unused = portfolioOptionDefinitions
    .filter(({ rules }) => flags.portfolio !== undefined && rules?.every((rule) => rule !== flags.portfolio))
    .map(({ name }): string => name);
  return {
    ...Object.fromEntries(Object.entries(backtest).filter(([name]) => !unused.includes(name))),
    ...flags,
  };
}

/** Flags win over a spec, and take with them whatever in it would contradict them. */
export function overrideSpec(spec: SpecFile, flags: FitChoices): FitChoices {
  const sameModel = flags.model === undefined || flags.model === findModel(spec.model).name;
  const base: SpecFile = sameModel ? spec : { seed: spec.seed };
  const sameMethod = flags.method === undefined || flags.method === (base.method ?? flags.method);
  const parameterOf = (key: string): string => key.replace(/\^2$/, '');
  const restated = Object.keys({ ...flags.fixed, ...flags.priors }).map(parameterOf);
  const unlessRestated = <Value>(values: Record<string, Value> = {}): Record<string, Value> =>
    Object.fromEntries(Object.entries(values).filter(([key]) => !restated.includes(parameterOf(key))));
  // What the spec's columns hold, and in which unit, says nothing of other columns.
  const { values, unit, ...anyColumns } = spec.selection ?? {};
  const columns = flags.selection?.columns;
  const sameColumns = !columns || !anyColumns.columns || columns.join() === anyColumns.columns.join();
  return {
    selection: { ...anyColumns, ...(sameColumns && { values, unit }), ...flags.selection },
    model: flags.model ?? base.model,
    options: { ...base.options, ...flags.options },
    method: flags.method ?? base.method,
    settings: { ...(sameMethod && base.settings), ...flags.settings },
    priors: { ...unlessRestated(base.priors), ...flags.priors },
    fixed: { ...unlessRestated(base.fixed), ...flags.fixed },
    seed: flags.seed ?? base.seed,
  };
}
