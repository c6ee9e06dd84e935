import { InputError } from '../../../input-error.ts';
import { mention } from '../../../mention.ts';
import type { Autoregression } from '../../../numerics/autoregression.ts';
import { factorIndices, loadingName } from '../../shared/factors/names.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import type { Options, ParameterDefinition, Sample } from '../../types.ts';
import { factorSystem, loadingDefinitions, loadingsOf, persistence, type FactorSystem } from '../factors.ts';

export function definitionsOf(options: Options, { names }: Pick<Sample, 'names'>): ParameterDefinition[] {
  if (Number(options.factors) > names.length) {
    throw new InputError(
      `${options.factors} factors cannot be identified from ${names.length} series. Lower ${mention('factors')}, or add series ` +
        `with ${mention('columns')}.`,
    );
  }
  const dynamics = factorIndices(options).flatMap((k) => [
    { name: `mu${k + 1}`, symbol: `\\mu_{${k + 1}}`, meaning: `Mean of factor ${k + 1}` },
    persistence(k),
    {
      name: `sigma${k + 1}`,
      symbol: `\\sigma_{${k + 1}}`,
      meaning: `Standard deviation of the shocks to factor ${k + 1}`,
      lower: 0,
    },
  ]);
  const loadings = loadingDefinitions(options, names, (i, isAnchor) =>
    isAnchor
      ? { meaning: `Loading of ${names[i]} on factor ${i + 1}: held at 1, to give the factor its scale` }
      : {},
  );
  return [...dynamics, ...loadings];
}

/** Each anchor's loading at one, and the user's values for the parameters that this many factors have. */
export function heldValues(options: Options, names: string[], fixed: Values): Values {
  const anchors = factorIndices(options).map((k) => [loadingName(names[k], k), 1]);
  const own = definitionsOf(options, { names }).filter(({ name }) => name in fixed);
  return Object.fromEntries([...anchors, ...own.map(({ name }) => [name, fixed[name]])]);
}

export const factorsOf = (options: Options, values: Values): Autoregression[] =>
  factorIndices(options).map((k) => ({
    mu: values[`mu${k + 1}`],
    phi: values[`phi${k + 1}`],
    sigma: values[`sigma${k + 1}`],
  }));

/** The factors' dynamics, with the loadings that turn them into log intensities. */
export const systemOf = (options: Options, names: string[], values: Values): FactorSystem =>
  factorSystem(loadingsOf(options, names, values), factorsOf(options, values));
