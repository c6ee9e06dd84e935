import { dot, factorise, invert } from '../../filters/state-space/blocks.ts';

/** A regressor whose share of variation not explained by the others is below this adds nothing to them. */
const MIN_OWN_SHARE = 1e-10;

export interface Regression {
  coefficients: number[];
  /** The diagonal of the inverse of the regressors' mean products. */
  inverseMoments: number[];
  residuals: Float64Array;
}

/** Of series without missing values. Nothing if the regressors are collinear. */
export function leastSquares(response: Float64Array, regressors: Float64Array[]): Regression | undefined {
  const size = regressors.length;
  const moment = (a: Float64Array, b: Float64Array): number => dot(a, 0, b, 0, a.length) / a.length;
  const factor = Float64Array.from(regressors.flatMap((a) => regressors.map((b) => moment(a, b))));
  if (!factorise(factor, 0, size, MIN_OWN_SHARE)) return undefined;
  const inverse = new Float64Array(size * size);
  invert(inverse, 0, factor, size);
  const products = Float64Array.from(regressors, (regressor) => moment(regressor, response));
  const coefficients = regressors.map((_, j) => dot(inverse, j * size, products, 0, size));
  return {
    coefficients,
    inverseMoments: regressors.map((_, j) => inverse[j * size + j]),
    residuals: response.map((value, t) =>
      regressors.reduce((rest, regressor, j) => rest - coefficients[j] * regressor[t], value),
    ),
  };
}
