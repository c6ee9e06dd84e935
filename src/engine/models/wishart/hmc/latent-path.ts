import type { Algebra, Block } from '../../../kernels/wishart.ts';
import { semidefiniteCholesky } from '../../../numerics/cholesky.ts';
import { Conditioning } from '../../../numerics/multivariate-normal.ts';

/** A model's covariances as a function of innovations that are standard normal beforehand, or nearly so. */
export interface LatentPath {
  /** Its heap has room for the momenta of the innovations and the parameters. */
  readonly algebra: Algebra;
  readonly innovations: Block;
  /** The gradient of the last `evaluate` with respect to the innovations. */
  readonly gradient: Block;
  /** All that the path needs to know of the parameters. */
  constants(nu: number, persistence: number, longRun: Float64Array): Float64Array;
  /**
   * The log density of shocks and innovations, less the innovations' standard normal one, up to a constant. Writes its
   * gradient by the constants into `slopes`. Not finite where the density is zero.
   */
  evaluate(constants: Float64Array, slopes: Float64Array): number;
  /** A period's covariance, as the last `evaluate` left it. */
  covariance(period: number): Float64Array;
}

/**
 * For a period with missing shocks: the density of the rest, and vectors whose outer products sum to the expected one
 * of all. By Fisher's identity, the gradient is that of a complete period with these in the place of its shocks.
 */
export function partlySeen(
  covariance: Float64Array,
  shocks: Float64Array,
): { logDensity: number; vectors: Float64Array[] } {
  const size = shocks.length;
  const conditioning = new Conditioning(covariance, shocks);
  const [expected, factor] = [new Float64Array(size * size), new Float64Array(size * size)];
  conditioning.addProduct(expected, shocks, 1);
  semidefiniteCholesky(expected, size, factor);
  const vectors: Float64Array[] = [];
  for (let k = 0; k < size; k++)
    if (factor[k * size + k] > 0) vectors.push(shocks.map((_, i) => factor[i * size + k]));
  return { logDensity: conditioning.logDensity(shocks), vectors };
}
