import { normalLaw } from '../../laws/normal/law.ts';
import type { MixturePart } from '../../laws/mixture.ts';
import type { PanicParameters } from './parameters.ts';
import type { Cloud } from './particle-filter.ts';
import { moveProbability, type Shape } from './shape.ts';

/** One parameter draw's view of the next period. */
export interface Outlook {
  parameters: PanicParameters;
  cloud: Cloud;
  mean: Float64Array;
  covariance: Float64Array;
}

// A single's leading bits are its logarithm, roughly. Dropping 20 leaves eight bins for each doubling of a variance.
const DROPPED_BITS = 20;
const BINS = 2 ** (32 - DROPPED_BITS);
const binMass = new Float64Array(BINS);
const binSum = new Float64Array(BINS);

/** The squared exposure to each factor of the weighted sum of these series. */
function squaredExposures(
  { loadings, premium }: PanicParameters,
  weights: ArrayLike<number>,
  members: number[],
): Float64Array {
  return premium.map(
    (_, k) => members.reduce((sum, i) => sum + weights[i] * loadings[i * premium.length + k], 0) ** 2,
  );
}

/** Each particle's next variance of one factor, scaled to the exact mean, whose far tail a sample of shocks misses. */
function nextVariances(
  { mu, phi, sigma }: PanicParameters,
  cloud: Cloud,
  k: number,
  shocks: Float64Array,
): Float64Array {
  const variances = new Float64Array(shocks.length);
  let exact = 0;
  let sampled = 0;
  for (let i = 0; i < shocks.length; i++) {
    const median = Math.exp(mu[k] + phi[k] * (cloud.logVariances[k][i] - mu[k]));
    exact += cloud.weights[i] * median;
    sampled += cloud.weights[i] * (variances[i] = median * Math.exp(sigma[k] * shocks[i]));
  }
  const scale = sampled > 0 ? (exact * Math.exp(0.5 * sigma[k] ** 2)) / sampled : 1;
  for (let i = 0; i < shocks.length; i++) variances[i] *= scale;
  return variances;
}

/**
 * The law of a weighted sum of the next returns: a normal for every particle and regime. Those whose variances differ
 * by under an eighth are merged at their mean variance, which moves a quantile by a few parts in 10,000.
 * `shocks` holds a standard normal for each component and particle.
 */
export function portfolioPart(
  shape: Shape,
  { parameters, cloud, mean, covariance }: Outlook,
  shocks: Float64Array[],
  weights: ArrayLike<number>,
): MixturePart & { weights: Float64Array } {
  const { series, factors, components, regimes, width } = shape;
  const { noise } = parameters;
  const all = [...noise.keys()];
  let variance = 0;
  for (const i of all) for (const j of all) variance += weights[i] * covariance[i * series + j] * weights[j];
  const floor = all.reduce((sum, i) => sum + (weights[i] * noise[i]) ** 2, 0);
  const market = squaredExposures(parameters, weights, all);
  const byRegime = regimes.map((members) => squaredExposures(parameters, weights, members));
  const panic = Array.from(market, (_, k) =>
    Float64Array.from(byRegime, (exposures) => exposures[k] / variance),
  );

  const stay = parameters.stay[0];
  const move = moveProbability(shape, stay);
  const { probabilities } = cloud;
  const variances = shocks.map((values, k) => nextVariances(parameters, cloud, k, values));
  const relative = new Float32Array(regimes.length);
  const bits = new Uint32Array(relative.buffer);
  binMass.fill(0);
  binSum.fill(0);
  for (let i = 0; i < cloud.weights.length; i++) {
    let calm = floor;
    for (let k = 0; k < components; k++) {
      const next = variances[k][i];
      if (k < factors) relative.fill((calm += next * market[k]) / variance);
      else
        for (let s = 0, exposures = panic[k - factors]; s < bits.length; s++)
          relative[s] += next * exposures[s];
    }
    const [moved, kept] = [cloud.weights[i] * move, cloud.weights[i] * (stay - move)];
    for (let s = 0; s < bits.length; s++) {
      const mass = moved + kept * probabilities[i * width + s];
      const bin = bits[s] >>> DROPPED_BITS;
      binMass[bin] += mass;
      binSum[bin] += mass * relative[s];
    }
  }

  const used: number[] = [];
  for (let bin = 0; bin < BINS; bin++) if (binMass[bin] > 0) used.push(bin);
  const total = used.reduce((sum, bin) => sum + binMass[bin], 0);
  // A little sampling error is left, where shocks meet regimes. Without it the law has the covariance's variance.
  const scale = (variance * total) / used.reduce((sum, bin) => sum + binSum[bin], 0);
  return {
    law: normalLaw,
    mean: all.reduce((sum, i) => sum + weights[i] * mean[i], 0),
    weights: Float64Array.from(used, (bin) => binMass[bin] / total),
    sds: Float64Array.from(used, (bin) =>
      variance > 0 ? Math.sqrt((scale * binSum[bin]) / binMass[bin]) : 0,
    ),
  };
}
