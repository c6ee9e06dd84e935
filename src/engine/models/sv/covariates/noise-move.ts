// A measure as smooth as the VIX may have almost no noise. The other parameters then trade off against the noise's
// SQUARE, along a ridge that bends away from any elliptical proposal as the noise nears zero. This move follows it.
import type { ProposalState } from '../../../mcmc/adaptive-proposal.ts';
import type { Random } from '../../../numerics/random.ts';

/** The move is made while the noise's root is within this many deviations of zero. Further out the ridge is straight. */
const NEAR_ZERO = 25;
/** The best step for a normal target, in its deviations. */
const STEP = 2.4;

/** The covariance of two coordinates under the fitted proposal. */
function covariance({ center, factor }: ProposalState, i: number, j: number): number {
  const size = center.length;
  let sum = 0;
  for (let k = 0; k < size; k++) sum += factor[i * size + k] * factor[j * size + k];
  return sum;
}

export const reachesZero = (fitted: ProposalState, index: number): boolean =>
  fitted.center[index] > 0 && fitted.center[index] < NEAR_ZERO * Math.sqrt(covariance(fitted, index, index));

/**
 * A random walk of the noise, reflected at zero, which shears the other coordinates by their regression on its square.
 * Writes it into `trial`, and returns the log proposal ratio, to which a shear adds nothing.
 */
export function proposeAlongNoise(
  fitted: ProposalState,
  index: number,
  point: Float64Array,
  trial: Float64Array,
  random: Random,
): number {
  const root = fitted.center[index];
  const variance = covariance(fitted, index, index);
  const noise = point[index] ** 2;
  const next = Math.abs(noise + STEP * 2 * root * Math.sqrt(variance) * random.normal());
  const shear = (next ** 2 - noise ** 2) / (4 * root ** 3 * variance);
  for (let i = 0; i < point.length; i++) trial[i] = point[i] + shear * covariance(fitted, i, index);
  trial[index] = Math.sqrt(next);
  return Math.log(point[index] / trial[index]);
}
