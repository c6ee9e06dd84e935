import type { Selection } from '../data/selection.ts';
import { optionFlag } from '../engine/mention.ts';
import { priorText } from '../engine/models/priors.ts';
import type { ModelRequest } from '../engine/models/problem.ts';
import type { Options, ParameterDefinition } from '../engine/models/types.ts';
import type { StudyDesign, StudyRequest } from '../engine/study/design.ts';

/** Double quotes work in every shell, so they are preferred wherever they are safe. */
export function shellWord(word: string): string {
  if (/^[\w@+=:,./-]+$/.test(word)) return word;
  if (!/["$`!]|\\(\\|$)/.test(word)) return `"${word}"`;
  return `'${word.replaceAll("'", process.platform === 'win32' ? "''" : `'\\''`)}'`;
}

/** Items with commas or quotes of their own are quoted as in CSV. */
export function listText(items: string[]): string {
  return items
    .map((item) => (/[",]|^\s|\s$/.test(item) ? `"${item.replaceAll('"', '""')}"` : item))
    .join(',');
}

function flagsOf(options: Options): string[] {
  return Object.entries(options).flatMap(([name, value]) => {
    if (value === undefined || value === false) return [];
    if (value === true) return [optionFlag(name)];
    return [optionFlag(name), Array.isArray(value) ? listText(value) : String(value)];
  });
}

export const assignmentsText = (values: Record<string, number> = {}): string | undefined =>
  Object.entries(values)
    .map((entry) => entry.join('='))
    .join(',') || undefined;

/** Levels and counts are neither returns nor turned into them. A bar's open and close are found by their headings. */
function selectionFlags({ columns, values, returns, unit, from, to, high, low }: Selection): Options {
  const hasReturns = values !== 'levels' && values !== 'counts';
  return { columns, values, ...(hasReturns && { returns, unit }), from, to, high, low };
}

export interface FitCommand {
  /** A kind of run, or `batch`. */
  command: string;
  dataset: string;
  selection: Selection;
  request: Required<ModelRequest>;
  /** The options of its kind of run. */
  own: Options;
  /** With their default priors, which the command leaves out. */
  parameters: ParameterDefinition[];
  workspace?: string;
}

/** A spec writes out every prior. These are the ones that the user chose. */
export function ownPriors(
  priors: Record<string, string>,
  parameters: ParameterDefinition[],
): [string, string][] {
  return Object.entries(priors).filter(
    ([key, text]) =>
      !parameters.some(
        ({ name, prior }) =>
          prior && key === (prior.squared ? `${name}^2` : name) && text === priorText(prior),
      ),
  );
}

/** The command that repeats a run or a batch. */
export function fitCommandLine({
  command,
  dataset,
  selection,
  request,
  own,
  parameters,
  workspace,
}: FitCommand): string {
  const { model, options, method, settings, priors, fixed, seed } = request;
  const words = [
    ...['volscope', command, dataset],
    ...flagsOf(own),
    ...flagsOf({ ...selectionFlags(selection), model, ...options, method, ...settings }),
    ...ownPriors(priors, parameters).flatMap((entry) => [optionFlag('prior'), entry.join('=')]),
    ...flagsOf({ fix: assignmentsText(fixed), seed, workspace }),
  ];
  return words.map(shellWord).join(' ');
}

/** The command that starts a run like a stored one, with these changes. */
export const likeCommandLine = (
  command: string,
  like: string,
  changes: Options,
  workspace?: string,
): string => ['volscope', command, ...flagsOf({ like, ...changes, workspace })].map(shellWord).join(' ');

/** The command that runs a set of models. `models` are in their short form. */
export function setCommandLine(
  set: Omit<FitCommand, 'request' | 'parameters'> & { models: string[]; seed: number },
): string {
  const { command, dataset, selection, own, models, seed, workspace } = set;
  const words = [
    ...['volscope', command, dataset],
    ...flagsOf(own),
    ...flagsOf({ models, ...selectionFlags(selection), seed, workspace }),
  ];
  return words.map(shellWord).join(' ');
}

/** The command that repeats a simulation study. Methods' defaults differ, so only the settings given are written. */
export function studyCommandLine(design: StudyDesign, { settings, priors = {} }: StudyRequest): string {
  const { model, options, truth, estimated, length, replications, seed } = design;
  const known = Object.keys(truth).filter((name) => !estimated.includes(name));
  const methods = design.methods.map(({ method }) => method);
  const words = [
    ...['volscope', 'study'],
    ...flagsOf({
      model,
      ...options,
      fix: assignmentsText(truth),
      length,
      replications,
      methods,
      ...settings,
    }),
    ...Object.entries(priors).flatMap((entry) => [optionFlag('prior'), entry.join('=')]),
    ...flagsOf({ known: known.length > 0 && known, seed }),
  ];
  return words.map(shellWord).join(' ');
}
