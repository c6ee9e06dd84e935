import { InputError } from '../../input-error.ts';
import { cholesky } from '../../numerics/cholesky.ts';
import { square } from '../../numerics/matrices.ts';
import { loadingName, requireFewerFactors } from '../shared/factors/names.ts';
import { pairName, pairsOf } from '../shared/returns/pairs.ts';
import { rounded, typicalDeviation } from '../shared/returns/prior-scale.ts';
import type { Options, ParameterDefinition, Sample } from '../types.ts';

/** A row is a series or, after those, a factor. */
export interface Shape {
  assets: number;
  factors: number;
  rows: number;
  /** Whether the series' log-variances follow the VAR, or are independent. */
  isLinked: boolean;
}

export type Family = 'mu' | 'phi' | 'total' | 'sigma' | 'common' | 'nu' | 'loading';

/** Each family by row, but the loadings by series and then factor. What a row lacks is zero. */
export interface CopulaParameters extends Record<Family, Float64Array> {
  /** The Cholesky factor of the copula's correlations. */
  root: Float64Array;
}

/** A parameter other than a correlation, and its place in `CopulaParameters`. */
export interface Slot extends ParameterDefinition {
  family: Family;
  index: number;
  row: number;
}

export function shapeOf(options: Options, names: string[]): Shape {
  const [assets, factors] = [names.length, Number(options.factors)];
  return { assets, factors, rows: assets + factors, isLinked: options.dynamics === 'var' };
}

// The priors of Miller Lira (2012, Table 2.2), each in the nearest law that Volscope offers.
const ROW_PARAMETERS: Record<Exclude<Family, 'loading'>, Omit<ParameterDefinition, 'name'>> = {
  mu: { symbol: '\\mu', meaning: 'Long-run mean of the log-variance' },
  phi: {
    symbol: '\\phi',
    meaning: 'Persistence of the log-variance',
    lower: -1,
    upper: 1,
    prior: { law: 'beta', arguments: [270, 4.5] },
  },
  total: {
    symbol: '\\psi',
    meaning: 'Persistence, when all series move together, of the log-variance',
    lower: -1,
    upper: 1,
    prior: { law: 'beta', arguments: [400, 4.5] },
  },
  sigma: {
    symbol: '\\sigma',
    meaning: 'Standard deviation of its own shocks to the log-variance',
    lower: 0,
    prior: { law: 'log-normal', arguments: [-2, 0.5] },
  },
  common: {
    symbol: '\\gamma',
    meaning: 'Weight of the common shock, relative to its own, in the log-variance',
    prior: { law: 'normal', arguments: [0, 0.5] },
  },
  nu: {
    symbol: '\\nu',
    meaning: 'Degrees of freedom',
    lower: 2,
    prior: { law: 'log-normal', arguments: [2.9, 0.55] },
  },
};

export function slotsOf(options: Options, sample: Omit<Sample, 'values'>): Slot[] {
  const { names } = sample;
  const { assets, factors, isLinked } = shapeOf(options, names);
  requireFewerFactors(factors, assets);
  const typical = typicalDeviation(sample);
  const slot = (family: keyof typeof ROW_PARAMETERS, row: number): Slot => {
    const { symbol, meaning, ...rest } = ROW_PARAMETERS[family];
    const factor = row - assets + 1;
    const subject = factor > 0 ? `factor ${factor}` : `${names[row]}${factors > 0 ? ', net of factors' : ''}`;
    return {
      name: factor > 0 ? `${family}${factor}` : `${family}[${names[row]}]`,
      symbol: factor > 0 ? `\\tilde${symbol}_{${factor}}` : `${symbol}_{${row + 1}}`,
      meaning: `${meaning} of ${subject}`,
      ...rest,
      ...(family === 'mu' && {
        prior: { law: 'normal', arguments: [rounded(2 * Math.log(typical) - 1.8), 2] },
      }),
      family,
      index: row,
      row,
    };
  };
  const ofFactors = Array.from({ length: factors }, (_, k) => [
    ...names.map((name, row): Slot => ({
      name: loadingName(name, k),
      symbol: `\\lambda_{${row + 1},${k + 1}}`,
      meaning: `Loading of ${name} on factor ${k + 1}`,
      prior: { law: 'normal', arguments: [0, rounded(typical)] },
      family: 'loading',
      index: row * factors + k,
      row,
    })),
    ...(['phi', 'sigma', 'nu'] as const).map((family) => slot(family, assets + k)),
  ]);
  const families = isLinked
    ? (['mu', 'phi', 'total', 'sigma', 'common', 'nu'] as const)
    : (['mu', 'phi', 'sigma', 'nu'] as const);
  return [...ofFactors.flat(), ...names.flatMap((_, row) => families.map((family) => slot(family, row)))];
}

export const correlationDefinitions = (names: string[]): ParameterDefinition[] =>
  pairsOf(names.length).map(([i, j]) => ({
    name: pairName('corr', names, i, j),
    symbol: `R_{${i + 1},${j + 1}}`,
    meaning: `Copula correlation of ${names[i]} and ${names[j]}. All share the prior on the sphere`,
    lower: -1,
    upper: 1,
  }));

export function correlationRoot(names: string[], values: Record<string, number>): Float64Array {
  const entry = (i: number, j: number): number =>
    i > j ? values[pairName('corr', names, j, i)] : Number(i === j);
  const root = cholesky(square(names.length, entry), names.length);
  if (root) return root;
  throw new InputError(
    'The fixed correlations contradict each other: their matrix is not positive definite. Move some towards zero.',
  );
}

/** Parameters that are all zero, with the identity as the copula's correlations. */
export function blankParameters({ assets, factors, rows }: Shape): CopulaParameters {
  const [mu, phi, total, sigma, common, nu] = Array.from({ length: 6 }, () => new Float64Array(rows));
  const loading = new Float64Array(assets * factors);
  return { mu, phi, total, sigma, common, nu, loading, root: square(assets, (i, j) => Number(i === j)) };
}

export function copulaParameters(
  options: Options,
  names: string[],
  values: Record<string, number>,
): CopulaParameters {
  const parameters = blankParameters(shapeOf(options, names));
  for (const { name, family, index } of slotsOf(options, { names })) parameters[family][index] = values[name];
  return { ...parameters, root: correlationRoot(names, values) };
}
