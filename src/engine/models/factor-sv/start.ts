import { InputError } from '../../input-error.ts';
import { constrain, contains } from '../../numerics/interval.ts';
import type { Random } from '../../numerics/random.ts';
import { priorSupport } from '../priors.ts';
import type { Problem } from '../types.ts';
import { dot, overlapCorrelation, principalComponents } from './components.ts';
import type { LoadingPrior } from './loading-prior.ts';
import { typicalDeviation } from './parameters.ts';

export interface Start {
  loadings: number[][];
  /** For each row of the panel. */
  shocks: Float64Array[];
}

/** Of each loading, in its series' deviations. That is about ten posterior deviations with ten years of days. */
const DISPERSION = 0.15;
/** No series starts as if the factors explained all of it, and no factor as if it explained nothing. */
const LEAST_SHARE = 0.2;
const COPY = { correlation: 1 - 1e-8, count: 10 };

/** A copy has no variance of its own, so its likelihood has no bound. */
function refuseCopies(names: string[], returns: Float64Array[], correlations: number[][]): void {
  correlations.forEach((row, i) => {
    const j = row.findIndex(
      (value, j) =>
        j < i &&
        Math.abs(value) > COPY.correlation &&
        overlapCorrelation(returns[i], returns[j]).count >= COPY.count,
    );
    if (j < 0) return;
    throw new InputError(
      `"${names[j]}" and "${names[i]}" move exactly together, so neither has a variance of its own. Leave one out with --columns.`,
    );
  });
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
  const { deviations, standardised, correlations, eigenvalues, vectors } = principalComponents(returns);
  refuseCopies(sample.names, returns, correlations);
  const lengths = priors.map((_, k) => Math.sqrt(Math.max(eigenvalues[k], LEAST_SHARE)));
  const columns = priors.map((prior, k) => {
    const wishes = vectors[k].map(
      (value, i) => deviations[i] * (lengths[k] * value + DISPERSION * random.normal()),
    );
    return allowed(wishes, prior, random);
  });
  const residuals = returns.map((values, i) => {
    const explained = lengths.reduce((sum, length, k) => sum + (length * vectors[k][i]) ** 2, 0);
    const share = Math.sqrt(Math.max(1 - explained, LEAST_SHARE));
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
