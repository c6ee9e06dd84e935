// Quasi-maximum likelihood (Harvey, Ruiz and Shephard 1994; Platanioti, McCoy and Stephens 2005, section 3.1).
// Returns are exp(h[t] / 2) times errors with constant correlations, so their log squares are h[t] plus noise.
import { InputError } from '../../input-error.ts';
import { mention } from '../../mention.ts';
import { Bfgs, exactLimits } from '../../numerics/bfgs.ts';
import { mean, present } from '../../numerics/statistics.ts';
import type { FitResult } from '../../result.ts';
import { kalmanFilter } from '../../filters/state-space/kalman.ts';
import { loadingName } from '../shared/factors/names.ts';
import type { Values } from '../shared/estimation/maximum-likelihood.ts';
import { pairName, pairsOf } from '../shared/returns/pairs.ts';
import type { Problem } from '../types.ts';
import { Coordinates } from './coordinates.ts';
import { correlationOf, returnCorrelation, standardise, type Standardised } from './correlations.ts';
import { linearForm, type Evidence } from './linear-form.ts';
import { measure, noiseCovarianceOf, type Measurements } from './measurement.ts';
import { dynamicsOf, pairMatrix, pairNames, requireConsistent, shapeOf, type Shape } from './parameters.ts';
import { quasiLikelihood } from './score.ts';
import { summarise } from './standard-errors.ts';
import { judgeFit } from './verdict.ts';

/** Beyond this many series, the shocks' correlations are too many to estimate. */
export const MAX_WITHOUT_FACTORS = 20;
/** The first search only has to give volatilities that are good enough to standardise the returns by. */
const ROUGH_GAIN = 0.05;
/** A return of this many forecast deviations would leave nothing of the others in a correlation. */
const MAX_SCORE = 1e6;
/** A factor of 50 in volatility. Percent and decimal returns are a factor of 100 apart. */
const FARTHEST_LEVEL = 2 * Math.log(50);

export function check({ sample: { names }, options, fixed }: Problem): void {
  if (shapeOf(options, names).factors === 0 && names.length > MAX_WITHOUT_FACTORS) {
    throw new InputError(
      `Without factors the model ccc-sv takes up to ${MAX_WITHOUT_FACTORS} series, and the selection has ` +
        `${names.length}. Add ${mention('factors')} 2, say, or name fewer with ${mention('columns')}.`,
    );
  }
  const shocks = pairNames('shock', names);
  const loose = shocks.filter((name) => !(name in fixed));
  if (loose.length > 0 && loose.length < shocks.length)
    throw new InputError(
      `The shocks’ correlations can be fixed all together or not at all. Fix ${loose[0]} too.`,
    );
  if (loose.length === 0) requireConsistent('shock', names, fixed);
  if (pairNames('corr', names).every((name) => name in fixed)) requireConsistent('corr', names, fixed);
}

export function evidenceAt(
  { observations, series }: Measurements,
  names: string[],
  values: Values,
): Evidence {
  return { observations, noiseCovariance: noiseCovarianceOf(series, pairMatrix('corr', names, values)) };
}

/** The fixed correlations, and the estimate's for the other pairs. */
function correlationValues(names: string[], fixed: Values, estimate: () => Float64Array): Values {
  let matrix: Float64Array | undefined;
  const values = Object.fromEntries(
    pairsOf(names.length).map(([i, j]) => {
      const name = pairName('corr', names, i, j);
      return [name, fixed[name] ?? (matrix ??= estimate())[i * names.length + j]];
    }),
  );
  requireConsistent('corr', names, values);
  return values;
}

/** A factor's sign is arbitrary, unless a fixed loading has chosen it. It is made to raise volatility on the whole. */
function withFactorSigns({ names, factors }: Shape, fixed: Values, values: Values): Values {
  const signed = { ...values };
  for (let k = 0; k < factors; k++) {
    const column = names.slice(k).map((name) => loadingName(name, k));
    if (column.some((name) => fixed[name]) || column.reduce((sum, name) => sum + values[name], 0) >= 0)
      continue;
    for (const name of column) signed[name] = 0 - values[name];
  }
  return signed;
}

function requireNearLevels(names: string[], fixed: Values, { series }: Measurements): void {
  names.forEach((name, i) => {
    const level = mean(present(series[i].values));
    if (!(Math.abs(fixed[`mu[${name}]`] - level) > FARTHEST_LEVEL)) return;
    throw new InputError(
      `mu[${name}] is fixed too far from its returns, whose log-variance averages ${level.toFixed(1)}. Check ` +
        `${mention('fix')}, and the unit that it is meant for.`,
    );
  });
}

function requireFollowed(names: string[], { scores }: Standardised): void {
  const lost = scores.findIndex((values) => {
    const largest = values.reduce((maximum, score) => Math.max(maximum, Math.abs(score) || 0), 0);
    return largest > MAX_SCORE || largest < 1 / MAX_SCORE;
  });
  if (lost < 0) return;
  throw new InputError(
    `The forecast volatility of "${names[lost]}" is too far from its returns to go on. Check the ${mention('fix')} values, ` +
      'and look for a typo or a long run of stale prices.',
  );
}

/** The dynamics given rough correlations, then the correlations given those dynamics, then the dynamics again. */
export function estimate(problem: Problem): FitResult {
  const { options, fixed } = problem;
  const { names } = problem.sample;
  const shape = shapeOf(options, names);
  const measurements = measure(problem);
  if (!shape.isWalk) requireNearLevels(names, fixed, measurements);
  const coordinates = new Coordinates(shape, measurements.series, fixed);
  const bfgs = new Bfgs(coordinates.start, coordinates.widths);

  function fitDynamics(
    correlations: Values,
    gain?: number,
  ): Standardised & { values: Values; evidence: Evidence; converged: boolean } {
    const evidence = evidenceAt(measurements, names, correlations);
    const { converged } = bfgs.climb(
      coordinates.objective(quasiLikelihood(shape, evidence)),
      exactLimits(gain),
    );
    const values = withFactorSigns(shape, fixed, { ...coordinates.valuesAt(bfgs.point), ...correlations });
    const dynamics = dynamicsOf(shape, values);
    const { predicted } = kalmanFilter(linearForm(dynamics, evidence));
    const standardised = standardise(measurements, dynamics, predicted);
    requireFollowed(names, standardised);
    return { values, evidence, converged, ...standardised };
  }

  // Standardising would hide a column that is the sum of others.
  if (pairNames('corr', names).some((name) => !(name in fixed))) correlationOf(measurements.shocks, names);
  const scaled = measurements.series.map(({ scaledShocks }) => scaledShocks);
  const rough = fitDynamics(
    correlationValues(names, fixed, () => correlationOf(scaled, names)),
    ROUGH_GAIN,
  );
  const final = fitDynamics(correlationValues(names, fixed, () => returnCorrelation(rough, names)));
  const parameters = summarise({ shape, fixed, ...final });
  return { parameters, series: [], tables: [], ...judgeFit(shape, parameters, final) };
}
