import { InputError } from '../../input-error.ts';
import { mention } from '../../mention.ts';
import type { FitResult } from '../../result.ts';
import { covarianceParts, MAX_SERIES } from '../shared/recursions/covariance.ts';
import { isComplete } from '../../numerics/multivariate-normal.ts';
import { periodsOf } from '../../numerics/mean-product.ts';
import { meanOption } from '../shared/returns/mean.ts';
import type { Model, Problem } from '../types.ts';
import { unestimated } from '../shared/estimation/unestimated.ts';
import { CovarianceLookBack } from './look-back.ts';

const MIN_PERIODS = 20;

function lookBackOf({ sample: { names, values }, options }: Problem): CovarianceLookBack {
  const length = Number(options.lookback);
  const size = names.length;
  if (length <= size) {
    throw new InputError(
      `A look-back of ${length} periods gives ${size} series a singular covariance. Raise ${mention('lookback')} well ` +
        `above ${size}, or use fewer columns.`,
    );
  }
  const complete = periodsOf(values).filter(isComplete);
  const needed = Math.max(MIN_PERIODS, size + 1);
  if (complete.length < needed) {
    throw new InputError(
      `${size} series need at least ${needed} periods in which none is missing, and there are ` +
        `${complete.length}. Use a longer history or fewer columns.`,
    );
  }
  return new CovarianceLookBack(complete.slice(0, length), length, options.mean === 'sample');
}

function estimate({ sample, options }: Problem): FitResult {
  const periods = periodsOf(sample.values);
  const count = periods.filter(isComplete).length;
  const warnings = [
    ...(count < periods.length
      ? [`${periods.length - count} of ${periods.length} periods lack a return, and are left out.`]
      : []),
    ...(count < Number(options.lookback)
      ? [`The look-back of ${options.lookback} holds only ${count} periods.`]
      : []),
  ];
  return { ...unestimated({}), warnings };
}

/** The first look-back stands in for the history that the sample lacks. */
function hindsightWarning({ sample, options }: Problem): string {
  const complete = periodsOf(sample.values).flatMap((returns, t) => (isComplete(returns) ? [t] : []));
  const last = complete[Math.min(Number(options.lookback), complete.length) - 1];
  return (
    `The volatilities and correlations of the first ${last + 1} periods are those of the first look-back as a whole, ` +
    'so they could not have been forecast. Later periods, forecasts and backtests use only the past.'
  );
}

const parts = covarianceParts(lookBackOf);

export const sampleCovariance: Model = {
  name: 'sample-covariance',
  label: 'Sample covariance',
  summary:
    'The plainest baseline for several series: normal returns, with the covariance of the latest periods.',
  observes: 'returns',
  baseline: true,
  series: { min: 2, max: MAX_SERIES },
  minObservations: MIN_PERIODS,
  options: [
    {
      name: 'lookback',
      label: 'Look-back',
      help: 'How many of the latest periods are used. It should be several times the number of series.',
      type: 'integer',
      min: MIN_PERIODS,
      max: 10_000,
      default: 250,
    },
    meanOption,
  ],
  methods: [
    {
      kind: 'direct',
      name: 'empirical',
      label: 'Sample moments',
      summary: 'Takes the look-back’s mean and covariance. Nothing else is estimated.',
      settings: [],
      estimate,
    },
  ],
  parameters: () => [],
  title: ({ lookback }) => `Sample covariance, ${lookback} periods`,
  equations: ({ lookback, mean }) => [
    `y_{t+1} \\sim \\mathrm{N}(${mean === 'sample' ? '\\bar{y}_t' : '0'}, S_t), \\quad n = ${lookback}`,
    mean === 'sample'
      ? 'S_t = \\frac{1}{n - 1} \\sum_{k=0}^{n-1} (y_{t-k} - \\bar{y}_t)(y_{t-k} - \\bar{y}_t)^\\top'
      : 'S_t = \\frac{1}{n} \\sum_{k=0}^{n-1} y_{t-k}\\,y_{t-k}^\\top',
  ],
  simulate() {
    throw new InputError(
      `The model sample-covariance cannot be simulated, since it has no law apart from the data. Use ${mention('model')} dcc.`,
    );
  },
  forecaster: parts.forecaster,
  // The first look-back is scored on its own covariance, which would flatter a likelihood.
  complete(problem, result) {
    const completed = parts.complete(problem, result);
    delete completed.logLikelihood;
    return { ...completed, warnings: [...completed.warnings, hindsightWarning(problem)] };
  },
};
