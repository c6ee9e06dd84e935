// Uhlig (1997): precision[t+1] = T' Q T / lambda, where T'T = precision[t] and Q is singular matrix beta(nu/2, 1/2).
import { combined, root, sizeOf, transposed } from '../../../kernels/simd-matrices.ts';
import { multiplyLower } from '../../../numerics/cholesky.ts';
import { addOuterProduct } from '../../../numerics/matrices.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import type { Options } from '../../types.ts';
import { observe, precisionLaw, type Dynamics } from '../filter/belief.ts';

export function discountOf({ discount }: Options, { nu, lambda }: Values, size: number): number {
  if (discount === 'free') return lambda;
  return discount === 'covariance' ? (nu - size - 1) / (nu - size) : nu / (nu + 1);
}

/** `start` is the covariance that is forecast for the first period. */
export function uhligDynamics(nu: number, lambda: number, start: Float64Array): Dynamics {
  const size = sizeOf(start);
  return {
    law: precisionLaw,
    first: { degrees: nu, scatter: combined(nu - size - 1, start) },
    advance(belief, shocks) {
      // Whatever was not seen is carried over: discounting it would make it collapse in a long gap.
      const after = observe(belief, shocks, 1 / lambda - 1);
      return after === belief ? belief : { degrees: nu, scatter: combined(lambda, after.scatter) };
    },
    draw(precision, random) {
      // Q = I - v v', where v is spherical and its squared length is beta(size/2, (nu + 1 - size)/2).
      const direction = Float64Array.from({ length: size }, () => random.normal());
      const total = direction.reduce((sum, z) => sum + z * z, random.chiSquare(nu + 1 - size));
      multiplyLower(transposed(root(precision)), direction);
      const next = combined(1 / lambda, precision);
      addOuterProduct(next, direction, -1 / (total * lambda));
      return next;
    },
  };
}
