import { cholesky, multiplyLower, solveLower } from '../numerics/cholesky.ts';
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
 * of the guess, so a good one makes it short however the coordinates are correlated.
 */
export function laplaceFit(
  logDensity: Objective,
  guess: Omit<NormalFit, 'covariance'>,
): NormalFit | undefined {
  const size = guess.center.length;
  const pointAt = (steps: Float64Array): Float64Array => {
    const point = steps.map((step) => STRIDE * step);
    multiplyLower(guess.factor, point);
    return point.map((move, i) => guess.center[i] + move);
  };
  const objective: Objective = (steps) => {
    const value = logDensity(pointAt(steps));
    return Number.isFinite(value) ? value : -Infinity;
  };
  const origin = new Float64Array(size);
  if (objective(origin) === -Infinity) return undefined;
  const mode = maximise(objective, origin);
  const root = cholesky(Float64Array.from(curvatureAt(objective, mode).flat()), size);
  if (!root) return undefined;
  // With points G s and curvature R R' in s, the covariance is B' B for B = inverse(R) G'.
  const columns = Array.from(origin, (_, i) => {
    const column = guess.factor.slice(i * size, (i + 1) * size).map((entry) => STRIDE * entry);
    solveLower(root, column);
    return column;
  });
  const covariance = Float64Array.from(
    columns.flatMap((a) => columns.map((b) => a.reduce((sum, value, k) => sum + value * b[k], 0))),
  );
  const factor = cholesky(covariance, size);
  return factor && { center: pointAt(mode.point), covariance, factor };
}
