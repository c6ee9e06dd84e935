// The short form of a model with its choices, as in `sv+t+leverage` or `garch+skew-t+beta=0.9+weight=2`.
import { InputError } from '../input-error.ts';
import { optionFlag } from '../mention.ts';
import { namedColumns, offeredOptions } from './options.ts';
import type { Method, Model, ModelVariant, OptionDefinition, Options, OptionValue } from './types.ts';

/** As much of a model as its short form depends on, which a form has too. */
type Vocabulary = Pick<Model, 'name' | 'options' | 'forecaster'> & {
  methods: Pick<Method, 'name' | 'settings'>[];
};
type FindModel = (name: string) => Vocabulary;

const wordOf = (name: string): string => optionFlag(name).slice(2);
const offers = (option: OptionDefinition, word: unknown): boolean =>
  option.type === 'choice' && option.choices.some(({ value }) => value === word);
const isNumber = (text: string | undefined): boolean => Boolean(text) && !Number.isNaN(Number(text));

/** A column's name may hold the characters that part words and variants. They are written as in a URL. */
const escaped = (text: OptionValue): string => String(text).replace(/[%+,]/g, encodeURIComponent);
const unescaped = (text: string): string => text.replace(/%(25|2B|2C)/g, decodeURIComponent);

function valueOf({ type }: OptionDefinition, text: string | undefined): OptionValue {
  if (type === 'flag') return text === undefined || text === 'true' || (text === 'false' ? false : text);
  if (type === 'columns' || type === 'models') return text ? [text] : '';
  return type !== 'choice' && isNumber(text) ? Number(text) : (text ?? '');
}

const PLACEHOLDERS = { flag: '', columns: '=COLUMN', models: '=MODEL', integer: '=N', number: '=N' };

/** What one word after a `+` says: a method, a switch, one of an option's choices, or `name=value`. */
function parseWord(model: Vocabulary, word: string): Omit<ModelVariant, 'model'> {
  if (model.methods.some(({ name }) => name === word)) return { method: word };
  const options = offeredOptions(model);
  const [key, text] = word.split(/=(.*)/).map(unescaped);
  const isNamed = ({ name }: OptionDefinition): boolean => wordOf(name) === key;
  const option = options.find(isNamed);
  // `mean=constant` is a choice, and `mean=0.05` fixes the parameter of that name.
  const fixes = option?.type === 'choice' && isNumber(text) && !offers(option, text);
  if (option && !fixes) return { options: { [option.name]: valueOf(option, text) } };
  const setting = model.methods.flatMap(({ settings }) => settings).find(isNamed);
  if (setting) return { settings: { [setting.name]: valueOf(setting, text) } };
  if (isNumber(text)) return key === 'weight' ? { weight: Number(text) } : { fixed: { [key]: Number(text) } };
  const owners = options.filter((candidate) => offers(candidate, word));
  if (owners.length === 1) return { options: { [owners[0].name]: word } };
  const known = model.options.flatMap((other) =>
    other.type === 'choice'
      ? other.choices.map(({ value }) => value)
      : wordOf(other.name) + PLACEHOLDERS[other.type],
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

export function parseVariant(text: string, findModel: FindModel): ModelVariant {
  const [name, ...words] = text.split('+').map((word) => word.trim());
  const model = findModel(name);
  return words
    .map((word) => parseWord(model, word))
    .reduce<ModelVariant>(
      (variant, { options, method = variant.method, settings, fixed, weight }) => ({
        ...variant,
        options: withOptions(variant.options, options),
        method,
        settings: { ...variant.settings, ...settings },
        ...(fixed && { fixed: { ...variant.fixed, ...fixed } }),
        ...(weight !== undefined && { weight }),
      }),
      { model: name },
    );
}

/**
 * With `findModel`, a choice that says enough alone goes without its option's name. Without it every choice is named,
 * so that a stored text keeps its meaning when models gain choices.
 */
export function variantText(
  { model, options = {}, method, settings = {}, fixed = {}, weight }: ModelVariant,
  findModel?: FindModel,
): string {
  const owner = findModel?.(model);
  const words = (values: Options): string[] =>
    Object.entries(values).flatMap(([name, value]) => {
      if (value === undefined || value === false) return [];
      if (value === true) return [wordOf(name)];
      if (Array.isArray(value)) return value.map((item) => `${wordOf(name)}=${escaped(item)}`);
      const owners = owner ? offeredOptions(owner).filter((option) => offers(option, value)) : [];
      const isMethod = owner?.methods.some((other) => other.name === value);
      const isEnough = owners.length === 1 && owners[0].name === name && !isMethod;
      return [isEnough ? String(value) : `${wordOf(name)}=${escaped(value)}`];
    });
  return [
    model,
    ...words(options),
    ...(method ? [method] : []),
    ...words(settings),
    ...Object.entries(fixed).map((entry) => entry.map(escaped).join('=')),
    ...words({ weight }),
  ].join('+');
}
