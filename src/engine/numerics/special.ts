import betainc from '@stdlib/math-base-special-betainc';
import betaln from '@stdlib/math-base-special-betaln';
import erfc from '@stdlib/math-base-special-erfc';
import erfcinv from '@stdlib/math-base-special-erfcinv';
import gammainc from '@stdlib/math-base-special-gammainc';
import gammaln from '@stdlib/math-base-special-gammaln';

export const LOG_TWO_PI = Math.log(2 * Math.PI);
export const LOG_ROOT_TWO_PI = 0.5 * LOG_TWO_PI;

export const logGamma = (x: number): number => gammaln(x);

export const logBeta = (a: number, b: number): number => betaln(a, b);

/** I_x(a, b): the distribution function of Beta(a, b). */
export const regularisedBeta = (x: number, a: number, b: number): number => betainc(x, a, b);

export const normalCdf = (z: number): number => 0.5 * erfc(-z * Math.SQRT1_2);

export const normalQuantile = (probability: number): number => -Math.SQRT2 * erfcinv(2 * probability);

export const chiSquareSurvival = (x: number, degrees: number): number =>
  gammainc(x / 2, degrees / 2, true, true);

/** The upper tail of Gamma(shape, 1), accurate where it is small. */
export const gammaSurvival = (x: number, shape: number): number => gammainc(x, shape, true, true);
