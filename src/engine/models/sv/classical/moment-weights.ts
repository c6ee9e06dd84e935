// The HAC weights of GMM, and the law that they give J.
import type { Matrix } from 'ml-matrix';
import { InputError } from '../../../input-error.ts';
import { mention } from '../../../mention.ts';
import { fSurvival } from '../../../numerics/long-run-covariance.ts';
import { sumOf } from '../../../numerics/statistics.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import { modelMoments, type Band, type SampleMoments } from './moments.ts';
import { inverseOf, type Search } from './search.ts';

/** The degrees of freedom that the weights keep however persistent volatility is. */
export const SPARE_FREQUENCIES = 8;
/** Per period and unit of 1 - phi: the frequencies over which the moments' spectrum is still about level. */
const LEVEL_FREQUENCIES = 0.3;
export const TOO_REGULAR = `The sizes of these returns vary too little for their moments to be weighted. Use ${mention('method')} grid.`;

/**
 * The inverse of the HAC covariance of the sample's moments. A free mu is left to match the mean exactly: that leaves
 * J as it is, and keeps a misfit elsewhere from moving the level of volatility.
 */
export function weightsFrom(covariance: number[][], search: Search, shrinkage: number): Matrix {
  const isApart = (i: number, j: number): boolean => search.free.includes('mu') && (i === 0) !== (j === 0);
  const weights = inverseOf(
    covariance.map((row, i) =>
      row.map((value, j) => (isApart(i, j) ? 0 : value * (i === j ? 1 + shrinkage : 1))),
    ),
  );
  if (weights) return weights;
  throw new InputError(TOO_REGULAR);
}

/**
 * The second step's projections. Persistent volatility leaves the spectrum level only at the lowest frequencies, so
 * it keeps fewer. The mean's falls off fastest, and is lifted to its height at zero by the first step's shape.
 */
export function forPersistence(
  projections: Float64Array[],
  moments: SampleMoments,
  values: Values,
): Float64Array[] {
  const periods = moments.influences[0].length;
  const { phi } = values;
  const count = Math.max(
    Math.round(LEVEL_FREQUENCIES * periods * (1 - phi)),
    projections.length + SPARE_FREQUENCIES,
  );
  const lags: Band[] = [
    [0, 0],
    [1, 1],
  ];
  const [, variance, lasting] = modelMoments(
    { ...moments, autocovariances: lags.map((band) => ({ band, pairs: [1] })) },
    values,
  );
  // The share of a mean's variance that is the returns' own noise grows as fewer of them are there.
  const noise = (variance - lasting) * (periods / sumOf(moments.autocovariances[0].pairs));
  const memory = Math.min(Math.max(phi, 0), 1 - 1 / periods);
  const spectrum = (frequency: number): number =>
    noise + (Math.max(lasting, 0) * (1 - memory ** 2)) / (1 - 2 * memory * Math.cos(frequency) + memory ** 2);
  const [ofMean, ...others] = projections.map((row) => row.subarray(0, count));
  return [
    ofMean.map((value, j) => value * Math.sqrt(spectrum(0) / spectrum((Math.PI * (j + 1)) / periods))),
    ...others,
  ];
}

/** Weights from few frequencies are noisy, which makes J a multiple of an F variable rather than chi-square. */
export function jTestP(statistic: number, restrictions: number, frequencies: number): number | null {
  const degrees = frequencies - restrictions + 1;
  return restrictions > 0
    ? fSurvival((statistic * degrees) / (frequencies * restrictions), restrictions, degrees)
    : null;
}
