// Hansen's (1994) skewed t. A t variable u with unit variance is stretched by 1 - skew below zero and by 1 + skew
// above it, and then standardised: e = (stretch u - shift) / spread. Hansen calls shift a and spread b.
import { normalCdf, regularisedBeta } from '../../numerics/special.ts';
import { drawByScore } from '../sv-errors.ts';
import { degreesOfFreedom, NEARLY_NORMAL_NU, studentLaw } from '../t/law.ts';
import { errorOfScoreTable } from '../tails.ts';
import type { ErrorLaw, LawEntry } from '../types.ts';

export function skewedStudentLaw(nu: number, skew: number): ErrorLaw {
  const student = studentLaw(nu);
  const [left, right] = [1 - skew, 1 + skew];
  const shift = -4 * skew * student.partialMean(0);
  const spread = Math.sqrt(1 + 3 * skew * skew - shift * shift);
  const logSpread = Math.log(spread);
  const unskewed = (x: number): number => {
    const stretched = spread * x + shift;
    return stretched / (stretched < 0 ? left : right);
  };
  /** The integral of u² times the t density, up to u. */
  const partialSquare = (u: number): number => u * student.partialMean(u) + tailOfSquares(nu, u);
  /** The integral of e² f(e) over the side with this stretch, from its far end in to the t variable u <= 0. */
  const sideSquares = (stretch: number, offset: number, u: number): number =>
    (stretch / spread ** 2) *
    (stretch ** 2 * partialSquare(u) -
      2 * offset * stretch * student.partialMean(u) +
      offset ** 2 * student.cdf(u));
  const atZero = unskewed(0);
  let errorAt: ((score: number) => number) | undefined;
  const law: ErrorLaw = {
    logDensity: (x) => logSpread + student.logDensity(unskewed(x)),
    cdf(x) {
      const u = unskewed(x);
      return u < 0 ? left * student.cdf(u) : 1 - right * student.survival(u);
    },
    survival(x) {
      const u = unskewed(x);
      return u < 0 ? 1 - left * student.cdf(u) : right * student.survival(u);
    },
    // The mean is zero, so above the mode this is minus the integral over the right tail.
    partialMean(x) {
      const u = unskewed(x);
      return u < 0
        ? (left * (left * student.partialMean(u) - shift * student.cdf(u))) / spread
        : (right * (right * student.partialMean(u) + shift * student.survival(u))) / spread;
    },
    downsideVariance: atZero < 0 ? sideSquares(left, shift, atZero) : 1 - sideSquares(right, -shift, -atZero),
    kink: -shift / spread,
    // Looking up a normal draw takes a third of the time of drawing a t variable.
    draw: (random) => (errorAt ??= errorOfScoreTable(law))(random.normal()),
  };
  return law;
}

/** Integrating u² f(u) by parts leaves the distribution function of a t variable on nu - 2 degrees, not rescaled. */
function tailOfSquares(nu: number, u: number): number {
  if (nu > NEARLY_NORMAL_NU) return normalCdf(u);
  return 0.5 * regularisedBeta((nu - 2) / (nu - 2 + u * u), nu / 2 - 1, 0.5);
}

export const skewedStudent: LawEntry = {
  name: 'skew-t',
  label: 'Skewed t',
  shortLabel: 'skewed t',
  tex: '\\text{skewed } t(\\nu, \\lambda)',
  parameters: [
    degreesOfFreedom,
    {
      name: 'skew',
      symbol: '\\lambda',
      meaning: 'Skew of the errors: below zero, the tail of losses is the longer one',
      lower: -1,
      upper: 1,
      prior: { law: 'beta', arguments: [4, 4] },
      start: { hidden: -0.05, observed: -0.05 },
    },
  ],
  nests: { t: { skew: 0 }, normal: { nu: Infinity, skew: 0 } },
  at: ({ nu, skew }) => skewedStudentLaw(nu, skew),
  inSv: ({ nu, skew }) => ({ draw: drawByScore(skewedStudentLaw(nu, skew)) }),
};
