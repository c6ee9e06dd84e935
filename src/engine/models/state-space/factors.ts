// What the two factor models share: independent AR(1) factors, and loadings that are zero above the diagonal.
import { autocovarianceOf } from '../../numerics/autocorrelation.ts';
import type { Autoregression } from '../../numerics/autoregression.ts';
import { diagonal } from '../../numerics/matrices.ts';
import type { Random } from '../../numerics/random.ts';
import type { StateSpace } from '../../filters/state-space/model.ts';
import { factorIndices, loadingName } from '../shared/factors/names.ts';
import type { Values } from '../shared/estimation/maximum-likelihood.ts';
import type { Options, ParameterDefinition } from '../types.ts';

export const persistence = (k: number): ParameterDefinition => ({
  name: `phi${k + 1}`,
  symbol: `\\phi_{${k + 1}}`,
  meaning: `Persistence of factor ${k + 1}`,
  lower: -1,
  upper: 1,
});

/** Factor k moves the series from the k-th on, which is its anchor. */
export function loadingDefinitions(
  options: Options,
  names: string[],
  more: (series: number, isAnchor: boolean) => Partial<ParameterDefinition>,
): ParameterDefinition[] {
  return factorIndices(options).flatMap((k) =>
    names.slice(k).map((name, below) => ({
      name: loadingName(name, k),
      symbol: `\\lambda_{${k + below + 1},${k + 1}}`,
      meaning: `Loading of ${name} on factor ${k + 1}`,
      ...more(k + below, below === 0),
    })),
  );
}

/** The loadings, with a row for each series and a column for each factor. */
export const loadingsOf = (options: Options, names: string[], values: Values): number[][] =>
  names.map((name, i) => factorIndices(options).map((k) => (k > i ? 0 : values[loadingName(name, k)])));

export const stationaryVariance = ({ phi, sigma }: Autoregression): number => sigma ** 2 / (1 - phi ** 2);

export type FactorSystem = Omit<
  Required<StateSpace>,
  'observations' | 'intercept' | 'noiseVariances' | 'noiseCovariance' | 'crossCovariance'
>;

export function factorSystem(loadings: number[][], factors: Autoregression[]): FactorSystem {
  return {
    states: factors.length,
    series: loadings.length,
    loadings: Float64Array.from(loadings.flat()),
    drift: Float64Array.from(factors, ({ mu, phi }) => (1 - phi) * mu),
    transition: diagonal(factors.map(({ phi }) => phi)),
    shockCovariance: diagonal(factors.map(({ sigma }) => sigma ** 2)),
    initialMean: Float64Array.from(factors, ({ mu }) => mu),
    initialCovariance: diagonal(factors.map(stationaryVariance)),
  };
}

export function simulateFactor(factor: Autoregression, length: number, random: Random): Float64Array {
  const { mu, phi, sigma } = factor;
  const path = new Float64Array(length);
  path[0] = mu + Math.sqrt(stationaryVariance(factor)) * random.normal();
  for (let t = 1; t < length; t++) path[t] = mu + phi * (path[t - 1] - mu) + sigma * random.normal();
  return path;
}

const MAX_PERSISTENT_START = 0.995;

/** A start for phi, from a stand-in for the factor. */
export function startingPersistence(path: Float64Array): number {
  const covariance = autocovarianceOf([path]);
  return Math.max(Math.min(covariance(1) / covariance(0) || 0, MAX_PERSISTENT_START), -MAX_PERSISTENT_START);
}
