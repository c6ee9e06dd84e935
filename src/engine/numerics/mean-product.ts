import { InputError } from '../input-error.ts';
import { addOuterProduct, difference } from './matrices.ts';
import { Conditioning, isComplete, requireRegular, toCorrelation } from './multivariate-normal.ts';

const MAX_ITERATIONS = 200;
/** EM stops once no correlation moves by more than this. */
const TOLERANCE = 1e-7;
const REMEDY = 'Drop that column.';

/** The series' values, a period at a time. */
export const periodsOf = (series: Float64Array[]): Float64Array[] =>
  Array.from(series[0], (_, t) => Float64Array.from(series, (values) => values[t]));

function requireOverlap(periods: Float64Array[], names: string[]): void {
  const usable = periods.filter((shocks) => !shocks.every(Number.isNaN)).length;
  if (usable <= names.length) {
    throw new InputError(
      `${names.length} series need more than ${names.length} periods for their covariance, and there are ` +
        `${usable}. Use a longer history or fewer columns.`,
    );
  }
  for (let i = 0; i < names.length; i++) {
    for (let j = 0; j < i; j++) {
      if (periods.some((shocks) => !Number.isNaN(shocks[i] + shocks[j]))) continue;
      throw new InputError(
        `"${names[j]}" and "${names[i]}" have no period in common, so nothing is known of their correlation. ` +
          'Drop one, or check that their dates match.',
      );
    }
  }
}

/** Gaps would hide a repeated column: its mean differs a little, and EM only creeps towards a singular estimate. */
function requireIndependent(complete: Float64Array[], names: string[]): void {
  if (complete.length <= 2 * names.length) return;
  const spread = new Float64Array(names.length ** 2);
  for (const shocks of complete) addOuterProduct(spread, difference(shocks, complete[0]), 1);
  requireRegular(spread, names, REMEDY);
}

/**
 * The mean outer product of shocks. With missing ones it is the normal law's maximum-likelihood estimate, by EM:
 * zeros in their place would shrink correlations, and pairwise means need not be positive definite.
 */
export function meanProduct(periods: Float64Array[], names: string[]): Float64Array {
  requireOverlap(periods, names);
  const complete = periods.filter(isComplete);
  requireIndependent(complete, names);
  const size = names.length;
  const weight = 1 / periods.length;
  const ofComplete = new Float64Array(size * size);
  for (const shocks of complete) addOuterProduct(ofComplete, shocks, weight);
  const partial = periods.filter((shocks) => !isComplete(shocks));
  const patterns = Map.groupBy(partial, (shocks) => Array.from(shocks, Number.isNaN).join());

  let estimate = ofComplete;
  if (patterns.size > 0) {
    estimate = new Float64Array(size * size);
    for (let i = 0; i < size; i++) {
      const seen = periods.filter((shocks) => !Number.isNaN(shocks[i]));
      estimate[i * size + i] = seen.reduce((sum, shocks) => sum + shocks[i] ** 2, 0) / seen.length;
    }
  }
  const correlation = (matrix: Float64Array): Float64Array => toCorrelation(matrix, size, matrix.slice());
  for (let iteration = 0; patterns.size > 0 && iteration < MAX_ITERATIONS; iteration++) {
    const next = ofComplete.slice();
    for (const alike of patterns.values()) {
      const conditioning = new Conditioning(estimate, alike[0]);
      for (const shocks of alike) conditioning.addProduct(next, shocks, weight);
    }
    const before = correlation(estimate);
    estimate = next;
    if (correlation(next).every((value, cell) => Math.abs(value - before[cell]) < TOLERANCE)) break;
  }
  requireRegular(estimate, names, REMEDY);
  return estimate;
}
