import { roughLogVariance } from '../../../filters/rough-log-variance.ts';
import { cholesky } from '../../../numerics/cholesky.ts';
import { constrain, contains, unconstrain } from '../../../numerics/interval.ts';
import { dot, square } from '../../../numerics/matrices.ts';
import { interleaved, setColumn } from '../../../numerics/panel.ts';
import { overlapCorrelation, principalComponents } from '../../../numerics/principal-components.ts';
import type { Random } from '../../../numerics/random.ts';
import { mean } from '../../../numerics/statistics.ts';
import type { Problem } from '../../types.ts';
import {
  blankParameters,
  correlationRoot,
  slotsOf,
  type CopulaParameters,
  type Family,
} from '../parameters.ts';
import { randomDirection, SPARE_DIMENSIONS } from '../sphere.ts';
import { logPriorAt, residualsOf, type ChainPoint, type Setting, type Unknown } from './unknowns.ts';

/** Each loading's start is scattered by this many of its series' standard deviations. */
const DISPERSION = 0.1;
/** The relative noise in a factor's start. Without any, the residuals would be linearly dependent. */
const FACTOR_NOISE = 0.4;
/** No start has a log prior further than this below the best, or a trajectory from it would fly apart. */
const PRIOR_REACH = 8;
const SEARCH_WIDTH = 30;
const SEARCH_STEPS = 60;

/** The guess, moved towards the prior's mode until it is within `PRIOR_REACH` of it. */
function withinPrior(unknown: Unknown, guess: number, random: Random): number {
  const { support } = unknown;
  let x = contains(support, guess) ? unconstrain(support, guess) : random.normal();
  let [lower, upper] = [x - SEARCH_WIDTH, x + SEARCH_WIDTH];
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const third = (upper - lower) / 3;
    if (logPriorAt(unknown, lower + third) < logPriorAt(unknown, upper - third)) lower += third;
    else upper -= third;
  }
  const minLogPrior = logPriorAt(unknown, lower) - PRIOR_REACH;
  for (let step = 0; step < SEARCH_STEPS && logPriorAt(unknown, x) < minLogPrior; step++) x = (x + lower) / 2;
  return constrain(support, x);
}

/** Loadings scattered around the principal components, and factors around their scores. */
function startFactors(
  setting: Setting,
  series: Float64Array[],
  parameters: CopulaParameters,
  random: Random,
): Float64Array {
  const { factors } = setting.shape;
  const values = new Float64Array(setting.periods * factors);
  if (factors === 0) return values;
  const { deviations, standardised, eigenvalues, vectors } = principalComponents(series);
  for (let k = 0; k < factors; k++) {
    const length = Math.sqrt(Math.max(eigenvalues[k], 0.2));
    const free = setting.unknowns.filter(
      ({ family, index }) => family === 'loading' && index % factors === k,
    );
    // Fixed loadings and lopsided priors choose the sign.
    const leaning = deviations.map((deviation, i) => {
      const unknown = free.find(({ row }) => row === i);
      if (!unknown) return parameters.loading[i * factors + k] / deviation;
      return (
        Math.sign(unknown.logPrior(deviation) - unknown.logPrior(-deviation)) ||
        Math.sign(constrain(unknown.support, 0))
      );
    });
    const vector = vectors[k].map((value) => (dot(leaning, vectors[k]) < 0 ? -value : value));
    for (const unknown of free) {
      const guess = deviations[unknown.row] * (length * vector[unknown.row] + DISPERSION * random.normal());
      parameters.loading[unknown.index] = withinPrior(unknown, guess, random);
    }
    const score = (t: number): number =>
      vector.reduce((sum, value, i) => sum + value * standardised[i][t], 0) / length;
    const noisy = series[0].map((_, t) => score(t) * (1 + FACTOR_NOISE * random.normal()));
    setColumn(values, factors, k, noisy);
  }
  return values;
}

/** Pairwise correlations, shrunk until they are positive definite. */
function startRoot(errors: Float64Array[], random: Random): Float64Array {
  const pairwise = square(errors.length, (i, j) =>
    i > j ? overlapCorrelation(errors[i], errors[j]).correlation : 0,
  );
  for (let kept = 0.9 + 0.09 * random.uniform(); ; kept *= 0.9) {
    const root = cholesky(
      pairwise.map((value, cell) => (cell % (errors.length + 1) === 0 ? 1 : kept * value)),
      errors.length,
    );
    if (root) return root;
  }
}

/** Parameters spread wider than a posterior from daily returns, and rough paths. The scores are left at zero. */
export function dispersedStart(
  problem: Problem,
  setting: Setting,
  series: Float64Array[],
  random: Random,
): ChainPoint {
  const { options, sample, fixed } = problem;
  const { shape, periods, unknowns } = setting;
  const parameters = blankParameters(shape);
  for (const { name, family, index } of slotsOf(options, sample))
    parameters[family][index] = fixed[name] ?? 0;
  const factors = startFactors(setting, series, parameters, random);
  const residuals = Array.from({ length: shape.rows }, (_, row) =>
    residualsOf(setting, row, parameters.loading, factors),
  );
  const paths = residuals.map(roughLogVariance);
  const logVariances = interleaved(paths);
  const errors = series.map((_, i) => residuals[i].map((value, t) => value * Math.exp(-paths[i][t] / 2)));
  parameters.root = setting.hasFreeCorrelations
    ? startRoot(errors, random)
    : correlationRoot(sample.names, fixed);

  const between = (lower: number, upper: number): number => lower + (upper - lower) * random.uniform();
  const guesses: Record<Family, (index: number) => number> = {
    mu: (row) => mean(paths[row]) + between(-0.5, 0.5),
    phi: () => Math.tanh(between(1.7, 2.6)),
    total: (row) => parameters.phi[row],
    sigma: () => Math.exp(between(-2.6, -1.4)),
    common: () => between(0, 0.8),
    nu: () => 2 + Math.exp(between(2, 3.5)),
    loading: (index) => parameters.loading[index],
  };
  for (const unknown of unknowns)
    parameters[unknown.family][unknown.index] = withinPrior(
      unknown,
      guesses[unknown.family](unknown.index),
      random,
    );
  const pole = randomDirection(new Float64Array(shape.assets + SPARE_DIMENSIONS), 1, random);
  return { parameters, pole, logVariances, factors, scores: new Float64Array(periods * shape.assets) };
}
