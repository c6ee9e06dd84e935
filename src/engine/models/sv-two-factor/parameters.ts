import { InputError } from '../../input-error.ts';
import { isNormal, lawOf, lawParameters } from '../../laws/catalogue.ts';
import type { FitResult } from '../../result.ts';
import { measureNames } from '../shared/covariates/options.ts';
import { extensionDefinitions } from '../shared/covariates/parameters.ts';
import { estimatesOf } from '../shared/estimation/fitted.ts';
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

/** The factors' first covariances. Each starts in its own stationary law, independently of the other. */
export const startingCovariances = ({
  phi1,
  sigma1,
  phi2,
  sigma2,
}: Values): Record<'first' | 'second' | 'cross', number> => ({
  first: sigma1 ** 2 / (1 - phi1 * phi1),
  second: sigma2 ** 2 / (1 - phi2 * phi2),
  cross: 0,
});

/** Normal errors, no leverage and the returns alone: the model of Clements, Hurn and White (2006). */
export const isPlain = (options: Options): boolean =>
  isNormal(lawOf(options)) && !options.leverage && !options.range && measureNames(options).length === 0;

export function requireOrder(fixed: Values): void {
  if (fixed.phi1 < fixed.phi2) {
    throw new InputError(
      `The first factor is the more persistent one, but phi1 is fixed at ${fixed.phi1} and phi2 at ${fixed.phi2}. Swap the factors.`,
    );
  }
}

const swapNames = (text: string): string =>
  text.replace(/\b(phi|sigma|rho)([12])\b/g, (_, name, index) => `${name}${3 - index}`);

/** The same fit with the more persistent factor first, unless a fixed value tells the factors apart. */
export function orderFactors(fit: FitResult): FitResult {
  const { phi1, phi2 } = estimatesOf(fit);
  if (phi1 >= phi2 || fit.parameters.some(({ name, fixed }) => fixed && swapNames(name) !== name)) return fit;
  const byName = new Map(fit.parameters.map((parameter) => [swapNames(parameter.name), parameter]));
  const { verdict } = fit;
  return {
    ...fit,
    parameters: fit.parameters.map((own) => ({ ...(byName.get(own.name) ?? own), name: own.name })),
    verdict: { ...verdict, headline: swapNames(verdict.headline), detail: swapNames(verdict.detail) },
    warnings: fit.warnings.map(swapNames),
  };
}
