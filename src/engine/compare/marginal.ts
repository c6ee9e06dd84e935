import { laplaceFit } from '../mcmc/laplace.ts';
import { pooled } from '../mcmc/summarise-draws.ts';
import { findModel } from '../models/catalogue.ts';
import { priorLogDensity, priorSupport } from '../models/priors.ts';
import { estimatesOf } from '../models/shared/estimation/fitted.ts';
import type { Values } from '../models/shared/estimation/maximum-likelihood.ts';
import type { Likelihood, LikelihoodSurface, Problem } from '../models/types.ts';
import { integrate, momentsOf, refineMoments, type Moments } from '../numerics/importance.ts';
import { constrain, contains, logJacobian, unconstrain, type Interval } from '../numerics/interval.ts';
import { Random } from '../numerics/random.ts';
import type { Draws, FitResult } from '../result.ts';
import type { Evidence } from './types.ts';

const MAX_DRAWS = 2400;
const MIN_DRAWS = 300;
/** With fewer effective draws, a few carry the average, and its error is understated. */
const MIN_EFFECTIVE_DRAWS = 40;
const MAX_FAILED_SHARE = 0.02;
/** Bounds the search's unconstrained start: a likelihood may peak at an edge, where the posterior is flat to rounding. */
const MAX_START = 6;

export type Fitted = Pick<FitResult, 'parameters' | 'draws'>;

interface Unknown {
  name: string;
  support: Interval;
  logPrior(value: number): number;
}

function drawnMoments(unknowns: Unknown[], { names, values }: Draws): Moments {
  const columns = unknowns.map(({ name, support }) =>
    pooled(values[names.indexOf(name)]).map((value) => unconstrain(support, value)),
  );
  const stride = Math.ceil(columns[0].length / 10_000);
  const points = Array.from({ length: Math.floor(columns[0].length / stride) }, (_, draw) =>
    Float64Array.from(columns, (column) => column[draw * stride]),
  );
  return momentsOf(points);
}

function startOf({ name, support }: Unknown, centre: Values): number {
  const free = unconstrain(support, centre[name]);
  const isBounded = support.lower !== undefined || support.upper !== undefined;
  return isBounded ? Math.min(Math.max(free, -MAX_START), MAX_START) : free;
}

/**
 * The likelihood averaged over the prior, for a fit with free parameters. A fit that used no priors gets the
 * model's default ones. The fit only says where to look, so a poor one costs precision and not truth.
 */
export function marginalLikelihood(
  problem: Problem,
  fit: Fitted,
  likelihood: Likelihood,
): Evidence['marginal'] {
  const centre = estimatesOf(fit);
  const free = findModel(problem.model)
    .parameters(problem.options, problem.sample)
    .filter(({ name }) => fit.parameters.some((parameter) => parameter.name === name && !parameter.fixed));
  const unknowns: Unknown[] = [];
  for (const parameter of free) {
    const { name } = parameter;
    const prior = problem.priors[name] ?? parameter.prior;
    if (!prior)
      return { unavailable: `The model has no prior for ${name}, so there is nothing to average over.` };
    unknowns.push({
      name,
      support: priorSupport(parameter, prior),
      logPrior: priorLogDensity(parameter, prior),
    });
  }
  const surface: LikelihoodSurface = likelihood.near?.(centre) ?? {
    evaluate: (values) => likelihood.at(values).value,
  };
  const maxDraws = Math.min(surface.affordable ?? Infinity, MAX_DRAWS);
  if (maxDraws < MIN_DRAWS)
    return { unavailable: 'Its likelihood is too slow to evaluate the hundreds of times that this needs.' };

  const random = Random.from(problem.seed, 'marginal likelihood');
  const logPosterior = (point: Float64Array): number => {
    const values = { ...centre };
    let sum = 0;
    for (const [i, { name, support, logPrior }] of unknowns.entries()) {
      values[name] = constrain(support, point[i]);
      if (!contains(support, values[name])) return -Infinity;
      sum += logPrior(values[name]) + logJacobian(support, point[i]);
    }
    return sum === -Infinity ? sum : sum + surface.evaluate(values, random);
  };
  const aroundMode = (): Moments | undefined => {
    const center = Float64Array.from(unknowns, (unknown) => startOf(unknown, centre));
    const guess = laplaceFit(logPosterior, { center });
    return guess && refineMoments(logPosterior, { mean: guess.center, covariance: guess.covariance }, random);
  };
  const moments = fit.draws ? drawnMoments(unknowns, fit.draws) : aroundMode();
  const integral = moments && integrate(logPosterior, moments, random, maxDraws);
  if (!integral)
    return { unavailable: 'The fit does not show where the posterior lies. Sample it with longer chains.' };
  const { value, error, draws, effective, failures } = integral;
  if (failures > MAX_FAILED_SHARE * draws)
    return { unavailable: `Its likelihood could not be computed at ${failures} of ${draws} draws.` };
  if (!(effective >= MIN_EFFECTIVE_DRAWS)) {
    return {
      unavailable: `Only ${Math.floor(effective) || 0} of ${draws} importance draws were effective, too few to trust the estimate or its error.`,
    };
  }
  return { value, error, draws, ...(!fit.draws && { defaultPriors: true }) };
}
