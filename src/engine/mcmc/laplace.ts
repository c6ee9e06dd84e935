import { cholesky, inverseOf } from '../numerics/cholesky.ts';
import { sandwich, square, times } from '../numerics/matrices.ts';
import { curvatureAt, maximise, type Objective } from '../numerics/maximise.ts';

export interface NormalFit {
  center: Float64Array;
  /** Row-major, with its Cholesky factor. */
  covariance: Float64Array;
  factor: Float64Array;
}

/** The search's unit, in deviations of the guess. Its steps are bounded, and the mode may be far away. */
const STRIDE = 20;

/**
 * The normal law with a density's mode and curvature, or nothing if it has no clear mode. The search runs on the axes
 * of the guess's factor, if it has one, so a good guess makes it short however the coordinates are correlated.
 */
export function laplaceFit(
  logDensity: Objective,
  guess: { center: Float64Array; factor?: Float64Array },
): NormalFit | undefined {
  const size = guess.center.length;
  const axes = guess.factor?.map((entry) => STRIDE * entry) ?? square(size, (i, j) => Number(i === j));
  const pointAt = (steps: Float64Array): Float64Array =>
    times(axes, steps).map((move, i) => guess.center[i] + move);
  const objective: Objective = (steps) => {
    const value = logDensity(pointAt(steps));
    return Number.isFinite(value) ? value : -Infinity;
  };
  const origin = new Float64Array(size);
  if (objective(origin) === -Infinity) return undefined;
  const mode = maximise(objective, origin);
  const root = cholesky(Float64Array.from(curvatureAt(objective, mode).flat()), size);
  if (!root) return undefined;
  const covariance = sandwich(axes, inverseOf(root, size), size);
  const factor = cholesky(covariance, size);
  return factor && { center: pointAt(mode.point), covariance, factor };
}
