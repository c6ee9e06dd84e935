// The likelihood of counts by importance sampling, with paths of the Gaussian stand-in (Miller Lira 2012, equation 1.6).
import { logMeanExp, relativeEstimates, standardErrorOfLogMean } from '../../../mcmc/pseudo-marginal.ts';
import type { Random } from '../../../numerics/random.ts';
import { dotAt } from '../../../numerics/matrix-blocks.ts';
import { centralLogLikelihood, type Approximation } from './approximation.ts';

export interface Simulated {
  value: number;
  error: number;
  /** How many equally weighted draws the weighted ones are worth. */
  effective: number;
}

/** Gives a pair's standard normal values, of this length. */
export type NoiseOf = (pair: number, length: number) => Float64Array;

export function freshNoise(random: Random): NoiseOf {
  return (_pair, length) => random.normals(length);
}

/** The same values at every call, which makes the simulated likelihood a smooth function of the parameters. */
export function commonNoise(random: Random): NoiseOf {
  const fresh = freshNoise(random);
  // Smoothers differ in how many they take, and one may step in for another.
  const kept: Record<number, Float64Array[]> = {};
  return (pair, length) => ((kept[length] ??= [])[pair] ??= fresh(pair, length));
}

/**
 * Draws antithetic pairs, the centre plus and minus a deviation. A path's log weight, less the centre's, adds up each
 * count's Poisson log density less its stand-in's, as functions of the deviation d of its log intensity.
 */
export function forEachPair(
  { system, counts, smoother, centre, logIntensities }: Approximation,
  pairs: number,
  noiseOf: NoiseOf,
  take: (deviation: Float64Array, logWeightAbove: number, logWeightBelow: number) => void,
): void {
  const { states, series, loadings, observations, noiseVariances } = system;
  const intensities = logIntensities.map(Math.exp);
  const halfPrecisions = noiseVariances.map((variance) => 0.5 / variance);
  const slopes = logIntensities.map(
    (log, i) => counts.values[i] - (observations[i] - log) / noiseVariances[i],
  );
  const deviation = new Float64Array(centre.length);
  for (let pair = 0; pair < pairs; pair++) {
    smoother.pathFromNoise(noiseOf(pair, smoother.noiseLength), deviation);
    let [above, below] = [0, 0];
    for (let first = 0, value = 0; first < centre.length; first += states) {
      for (let k = first; k < first + states; k++) deviation[k] -= centre[k];
      for (let i = 0; i < series; i++, value++) {
        if (Number.isNaN(slopes[value])) continue;
        const d = dotAt(loadings, i * states, deviation, first, states);
        const growth = Math.exp(d);
        const even = halfPrecisions[value] * d * d;
        above += even + slopes[value] * d - intensities[value] * (growth - 1);
        below += even - slopes[value] * d - intensities[value] * (1 / growth - 1);
      }
    }
    take(deviation, above, below);
  }
}

export function simulateLikelihood(approximation: Approximation, pairs: number, noiseOf: NoiseOf): Simulated {
  const logWeights: number[] = [];
  forEachPair(approximation, pairs, noiseOf, (_, above, below) =>
    logWeights.push(logMeanExp([above, below])),
  );
  const weights = relativeEstimates(logWeights);
  const [sum, squares] = [1, 2].map((power) => weights.reduce((total, weight) => total + weight ** power, 0));
  return {
    value: centralLogLikelihood(approximation) + logMeanExp(logWeights),
    error: standardErrorOfLogMean(logWeights),
    effective: (2 * sum * sum) / squares,
  };
}
