// The groups of flags that commands share. Those for reading, models and methods derive from their definitions.
import { Option, type Command } from 'commander';
import {
  readOptionDefinitions,
  readOptionsSchema,
  units,
  valueKinds,
  type ReadOptions,
} from '../data/read-options.ts';
import { selectionSchema, type Selection } from '../data/selection.ts';
import { optionFlag } from '../engine/mention.ts';
import { models } from '../engine/models/catalogue.ts';
import { offeredOptions } from '../engine/models/options.ts';
import { DEFAULT_SEED, methodSettings, type ModelRequest, type Purpose } from '../engine/models/problem.ts';
import type { OptionDefinition, Options } from '../engine/models/types.ts';
import { backtestOptionDefinitions } from '../engine/risk/options.ts';
import { portfolioOptionDefinitions } from '../engine/risk/portfolio/options.ts';
import { parseVariants, shortForm } from '../workspace/models/sets.ts';
import type { BacktestChoices } from '../workspace/runs/types.ts';
import { validated } from '../workspace/spec.ts';
import { assignments, parseNames, parseNumber, wholeNumber } from './values.ts';

export type Flags = Record<string, unknown>;

const MAX_WORKERS = 1024;

const modelOptions = models.flatMap(offeredOptions);
const settingsFor = (purpose: Purpose): OptionDefinition[] =>
  models.flatMap((model) => model.methods.flatMap((method) => methodSettings(method, purpose)));

function given(flags: Flags, names: string[]): Flags {
  return Object.fromEntries(
    names.filter((name) => flags[name] !== undefined).map((name) => [name, flags[name]]),
  );
}

const namesOf = (definitions: { name: string }[]): string[] => [
  ...new Set(definitions.map(({ name }) => name)),
];

function addGroup(command: Command, heading: string, options: Option[]): void {
  for (const option of options) command.addOption(option.helpGroup(`${heading}:`));
}

/** One flag for each name, whichever models share it. Values are checked by the engine, for the chosen model. */
function derivedOptions(definitions: OptionDefinition[]): Option[] {
  return [...Map.groupBy(definitions, ({ name }) => name)].flatMap(([name, alike]) => {
    const [{ type, help: first }] = alike;
    const differs = alike.some(({ help }) => help !== first);
    const help = differs ? `${first} Other models and methods differ: see "volscope models".` : first;
    const flag = optionFlag(name);
    if (type === 'flag') return [new Option(flag, help), new Option(flag.replace('--', '--no-')).hideHelp()];
    if (type === 'columns') {
      const list = new Option(`${flag} <a,b>`, help).argParser((text, earlier?: string[] | false) =>
        parseNames(text, earlier || []),
      );
      return [list, new Option(flag.replace('--', '--no-')).hideHelp()];
    }
    if (type === 'models')
      return [new Option(`${flag} <a,b>`, help).argParser((text) => parseVariants(text).map(shortForm))];
    const defaults = new Set(
      alike.map((definition) => ('default' in definition ? definition.default : undefined)),
    );
    const [usual] = defaults;
    const text = defaults.size === 1 && usual !== undefined ? `${help} Default: ${usual}.` : help;
    if (type !== 'choice') return [new Option(`${flag} <n>`, text).argParser(parseNumber)];
    const choices = alike.flatMap((definition) => (definition.type === 'choice' ? definition.choices : []));
    return [new Option(`${flag} <${[...new Set(choices.map(({ value }) => value))].join('|')}>`, text)];
  });
}

/** Add the selection's flags first where a command has both, because they share `--values` and `--unit`. */
export function addReadFlags(command: Command): void {
  const taken = command.options.map((option) => option.attributeName());
  const options = readOptionDefinitions
    .filter(({ name }) => !taken.includes(name))
    .map((definition) => {
      const option = new Option(
        `${optionFlag(definition.name)} <${definition.type === 'integer' ? 'n' : 'value'}>`,
        definition.help,
      );
      if (definition.type === 'choice') return option.choices(definition.choices.map(({ value }) => value));
      return definition.type === 'integer'
        ? option.argParser(wholeNumber(0, Number.MAX_SAFE_INTEGER))
        : option;
    });
  addGroup(command, 'Reading a file (each is worked out from the file if left out)', options);
}

export function readOptionsOf(flags: Flags): ReadOptions {
  return validated(readOptionsSchema, given(flags, namesOf(readOptionDefinitions)), 'An option for reading');
}

