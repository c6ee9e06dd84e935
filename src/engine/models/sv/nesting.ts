import { lawOf, lawRestriction } from '../../laws/catalogue.ts';
import type { LawEntry } from '../../laws/types.ts';
import { sameOptions } from '../shared/estimation/likelihood.ts';
import type { Model, Options } from '../types.ts';
import { regressorNames } from '../shared/covariates/options.ts';
import { exogName } from '../shared/covariates/parameters.ts';
import { hasColumnsOf } from '../shared/covariates/nesting.ts';

/** Each is the next with one more parameter, named here, at zero. */
const MEANS = ['zero', 'constant', 'ar1'];
const MEAN_PARAMETERS = ['mean', 'ar1'];

function meanRestrictions({ mean }: Options, smaller: Options): string[] | undefined {
  if (mean === smaller.mean) return [];
  const [from, to] = [smaller.mean, mean].map((kind) => MEANS.indexOf(String(kind)));
  return from >= 0 && from < to ? MEAN_PARAMETERS.slice(from, to) : undefined;
}

/** Leverage through the normal factor of a mixture is no special case of leverage through the error's normal score. */
const keepsLeverage = (larger: LawEntry, smaller: LawEntry): boolean =>
  !smaller.mixingTex || larger.mixingTex !== undefined;

export const nests: Model['nests'] = (larger, smaller) => {
  const { options } = larger;
  const law = lawRestriction(lawOf(options), lawOf(smaller.options));
  const { leverage } = smaller.options;
  const means = meanRestrictions(options, smaller.options);
  const isWithin =
    smaller.model === 'sv' &&
    sameOptions(options, smaller.options, [
      'errors',
      'leverage',
      'mean',
      'exog',
      'measures',
      'annualPercent',
    ]) &&
    (!leverage || (options.leverage && keepsLeverage(lawOf(options), lawOf(smaller.options)))) &&
    hasColumnsOf(larger, smaller);
  if (!isWithin || !law || !means) return undefined;
  const zeros = [
    ...(options.leverage && !leverage ? ['rho'] : []),
    ...means,
    ...regressorNames(options)
      .filter((name) => !regressorNames(smaller.options).includes(name))
      .map(exogName),
  ];
  return {
    values: {
      ...law,
      ...Object.fromEntries(zeros.map((name) => [name, 0])),
    },
  };
};
