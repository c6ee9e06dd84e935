import { meanProduct } from '../../../numerics/mean-product.ts';
import { Conditioning, toCorrelation } from '../../../numerics/multivariate-normal.ts';
import { mean } from '../../../numerics/statistics.ts';
import type { FitResult } from '../../../result.ts';
import { estimatesOf } from '../../shared/estimation/fitted.ts';
import { maximumLikelihood, type Values } from '../../shared/estimation/maximum-likelihood.ts';
import { givenTarget } from '../../shared/recursions/correlation-target.ts';
import type { Options, ParameterDefinition, Problem } from '../../types.ts';
import type { Dynamics } from '../filter/belief.ts';
import { filterScore, searchDetail, shocksOf } from '../filter/filter.ts';
import { discountOf, uhligDynamics } from './dynamics.ts';
import { SMOOTHER_DRAWS } from './smoother.ts';

/** A series starts at its volatility over so many first returns. One more, of its usual size, keeps that above zero. */
const FIRST_RETURNS = 50;
const PERIODS_FOR_EACH_SERIES = 10;

export const startName = (column: string): string => `start[${column}]`;

export function speedDefinitions({ discount }: Options, size: number): ParameterDefinition[] {
  const nu = {
    name: 'nu',
    symbol: '\\nu',
    meaning: 'Degrees of freedom: the more, the slower the covariance moves',
    lower: size + 1,
  };
  const lambda = {
    name: 'lambda',
    symbol: '\\lambda',
    meaning: 'Weight that the past keeps each period',
    lower: 0,
    upper: 1,
  };
  return discount === 'free' ? [nu, lambda] : [nu];
}

export function dynamicsAt(
  options: Options,
  names: string[],
  values: Values,
  correlation: Float64Array,
): Dynamics {
  const size = names.length;
  const starts = names.map((name) => values[startName(name)]);
  const start = correlation.map(
    (value, cell) => value * (starts[Math.floor(cell / size)] * starts[cell % size]),
  );
  return uhligDynamics(values.nu, discountOf(options, values, size), start);
}

/** The first periods' correlation. The whole sample's, from which a random walk may be far, would bias nu downwards. */
function firstCorrelation(periods: Float64Array[], names: string[]): Float64Array {
  const usual = meanProduct(periods, names);
  const sum = usual.slice();
  const seen = periods.filter((shocks) => !shocks.every(Number.isNaN));
  for (const shocks of seen.slice(0, Math.max(FIRST_RETURNS, PERIODS_FOR_EACH_SERIES * names.length)))
    new Conditioning(usual, shocks).addProduct(sum, shocks, 1);
  return toCorrelation(sum, names.length, usual);
}

/** The dynamics at any values, from the correlation that the options give or else the sample's first. */
export function sampleDynamics(problem: Problem): (values: Values) => Dynamics {
  const { options, sample } = problem;
  const first = firstCorrelation(shocksOf(problem), sample.names);
  const correlation = givenTarget(options, sample.names.length) ?? first;
  return (values) => dynamicsAt(options, sample.names, values, correlation);
}

function firstVolatility(periods: Float64Array[], column: number): number {
  const squares = periods.map((shocks) => shocks[column] ** 2).filter(Number.isFinite);
  return Math.sqrt(mean([...squares.slice(0, FIRST_RETURNS), mean(squares)]));
}

export function estimateUhlig(problem: Problem): FitResult {
  const { options, fixed } = problem;
  const { names } = problem.sample;
  const [periods, dynamicsOf, size] = [shocksOf(problem), sampleDynamics(problem), names.length];
  const starts = names
    .map(startName)
    .map((name, i) =>
      name in fixed
        ? { name, estimate: fixed[name], fixed: true as const }
        : { name, estimate: firstVolatility(periods, i) },
    );
  const { parameters, verdict, warnings, logLikelihood } = maximumLikelihood({
    definitions: speedDefinitions(options, size),
    fixed: { ...fixed, ...estimatesOf({ parameters: starts }) },
    starts: [{ nu: 3 * size + 20, lambda: 1 - 1 / ((fixed.nu ?? 3 * size + 20) - size) }],
    logLikelihood: (values) => filterScore(dynamicsOf(values), periods),
  });
  const detail = starts.every((start) => 'fixed' in start)
    ? verdict.detail
    : `${searchDetail({ parameters, verdict })} The starting volatilities are those of the first ${FIRST_RETURNS} returns.`;
  return {
    parameters: [...parameters, ...starts],
    logLikelihood,
    verdict: { ...verdict, detail },
    warnings,
    series: [],
    tables: [],
  };
}

/** A rough estimate of the seconds that a fit takes on one core. */
export function uhligCpuSeconds({ options, fixed, sample: { names, values } }: Problem): number {
  const size = names.length;
  const free = speedDefinitions(options, size).filter(({ name }) => !(name in fixed)).length;
  const filterStep = 4 + 0.02 * size ** 2 + 0.0004 * size ** 3;
  const smootherStep = SMOOTHER_DRAWS * (0.08 * size + 0.008 * size ** 2);
  return 1e-6 * values[0].length * ((8 + 30 * free ** 1.5) * filterStep + smootherStep);
}
