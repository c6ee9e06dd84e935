import { sumOf } from '../../numerics/statistics.ts';
import type { PanicParameters } from './parameters.ts';
import type { Cloud } from './particle-filter.ts';
import { moveProbability, type Shape } from './shape.ts';

/** The expectations over a state's law from which the returns' covariance follows. */
export interface StateMoments {
  /** The expectation of each factor's variance. */
  variances: Float64Array;
  /** For each panic factor, the expectation of its variance times the indicator of each regime. */
  panicVariances: Float64Array[];
}

/** For each regime, the sum over particles of its probability times the particle's factor. */
export function sumOverParticles(
  { regimes, width }: Shape,
  cloud: Cloud,
  factors: Float64Array,
): Float64Array {
  const { probabilities } = cloud;
  const sums = new Float64Array(regimes.length);
  for (let i = 0; i < factors.length; i++) {
    const factor = factors[i];
    for (let s = 0, at = i * width; s < sums.length; s++) sums[s] += factor * probabilities[at++];
  }
  return sums;
}

function momentsOf(shape: Shape, cloud: Cloud, variance: (h: number, k: number) => number): StateMoments {
  const weighted = cloud.logVariances.map((values, k) => {
    const terms = new Float64Array(values.length);
    for (let i = 0; i < terms.length; i++) terms[i] = cloud.weights[i] * variance(values[i], k);
    return terms;
  });
  return {
    variances: Float64Array.from(weighted, (terms) => sumOf(terms)),
    panicVariances: weighted.slice(shape.factors).map((terms) => sumOverParticles(shape, cloud, terms)),
  };
}

export const filteredMoments = (shape: Shape, cloud: Cloud): StateMoments =>
  momentsOf(shape, cloud, Math.exp);

/** The moments one period on, with the shocks and the transition integrated exactly (section 4.3 of Brown). */
export function predictedMoments(shape: Shape, parameters: PanicParameters, cloud: Cloud): StateMoments {
  const { mu, phi, sigma, stay } = parameters;
  const move = moveProbability(shape, stay[0]);
  const { variances, panicVariances } = momentsOf(shape, cloud, (h, k) =>
    Math.exp(mu[k] + phi[k] * (h - mu[k]) + 0.5 * sigma[k] * sigma[k]),
  );
  return {
    variances,
    panicVariances: panicVariances.map((sums, k) =>
      sums.map((own) => stay[0] * own + move * Math.max(variances[shape.factors + k] - own, 0)),
    ),
  };
}

/** The covariance matrix of the returns, row by row. */
export function covarianceOf(shape: Shape, parameters: PanicParameters, moments: StateMoments): Float64Array {
  const { series, factors, regimes } = shape;
  const { loadings, noise } = parameters;
  const covariance = new Float64Array(series * series);
  const add = (members: number[], k: number, variance: number): void => {
    for (const i of members) {
      for (const j of members) {
        covariance[i * series + j] += variance * (loadings[i * factors + k] * loadings[j * factors + k]);
      }
    }
  };
  const all = [...noise.keys()];
  for (let k = 0; k < factors; k++) add(all, k, moments.variances[k]);
  moments.panicVariances.forEach((sums, k) => regimes.forEach((members, s) => add(members, k, sums[s])));
  for (const i of all) covariance[i * series + i] += noise[i] ** 2;
  return covariance;
}

/** The variance of series `i` given the factors' variances, and whether it panics. */
export function conditionalVariance(
  { loadings, noise, premium }: PanicParameters,
  variances: Float64Array,
  i: number,
  panics: boolean,
): number {
  const factors = premium.length;
  let variance = noise[i] * noise[i];
  for (let k = 0; k < factors; k++) {
    variance += loadings[i * factors + k] ** 2 * (variances[k] + (panics ? variances[factors + k] : 0));
  }
  return variance;
}
