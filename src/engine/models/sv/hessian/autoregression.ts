// The stationary AR(1) law of the log-variance, in the forms that the sampler needs.
import type { PathPrior } from '../../../filters/hessian/types.ts';
import { squaredShocks } from '../../../numerics/autoregression.ts';
import type { Level } from '../../shared/joint-sampler/latent-path.ts';
import type { SvParameters } from '../../shared/sv-parameters.ts';

export function writePathPrior({ mu, phi, sigma }: SvParameters, prior: PathPrior): void {
  const { diagonal, covector } = prior;
  const precision = 1 / (sigma * sigma);
  const last = diagonal.length - 1;
  prior.link = -phi * precision;
  diagonal.fill((1 + phi * phi) * precision);
  covector.fill(mu * (1 - phi) ** 2 * precision);
  diagonal[0] = diagonal[last] = precision;
  covector[0] = covector[last] = mu * (1 - phi) * precision;
}

export function pathLogDensity(parameters: SvParameters, path: Float64Array): number {
  const { phi, sigma } = parameters;
  const squares = squaredShocks(parameters, path);
  const logVariances = path.length * Math.log(2 * Math.PI * sigma * sigma) - Math.log(1 - phi * phi);
  return -0.5 * (logVariances + squares / (sigma * sigma));
}

/** Roughly the law of mu given phi and sigma, from a typical path and mu's prior. */
export function roughLevel({ phi, sigma }: SvParameters, path: Float64Array, prior: Level): Level {
  const last = path.length - 1;
  let inner = 0;
  for (let t = 1; t < last; t++) inner += path[t];
  const weight = 2 + (last - 1) * (1 - phi);
  const mean = (path[0] + path[last] + (1 - phi) * inner) / weight;
  // A normal return holds an information of 1/2 on its log-variance.
  const variance = (sigma * sigma) / ((1 - phi) * weight) + 2 / path.length;
  const precision = 1 / variance + 1 / prior.sd ** 2;
  return { mean: (mean / variance + prior.mean / prior.sd ** 2) / precision, sd: 1 / Math.sqrt(precision) };
}
