import { InputError } from '../../../input-error.ts';
import { mention } from '../../../mention.ts';
import { namedColumns } from '../../options.ts';
import type { Values } from '../estimation/maximum-likelihood.ts';
import type { Options, ParameterDefinition, Unit } from '../../types.ts';
import { estimatesMean, measureNames, regressorNames } from './options.ts';
import { RANGE, rangeDefinitions, rangeMeasureOf, type RangeMeasure } from './range.ts';

/** log(x) = intercept + slope h + noise e */
export interface Measure {
  intercept: number;
  slope: number;
  noise: number;
}

/** The added parameters, in the order of the options' columns. `mean` and `ar1` are zero unless they are estimated. */
export interface Extensions {
  mean: number;
  ar1: number;
  exog: number[];
  measures: Measure[];
  range?: RangeMeasure;
}

export const exogName = (column: string): string => `exog[${column}]`;

export const slopeNames = (options: Options): string[] =>
  measureNames(options).map((column) => `slope[${column}]`);
export const noiseNames = (options: Options): string[] =>
  measureNames(options).map((column) => `noise[${column}]`);

const meanDefinition = (unit?: Unit): ParameterDefinition => ({
  name: 'mean',
  symbol: 'm',
  meaning: 'Mean return per period',
  prior: { law: 'normal', arguments: [0, unit === 'decimal' ? 0.1 : 10] },
});

const ar1: ParameterDefinition = {
  name: 'ar1',
  symbol: '\\psi',
  meaning: 'Autocorrelation of the returns',
  lower: -1,
  upper: 1,
  prior: { law: 'beta', arguments: [2, 2] },
};

const regressorDefinition = (column: string, index: number): ParameterDefinition => ({
  name: exogName(column),
  symbol: `\\beta_{${index + 1}}`,
  meaning: `Effect of the logarithm of ${column} on the next period’s log-variance`,
  prior: { law: 'normal', arguments: [0, 1] },
});

const measureDefinitions = (column: string, index: number): ParameterDefinition[] => [
  {
    name: `intercept[${column}]`,
    symbol: `a_{${index + 1}}`,
    meaning: `The logarithm of ${column} at a log-variance of zero. It absorbs bias and any difference of units`,
    prior: { law: 'normal', arguments: [0, 100] },
  },
  {
    name: `slope[${column}]`,
    symbol: `b_{${index + 1}}`,
    meaning: `How the logarithm of ${column} moves with the log-variance: 1 if it is in proportion to the variance`,
    prior: { law: 'normal', arguments: [1, 1] },
  },
  {
    name: `noise[${column}]`,
    symbol: `s_{${index + 1}}`,
    meaning: `Standard deviation of the error in the logarithm of ${column}`,
    lower: 0,
    prior: { law: 'half-normal', arguments: [1] },
  },
];

/** The parameters that the mean, regressors and measures add after those of the plain model. */
export function extensionDefinitions(options: Options, unit?: Unit): ParameterDefinition[] {
  if (options.range && namedColumns(options, 'measures', 'exog').includes(RANGE)) {
    throw new InputError(
      `With ${mention('range')}, no measure or regressor can be called "${RANGE}". Rename that column, or use it in one way only.`,
    );
  }
  return [
    ...(estimatesMean(options) ? [meanDefinition(unit)] : []),
    ...(options.mean === 'ar1' ? [ar1] : []),
    ...regressorNames(options).map(regressorDefinition),
    ...measureNames(options).flatMap(measureDefinitions),
    ...(options.range ? rangeDefinitions : []),
  ];
}

export function extensionsOf(options: Options, values: Values): Extensions {
  return {
    mean: values.mean ?? 0,
    ar1: values.ar1 ?? 0,
    exog: regressorNames(options).map((column) => values[exogName(column)]),
    measures: measureNames(options).map((column) => ({
      intercept: values[`intercept[${column}]`],
      slope: values[`slope[${column}]`],
      noise: values[`noise[${column}]`],
    })),
    ...(options.range && { range: rangeMeasureOf(values) }),
  };
}

/** A missing return counts as having been at its mean. */
export const meanAfter = ({ mean, ar1 }: Extensions, previous: number): number =>
  Number.isNaN(previous) ? mean : mean + ar1 * (previous - mean);

/** Beyond the next period the regressors are unknown, and the log-variance stands in for each (section 3.3.1). */
export const forecastPersistence = (phi: number, exog: number[]): number =>
  exog.reduce((sum, effect) => sum + effect, phi);
