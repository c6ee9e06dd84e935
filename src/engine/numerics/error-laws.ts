import type { Random } from './random.ts';
import { gammaSurvival, LOG_ROOT_TWO_PI, logBeta, logGamma, normalCdf, regularisedBeta } from './special.ts';

/** A symmetric law with unit variance. */
export interface ErrorLaw {
  logDensity(x: number): number;
  /** Keeps its relative accuracy far into the left tail. */
  cdf(x: number): number;
  /** The integral of u f(u) up to x. */
  partialMean(x: number): number;
  draw(random: Random): number;
}

export const normalLaw: ErrorLaw = {
  logDensity: (x) => -0.5 * x * x - LOG_ROOT_TWO_PI,
  cdf: normalCdf,
  partialMean: (x) => -Math.exp(-0.5 * x * x - LOG_ROOT_TWO_PI),
  draw: (random) => random.normal(),
};

/** Beyond this, the t law's distribution function is normal to more digits than the incomplete beta would keep. */
const NEARLY_NORMAL_NU = 1e7;

/** Student's t on `nu` > 2 degrees of freedom. */
export function studentLaw(nu: number): ErrorLaw {
  if (nu === Infinity) return normalLaw;
  const constant = -logBeta(nu / 2, 0.5) - 0.5 * Math.log(nu - 2);
  const logDensity = (x: number): number => constant - ((nu + 1) / 2) * Math.log1p((x * x) / (nu - 2));
  return {
    logDensity,
    cdf(x) {
      if (nu > NEARLY_NORMAL_NU) return normalCdf(x);
      const tail = 0.5 * regularisedBeta((nu - 2) / (nu - 2 + x * x), nu / 2, 0.5);
      return x < 0 ? tail : 1 - tail;
    },
    partialMean: (x) => (-Math.exp(logDensity(x)) * (nu - 2 + x * x)) / (nu - 1),
    draw: (random) => random.normal() * Math.sqrt((nu - 2) / random.chiSquare(nu)),
  };
}

export const gedWidth = (shape: number): number =>
  Math.exp(0.5 * (logGamma(1 / shape) - logGamma(3 / shape)));

/** The generalised error law, with density proportional to exp(-|x / width|^shape). Shape 2 is normal, 1 Laplace. */
export function gedLaw(shape: number): ErrorLaw {
  const width = gedWidth(shape);
  const constant = Math.log(shape / (2 * width)) - logGamma(1 / shape);
  const meanSize = width * Math.exp(logGamma(2 / shape) - logGamma(1 / shape));
  const power = (x: number): number => Math.abs(x / width) ** shape;
  return {
    logDensity: (x) => constant - power(x),
    cdf(x) {
      const tail = 0.5 * gammaSurvival(power(x), 1 / shape);
      return x < 0 ? tail : 1 - tail;
    },
    partialMean: (x) => -0.5 * meanSize * gammaSurvival(power(x), 2 / shape),
    draw: (random) => (random.uniform() < 0.5 ? -width : width) * random.gamma(1 / shape) ** (1 / shape),
  };
}
