// The covariance that a stationary model reverts to, as a volatility for each series and a correlation for each pair.
import { InputError } from '../../input-error.ts';
import { semidefiniteCholesky } from '../../numerics/cholesky.ts';
import { asMatrix, symmetricEigen } from '../../numerics/eigen.ts';
import { toCorrelation } from '../../numerics/multivariate-normal.ts';
import type { Values } from '../shared/estimation/maximum-likelihood.ts';
import { pairName, pairsOf } from '../shared/returns/pairs.ts';
import { typicalDeviation } from '../shared/returns/prior-scale.ts';
import type { ParameterDefinition, Sample } from '../types.ts';

const MAX_PROJECTIONS = 200;
const MIN_EIGENVALUE = 0.01;

export const scaleName = (column: string): string => `scale[${column}]`;

export function longRunDefinitions(sample: Omit<Sample, 'values'>): ParameterDefinition[] {
  const { names } = sample;
  const centre = Number(Math.log(typicalDeviation(sample)).toFixed(2));
  return [
    ...names.map((name, i): ParameterDefinition => ({
      name: scaleName(name),
      symbol: `s_{${i + 1}}`,
      meaning: `Long-run volatility of ${name}`,
      lower: 0,
      prior: { law: 'log-normal', arguments: [centre, 2] },
    })),
    ...pairsOf(names.length).map(([i, j]): ParameterDefinition => ({
      name: pairName('corr', names, i, j),
      symbol: `r_{${i + 1},${j + 1}}`,
      meaning: `Long-run correlation of ${names[i]} and ${names[j]}`,
      lower: -1,
      upper: 1,
      prior: { law: 'uniform', arguments: [-1, 1] },
    })),
  ];
}

/** The covariance from values in the order of their definitions, or nothing if the correlations contradict each other. */
export function longRunFrom(values: ArrayLike<number>, size: number): Float64Array | undefined {
  const covariance = new Float64Array(size * size);
  for (let i = 0, next = size; i < size; i++) {
    covariance[i * size + i] = values[i] ** 2;
    for (let j = i + 1; j < size; j++)
      covariance[i * size + j] = covariance[j * size + i] = values[next++] * values[i] * values[j];
  }
  return semidefiniteCholesky(covariance, size) < 0 ? covariance : undefined;
}

const contradiction = (): InputError =>
  new InputError(
    'The long-run correlations contradict each other: no covariance matrix has them all. Move those that are ' +
      'fixed, or bounded by a prior, towards zero.',
  );

export function longRunOf(values: Values, names: string[]): Float64Array {
  const covariance = longRunFrom(
    longRunDefinitions({ names }).map(({ name }) => values[name]),
    names.length,
  );
  if (!covariance) throw contradiction();
  return covariance;
}

function withPositiveEigenvalues(correlation: Float64Array): Float64Array {
  const { values, vectors } = symmetricEigen(asMatrix(correlation));
  const raised = vectors.clone().mulRowVector(values.map((value) => Math.max(value, MIN_EIGENVALUE)));
  return Float64Array.from(raised.mmul(vectors.transpose()).to1DArray());
}

/** The values of this covariance, but for those that are held. The other correlations give way if they must. */
export function longRunValues(covariance: Float64Array, names: string[], held: Values): Values {
  const size = names.length;
  const scales = names.map((name, i) => [
    scaleName(name),
    held[scaleName(name)] ?? Math.sqrt(covariance[i * size + i]),
  ]);
  let correlation = toCorrelation(covariance, size, covariance.slice());
  for (let projection = 0; projection < MAX_PROJECTIONS; projection++) {
    const pairs = pairsOf(size).map(([i, j]) => {
      const name = pairName('corr', names, i, j);
      return [
        name,
        (correlation[i * size + j] = correlation[j * size + i] = held[name] ?? correlation[i * size + j]),
      ];
    });
    if (semidefiniteCholesky(correlation, size) < 0) return Object.fromEntries([...scales, ...pairs]);
    correlation = toCorrelation(withPositiveEigenvalues(correlation), size, correlation);
  }
  throw contradiction();
}
