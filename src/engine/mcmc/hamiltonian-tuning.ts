// The step size and mass of Hamiltonian trajectories. They affect a chain's speed, and never its target.
import { cholesky } from '../numerics/cholesky.ts';
import { square } from '../numerics/matrices.ts';
import type { Random } from '../numerics/random.ts';
import type { HamiltonianTarget } from './hamiltonian.ts';

export const FIRST_LOG_STEP_SIZE = Math.log(0.05);
const MAX_LOG_STEP_SIZE = Math.log(0.6);
const TARGET_ACCEPTANCE = 0.8;
const DIFFERENCE_STEP = 1e-6;
const MAX_CURVATURE = 1e100;

/** Within 30% either way, so that no direction comes full circle each time and no stiff region refuses every step. */
export const jittered = (value: number, random: Random): number => value * (0.7 + 0.6 * random.uniform());

/** One Robbins-Monro step towards the target acceptance rate. `damping` should grow as warm-up goes on. */
export function adaptedLogStepSize(logStepSize: number, logRatio: number, damping: number): number {
  const acceptance = Math.exp(Math.min(logRatio, 0));
  return Math.min(logStepSize + (acceptance - TARGET_ACCEPTANCE) / damping, MAX_LOG_STEP_SIZE);
}

/**
 * The Cholesky factor of the parameters' mass: the target's curvature in them at its position, raised until it is
 * positive definite. `minMasses` holds a floor for each diagonal entry.
 */
export function massRootAt(target: HamiltonianTarget, minMasses: number[]): Float64Array {
  const { parameters, parameterSlopes } = target;
  const count = parameters.length;
  target.evaluate();
  const slopes = parameterSlopes.slice();
  const columns = minMasses.map((floor, i) => {
    const [held, step] = [parameters[i], DIFFERENCE_STEP / Math.sqrt(floor)];
    parameters[i] += step;
    const isInside = Number.isFinite(target.evaluate());
    parameters[i] = held;
    const column = parameterSlopes.map((slope, j) => (slopes[j] - slope) / step);
    return isInside && column.every((value) => Math.abs(value) < MAX_CURVATURE) ? column : column.fill(0);
  });
  const diagonal = minMasses.map((floor, i) => Math.max(Math.abs(columns[i][i]), floor));
  const raised = (ridge: number): Float64Array | undefined =>
    cholesky(
      square(count, (i, j) => (i === j ? (1 + ridge) * diagonal[i] : (columns[i][j] + columns[j][i]) / 2)),
      count,
    );
  let ridge = 1e-4;
  while (!raised(ridge)) ridge *= 2 + ridge;
  // A matrix that is only just positive definite would have a direction with almost no mass.
  return raised(3 * ridge) as Float64Array;
}
