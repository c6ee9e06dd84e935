import { InputError } from '../../input-error.ts';
import { mention } from '../../mention.ts';
import { constrain, contains } from '../../numerics/interval.ts';
import { dot } from '../../numerics/matrices.ts';
import type { Random } from '../../numerics/random.ts';
import { typicalDeviation } from '../shared/returns/prior-scale.ts';
import { priorSupport } from '../priors.ts';
import type { Problem } from '../types.ts';
import { overlapCorrelation, principalComponents, usualSize } from '../../numerics/principal-components.ts';
import type { LoadingPrior } from './loading-prior.ts';

export interface Start {
  loadings: number[][];
  /** A rough guess at each row's shocks: the series' residuals, then the factors. */
  shocks: Float64Array[];
}

/** Starting loadings scatter by this share of their series' sd: about ten posterior deviations with ten years of days. */
const DISPERSION = 0.15;
/** No series starts as if the factors explained all of it, and no factor as if it explained nothing. */
const MIN_SHARE = 0.2;
const EXACT = 1e-8;
/** Two series with fewer periods in common than this could move exactly together by chance. */
const MIN_SHARED = 10;
/** A return counts as wild at this many times the median size. */
const WILD_SIZE = 12;

/** Series that the factors can explain exactly have no variance of their own, and a likelihood without bound. */
function refuseDependence(names: string[], returns: Float64Array[], factors: number): void {
  const { correlations, eigenvalues, vectors } = principalComponents(returns);
  const isLong = (i: number, j: number): boolean =>
    overlapCorrelation(returns[i], returns[j]).count >= MIN_SHARED;
  const copies = correlations.flatMap((row, i) =>
    row.flatMap((value, j) =>
      i < j && Math.abs(value) > 1 - EXACT && isLong(i, j) ? [[names[i], names[j]]] : [],
    ),
  );
  const combinations = vectors
    .filter((_, k) => Math.abs(eigenvalues[k]) < EXACT)
    .map((vector) => names.filter((_, i) => vector[i] ** 2 > EXACT));
  const tied = [...copies, ...combinations].find(({ length }) => length <= factors + 1);
  if (!tied) return;
  throw new InputError(
    `${tied.map((name) => `"${name}"`).join(' and ')} move exactly together, as copies or cross rates do, so they ` +
      `have no variance of their own. Leave one out with ${mention('columns')}.`,
  );
}

/** Clips wild returns, so that a single one does not start as a factor. */
function clipped(returns: Float64Array): Float64Array {
  const limit = WILD_SIZE * usualSize(returns);
  return returns.map((value) => Math.min(Math.max(value, -limit), limit));
}

/** The nearest thing to these loadings that their priors and fixed values allow. */
function allowed(wishes: number[], { fixed, own }: LoadingPrior, random: Random): number[] {
  const leaning = own.map((prior, i) => {
    const [a, b] = prior?.arguments ?? [fixed[i] ?? 0];
    return prior?.law === 'uniform' ? (a + b) / 2 : a;
  });
  const sign = dot(leaning, wishes) < 0 ? -1 : 1;
  return wishes.map((wish, i) => {
    const support = own[i] ? priorSupport({}, own[i]) : {};
    return fixed[i] ?? (contains(support, sign * wish) ? sign * wish : constrain(support, random.normal()));
  });
}

/** Loadings scattered around the principal components. */
export function dispersedStart(
  { sample }: Problem,
  returns: Float64Array[],
  priors: LoadingPrior[],
  random: Random,
): Start {
  refuseDependence(sample.names, returns, priors.length);
  const { deviations, standardised, eigenvalues, vectors } = principalComponents(returns.map(clipped));
  const lengths = priors.map((_, k) => Math.sqrt(Math.max(eigenvalues[k], MIN_SHARE)));
  const columns = priors.map((prior, k) => {
    const wishes = vectors[k].map(
      (value, i) => deviations[i] * (lengths[k] * value + DISPERSION * random.normal()),
    );
    return allowed(wishes, prior, random);
  });
  const residuals = returns.map((values, i) => {
    const explained = lengths.reduce((sum, length, k) => sum + (length * vectors[k][i]) ** 2, 0);
    const share = Math.sqrt(Math.max(1 - explained, MIN_SHARE));
    return values.map((value) => share * value);
  });
  const scores = priors.map((prior, k) => {
    // On the scale that `factorVariance` samples on.
    const stretch = prior.isScalable
      ? Math.hypot(...columns[k]) / Math.sqrt(prior.freeCount) / typicalDeviation(sample)
      : 1;
    return returns[0].map(
      (_, t) =>
        (stretch / lengths[k]) * vectors[k].reduce((sum, value, i) => sum + value * standardised[i][t], 0),
    );
  });
  return {
    loadings: returns.map((_, i) => columns.map((column) => column[i])),
    shocks: [...residuals, ...scores],
  };
}
