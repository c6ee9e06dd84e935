import { dot, square, timesTransposed } from '../../numerics/matrices.ts';
import type { CopulaParameters, Shape } from './parameters.ts';
import { NormalScores } from './scores.ts';

const ODD_ORDERS = 12;
const SPACING = 0.4;
const REACH = 12;

/** A t error's coefficients on the orthonormal Hermite polynomials of its score, of orders 1, 3, 5, ... */
function hermiteCoefficients(nu: number): Float64Array {
  const margin = new NormalScores(nu);
  const coefficients = new Float64Array(ODD_ORDERS);
  for (let x = SPACING / 2; x < REACH; x += SPACING) {
    const weight = SPACING * Math.sqrt(2 / Math.PI) * Math.exp(-0.5 * x * x) * margin.errorOf(x);
    let [lower, value] = [1, x];
    for (let order = 1; order < 2 * ODD_ORDERS; order++) {
      if (order % 2 === 1) coefficients[order >> 1] += weight * value;
      const higher = (x * value - Math.sqrt(order) * lower) / Math.sqrt(order + 1);
      lower = value;
      value = higher;
    }
  }
  return coefficients;
}

/**
 * The correlations of the t errors, which are a little smaller than the copula's. By Mehler's formula they are a sum
 * of elementwise powers of those, each positive definite.
 */
export function errorCorrelations({ assets }: Shape, { nu, root }: CopulaParameters): Float64Array {
  const copula = timesTransposed(root, root, assets);
  const coefficients = Array.from(nu.subarray(0, assets), hermiteCoefficients);
  return square(assets, (i, j) => {
    if (i === j) return 1;
    const correlation = copula[i * assets + j];
    let sum = 0;
    for (let k = ODD_ORDERS - 1; k >= 0; k--)
      sum = sum * correlation ** 2 + coefficients[i][k] * coefficients[j][k];
    return sum * correlation;
  });
}

/** The returns' covariance. `scale(i, j)` is the mean product of two rows' own standard deviations. */
export function returnCovariance(
  { assets, factors }: Shape,
  loading: Float64Array,
  correlations: Float64Array,
  scale: (i: number, j: number) => number,
): Float64Array {
  const deviations = Array.from({ length: factors }, (_, k) => Math.sqrt(scale(assets + k, assets + k)));
  const exposures = Array.from({ length: assets }, (_, i) =>
    deviations.map((deviation, k) => deviation * loading[i * factors + k]),
  );
  const covariance = new Float64Array(assets * assets);
  for (let i = 0; i < assets; i++) {
    for (let j = 0; j <= i; j++)
      covariance[i * assets + j] = covariance[j * assets + i] =
        scale(i, j) * correlations[i * assets + j] + dot(exposures[i], exposures[j]);
  }
  return covariance;
}
