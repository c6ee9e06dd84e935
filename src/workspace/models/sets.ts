// Sets of models to fit side by side, and their short form: `sv+t+leverage,garch+t`.
import { InputError } from '../../engine/input-error.ts';
import { mention, optionFlag } from '../../engine/mention.ts';
import { findModel } from '../../engine/models/catalogue.ts';
import { namedColumns } from '../../engine/models/options.ts';
import { defaultMethod } from '../../engine/models/problem.ts';
import type { Model, OptionDefinition, Options, OptionValue } from '../../engine/models/types.ts';
import type { ModelSet, ModelVariant } from './types.ts';

const readyMade: (Omit<ModelSet, 'models'> & { text: string })[] = [
  {
    name: 'sv-variants',
    label: 'Tails and leverage',
    summary: 'Bayesian SV with and without t errors and leverage.',
    suits: 'fit',
    text: 'sv,sv+t,sv+leverage,sv+t+leverage',
  },
  {
    name: 'sv-and-garch',
    label: 'SV against GARCH',
    summary: 'Each plain, and with t errors and leverage, by maximum likelihood.',
    text: 'sv+grid,sv+t+leverage+grid,garch,garch+t+leverage',
  },
  {
    name: 'sv-and-baselines',
    label: 'SV against the desk’s baselines',
    summary: 'For a backtest: SV, GJR-GARCH, EWMA and historical simulation.',
    suits: 'backtest',
    text: 'sv+t+leverage,garch+t+leverage,ewma,historical',
  },
  {
    name: 'covariances',
    label: 'Several series',
    summary: 'Factor SV, DCC-GARCH, EWMA and the sample covariance.',
    text: 'factor-sv,dcc,ewma,sample-covariance',
  },
];

export const readyMadeNames = readyMade.map(({ name }) => name);

const wordOf = (name: string): string => optionFlag(name).slice(2);
const offers = (option: OptionDefinition, word: unknown): boolean =>
  option.type === 'choice' && option.choices.some(({ value }) => value === word);

function valueOf({ type }: OptionDefinition, text: string | undefined): OptionValue {
  if (type === 'flag') return text === undefined || text === 'true' || (text === 'false' ? false : text);
  if (type === 'columns') return text ? [text] : '';
  return type === 'choice' || !text || Number.isNaN(Number(text)) ? (text ?? '') : Number(text);
}

/** What one word after a `+` says: a method, a switch, one of an option's choices, or `name=value`. */
function parseWord(model: Model, word: string): Omit<ModelVariant, 'model'> {
  if (model.methods.some(({ name }) => name === word)) return { method: word };
  const [key, text] = word.split(/=(.*)/);
  const isNamed = ({ name }: OptionDefinition): boolean => wordOf(name) === key;
  const option = model.options.find(isNamed);
  if (option) return { options: { [option.name]: valueOf(option, text) } };
  const setting = model.methods.flatMap(({ settings }) => settings).find(isNamed);
  if (setting) return { settings: { [setting.name]: valueOf(setting, text) } };
  const owners = model.options.filter((candidate) => offers(candidate, word));
  if (owners.length === 1) return { options: { [owners[0].name]: word } };
  const known = model.options.flatMap((other) =>
    other.type === 'choice'
      ? other.choices.map(({ value }) => value)
      : wordOf(other.name) + { flag: '', columns: '=COLUMN', integer: '=N', number: '=N' }[other.type],
  );
  throw new InputError(
    `The model ${model.name} has no variant "+${word}". It takes ` +
      `${[...known, ...model.methods.map(({ name }) => name)].map((other) => `+${other}`).join(', ')}.`,
  );
}

/** A word that names a column adds to those before it, as in `sv+measures=rk+measures=vix`. */
function withOptions(earlier: Options = {}, later: Options = {}): Options {
  const entries = Object.entries(later).map(([name, value]) => [
    name,
    Array.isArray(value) ? [...namedColumns(earlier, name), ...value] : value,
  ]);
  return { ...earlier, ...Object.fromEntries(entries) };
}

function parseVariant(text: string): ModelVariant {
  const [name, ...words] = text.split('+').map((word) => word.trim());
  const model = findModel(name);
  return words
    .map((word) => parseWord(model, word))
    .reduce<ModelVariant>(
      (variant, { options, method = variant.method, settings }) => ({
        model: name,
        options: withOptions(variant.options, options),
        method,
        settings: { ...variant.settings, ...settings },
      }),
      { model: name },
    );
}

/** Variants and ready-made sets, between commas. */
export function parseVariants(text: string): ModelVariant[] {
  return text.split(',').flatMap((item) => {
    const set = readyMade.find(({ name }) => name === item.trim());
    return set ? parseVariants(set.text) : [parseVariant(item)];
  });
}

export function variantText({ model, options = {}, method, settings = {} }: ModelVariant): string {
  const definitions = findModel(model).options;
  const words = (values: Options): string[] =>
    Object.entries(values).flatMap(([name, value]) => {
      if (value === undefined || value === false) return [];
      if (value === true) return [wordOf(name)];
      if (Array.isArray(value)) return value.map((column) => `${wordOf(name)}=${column}`);
      const owners = definitions.filter((option) => offers(option, value));
      return [owners.length === 1 && owners[0].name === name ? String(value) : `${wordOf(name)}=${value}`];
    });
  return [model, ...words(options), ...(method ? [method] : []), ...words(settings)].join('+');
}

export function listModelSets(): ModelSet[] {
  return readyMade.map(({ text, ...set }) => ({ ...set, models: parseVariants(text) }));
}

/** Gives each common choice to the variants that have a use for it and do not make it themselves. */
export function withCommonChoices(
  variants: ModelVariant[],
  common: Omit<ModelVariant, 'model'>,
): ModelVariant[] {
  const unused = new Set(
    Object.keys({ ...common.options, ...common.settings, ...(common.method && { method: 0 }) }),
  );
  const usable = (values: Options = {}, definitions: OptionDefinition[], own: Options = {}): Options => {
    const entries = Object.entries(values).filter(
      ([name]) => own[name] === undefined && definitions.some((known) => known.name === name),
    );
    for (const [name] of entries) unused.delete(name);
    return { ...own, ...Object.fromEntries(entries) };
  };
  const merged = variants.map((variant) => {
    const model = findModel(variant.model);
    const options = usable(common.options, model.options, variant.options);
    const named = model.methods.find(({ name }) => name === (variant.method ?? common.method));
    if (named && !variant.method) unused.delete('method');
    const method = named ?? defaultMethod(model, options);
    const settings = usable(common.settings, method.settings, variant.settings);
    return { model: model.name, options, method: named?.name, settings };
  });
  const [name] = unused;
  if (name) throw new InputError(`${mention(name)} applies to none of these models. Leave it out.`);
  return merged;
}
