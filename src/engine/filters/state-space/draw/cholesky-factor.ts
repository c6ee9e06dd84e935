// The Cholesky factor algorithm of Rue (2001): the precision as a band matrix, without regard to its blocks.
import { dotAt } from '../../../numerics/matrix-blocks.ts';
import { decorrelate } from '../decorrelate.ts';
import type { StateSpace } from '../model.ts';
import type { PathLaw } from './path-law.ts';
import { MIN_PIVOT, likelihoodAtMean, precisionOf, type Precision } from './precision.ts';

/** Each row's elements from `reach` left of the diagonal up to it, so that element (i, j) is at (i + 1) reach + j. */
function bandOf({ diagonal, below, covector }: Precision, states: number, reach: number): Float64Array {
  const band = new Float64Array(covector.length * (reach + 1));
  for (let i = 0; i < covector.length; i++) {
    const first = i - (i % states);
    const row = (i + 1) * reach + first;
    for (let j = 0; first + j <= i; j++) band[row + j] = diagonal[i * states + j];
    for (let j = 0; first > 0 && j < states; j++) band[row - states + j] = below[(i - states) * states + j];
  }
  return band;
}

/** In place: the band becomes L, and the covector is multiplied by inverse(L). */
function factoriseBand(band: Float64Array, reach: number, covector: Float64Array): boolean {
  for (let i = 0; i < covector.length; i++) {
    const row = (i + 1) * reach;
    const first = Math.max(i - reach, 0);
    for (let j = first; j < i; j++) {
      const other = (j + 1) * reach;
      band[row + j] =
        (band[row + j] - dotAt(band, row + first, band, other + first, j - first)) / band[other + j];
    }
    const pivot = band[row + i] - dotAt(band, row + first, band, row + first, i - first);
    if (!(pivot > MIN_PIVOT * band[row + i])) return false;
    band[row + i] = Math.sqrt(pivot);
    covector[i] = (covector[i] - dotAt(band, row + first, covector, first, i - first)) / band[row + i];
  }
  return true;
}

/** Returns nothing where the precision does not exist, or cannot be factored accurately. */
export function choleskyFactor(given: StateSpace): PathLaw | undefined {
  const model = decorrelate(given);
  const precision = precisionOf(model);
  if (!precision) return undefined;
  const { covector } = precision;
  const { length } = covector;
  const reach = 2 * model.states - 1;
  const band = bandOf(precision, model.states, reach);
  if (!factoriseBand(band, reach, covector)) return undefined;

  function pathFromNoise(noise: Float64Array, path: Float64Array): void {
    for (let i = length - 1; i >= 0; i--) {
      let value = covector[i] + noise[i];
      for (let k = Math.min(i + reach, length - 1); k > i; k--) value -= band[(k + 1) * reach + i] * path[k];
      path[i] = value / band[(i + 1) * reach + i];
    }
  }
  return {
    noiseLength: length,
    pathFromNoise,
    logLikelihood() {
      let sum = 0;
      for (let i = 0; i < length; i++) sum += Math.log(band[(i + 1) * reach + i]);
      return likelihoodAtMean(model, pathFromNoise, sum);
    },
  };
}
