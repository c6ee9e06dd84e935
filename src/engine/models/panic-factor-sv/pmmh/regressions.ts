import type { Random } from '../../../numerics/random.ts';
import type { PanicParameters } from '../parameters.ts';
import type { Shape } from '../shape.ts';
import { sliceUpdate, type Unknown } from './unknowns.ts';

/** A slice's width, in standard errors. */
const SLICE_WIDTH = 3;

export interface HiddenPaths {
  /** The log-variances, indexed by component and then by period. */
  logVariances: Float64Array[];
  regimes: Int32Array;
  /** A row for each period: the market factors, with their means, then the panic factors. */
  factors: Float64Array;
}

/** Given the factors, each series is a regression on them. Updates the unknown loadings and noise of series `i`. */
export function updateRegression(
  { factors: count, components, regimes: members }: Shape,
  { factors, regimes }: HiddenPaths,
  { i, returns, unknowns }: { i: number; returns: Float64Array; unknowns: Unknown[] },
  parameters: PanicParameters,
  random: Random,
): void {
  const { loadings, noise } = parameters;
  const regressors = new Float64Array(count);
  const gram = new Float64Array(count * count);
  // Products with the current residuals, not with the returns, so that a close fit loses no digits.
  const score = new Float64Array(count);
  let squares = 0;
  let observed = 0;
  for (let t = 0; t < returns.length; t++) {
    let residual = returns[t];
    if (Number.isNaN(residual)) continue;
    const panics = members[regimes[t]].includes(i);
    for (let j = 0; j < count; j++) {
      regressors[j] = factors[t * components + j] + (panics ? factors[t * components + count + j] : 0);
      residual -= loadings[i * count + j] * regressors[j];
    }
    for (let j = 0; j < count; j++) {
      score[j] += regressors[j] * residual;
      for (let k = 0; k < count; k++) gram[j * count + k] += regressors[j] * regressors[k];
    }
    squares += residual * residual;
    observed++;
  }

  for (const unknown of unknowns) {
    if (unknown.family === 'noise') {
      const logLikelihood = (sd: number): number => -observed * Math.log(sd) - squares / (2 * sd * sd);
      sliceUpdate(
        unknown,
        parameters,
        logLikelihood,
        (SLICE_WIDTH * Math.sqrt(squares / 2)) / observed,
        random,
      );
      continue;
    }
    const j = unknown.index - i * count;
    const own = gram[j * count + j];
    const before = loadings[unknown.index];
    const growth = (value: number): number => (value - before) * (own * (value - before) - 2 * score[j]);
    const logLikelihood = (value: number): number => -growth(value) / (2 * noise[i] ** 2);
    sliceUpdate(unknown, parameters, logLikelihood, (SLICE_WIDTH * noise[i]) / Math.sqrt(own), random);
    squares += growth(loadings[unknown.index]);
    for (let k = 0; k < count; k++) score[k] -= (loadings[unknown.index] - before) * gram[k * count + j];
  }
}

/** A premium is the mean of its market factor, whose variances are known here. */
export function updatePremium(
  { logVariances, factors }: HiddenPaths,
  unknown: Unknown,
  parameters: PanicParameters,
  random: Random,
): void {
  let precision = 0;
  let sum = 0;
  logVariances[unknown.index].forEach((h, t) => {
    const weight = Math.exp(-h);
    precision += weight;
    sum += weight * factors[t * logVariances.length + unknown.index];
  });
  const logLikelihood = (value: number): number => -0.5 * precision * (value - sum / precision) ** 2;
  sliceUpdate(unknown, parameters, logLikelihood, SLICE_WIDTH / Math.sqrt(precision), random);
}
