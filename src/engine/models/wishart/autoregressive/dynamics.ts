// Gourieroux, Jasiak and Sufana (2009): W[t] is the sum of x x' over nu hidden vectors, each an AR(1) with coefficient
// phi. W is the covariance or the precision. The filter keeps a Wishart law with W's mean and total variance.
import {
  combined,
  drawWishart,
  inverse,
  product,
  root,
  sizeOf,
  transposed,
} from '../../../kernels/simd-matrices.ts';
import { drawNormal } from '../../../numerics/cholesky.ts';
import { addOuterProduct } from '../../../numerics/matrices.ts';
import type { Options } from '../../types.ts';
import { observe, precisionLaw, type Belief, type Dynamics } from '../filter/belief.ts';
import { covarianceLaw, observeCovariance } from './covariance-belief.ts';

export const drivesPrecision = (options: Options): boolean => options.process === 'precision';

/** The summed variances of a Wishart matrix's cells, over those of one with as many degrees and the identity as mean. */
function varianceShare(mean: Float64Array, size: number): number {
  let [trace, traceOfSquare] = [0, 0];
  for (let i = 0; i < size; i++) {
    trace += mean[i * size + i];
    for (let j = 0; j < size; j++) traceOfSquare += mean[i * size + j] * mean[j * size + i];
  }
  return (trace ** 2 + traceOfSquare) / (size * (size + 1));
}

/** In either form, `longRun` is the expected covariance. */
export function arDynamics(isPrecision: boolean, nu: number, phi: number, longRun: Float64Array): Dynamics {
  const size = sizeOf(longRun);
  const stationary = isPrecision
    ? combined(1 / (nu - size - 1), inverse(longRun))
    : combined(1 / nu, longRun);
  const shockCovariance = combined(1 - phi ** 2, stationary);
  const shockFactor = transposed(root(shockCovariance));
  const invertedIfCovariance = (matrix: Float64Array): Float64Array =>
    isPrecision ? matrix : inverse(matrix);

  function predict({ degrees: before, scatter }: Belief): Belief {
    const mean = combined(before, isPrecision ? inverse(scatter) : scatter);
    const next = combined(phi ** 2, mean, (1 - phi ** 2) * nu, stationary);
    const inverted = inverse(next);
    const inherited = phi ** 4 * varianceShare(product(inverted, mean), size);
    // An outlier can add more variance than any Wishart law has.
    const degrees = Math.max(1 / (inherited / before + (1 - inherited) / nu), Math.min(nu, size + 2));
    return { degrees, scatter: isPrecision ? combined(degrees, inverted) : combined(1 / degrees, next) };
  }

  return {
    law: isPrecision ? precisionLaw : covarianceLaw,
    first: { degrees: nu, scatter: isPrecision ? inverse(stationary) : stationary },
    advance: (belief, shocks) =>
      predict(isPrecision ? observe(belief, shocks) : observeCovariance(belief, shocks)),
    draw(precision, random) {
      // Any hidden vectors with the same sum lead to the same law, so take the rows of its root, and zeros.
      const hidden = root(invertedIfCovariance(precision));
      // The zeros' share is a plain Wishart matrix, if they are enough for one.
      const drawnSingly = nu < 2 * size ? nu : size;
      const sum =
        drawnSingly < nu ? drawWishart(nu - size, shockCovariance, random) : new Float64Array(size * size);
      const vector = new Float64Array(size);
      for (let k = 0; k < drawnSingly; k++) {
        drawNormal(shockFactor, vector, random);
        for (let i = 0; k < size && i < size; i++) vector[i] += phi * hidden[k * size + i];
        addOuterProduct(sum, vector, 1);
      }
      return invertedIfCovariance(sum);
    },
  };
}
