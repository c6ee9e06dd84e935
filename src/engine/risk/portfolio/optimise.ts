// Fully invested weights from a row-major covariance matrix, in any unit.
import { solveQP } from 'quadprog';
import { InputError } from '../../input-error.ts';
import { cholesky, solveLower, solveUpper } from '../../numerics/cholesky.ts';
import { dot, times } from '../../numerics/matrices.ts';
import { sumOf } from '../../numerics/statistics.ts';

/** Smaller weights are the solver's rounding. */
const NEGLIGIBLE_WEIGHT = 1e-11;
/** Caps that fill the portfolio exactly, as four of 0.25 do, would make the active constraints dependent. */
const CAP_SLACK = 1e-12;
const NEWTON_TOLERANCE = 1e-7;
const MAX_NEWTON_STEPS = 2000;

export const equalWeights = (size: number): Float64Array => new Float64Array(size).fill(1 / size);

function summingToOne(values: Float64Array): Float64Array {
  const sum = sumOf(values);
  return values.map((value) => value / sum);
}

const nearlySingular = (): InputError =>
  new InputError(
    'The forecast covariance is singular or nearly so, and no weights are best. Drop columns that repeat others, ' +
      'or use a longer history.',
  );

function solve(matrix: Float64Array, vector: Float64Array): Float64Array {
  const size = vector.length;
  const factor = cholesky(matrix, size);
  if (!factor) throw nearlySingular();
  const solution = vector.slice();
  solveLower(factor, solution);
  solveUpper(factor, solution);
  return solution;
}

export const minimumVariance = (covariance: Float64Array, size: number): Float64Array =>
  summingToOne(solve(covariance, equalWeights(size)));

/** By the dual method of Goldfarb and Idnani (1983). */
export function longOnlyMinimumVariance(covariance: Float64Array, size: number, cap = 1): Float64Array {
  if (cap * size <= 1 + NEGLIGIBLE_WEIGHT) return equalWeights(size);
  const assets = Array.from({ length: size }, (_, i) => i);
  // The solver's tolerances are absolute, and suit a matrix whose inverse is at least of order one.
  const scale = Math.max(...assets.map((i) => covariance[i * size + i]));
  const capped = cap < 1 ? assets : [];
  const { solution, message } = solveQP(
    [[], ...assets.map((i) => [0, ...assets.map((j) => covariance[i * size + j] / scale)])],
    [0, ...assets.map(() => 0)],
    [
      [],
      ...assets.map((i) => [
        0,
        1,
        ...assets.map((j) => Number(i === j)),
        ...capped.map((j) => -Number(i === j)),
      ]),
    ],
    [0, 1, ...assets.map(() => 0), ...capped.map(() => -cap - CAP_SLACK)],
    1,
  );
  if (message) throw nearlySingular();
  return Float64Array.from(solution.slice(1), (weight) =>
    weight < NEGLIGIBLE_WEIGHT ? 0 : Math.min(weight, cap),
  );
}

/**
 * Long weights with equal risk contributions: the minimum of x'Cx/2 - sum(log x), rescaled. That function is
 * self-concordant, so Newton's step over one plus the decrement always descends and keeps x positive.
 */
export function riskParity(covariance: Float64Array, size: number): Float64Array {
  const start = new Float64Array(size).map((_, i) => covariance[i * size + i] ** -0.5);
  const scale = Math.sqrt(size / dot(start, times(covariance, start)));
  let point = start.map((value) => value * scale);
  for (let step = 0; step < MAX_NEWTON_STEPS; step++) {
    const gradient = times(covariance, point).map((value, i) => value - 1 / point[i]);
    const hessian = covariance.slice();
    point.forEach((value, i) => (hessian[i * size + i] += value ** -2));
    const move = solve(hessian, gradient);
    const decrement = Math.sqrt(Math.abs(dot(move, gradient)));
    point = point.map((value, i) => value - move[i] / (1 + decrement));
    if (decrement < NEWTON_TOLERANCE) return summingToOne(point);
  }
  throw nearlySingular();
}
