// The log of an integral over the real line in each coordinate, by importance sampling from a fitted t law.
import { cholesky, logDeterminant, multiplyLower } from './cholesky.ts';
import type { Objective } from './maximise.ts';
import type { Random } from './random.ts';
import { logGamma } from './special.ts';
import { sumOf } from './statistics.ts';

/** Tails heavy enough to cover a posterior that widens as phi nears 1. */
const DEGREES = 4;
const BATCH = 150;
const WANTED_ERROR = 0.06;
/** A pilot needs this many effective draws a coordinate before its moments beat those that it started from. */
const PILOT_ESS = 12;
const MAX_PILOTS = 3;

export interface Moments {
  mean: Float64Array;
  covariance: Float64Array;
}

export interface Integral {
  value: number;
  error: number;
  draws: number;
  /** Kish's effective number of draws. */
  effective: number;
  /** Draws at which the integrand could not be computed. They count as zero. */
  failures: number;
}

interface Draw {
  point: Float64Array;
  logWeight: number;
}

export function momentsOf(points: Float64Array[], weights = points.map(() => 1)): Moments {
  const size = points[0].length;
  const total = sumOf(weights);
  const mean = points[0].map(
    (_, i) => points.reduce((sum, point, k) => sum + weights[k] * point[i], 0) / total,
  );
  const covariance = new Float64Array(size * size);
  points.forEach((point, k) => {
    for (let i = 0; i < size; i++)
      for (let j = 0; j < size; j++)
        covariance[i * size + j] += (weights[k] / total) * (point[i] - mean[i]) * (point[j] - mean[j]);
  });
  return { mean, covariance };
}

function drawBatch(
  logIntegrand: Objective,
  { mean, covariance }: Moments,
  random: Random,
): Draw[] | undefined {
  const size = mean.length;
  const factor = cholesky(covariance, size);
  if (!factor) return undefined;
  // With many coordinates, so few degrees would waste most draws on the radius alone.
  const degrees = Math.max(DEGREES, size - 1);
  const logConstant =
    logGamma((degrees + size) / 2) -
    logGamma(degrees / 2) -
    (size / 2) * Math.log(degrees * Math.PI) -
    logDeterminant(factor, size);
  return Array.from({ length: BATCH }, () => {
    const stretch = Math.sqrt(degrees / random.chiSquare(degrees));
    const step = mean.map(() => stretch * random.normal());
    const logDensity = logConstant - ((degrees + size) / 2) * Math.log1p(Math.hypot(...step) ** 2 / degrees);
    multiplyLower(factor, step);
    const point = mean.map((centre, i) => centre + step[i]);
    return { point, logWeight: logIntegrand(point) - logDensity };
  });
}

function weigh(draws: Draw[]): Integral & { weights: number[] } {
  const logs = draws.map(({ logWeight }) => (Number.isNaN(logWeight) ? -Infinity : logWeight));
  const largest = Math.max(...logs);
  const weights = logs.map((log) => Math.exp(log - largest));
  const total = sumOf(weights);
  const effective = total ** 2 / weights.reduce((sum, weight) => sum + weight * weight, 0);
  return {
    value: largest + Math.log(total / draws.length),
    // The delta method: the weights' relative deviation over the root of their number.
    error: Math.sqrt(Math.max(draws.length / effective - 1, 0) / (draws.length - 1)),
    draws: draws.length,
    effective,
    failures: draws.filter(({ logWeight }) => Number.isNaN(logWeight)).length,
    weights,
  };
}

/** Moves a rough guess towards the integrand's own moments. Its draws are not used again. */
export function refineMoments(logIntegrand: Objective, guess: Moments, random: Random): Moments {
  let moments = guess;
  for (let pilot = 0; pilot < MAX_PILOTS; pilot++) {
    const draws = drawBatch(logIntegrand, moments, random);
    if (!draws) break;
    const { weights, effective } = weigh(draws);
    if (!(effective > 1)) break;
    const found = momentsOf(
      draws.map(({ point }) => point),
      weights,
    );
    const trust = Math.min(effective / (PILOT_ESS * guess.mean.length), 1);
    const blend = (from: Float64Array, to: Float64Array): Float64Array =>
      from.map((value, i) => value + trust * (to[i] - value));
    moments = {
      mean: blend(moments.mean, found.mean),
      covariance: blend(moments.covariance, found.covariance),
    };
    if (trust === 1) break;
  }
  return moments;
}

/** Adds draws until the error is small, or there are `maxDraws`. Nothing if the covariance is singular. */
export function integrate(
  logIntegrand: Objective,
  moments: Moments,
  random: Random,
  maxDraws: number,
): Integral | undefined {
  const draws: Draw[] = [];
  for (;;) {
    const batch = drawBatch(logIntegrand, moments, random);
    if (!batch) return undefined;
    draws.push(...batch);
    const integral = weigh(draws);
    if (draws.length + BATCH > maxDraws || (draws.length > BATCH && integral.error < WANTED_ERROR))
      return integral;
  }
}
