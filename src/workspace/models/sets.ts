// Sets of models to fit side by side, and their short form: `sv+t+leverage,garch+t`.
import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import { findModel } from '../../engine/models/catalogue.ts';
import { offeredOptions } from '../../engine/models/options.ts';
import { defaultMethod } from '../../engine/models/problem.ts';
import type { ModelVariant, OptionDefinition, Options } from '../../engine/models/types.ts';
import { parseVariant, variantText } from '../../engine/models/variants.ts';
import type { ModelSet } from './types.ts';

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
    name: 'auto-and-baselines',
    label: 'Auto against baselines',
    summary: 'For a backtest: the automatic forecaster, GJR-GARCH, EWMA and historical simulation.',
    suits: 'backtest',
    text: 'auto,garch+t+leverage,ewma,historical',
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

/** Variants and ready-made sets, between commas. */
export function parseVariants(text: string): ModelVariant[] {
  return text.split(',').flatMap((item) => {
    const set = readyMade.find(({ name }) => name === item.trim());
    return set ? parseVariants(set.text) : [parseVariant(item, findModel)];
  });
}

export const shortForm = (variant: ModelVariant): string => variantText(variant, findModel);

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
    if (variant.weight !== undefined)
      throw new InputError(
        `+weight is for the ${mention('members')} of a pool. Take it out of ${shortForm(variant)}.`,
      );
    const model = findModel(variant.model);
    const options = usable(common.options, offeredOptions(model), variant.options);
    const named = model.methods.find(({ name }) => name === (variant.method ?? common.method));
    if (named && !variant.method) unused.delete('method');
    const method = named ?? defaultMethod(model, options);
    const settings = usable(common.settings, method.settings, variant.settings);
    return {
      model: model.name,
      options,
      method: named?.name,
      settings,
      ...(variant.fixed && { fixed: variant.fixed }),
    };
  });
  const [name] = unused;
  if (name) throw new InputError(`${mention(name)} applies to none of these models. Leave it out.`);
  return merged;
}
