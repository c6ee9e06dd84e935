import { GridForecaster } from '../../grid/forecaster.ts';
import { withFilteredSeries } from '../../grid/return-model.ts';
import { gridLikelihood } from '../grid-likelihood.ts';
import { sameOptions } from '../likelihood.ts';
import { meanOption } from '../mean.ts';
import { returnWarnings } from '../return-warnings.ts';
import type { Model, Options } from '../types.ts';
import { classicalEstimators } from './classical/methods.ts';
import { centralValues, derivedTable } from './derived.ts';
import { grid } from './grid/method.ts';
import { wholePathSamplers } from './hessian/methods.ts';
import { joint } from './joint/method.ts';
import { svParameterDefinitions, svParameters } from './parameters.ts';
import { publishedSamplers } from './published/methods.ts';
import { svReturnModel } from './return-model.ts';
import { simulateSv } from './simulate.ts';

function equations({ errors, leverage, mean }: Options): string[] {
  const level = mean === 'sample' ? '\\bar{y} + ' : '';
  const heavy = errors === 't';
  return [
    `y_t = ${level}e^{h_t/2}\\,${heavy ? '\\sqrt{\\tau_t}\\,' : ''}${errors === 'ged' ? 'e_t' : 'z_t'}`,
    'h_{t+1} = \\mu + \\phi\\,(h_t - \\mu) + \\sigma\\,\\eta_t',
    `z_t, \\eta_t \\sim \\mathrm{N}(0, 1), \\quad \\operatorname{corr}(z_t, \\eta_t) = ${leverage ? '\\rho' : '0'}`,
    ...(heavy
      ? ['\\tau_t \\sim \\text{inverse gamma}\\left(\\tfrac{\\nu}{2}, \\tfrac{\\nu - 2}{2}\\right)']
      : []),
    ...(errors === 'ged'
      ? ['e_t = F_\\nu^{-1}(\\Phi(z_t)) \\sim \\mathrm{GED}(\\nu), \\quad \\operatorname{var}(e_t) = 1']
      : []),
  ];
}

const nests: Model['nests'] = ({ options }, smaller) => {
  const { errors, leverage } = smaller.options;
  const isWithin =
    smaller.model === 'sv' &&
    sameOptions(options, smaller.options, ['errors', 'leverage']) &&
    (errors === options.errors || errors === 'normal') &&
    (options.leverage || !leverage);
  if (!isWithin) return undefined;
  const nu = options.errors === 'ged' ? 2 : Infinity;
  return {
    values: { ...(errors !== options.errors && { nu }), ...(options.leverage && !leverage && { rho: 0 }) },
  };
};

export const sv: Model = {
  name: 'sv',
  label: 'Stochastic volatility',
  summary: 'One series whose log-variance is a hidden AR(1). For shares, start with t errors and leverage.',
  observes: 'returns',
  series: { min: 1, max: 1 },
  minObservations: 20,
  options: [
    {
      name: 'errors',
      label: 'Errors',
      help: 'The law of a return given its volatility. t and GED errors allow outliers that volatility does not explain.',
      type: 'choice',
      choices: [
        { value: 'normal', label: 'Normal' },
        { value: 't', label: 'Student t' },
        { value: 'ged', label: 'Generalised error (GED)' },
      ],
      default: 'normal',
    },
    {
      name: 'leverage',
      label: 'Leverage',
      help: 'Lets a fall in price raise the next period’s volatility.',
      type: 'flag',
    },
    meanOption,
  ],
  methods: [joint, grid, ...publishedSamplers, ...wholePathSamplers, ...classicalEstimators],
  parameters: svParameterDefinitions,
  title: ({ errors, leverage }) =>
    [
      'SV',
      ...(errors === 'normal' ? [] : [`${errors === 'ged' ? 'GED' : errors} errors`]),
      ...(leverage ? ['leverage'] : []),
    ].join(', '),
  equations,
  simulate(options, parameters, length, random) {
    const { returns, logVariance } = simulateSv(svParameters(parameters), length, random, options.errors);
    return [
      { name: 'return', values: returns },
      { name: 'log_variance', values: logVariance },
      { name: 'volatility', values: logVariance.map((h) => Math.exp(h / 2)) },
    ];
  },
  forecaster: (problem, fit) =>
    new GridForecaster(problem, fit, (values) => svReturnModel(problem.options, values)),
  likelihood: (problem) => gridLikelihood(problem, (values) => svReturnModel(problem.options, values).family),
  nests,
  complete(problem, result) {
    const described = {
      ...result,
      tables: [...result.tables, derivedTable(result)],
      warnings: [...result.warnings, ...returnWarnings(problem.sample)],
    };
    return withFilteredSeries(problem, described, svReturnModel(problem.options, centralValues(result)));
  },
};
