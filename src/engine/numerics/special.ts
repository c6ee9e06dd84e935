import betainc from '@stdlib/math-base-special-betainc';
import betaln from '@stdlib/math-base-special-betaln';
import erfc from '@stdlib/math-base-special-erfc';
import erfcinv from '@stdlib/math-base-special-erfcinv';
import gammainc from '@stdlib/math-base-special-gammainc';
import gammaln from '@stdlib/math-base-special-gammaln';

export const logGamma = (x: number): number => gammaln(x);

export const logBeta = (a: number, b: number): number => betaln(a, b);

/** I_x(a, b): the distribution function of Beta(a, b). */
export const regularisedBeta = (x: number, a: number, b: number): number => betainc(x, a, b);

/** P(shape, x): the distribution function of Gamma(shape, 1). */
export const regularisedGamma = (x: number, shape: number): number => gammainc(x, shape);

export const normalCdf = (z: number): number => 0.5 * erfc(-z * Math.SQRT1_2);

export const normalQuantile = (probability: number): number => -Math.SQRT2 * erfcinv(2 * probability);

export const chiSquareSurvival = (x: number, degrees: number): number =>
  gammainc(x / 2, degrees / 2, true, true);

/** 1 - P(shape, x), accurate where it is small. */
export const gammaSurvival = (x: number, shape: number): number => gammainc(x, shape, true, true);