export function addSelectionFlags(command: Command): void {
  addGroup(command, 'Selection', [
    new Option(
      '--columns <a,b>',
      'The columns to use. Default: the main one, or for a model of several series all of its kind.',
    ).argParser(parseNames),
    new Option('--values <kind>', 'What the columns hold. Default: as detected.').choices(valueKinds),
    new Option(
      '--returns <kind>',
      'The returns to compute from prices, or that the columns hold. Default: log.',
    ).choices(selectionSchema.shape.returns.options),
    new Option(
      '--unit <unit>',
      'For prices, the unit to compute returns in; for returns, the one they are in.',
    ).choices(units),
    new Option('--from <date>', 'The first date, inclusive.'),
    new Option('--to <date>', 'The last date, inclusive.'),
    new Option(
      '--high <column>',
      'The highs for --range, which this implies. Default: found by their heading.',
    ),
    new Option('--low <column>', 'The lows, likewise.'),
  ]);
}

export function selectionOf(flags: Flags): Partial<Selection> {
  return given(flags, Object.keys(selectionSchema.shape));
}

export function addModelOptionFlags(command: Command): void {
  addGroup(command, 'Model', [
    new Option('--model <name>', `One of ${namesOf(models).join(', ')}. Default: ${models[0].name}.`),
    ...derivedOptions(modelOptions),
  ]);
}

export function addModelFlags(command: Command): void {
  addModelOptionFlags(command);
  addGroup(command, 'Model', [
    new Option('--fix <name=value,...>', 'Holds parameters at these values.').argParser(
      assignments(parseNumber, 'phi=0.97,sigma=0.2'),
    ),
    new Option('--seed <n>', `Fixes all random numbers. Default: ${DEFAULT_SEED}.`).argParser(parseNumber),
  ]);
}

export const workersOption = (): Option =>
  new Option('--workers <n>', 'Cores to use; results do not depend on it. Default: all.').argParser(
    wholeNumber(1, MAX_WORKERS),
  );

export function addMethodFlags(command: Command, purpose: Purpose): void {
  addGroup(command, 'Method', [
    new Option(
      '--method <name>',
      'Default: the first that "volscope models" lists, unless the options call for another.',
    ),
    ...derivedOptions(settingsFor(purpose)),
    new Option('--prior <name=law(a,b)>', "Replaces a parameter's prior. Repeat it for others.").argParser(
      assignments(String, "'phi=beta(20,1.5)'"),
    ),
    workersOption(),
  ]);
}

const backtestDefinitions = [...backtestOptionDefinitions, ...portfolioOptionDefinitions];
type BacktestFlag = (typeof backtestDefinitions)[number]['name'];

/** The rest are text, which the engine reads. */
const backtestParsers: Partial<Record<BacktestFlag, (text: string) => unknown>> = {
  horizon: parseNumber,
  maxWeight: parseNumber,
  targetVolatility: parseNumber,
  maxLeverage: parseNumber,
  costBps: parseNumber,
  weights: assignments(parseNumber, 'A=0.6,B=0.4'),
  levels: (text) => text.split(',').map(parseNumber),
};

export function backtestOption(name: BacktestFlag): Option {
  const [{ syntax, help, default: usual }] = backtestDefinitions.filter((entry) => entry.name === name);
  const remark =
    name === 'testFrom' ? ' For data without dates, an observation number.' : usual && ` Default: ${usual}.`;
  return new Option(`${optionFlag(name)} <${syntax.toLowerCase()}>`, help + (remark ?? '')).argParser(
    backtestParsers[name] ?? String,
  );
}

export function addBacktestFlags(command: Command): void {
  addGroup(
    command,
    'Backtest',
    backtestDefinitions.map(({ name }) => backtestOption(name)),
  );
}

export function backtestChoicesOf(flags: Flags): BacktestChoices {
  return given(flags, namesOf(backtestDefinitions));
}

/** Only what was given, so that a spec's values stand where a flag is left out. */
export function modelRequestFrom(flags: Flags): ModelRequest {
  return {
    ...given(flags, ['model', 'method', 'seed']),
    options: given(flags, namesOf(modelOptions)) as Options,
    settings: given(flags, namesOf(settingsFor('fit'))) as Options,
    priors: flags.prior as ModelRequest['priors'],
    fixed: flags.fix as ModelRequest['fixed'],
  };
}
