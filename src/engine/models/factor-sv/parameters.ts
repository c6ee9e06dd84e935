import type { Autoregression } from '../../numerics/autoregression.ts';
import { factorIndices, loadingName, loadingsOf, requireFewerFactors } from '../shared/factors/names.ts';
import { rounded, typicalDeviation } from '../shared/returns/prior-scale.ts';
import { svParameterDefinitions } from '../shared/sv-parameters.ts';
import type { Options, ParameterDefinition, Sample } from '../types.ts';

export interface FactorParameters {
  /** For each series, its loading on each factor. */
  loadings: number[][];
  /** The series' own log-variances, then the factors'. */
  dynamics: Autoregression[];
}

/** A variance counts as at least this share of its row's usual one, or taking the row out of a sum would leave no digits. */
export const MIN_VARIANCE_SHARE = 1e-10;

/** The default prior of mu, whose centre is a little below the log of a typical variance. */
const LEVEL_PRIOR = { below: 1, sd: 2 };

export const hasConstantNoise = (options: Options): boolean => options.idiosyncratic === 'constant';

export function factorParameterDefinitions(
  options: Options,
  sample: Omit<Sample, 'values'>,
): ParameterDefinition[] {
  const { names } = sample;
  const factors = factorIndices(options);
  if (factors.length > 1) requireFewerFactors(factors.length, names.length);
  const [mu, phi, sigma] = svParameterDefinitions({});
  const typical = typicalDeviation(sample);
  const loadings = factors.flatMap((k) =>
    names.map((name, i) => ({
      name: loadingName(name, k),
      symbol: `\\lambda_{${i + 1},${k + 1}}`,
      meaning: `Loading of ${name} on factor ${k + 1}. Unless given a prior, it shares one with that factor’s other loadings`,
    })),
  );
  const common = factors.flatMap((k) =>
    [phi, sigma].map((parameter) => ({
      ...parameter,
      name: `${parameter.name}${k + 1}`,
      symbol: `\\tilde${parameter.symbol}_{${k + 1}}`,
      meaning: `${parameter.meaning} of factor ${k + 1}`,
    })),
  );
  const level: ParameterDefinition = {
    ...mu,
    prior: { law: 'normal', arguments: [rounded(2 * Math.log(typical) - LEVEL_PRIOR.below), LEVEL_PRIOR.sd] },
  };
  const noise: ParameterDefinition = {
    name: 'noise',
    symbol: 's',
    meaning: 'Standard deviation',
    lower: 0,
    prior: { law: 'half-normal', arguments: [rounded(5 * typical)] },
  };
  const own = names.flatMap((name, i) =>
    (hasConstantNoise(options) ? [noise] : [level, phi, sigma]).map((parameter) => ({
      ...parameter,
      name: `${parameter.name}[${name}]`,
      symbol: `${parameter.symbol}_{${i + 1}}`,
      meaning: `${parameter.meaning} of the part of ${name} that factors do not explain`,
    })),
  );
  return [...loadings, ...common, ...own];
}

export function factorParameters(
  options: Options,
  names: string[],
  values: Record<string, number>,
): FactorParameters {
  const factors = factorIndices(options);
  const own = names.map((name) =>
    hasConstantNoise(options)
      ? { mu: 2 * Math.log(values[`noise[${name}]`]), phi: 0, sigma: 0 }
      : { mu: values[`mu[${name}]`], phi: values[`phi[${name}]`], sigma: values[`sigma[${name}]`] },
  );
  const common = factors.map((k) => ({ mu: 0, phi: values[`phi${k + 1}`], sigma: values[`sigma${k + 1}`] }));
  return { loadings: loadingsOf(options, names, values), dynamics: [...own, ...common] };
}
