import type { Autoregression } from '../../../numerics/autoregression.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import type { Prior } from '../../priors.ts';
import { factorIndices, requireFewerFactors } from '../../shared/factors/names.ts';
import type { Options, ParameterDefinition } from '../../types.ts';
import { centreAndSpread, halfNormal, normal, type Outline } from '../data-scale.ts';
import { loadingDefinitions, persistence } from '../factors.ts';

/** The priors' widths, in the series' standard deviations. A persistent factor can keep a sample far from its mean. */
const WIDTHS = { loading: 2, noise: 2, mean: 10 };

export const meanName = (series: string): string => `mean[${series}]`;
export const noiseName = (series: string): string => `noise[${series}]`;

/** Shocks of unit size give the factors their scale. */
export const factorsOf = (options: Options, values: Values): Autoregression[] =>
  factorIndices(options).map((k) => ({ mu: 0, phi: values[persistence(k).name], sigma: 1 }));

export function definitionsOf(options: Options, { names, values }: Outline): ParameterDefinition[] {
  requireFewerFactors(Number(options.factors), names.length);
  const scales = values?.map(centreAndSpread);
  const prior = (i: number, of: (spread: number, centre: number) => Prior): { prior: Prior } | undefined =>
    scales && { prior: of(scales[i].spread, scales[i].centre) };
  return [
    ...loadingDefinitions(options, names, (i, isAnchor) =>
      isAnchor
        ? { lower: 0, ...prior(i, (spread) => halfNormal(WIDTHS.loading * spread)) }
        : { ...prior(i, (spread) => normal(0, WIDTHS.loading * spread)) },
    ),
    ...factorIndices(options).map((k): ParameterDefinition => ({
      ...persistence(k),
      prior: { law: 'beta', arguments: [1, 1] },
    })),
    ...names.map((name, i) => ({
      name: noiseName(name),
      symbol: `s_{${i + 1}}`,
      meaning: `Standard deviation of the part of ${name} that factors do not explain`,
      lower: 0,
      ...prior(i, (spread) => halfNormal(WIDTHS.noise * spread)),
    })),
    ...names.map((name, i) => ({
      name: meanName(name),
      symbol: `\\mu_{${i + 1}}`,
      meaning: `Long-run mean of ${name}`,
      ...prior(i, (spread, centre) => normal(centre, WIDTHS.mean * spread)),
    })),
  ];
}
