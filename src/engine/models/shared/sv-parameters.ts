import { lawOf, lawParameters } from '../../laws/catalogue.ts';
import type { Options, ParameterDefinition } from '../types.ts';

/** The samplers know normal errors as t errors with `nu = Infinity`. No leverage is `rho = 0`. */
export interface SvParameters {
  mu: number;
  phi: number;
  sigma: number;
  nu: number;
  rho: number;
}

export interface SvSimulation {
  returns: Float64Array;
  logVariance: Float64Array;
}

// The default priors are those of the R package stochvol, so that users can compare.
const mu: ParameterDefinition = {
  name: 'mu',
  symbol: '\\mu',
  meaning: 'Long-run mean of the log-variance',
  prior: { law: 'normal', arguments: [0, 100] },
};
const phi: ParameterDefinition = {
  name: 'phi',
  symbol: '\\phi',
  meaning: 'Persistence of the log-variance',
  lower: -1,
  upper: 1,
  prior: { law: 'beta', arguments: [5, 1.5] },
};
const sigma: ParameterDefinition = {
  name: 'sigma',
  symbol: '\\sigma',
  meaning: 'Standard deviation of shocks to the log-variance',
  lower: 0,
  prior: { law: 'half-normal', arguments: [1] },
};
const rho: ParameterDefinition = {
  name: 'rho',
  symbol: '\\rho',
  meaning: 'Leverage: correlation of a return with the next shock to the log-variance',
  lower: -1,
  upper: 1,
  prior: { law: 'beta', arguments: [4, 4] },
};

export function svParameterDefinitions(options: Options): ParameterDefinition[] {
  return [mu, phi, sigma, ...lawParameters(lawOf(options), 'hidden'), ...(options.leverage ? [rho] : [])];
}

export function svParameters({
  mu,
  phi,
  sigma,
  nu = Infinity,
  rho = 0,
}: Record<string, number>): SvParameters {
  return { mu, phi, sigma, nu, rho };
}
