// Coordinates on which the extended model's posterior is nearer to an ellipse.
import { roughLogVariance } from '../../../filters/rough-log-variance.ts';
import { mean, present } from '../../../numerics/statistics.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import { ROOT_SCALE, type Scale } from '../../shared/joint-sampler/coordinates.ts';
import { demeaned } from '../../shared/returns/mean.ts';
import type { SvParameters } from '../../shared/sv-parameters.ts';
import type { Options, Problem } from '../../types.ts';
import { measureNames, regressorNames } from '../../shared/covariates/options.ts';
import { noiseNames, slopeNames } from '../../shared/covariates/parameters.ts';
import { logColumn } from '../../shared/covariates/periods.ts';

/** A measure whose slope is much below this says nothing of sigma. */
const IDLE_SLOPE = 0.1;

/** With regressors phi is not transformed: the data fix phi plus their effects, a ridge that any other scale would bend. */
const IDENTITY_SCALE: Scale = { toPoint: (value) => value, toValue: (x) => x, logJacobian: () => 0 };

/** Returns measure a slope's inverse, so it has a long tail. This scale is logarithmic there, and straight through zero. */
const SLOPE_SCALE: Scale = {
  toPoint: (slope) => Math.asinh(slope / IDLE_SLOPE),
  toValue: (x) => IDLE_SLOPE * Math.sinh(x),
  logJacobian: (x) => Math.log(IDLE_SLOPE * Math.cosh(x)),
};

/** For sigma beside measures, which fix its product with their slopes far better than either. */
function measuredScale(options: Options): Scale {
  const slopes = slopeNames(options);
  const gain = (parameters: SvParameters): number =>
    Math.hypot(IDLE_SLOPE, ...slopes.map((name) => (parameters as SvParameters & Values)[name]));
  return {
    toPoint: (sigma, parameters) => Math.sqrt(sigma * gain(parameters)),
    toValue: (x, parameters) => (x * x) / gain(parameters),
    logJacobian: (x, parameters) => Math.log((2 * x) / gain(parameters)),
  };
}

/** The level of the log-variance is uncertain, and moves a measure's level in proportion to its slope. */
function interceptScale(column: string, level: number, measuredLevel: number): Scale {
  const slopeOf = (parameters: SvParameters): number =>
    (parameters as SvParameters & Values)[`slope[${column}]`];
  const gain = (parameters: SvParameters): number => Math.hypot(IDLE_SLOPE, slopeOf(parameters));
  const origin = (parameters: SvParameters): number => measuredLevel - slopeOf(parameters) * level;
  return {
    toPoint: (intercept, parameters) => (intercept - origin(parameters)) / gain(parameters),
    toValue: (x, parameters) => origin(parameters) + x * gain(parameters),
    logJacobian: (_x, parameters) => Math.log(gain(parameters)),
  };
}

export function scalesFor(problem: Pick<Problem, 'sample' | 'options'>): Record<string, Scale> {
  const { sample, options } = problem;
  const level = mean(roughLogVariance(demeaned(sample.values[0], options)));
  const intercepts = measureNames(options).map((column) => [
    `intercept[${column}]`,
    interceptScale(column, level, mean(present(logColumn(problem, column)))),
  ]);
  return {
    ...(regressorNames(options).length > 0 && { phi: IDENTITY_SCALE }),
    ...(measureNames(options).length > 0 && { sigma: measuredScale(options) }),
    ...Object.fromEntries(intercepts),
    ...Object.fromEntries(slopeNames(options).map((name) => [name, SLOPE_SCALE])),
    ...Object.fromEntries(noiseNames(options).map((name) => [name, ROOT_SCALE])),
  };
}
