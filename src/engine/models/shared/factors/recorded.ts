// What the sampler of a factor volatility model records with each draw.
import { smoothedPaths } from '../../../result.ts';
import type { McmcMethod } from '../../types.ts';
import { pairName } from '../returns/pairs.ts';
import { factorIndices, factorLabel } from './names.ts';

/** Up to this many series, every covariance is recorded. */
const FEW_SERIES = 12;

/** All pairs of a few series. Of many, each one's variance and its covariance with the next. */
export function recordedPairs(assets: number): [number, number][] {
  const indices = Array.from({ length: assets }, (_, i) => i);
  return indices.flatMap((i) =>
    indices.slice(i, assets <= FEW_SERIES ? assets : i + 2).map((j): [number, number] => [i, j]),
  );
}

export const volatilityPaths: McmcMethod['paths'] = ({ sample, options }) => [
  ...smoothedPaths('volatility', sample.names),
  ...smoothedPaths('factor volatility', factorIndices(options).map(factorLabel)),
];

export const lastCovariances: McmcMethod['derived'] = ({ sample: { names } }) => ({
  table: 'last-covariances',
  title: 'Covariances in the last period',
  names: recordedPairs(names.length).map(([i, j]) =>
    i === j ? `var[${names[i]}]` : pairName('cov', names, i, j),
  ),
});
