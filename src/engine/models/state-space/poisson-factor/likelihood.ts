// The likelihood of counts by importance sampling (Durbin and Koopman 1997; Miller Lira 2012, section 1.5).
// Near a log intensity m, a count says as much as a normal value m + (count - e^m) / e^m with variance 1 / e^m.
// At the mode that gives a Gaussian model, whose paths are the importance draws.
import { logMeanExp, relativeEstimates, standardErrorOfLogMean } from '../../../mcmc/pseudo-marginal.ts';
import type { Random } from '../../../numerics/random.ts';
import { logGamma } from '../../../numerics/special.ts';
import { dot } from '../../../state-space/blocks.ts';
import { LOG_TWO_PI } from '../../../state-space/kalman.ts';
import type { SimulationSmoother, SmootherChoice } from '../../../state-space/simulation-smoother.ts';
import { interleaved, type FactorSystem } from '../factors.ts';
import { smootherFor } from '../gaussian/sampler.ts';

export interface Counts {
  /** Period after period. */
  values: Float64Array;
  /** The sum of their log factorials. */
  logFactorials: number;
}

export interface Approximation {
  system: FactorSystem;
  smoother: SimulationSmoother;
  /** The factors' most likely path. */
  mode: Float64Array;
  /** On that path, and zero where the count is missing. */
  intensities: Float64Array;
  /** Laplace's approximation, which the weights correct. */
  logLikelihood: number;
}

export interface Simulated {
  value: number;
  error: number;
  /** How many equally weighted draws the weighted ones are worth. */
  effective: number;
}

/** On log intensities. One more step follows, which squares it. */
const TOLERANCE = 1e-5;
const LONGEST_RISE = 2;
const MOST_STEPS = 100;

export function countsOf(series: Float64Array[]): Counts {
  const values = interleaved(series);
  const logFactorials = values.reduce((sum, count) => sum + (count > 1 ? logGamma(count + 1) : 0), 0);
  return { values, logFactorials };
}

/** Finds the mode by Newton's method, each step a smoothing. Nothing where that fails. */
export function approximate(
  system: FactorSystem,
  { values: counts, logFactorials }: Counts,
  choice: SmootherChoice,
): Approximation | undefined {
  const { states, series, loadings } = system;
  const periods = counts.length / series;
  const logs = counts.map((count) => Math.log((count || 0) + 0.5));
  const [observations, noiseVariances] = [0, 1].map(() => new Float64Array(counts.length));
  const mode = new Float64Array(periods * states);
  for (let step = 0, largest = Infinity; step < MOST_STEPS && !Number.isNaN(largest); step++) {
    for (let i = 0; i < counts.length; i++) {
      noiseVariances[i] = Math.exp(-logs[i]);
      observations[i] = logs[i] + counts[i] * noiseVariances[i] - 1;
    }
    const smoother = smootherFor({ ...system, observations, noiseVariances }, choice);
    smoother.transform(new Float64Array(smoother.noiseLength), mode);
    if (largest < TOLERANCE) {
      const intensities = logs.map((log, i) => (Number.isNaN(counts[i]) ? 0 : Math.exp(log)));
      let logLikelihood = smoother.logLikelihood() - logFactorials;
      intensities.forEach((intensity, i) => {
        if (Number.isNaN(counts[i])) return;
        const normal = -0.5 * (LOG_TWO_PI - logs[i] + (counts[i] - intensity) ** 2 / intensity);
        logLikelihood += counts[i] * logs[i] - intensity - normal;
      });
      return { system, smoother, mode, intensities, logLikelihood };
    }
    largest = 0;
    for (let t = 0, value = 0; t < periods; t++) {
      for (let i = 0; i < series; i++, value++) {
        if (Number.isNaN(counts[value])) continue;
        const move = dot(loadings, i * states, mode, t * states, states) - logs[value];
        largest = Math.max(largest, Math.abs(move));
        logs[value] += Math.min(move, LONGEST_RISE);
      }
    }
  }
  return undefined;
}

/** Gives a pair's standard normal values, of this length. */
export type NoiseOf = (pair: number, length: number) => Float64Array;

export function freshNoise(random: Random): NoiseOf {
  return (_pair, length) => {
    const noise = new Float64Array(length);
    for (let i = 0; i < length; i++) noise[i] = random.normal();
    return noise;
  };
}

/** The same values at every call, which makes the simulated likelihood a smooth function of the parameters. */
export function commonNoise(random: Random): NoiseOf {
  const fresh = freshNoise(random);
  // Smoothers differ in how many they take, and one may step in for another.
  const kept: Record<number, Float64Array[]> = {};
  return (pair, length) => ((kept[length] ??= [])[pair] ??= fresh(pair, length));
}

/**
 * Draws antithetic pairs, the mode plus and minus a deviation. A path's log weight is what the Poisson log density
 * has beyond its quadratic: minus the sum of intensity (e^d - 1 - d - d^2/2), for deviations d of the log intensities.
 */
export function forEachPair(
  { system, smoother, mode, intensities }: Approximation,
  pairs: number,
  noiseOf: NoiseOf,
  take: (deviation: Float64Array, logWeightAbove: number, logWeightBelow: number) => void,
): void {
  const { states, series, loadings } = system;
  const deviation = new Float64Array(mode.length);
  for (let pair = 0; pair < pairs; pair++) {
    smoother.transform(noiseOf(pair, smoother.noiseLength), deviation);
    let [above, below] = [0, 0];
    for (let first = 0, value = 0; first < mode.length; first += states) {
      for (let k = first; k < first + states; k++) deviation[k] -= mode[k];
      for (let i = 0; i < series; i++, value++) {
        if (intensities[value] === 0) continue;
        const d = dot(loadings, i * states, deviation, first, states);
        const growth = Math.exp(d);
        const even = 1 + 0.5 * d * d;
        above -= intensities[value] * (growth - even - d);
        below -= intensities[value] * (1 / growth - even + d);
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
    value: approximation.logLikelihood + logMeanExp(logWeights),
    error: standardErrorOfLogMean(logWeights),
    effective: (2 * sum * sum) / squares,
  };
}
