// A regression whose coefficients are random walks. With a constant as the only regressor it is the local level.
//
//     y[t] = x[t]' b[t] + noise e[t]        b[j, t+1] = b[j, t] + sigma[j] u[j, t]
import { InputError } from '../../../input-error.ts';
import { mention } from '../../../mention.ts';
import { diagonal } from '../../../numerics/matrices.ts';
import { interleaved } from '../../../numerics/panel.ts';
import type { Random } from '../../../numerics/random.ts';
import type { FitResult } from '../../../result.ts';
import { dotAt } from '../../../numerics/matrix-blocks.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import type { ParameterDefinition, Sample } from '../../types.ts';
import { halfNormal, rootMeanSquare, usualStep, type Outline } from '../data-scale.ts';
import { leastSquares } from '../../../numerics/least-squares.ts';
import type { GaussianForm } from './form.ts';

/** The first coefficients' independent normal laws. */
export interface Start {
  means: number[];
  variances: number[];
}

/** A flat start's variance, over what one observation would leave. It moves a log-likelihood by about its inverse. */
const FLAT_VARIANCE = 1e6;
/** How far a walk moves the response in one period, over the noise. */
const STARTING_RATIOS = [0.01, 0.1, 1];
const MIN_RESIDUAL_SHARE = 1e-7;
const MIN_SPARE_PERIODS = 5;

type Words = Pick<ParameterDefinition, 'name' | 'symbol' | 'meaning'>;

/** The noise, then each walk. None of them can move the response by more than its usual step. */
export function walkDefinitions({ values }: Outline, noise: Words, walks: Words[]): ParameterDefinition[] {
  const prior = (regressor: number): Pick<ParameterDefinition, 'prior'> | undefined =>
    values && {
      prior: halfNormal(usualStep(values[0]) / (regressor > 0 ? rootMeanSquare(values[regressor]) : 1)),
    };
  return [
    { ...noise, lower: 0, ...prior(0) },
    ...walks.map((walk, j) => ({ ...walk, lower: 0, fixableAtLower: true as const, ...prior(j) })),
  ];
}

/** The first series on a constant and the others. It counts as missing wherever one of those is. */
function designOf({ values: [first, ...others] }: Sample): {
  response: Float64Array;
  regressors: Float64Array[];
} {
  return {
    response: first.map((value, t) => (others.some((other) => Number.isNaN(other[t])) ? NaN : value)),
    regressors: [first.map(() => 1), ...others.map((other) => other.map((value) => value || 0))],
  };
}

/** A start centred on least squares, and so wide that the centre does not matter. */
function flatStart(sample: Sample): Start & { residualSize: number } {
  const { response, regressors } = designOf(sample);
  const [name, ...others] = sample.names.map((own) => `"${own}"`);
  const complete = (values: Float64Array): Float64Array =>
    values.filter((_, t) => !Number.isNaN(response[t]));
  const seen = complete(response);
  if (seen.length < regressors.length + MIN_SPARE_PERIODS) {
    throw new InputError(
      `Only ${seen.length} periods have ${name} and all its regressors, and at least ` +
        `${regressors.length + MIN_SPARE_PERIODS} are needed. Widen the dates, or name fewer ${mention('columns')}.`,
    );
  }
  const fit = leastSquares(seen, regressors.map(complete));
  if (!fit) {
    throw new InputError(
      `The regressors ${others.join(', ')} and the constant are collinear, so their coefficients cannot be told ` +
        `apart. Leave one out of ${mention('columns')}.`,
    );
  }
  const residualSize = rootMeanSquare(fit.residuals);
  if (others.length > 0 && !(residualSize > MIN_RESIDUAL_SHARE * usualStep(seen))) {
    throw new InputError(
      `${name} is an exact combination of ${others.join(', ')}, so there is nothing to estimate. Choose other ${mention('columns')}.`,
    );
  }
  const variances = fit.inverseMoments.map((moment) => FLAT_VARIANCE * moment * residualSize ** 2);
  return { means: fit.coefficients, variances, residualSize };
}

/** `definitions` are the noise and then the walks. */
export function randomWalks(
  sample: Sample,
  definitions: ParameterDefinition[],
  start: Start & { residualSize: number } = flatStart(sample),
): Omit<GaussianForm, 'readouts' | 'forecasts'> {
  const { response, regressors } = designOf(sample);
  const [noise, ...walks] = definitions.map(({ name }) => name);
  const states = walks.length;
  const constant = {
    states,
    series: 1,
    observations: response,
    loadings: interleaved(regressors),
    transition: diagonal(walks.map(() => 1)),
    initialMean: Float64Array.from(start.means),
    initialCovariance: diagonal(start.variances),
  };
  return {
    definitions,
    hasFlatStart: true,
    collapsed: [noise, ...walks],
    system: (values) => ({
      ...constant,
      noiseVariances: Float64Array.of(values[noise] ** 2),
      shockCovariance: diagonal(walks.map((name) => values[name] ** 2)),
    }),
    starts() {
      const size = Math.min(start.residualSize, usualStep(sample.values[0]) / Math.SQRT2);
      return STARTING_RATIOS.map((ratio): Values => {
        const sigmas = walks.map((name, j) => [name, (ratio * size) / rootMeanSquare(regressors[j])]);
        return { [noise]: size, ...Object.fromEntries(sigmas) };
      });
    },
    drawGivenPath(unknowns, path, random) {
      let [count, squares] = [0, 0];
      for (let t = 0; t < response.length; t++) {
        if (Number.isNaN(response[t])) continue;
        count++;
        squares += (response[t] - dotAt(constant.loadings, t * states, path, t * states, states)) ** 2;
      }
      unknowns.drawDeviation(noise, count, squares, random);
      walks.forEach((name, j) => {
        let moved = 0;
        for (let i = states + j; i < path.length; i += states) moved += (path[i] - path[i - states]) ** 2;
        unknowns.drawDeviation(name, response.length - 1, moved, random);
      });
    },
  };
}

export function simulateWalk(first: number, sigma: number, length: number, random: Random): Float64Array {
  const path = new Float64Array(length).fill(first);
  for (let t = 1; t < length; t++) path[t] = path[t - 1] + sigma * random.normal();
  return path;
}

/** The likelihood is often highest where a walk stands still. */
export function stillWalkWarnings({ parameters: [, ...walks] }: FitResult): string[] {
  const still = walks.filter(({ sd, fixed, rhat }) => !fixed && sd === undefined && rhat === undefined);
  if (still.length === 0) return [];
  return [
    `Where a walk barely moves, fixing ${still.map(({ name }) => name).join(' and ')} at 0 holds it constant. Gibbs ` +
      'sampling gives bands that allow for some movement.',
  ];
}
