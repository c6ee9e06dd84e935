import type { OptionDefinition, Options, ParameterDefinition } from '../models/types.ts';
import { ged } from './ged/law.ts';
import { normal } from './normal/law.ts';
import { skewedStudent } from './skew-t/law.ts';
import { student } from './t/law.ts';
import type { LawEntry } from './types.ts';

/** Every error law in the product. The default comes first. */
export const laws: LawEntry[] = [normal, student, skewedStudent, ged];

/** The law that a model's checked options name. A model without the option has the default. */
export function lawOf({ errors = laws[0].name }: Options): LawEntry {
  const law = laws.find(({ name }) => name === errors);
  if (!law) throw new Error(`There is no error law "${errors}".`);
  return law;
}

export const errorsOption = (help: string): OptionDefinition => ({
  name: 'errors',
  label: 'Errors',
  help: `The law of a return given its volatility. ${help}`,
  type: 'choice',
  choices: laws.map(({ name, label }) => ({ value: name, label })),
  default: laws[0].name,
});

export const isNormal = (law: LawEntry): boolean => law === normal;

/** Such as "t errors". The default law goes without saying. */
export const lawWords = (law: LawEntry): string | undefined =>
  isNormal(law) ? undefined : `${law.shortLabel} errors`;

/** Whether a model's volatility is a hidden state, as in SV, or follows from the returns, as in GARCH. */
type Volatility = 'hidden' | 'observed';

/** Models of an observed volatility are fitted by maximum likelihood alone, so they get bounds in place of priors. */
export function lawParameters(law: LawEntry, volatility: Volatility): ParameterDefinition[] {
  return law.parameters.map(({ name, symbol, meaning, lower, upper, prior, maxEstimate = upper }) =>
    volatility === 'observed'
      ? { name, symbol, meaning, lower, upper: maxEstimate }
      : { name, symbol, meaning, lower, ...(upper !== undefined && { upper }), ...(prior && { prior }) },
  );
}

export const lawStart = (law: LawEntry, volatility: Volatility): Record<string, number> =>
  Object.fromEntries(law.parameters.map(({ name, start }) => [name, start[volatility]]));

/** The values at which one law becomes the other, if there are any. */
export const lawRestriction = (larger: LawEntry, smaller: LawEntry): Record<string, number> | undefined =>
  larger === smaller ? {} : larger.nests[smaller.name];
