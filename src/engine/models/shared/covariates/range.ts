// The day's range as a measure of its variance, after Alizadeh, Brandt and Diebold (2002):
//
//   log(range²) = intercept + h + own log(0.5 + e²) + noise u
//
// Here e is the day's own error, without which range and return would be taken as independent. The variable u is
// Student's t with unit variance, so that one bad high or low does not drag the log-variance with it.
import { studentLaw } from '../../../laws/t/law.ts';
import type { OptionDefinition, ParameterDefinition, Problem } from '../../types.ts';
import type { Values } from '../estimation/maximum-likelihood.ts';

/** The covariate that holds the squared true range, in the square of the returns' unit. NaN where there is none. */
export const RANGE = 'range';

/** An odd number makes the noise's density a rational function, which needs no logarithm. */
export const RANGE_DEGREES = 11;
export const rangeNoiseLaw = studentLaw(RANGE_DEGREES);

export const rangeOption: OptionDefinition = {
  name: 'range',
  label: 'Use the range',
  help: 'Takes each period’s high and low as a measure of its variance, which is far sharper than the return alone.',
  type: 'flag',
  isOmittedWhenOff: true,
};

export interface RangeMeasure {
  intercept: number;
  own: number;
  noise: number;
}

export const rangeDefinitions: ParameterDefinition[] = [
  {
    name: 'intercept[range]',
    symbol: 'a_r',
    meaning: 'The level of the log squared range above the log-variance',
    prior: { law: 'normal', arguments: [0, 10] },
  },
  {
    name: 'own[range]',
    symbol: 'b_r',
    meaning: 'How far the range grows with the size of the period’s own return',
    prior: { law: 'normal', arguments: [0.5, 0.5] },
  },
  {
    name: 'noise[range]',
    symbol: 's_r',
    meaning: 'Standard deviation of the error in the log squared range',
    lower: 0,
    prior: { law: 'half-normal', arguments: [1] },
  },
];

/** About what a random walk within the day gives. The range is in the returns' unit, so no unit enters. */
export const RANGE_START: Values = { 'intercept[range]': 0.5, 'own[range]': 0.7, 'noise[range]': 0.45 };

export const RANGE_EQUATION = `\\log R_t^2 = a_r + h_t + b_r \\log(0.5 + e_t^2) + s_r\\,u_t, \\quad u_t \\sim t_{${RANGE_DEGREES}}, \\quad \\operatorname{var}(u_t) = 1`;

export const rangeMeasureOf = (values: Values): RangeMeasure => ({
  intercept: values['intercept[range]'],
  own: values['own[range]'],
  noise: values['noise[range]'],
});

/** Added to the squared error, since a day that closes where it began still has a range. */
export const OWN_FLOOR = 0.5;

/** What `own` multiplies. */
export const ownSize = (error: number): number => Math.log(OWN_FLOOR + error * error);

/** The mean of the log squared range, given the period's log-variance and error. */
export const expectedLogRange = (
  { intercept, own }: RangeMeasure,
  logVariance: number,
  error: number,
): number => intercept + logVariance + own * ownSize(error);

/** Where the range lies among a sample's covariates, if the options use it. */
export const rangeColumn = ({ options, sample }: Pick<Problem, 'options' | 'sample'>): number =>
  options.range ? (sample.covariates?.names.indexOf(RANGE) ?? -1) : -1;

export const rangesOf = (problem: Pick<Problem, 'options' | 'sample'>): Float64Array | undefined =>
  problem.sample.covariates?.values[rangeColumn(problem)];
