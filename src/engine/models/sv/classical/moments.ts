// The moments of x = |return|^power that GMM matches. With power 2 and single lags they say the same as those of
// Platanioti, McCoy and Stephens (2005, section 2.1). They are taken relative to the mean of x, so only the first has a unit.
import { logGamma } from '../../../numerics/special.ts';
import { mean, present, sumOf } from '../../../numerics/statistics.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';

/** The first and last of some lags, whose autocovariances are averaged. Lag 0 is the variance. */
export type Band = [first: number, last: number];

export interface Autocovariance {
  band: Band;
  /** For each of the band's lags, how many pairs of returns are both there. */
  pairs: number[];
}

export interface SampleMoments {
  power: number;
  autocovariances: Autocovariance[];
  /** The log of the mean, then each autocovariance over the squared mean. */
  values: number[];
  /** For each value, the series whose mean over all periods is its error, to first order. */
  influences: Float64Array[];
}

const BAND_ENDS = [1, 3, 9, 27, 81];
const PERIODS_PER_LAG = 6;

/** Bands that widen, so that a few moments see both fleeting and lasting volatility. */
export function usualBands(count: number): Band[] {
  const ends = BAND_ENDS.filter((end) => end * PERIODS_PER_LAG <= count);
  return ends.map((end, i) => [i === 0 ? 1 : ends[i - 1] + 1, end]);
}

/** A band without a single pair is left out. */
export function sampleMoments(returns: Float64Array, power: number, bands: Band[]): SampleMoments {
  const { length } = returns;
  const sizes = returns.map((value) => Math.abs(value) ** power);
  const observed = present(sizes);
  const level = mean(observed);
  const deviations = sizes.map((size) => size / level - 1);
  const ofLevel = deviations.map((value) => (Number.isNaN(value) ? 0 : (value * length) / observed.length));
  const moments: SampleMoments = {
    power,
    autocovariances: [],
    values: [Math.log(level)],
    influences: [ofLevel],
  };
  for (const band of [[0, 0] as Band, ...bands]) {
    const [sums, counts] = [0, 1].map(() => new Float64Array(length));
    const pairs = new Array<number>(band[1] - band[0] + 1).fill(0);
    for (let lag = band[0]; lag <= band[1]; lag++) {
      for (let t = lag; t < length; t++) {
        const product = deviations[t] * deviations[t - lag];
        if (Number.isNaN(product)) continue;
        // A pair belongs to the period between its two, so that all bands see a wild spell at the same time.
        sums[t - (lag >> 1)] += product;
        counts[t - (lag >> 1)]++;
        pairs[lag - band[0]]++;
      }
    }
    if (sumOf(pairs) === 0) continue;
    const pairsPerPeriod = sumOf(pairs) / length;
    const value = mean(sums) / pairsPerPeriod;
    moments.autocovariances.push({ band, pairs });
    moments.values.push(value);
    moments.influences.push(
      sums.map((sum, t) => (sum - counts[t] * value) / pairsPerPeriod - 2 * value * ofLevel[t]),
    );
  }
  return moments;
}

/** log E|z|^power for a standard normal z. */
const logNormalMoment = (power: number): number =>
  (power / 2) * Math.LN2 + logGamma((power + 1) / 2) - 0.5 * Math.log(Math.PI);

/** Volatility^power is lognormal, and this is the variance of its log. */
const spreadOf = (power: number, { phi, sigma }: Values): number =>
  ((power * sigma) / 2) ** 2 / (1 - phi * phi);

/** What the model says of the same values, in an endless sample. */
export function modelMoments(
  { power, autocovariances }: Pick<SampleMoments, 'power' | 'autocovariances'>,
  { mu, phi, sigma }: Values,
): number[] {
  const spread = spreadOf(power, { phi, sigma });
  const ofErrors = logNormalMoment(2 * power) - 2 * logNormalMoment(power);
  const atLag = (lag: number): number => Math.expm1(spread * phi ** lag + (lag === 0 ? ofErrors : 0));
  return [
    logNormalMoment(power) + (power * mu + spread) / 2,
    ...autocovariances.map(
      ({ band, pairs }) => sumOf(pairs.map((count, i) => count * atLag(band[0] + i))) / sumOf(pairs),
    ),
  ];
}

const SERIES_TERMS = 12;

/** What the sample's values are on average: deviations from its own mean lack that mean's variance, at every lag. */
export function expectedMoments(moments: SampleMoments, values: Values): number[] {
  const { power, influences, autocovariances } = moments;
  const periods = influences[0].length;
  const [ofMean, variance, ...others] = modelMoments(moments, values);
  const spread = spreadOf(power, values);
  let meanVariance = variance / sumOf(autocovariances[0].pairs);
  // The autocovariances are a power series in phi^lag, and each term sums over the lags in closed form.
  for (let k = 1, term = spread; k <= SERIES_TERMS; term *= spread / ++k) {
    const decay = values.phi ** k;
    const overLags = (decay / (1 - decay)) * (1 - (1 - decay ** periods) / (periods * (1 - decay)));
    meanVariance += (2 * term * overLags) / periods;
  }
  return [ofMean, ...[variance, ...others].map((value) => value - meanVariance)];
}
