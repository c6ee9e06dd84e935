import { InputError } from '../../input-error.ts';
import { mention } from '../../mention.ts';
import { cholesky } from '../../numerics/cholesky.ts';
import { matrixOf } from '../../numerics/matrices.ts';
import { loadingName } from '../shared/factors/names.ts';
import type { Values } from '../shared/estimation/maximum-likelihood.ts';
import { pairName, pairsOf } from '../shared/returns/pairs.ts';
import type { Options, ParameterDefinition } from '../types.ts';

export interface Shape {
  names: string[];
  /** Zero where each series has a log-variance of its own. */
  factors: number;
  states: number;
  isWalk: boolean;
}

/** The log-variances are mu + loadings state, and each state is an AR(1) around zero. Matrices are row-major. */
export interface Dynamics {
  shape: Shape;
  mu: Float64Array;
  /** Series by state. Without factors, the identity. */
  loadings: Float64Array;
  phi: Float64Array;
  shockCovariance: Float64Array;
}

export type PairFamily = 'corr' | 'shock';

const CORRELATION = { lower: -1, upper: 1 };
/** Estimated shocks are often exactly dependent, and their correlations must survive being copied to four digits. */
const ROUNDING_SLACK = 1e-3;

export const pairNames = (family: PairFamily, names: string[]): string[] =>
  pairsOf(names.length).map(([i, j]) => pairName(family, names, i, j));

/** Factors share one persistence, so that the zeros among their loadings only choose a rotation. */
export const phiName = ({ names, factors }: Shape, state: number): string =>
  factors > 0 ? 'phi' : `phi[${names[state]}]`;

export function shapeOf(options: Options, names: string[]): Shape {
  const factors = Number(options.factors ?? 0);
  if (factors >= names.length) {
    throw new InputError(
      `Common volatility factors must be fewer than the ${names.length} series. Lower ${mention('factors')}, or leave it ` +
        'out to give each series a volatility of its own.',
    );
  }
  return { names, factors, states: factors || names.length, isWalk: options.volatility === 'random-walk' };
}

export function definitionsOf({ names, factors, isWalk }: Shape): ParameterDefinition[] {
  const bySeries = (family: string, meaning: string, range = {}): ParameterDefinition[] =>
    names.map((name, i) => ({
      name: `${family}[${name}]`,
      symbol: `\\${family}_{${i + 1}}`,
      meaning: `${meaning} of ${name}`,
      ...range,
    }));
  const byPair = (family: PairFamily, letter: string, meaning: string): ParameterDefinition[] =>
    pairsOf(names.length).map(([i, j]) => ({
      name: pairName(family, names, i, j),
      symbol: `${letter}_{${i + 1},${j + 1}}`,
      meaning: `${meaning} of ${names[i]} and ${names[j]}`,
      ...CORRELATION,
    }));
  const loadings = Array.from({ length: factors }, (_, k) =>
    names.slice(k).map((name, i) => ({
      name: loadingName(name, k),
      symbol: `B_{${k + i + 1},${k + 1}}`,
      meaning: `How far a shock to volatility factor ${k + 1} moves the log-variance of ${name}`,
    })),
  );
  const persistence =
    factors > 0
      ? [{ name: 'phi', symbol: '\\phi', meaning: 'Persistence of the volatility factors', ...CORRELATION }]
      : bySeries('phi', 'Persistence of the log-variance', CORRELATION);
  return [
    ...bySeries('mu', isWalk ? 'First log-variance' : 'Long-run mean of the log-variance'),
    ...(isWalk ? [] : persistence),
    ...(factors > 0
      ? loadings.flat()
      : bySeries('sigma', 'Size of shocks to the log-variance', { lower: 0 })),
    ...byPair('corr', 'R', 'Correlation, given their volatilities, of the returns'),
    ...(factors > 0 ? [] : byPair('shock', 'C', 'Correlation of the shocks to the log-variances')),
  ];
}

export const pairMatrix = (family: PairFamily, names: string[], values: Values): Float64Array =>
  matrixOf(names.length, names.length, (i, j) => (i === j ? 1 : values[pairName(family, names, i, j)]));

export function requireConsistent(family: PairFamily, names: string[], values: Values): void {
  const slack = family === 'shock' ? ROUNDING_SLACK : 0;
  const padded = pairMatrix(family, names, values).map((value, cell) =>
    cell % (names.length + 1) === 0 ? value + slack : value,
  );
  if (cholesky(padded, names.length)) return;
  throw new InputError(
    `The fixed ${family} values contradict each other or the data: their matrix is not positive definite. ` +
      'Move some towards zero, or fix fewer.',
  );
}

export function dynamicsOf(shape: Shape, values: Values): Dynamics {
  const { names, factors, states, isWalk } = shape;
  const sigma = names.map((name) => values[`sigma[${name}]`]);
  const shock = (i: number, j: number): number =>
    sigma[i] * sigma[j] * (i === j ? 1 : values[pairName('shock', names, i, j)]);
  const loading = (i: number, k: number): number => (k > i ? 0 : values[loadingName(names[i], k)]);
  const identity = (i: number, j: number): number => Number(i === j);
  return {
    shape,
    mu: Float64Array.from(names, (name) => values[`mu[${name}]`]),
    loadings: matrixOf(names.length, states, factors > 0 ? loading : identity),
    phi: new Float64Array(states).map((_, state) => (isWalk ? 1 : values[phiName(shape, state)])),
    shockCovariance: matrixOf(states, states, factors > 0 ? identity : shock),
  };
}

/** The first state's covariance: the stationary one, or zero for a random walk, which starts at mu. */
export function initialCovariance({
  shape: { states, isWalk },
  phi,
  shockCovariance,
}: Dynamics): Float64Array {
  return matrixOf(states, states, (i, j) =>
    isWalk ? 0 : shockCovariance[i * states + j] / (1 - phi[i] * phi[j]),
  );
}
