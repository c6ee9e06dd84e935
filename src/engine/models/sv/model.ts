import { errorsOption, lawOf, lawWords } from '../../laws/catalogue.ts';
import { GridForecaster } from '../shared/grid/forecaster.ts';
import { withFilteredSeries } from '../shared/grid/return-model.ts';
import type { TimeSeries } from '../../result.ts';
import { centralValues } from '../shared/estimation/fitted.ts';
import { gridLikelihood } from '../shared/grid/likelihood.ts';
import { estimatedMeanOption } from '../shared/returns/mean.ts';
import { returnWarnings } from '../shared/returns/warnings.ts';
import { svParameterDefinitions } from '../shared/sv-parameters.ts';
import type { Model, Options } from '../types.ts';
import { classicalEstimators } from './classical/methods.ts';
import { ExtendedForecaster } from './covariates/forecaster.ts';
import { columnOptions, isExtended, measureNames, regressorNames } from '../shared/covariates/options.ts';
import { extensionDefinitions } from '../shared/covariates/parameters.ts';
import { rangeOption } from '../shared/covariates/range.ts';
import { completeExtended, extendedLikelihood } from './covariates/parts.ts';
import { withExtensions } from './covariates/simulate.ts';
import { derivedTable } from './derived.ts';
import { equations } from './equations.ts';
import { gibbsSamplers } from './gibbs/methods.ts';
import { grid } from './grid/method.ts';
import { hessian } from './hessian/method.ts';
import { joint } from './joint-method.ts';
import { nests } from './nesting.ts';
import { particleLearning } from './particle/method.ts';
import { svReturnModel } from './return-model.ts';
import { simulateSv } from './simulate.ts';

const MEAN_TITLES: Record<string, string> = { constant: 'estimated mean', ar1: 'AR(1) mean' };

function title(options: Options): string {
  const { leverage, mean, range } = options;
  const listed = (noun: string, names: string[]): string | false =>
    names.length > 0 && `${noun}${names.length > 1 ? 's' : ''} ${names.join(' + ')}`;
  return [
    'SV',
    lawWords(lawOf(options)),
    leverage && 'leverage',
    range && 'range',
    MEAN_TITLES[String(mean)],
    listed('measure', measureNames(options)),
    listed('regressor', regressorNames(options)),
  ]
    .filter(Boolean)
    .join(', ');
}

const isFilteredVolatility = ({ quantity, timing }: TimeSeries): boolean =>
  quantity === 'volatility' && timing === 'filtered';

export const sv: Model = {
  name: 'sv',
  label: 'Stochastic volatility',
  summary: 'One series whose log-variance is a hidden AR(1). For shares, start with t errors and leverage.',
  observes: 'returns',
  series: { min: 1, max: 1 },
  minObservations: 20,
  options: [
    errorsOption(
      't and GED errors allow outliers that volatility does not explain, and skewed t errors a longer tail on one side.',
    ),
    {
      name: 'leverage',
      label: 'Leverage',
      help: 'Lets a fall in price raise the next period’s volatility.',
      type: 'flag',
    },
    rangeOption,
    estimatedMeanOption,
    ...columnOptions,
  ],
  methods: [joint, grid, ...gibbsSamplers, hessian, ...classicalEstimators, particleLearning],
  parameters: (options, { unit }) => [
    ...svParameterDefinitions(options),
    ...extensionDefinitions(options, unit),
  ],
  title,
  equations,
  simulate: (options, values, length, random) =>
    withExtensions(options, values, simulateSv(values, length, random, lawOf(options)), random),
  mixesDraws: true,
  forecaster: (problem, fit) =>
    isExtended(problem.options)
      ? new ExtendedForecaster(problem, fit)
      : new GridForecaster(problem, fit, (values) => svReturnModel(problem.options, values)),
  likelihood: (problem) =>
    isExtended(problem.options)
      ? extendedLikelihood(problem)
      : gridLikelihood(problem, (values) => svReturnModel(problem.options, values).family),
  nests,
  complete(problem, result) {
    const described = {
      ...result,
      tables: [...result.tables, derivedTable(result, problem.options)],
      warnings: [...result.warnings, ...returnWarnings(problem.sample)],
    };
    const completed = isExtended(problem.options)
      ? completeExtended(problem, described)
      : withFilteredSeries(problem, described, svReturnModel(problem.options, centralValues(result)));
    // A method's own filtered volatility stands in place of the grid's.
    const own = result.series.find(isFilteredVolatility);
    return {
      ...completed,
      series: completed.series.filter((one) => !own || one === own || !isFilteredVolatility(one)),
    };
  },
};

// The variants of this model, sv-state-dependent and sv-two-factor, are built on its block sampler and grid search.
export { extendedGridProblem } from './covariates/grid.ts';
export type { Dynamics } from './gibbs/chain.ts';
export { blockMethod } from './gibbs/methods.ts';
export { svGridProblem } from './grid/method.ts';
