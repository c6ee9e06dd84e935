import { MIN_OWN_SHARE } from './cholesky.ts';
import { dot } from './matrices.ts';
import { choleskyInPlace, dotAt, inverseFromFactor } from './matrix-blocks.ts';

export interface Regression {
  coefficients: number[];
  /** The diagonal of the inverse of the regressors' mean products. */
  inverseMoments: number[];
  residuals: Float64Array;
}

/** Ordinary least squares on series without missing values. Returns nothing if the regressors are collinear. */
export function leastSquares(response: Float64Array, regressors: Float64Array[]): Regression | undefined {
  const size = regressors.length;
  const moment = (a: Float64Array, b: Float64Array): number => dot(a, b) / a.length;
  const factor = Float64Array.from(regressors.flatMap((a) => regressors.map((b) => moment(a, b))));
  if (!choleskyInPlace(factor, 0, size, MIN_OWN_SHARE)) return undefined;
  const inverse = inverseFromFactor(factor, size);
  const products = Float64Array.from(regressors, (regressor) => moment(regressor, response));
  const coefficients = regressors.map((_, j) => dotAt(inverse, j * size, products, 0, size));
  return {
    coefficients,
    inverseMoments: regressors.map((_, j) => inverse[j * size + j]),
    residuals: response.map((value, t) =>
      regressors.reduce((rest, regressor, j) => rest - coefficients[j] * regressor[t], value),
    ),
  };
}
