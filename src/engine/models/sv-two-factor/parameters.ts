import { lawOf, lawParameters } from '../../laws/catalogue.ts';
import { extensionDefinitions } from '../shared/covariates/parameters.ts';
import type { Values } from '../shared/estimation/maximum-likelihood.ts';
import type { Options, ParameterDefinition } from '../types.ts';

const factor = (index: number, name: string): ParameterDefinition[] => [
  {
    name: `phi${index}`,
    symbol: `\\phi_${index}`,
    meaning: `Persistence of the ${name} factor`,
    lower: -1,
    upper: 1,
  },
  {
    name: `sigma${index}`,
    symbol: `\\sigma_${index}`,
    meaning: `Standard deviation of shocks to the ${name} factor`,
    lower: 0,
  },
];

const leverage = (index: number, name: string): ParameterDefinition => ({
  name: `rho${index}`,
  symbol: `\\rho_${index}`,
  meaning: `Leverage: correlation of a return with the next shock to the ${name} factor`,
  lower: -1,
  upper: 1,
});

export const twoFactorParameters = (options: Options): ParameterDefinition[] => [
  { name: 'mu', symbol: '\\mu', meaning: 'Long-run mean of the log-variance' },
  ...factor(1, 'more persistent'),
  ...factor(2, 'less persistent'),
  ...lawParameters(lawOf(options), 'observed'),
  ...(options.leverage ? [leverage(1, 'more persistent'), leverage(2, 'less persistent')] : []),
  ...extensionDefinitions(options).map((parameter) => ({ ...parameter, prior: undefined })),
];

/** The factors' stationary covariances. They covary because both take the return's shock. */
export function stationaryCovariances({ phi1, sigma1, rho1 = 0, phi2, sigma2, rho2 = 0 }: Values): {
  first: number;
  second: number;
  cross: number;
} {
  return {
    first: sigma1 ** 2 / (1 - phi1 * phi1),
    second: sigma2 ** 2 / (1 - phi2 * phi2),
    cross: (sigma1 * rho1 * sigma2 * rho2) / (1 - phi1 * phi2),
  };
}
