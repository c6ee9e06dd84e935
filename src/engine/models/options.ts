import { InputError } from '../input-error.ts';
import { mention } from '../mention.ts';
import type { Calibration, Model, OptionDefinition, Options, OptionValue } from './types.ts';

function resolveOption(
  definition: OptionDefinition,
  value: OptionValue | undefined,
): OptionValue | undefined {
  const refuse = (expected: string): never => {
    throw new InputError(`${mention(definition.name)} must be ${expected}, not "${value}".`);
  };
  if (definition.type === 'flag') {
    if (value !== undefined && typeof value !== 'boolean') refuse('true or false');
    return value || (definition.isOmittedWhenOff ? undefined : false);
  }
  if (value === undefined) return definition.default;
  if (definition.type === 'columns' || definition.type === 'models') {
    if (value === false) return undefined;
    if (!Array.isArray(value)) return refuse(`a list of ${definition.type}`);
    const repeated = value.find((name, index) => value.indexOf(name) !== index);
    if (repeated !== undefined)
      throw new InputError(`${mention(definition.name)} names "${repeated}" twice. Name it once.`);
    return value.length > 0 ? value : undefined;
  }
  if (definition.type === 'choice') {
    const values = definition.choices.map((choice) => choice.value);
    return values.find((choice) => choice === value) ?? refuse(`one of ${values.join(', ')}`);
  }
  const { min, max, type } = definition;
  const valid = typeof value === 'number' && value >= min && value <= max;
  if (valid && (type === 'number' || Number.isInteger(value))) return value;
  return refuse(`${type === 'integer' ? 'a whole number' : 'a number'} from ${min} to ${max}`);
}

/** The columns that these options name, each once. */
export function namedColumns(options: Options, ...names: string[]): string[] {
  return [...new Set(names.flatMap((name) => (Array.isArray(options[name]) ? options[name] : [])))];
}

/** The dataset's columns that these options name as covariates, those of a pool's members included. */
export function covariateColumnsOf(model: Model, options: Options): string[] {
  const lists = model.options.filter((option) => option.type === 'columns' && !option.among);
  const members = model.members?.(options) ?? [];
  const ofMembers = members.flatMap((member) => covariateColumnsOf(member.model, member.options));
  return [...new Set([...namedColumns(options, ...lists.map(({ name }) => name)), ...ofMembers])];
}

/** It has no default, so that it is absent from the options of a model that is not calibrated. */
export const calibrateOption: OptionDefinition = {
  name: 'calibrate',
  label: 'Calibrate',
  help: 'Corrects the forecasts from their own past errors. Adaptive widens them after breaches. Empirical takes their shape from past standardised returns.',
  type: 'choice',
  choices: [
    { value: 'none', label: 'None' },
    { value: 'adaptive', label: 'Adaptive' },
    { value: 'empirical', label: 'Empirical' },
  ],
};

/** A model's own options, and those that every model of returns takes without knowing of them. */
export const offeredOptions = ({
  options,
  forecaster,
}: Pick<Model, 'options' | 'forecaster'>): OptionDefinition[] =>
  forecaster ? [...options, calibrateOption] : options;

export const calibrationOf = ({ calibrate }: Options): Calibration | undefined =>
  calibrate === 'adaptive' || calibrate === 'empirical' ? calibrate : undefined;

/** The options of a run whose recipe is to choose its members again. Its calibration stays as it was. */
export function withoutMembers({ members, ...options }: Options = {}): Options {
  return members ? { calibrate: 'none', ...options } : options;
}

function checkAmong(definition: OptionDefinition, options: Options): void {
  if (definition.type !== 'columns' || !definition.among) return;
  const allowed = namedColumns(options, ...definition.among);
  const stray = namedColumns(options, definition.name).find((name) => !allowed.includes(name));
  if (stray === undefined) return;
  throw new InputError(
    `${mention(definition.name)} names "${stray}", which the model does not use. Add it to ` +
      `${definition.among.map(mention).join(' or ')}, or leave it out.`,
  );
}

/**
 * Checks the given values and fills in the defaults. In messages, `owner` names the model or method, and `elsewhere`
 * says in a sentence who takes an option that it lacks.
 */
export function resolveOptions(
  definitions: OptionDefinition[],
  given: Options,
  owner: string,
  elsewhere?: (name: string) => string | undefined,
): Options {
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined || definitions.some((definition) => definition.name === name)) continue;
    const known = definitions.map((definition) => mention(definition.name)).join(', ');
    const fault = `${owner} has no option ${mention(name)}. It takes ${known || 'none'}.`;
    throw new InputError([fault, elsewhere?.(name)].filter(Boolean).join(' '));
  }
  const entries = definitions.map((option) => [option.name, resolveOption(option, given[option.name])]);
  const options = Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  for (const definition of definitions) checkAmong(definition, options);
  return options;
}
