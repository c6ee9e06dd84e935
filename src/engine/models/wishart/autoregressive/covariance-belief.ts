// A belief that the covariance itself is W(degrees, scatter). The shocks are then normal with covariance w scatter,
// where w is chi-square, and given both the covariance is their outer product over w, plus W(degrees - 1, scatter).
import { combined, drawWishart, inverse } from '../../../kernels/simd-matrices.ts';
import { Mixture } from '../../../laws/mixture.ts';
import { normalLaw } from '../../../laws/normal/law.ts';
import { Conditioning } from '../../../numerics/multivariate-normal.ts';
import { logGamma } from '../../../numerics/special.ts';
import { sumOf } from '../../../numerics/statistics.ts';
import { shockDistance, type Belief, type BeliefLaw } from '../filter/belief.ts';

/** In standard deviations of log w from its mode. Its left tail is the long one. */
const NODES = Array.from({ length: 37 }, (_, node) => node / 2 - 11);

/** The trapezoid rule for w^(degrees/2 - 1) exp(-(w + distance / w) / 2): its nodes, their shares and its log integral. */
function mixingLaw(
  degrees: number,
  distance: number,
): { values: number[]; shares: number[]; logTotal: number } {
  const half = degrees / 2;
  const mode = half + Math.sqrt(half * half + distance);
  const width = Math.sqrt(2 / (mode + distance / mode));
  const values = NODES.map((node) => mode * Math.exp(width * node));
  const top = (mode + distance / mode) / 2;
  const heights = values.map((w, node) =>
    Math.exp(half * width * NODES[node] + top - (w + distance / w) / 2),
  );
  const total = sumOf(heights);
  const logTotal = half * Math.log(mode) - top + Math.log((total * width) / 2);
  return { values, shares: heights.map((height) => height / total), logTotal };
}

export const covarianceLaw: BeliefLaw = {
  covariance: ({ degrees, scatter }) => combined(degrees, scatter),
  drawPrecision: ({ degrees, scatter }, random) => inverse(drawWishart(degrees, scatter, random)),
  logDensity({ degrees, scatter }, shocks) {
    const { seen, peak, distance } = shockDistance(scatter, shocks);
    return (
      peak + mixingLaw(degrees - seen, distance).logTotal - logGamma(degrees / 2) - (degrees / 2) * Math.LN2
    );
  },
  portfolio({ degrees }, mean, sd) {
    const { values, shares } = mixingLaw(degrees, 0);
    return new Mixture([
      { law: normalLaw, mean, weights: shares, sds: values.map((w) => sd * Math.sqrt(w / degrees)) },
    ]);
  },
};

/** The Wishart law with the exact posterior mean and, over the series that were seen, its total variance. */
export function observeCovariance(belief: Belief, shocks: Float64Array): Belief {
  const { degrees, scatter } = belief;
  const { seen, distance } = shockDistance(scatter, shocks);
  if (seen === 0) return belief;
  const { values, shares } = mixingLaw(degrees - seen, distance);
  const [gain, gainSquared] = [1, 2].map((power) =>
    values.reduce((sum, w, node) => sum + shares[node] / (power === 1 ? w : w * w), 0),
  );
  const mean = combined(degrees - 1, scatter);
  new Conditioning(scatter, shocks).addProduct(mean, combined(Math.sqrt(gain), shocks), 1);
  // The shocks' share of the mean, in their own direction.
  const share = (distance * gain) / (degrees - 1 + distance * gain);
  const ofSeen =
    ((seen - share) ** 2 + seen - 1 + (1 - share) ** 2) / (degrees - 1) +
    share ** 2 * (gainSquared / gain ** 2 - 1);
  const cells = shocks.length * (shocks.length + 1);
  const after = cells / (ofSeen + (cells - seen * (seen + 1)) / degrees);
  return { degrees: after, scatter: combined(1 / after, mean) };
}
