import { fitOnGrid, gridMethod } from '../shared/grid/estimate.ts';
import { GridForecaster } from '../shared/grid/forecaster.ts';
import { withFilteredSeries } from '../shared/grid/return-model.ts';
import { sameOptions } from '../shared/estimation/likelihood.ts';
import { centralValues } from '../shared/estimation/fitted.ts';
import { gridLikelihood } from '../shared/grid/likelihood.ts';
import { meanOption } from '../shared/returns/mean.ts';
import { returnWarnings } from '../shared/returns/warnings.ts';
import { svParameterDefinitions, svParameters } from '../shared/sv-parameters.ts';
import { blockMethod, svGridProblem } from '../sv/model.ts';
import type { DirectMethod, Model, Nesting } from '../types.ts';
import { continuePath, FIRST_SD, shockScale, stateDependentDynamics } from './dynamics.ts';
import { stateDependentReturnModel } from './return-model.ts';
import { startVerdict, startWarnings } from './start-warning.ts';

/** The search of `sv`, from starts whose shocks are as large at h = mu, and with its test of a constant volatility. */
const grid: DirectMethod = {
  ...gridMethod,
  maximises: 'jointly',
  estimate(problem) {
    const search = svGridProblem(problem);
    return fitOnGrid(
      {
        ...search,
        starts: search.starts.map((start) => ({ ...start, sigma: start.sigma / shockScale(1) })),
        family: (values, forced) => stateDependentReturnModel(values, forced).family,
      },
      problem.sample.names[0],
    );
  },
};

const SIGMA_MEANING =
  'Standard deviation of shocks to the log-variance in calm times. It doubles in wild ones';

export const svStateDependent: Model = {
  name: 'sv-state-dependent',
  label: 'State-dependent stochastic volatility',
  summary: 'One series whose volatility moves up to twice as much when it is high as when it is low.',
  observes: 'returns',
  series: { min: 1, max: 1 },
  minObservations: 20,
  options: [
    {
      name: 'leverage',
      label: 'Leverage',
      help: 'Lets a fall in price raise the next period’s volatility.',
      type: 'flag',
    },
    meanOption,
  ],
  methods: [blockMethod(stateDependentDynamics), grid],
  parameters: (options) =>
    svParameterDefinitions(options).map((parameter) =>
      parameter.name === 'sigma' ? { ...parameter, meaning: SIGMA_MEANING } : parameter,
    ),
  title: ({ leverage }) => `SV, state-dependent${leverage ? ', leverage' : ''}`,
  equations: ({ mean, leverage }) => [
    `y_t = ${mean === 'sample' ? '\\bar{y} + ' : ''}e^{h_t/2}\\,z_t, \\quad h_1 \\sim \\mathrm{N}(\\mu, 0.1)`,
    'h_{t+1} = \\mu + \\phi\\,(h_t - \\mu) + \\sigma \\left(1 + \\frac{1}{1 + e^{\\mu - h_t}}\\right) \\eta_t',
    `z_t, \\eta_t \\sim \\mathrm{N}(0, 1), \\quad \\operatorname{corr}(z_t, \\eta_t) = ${leverage ? '\\rho' : '0'}`,
  ],
  simulate(_options, values, length, random) {
    const path = { returns: new Float64Array(length), logVariance: new Float64Array(length) };
    continuePath(svParameters(values), values.mu + FIRST_SD * random.normal(), random, path);
    return [
      { name: 'return', values: path.returns },
      { name: 'log_variance', values: path.logVariance },
      { name: 'volatility', values: path.logVariance.map((h) => Math.exp(h / 2)) },
    ];
  },
  mixesDraws: true,
  forecaster: (problem, fit) =>
    Object.assign(new GridForecaster(problem, fit, stateDependentReturnModel), {
      warnings: () => startWarnings(problem, fit),
    }),
  likelihood: (problem) => gridLikelihood(problem, (values) => stateDependentReturnModel(values).family),
  nests({ model, options }, smaller): Nesting | undefined {
    if (smaller.model !== model || !sameOptions(options, smaller.options, ['leverage'])) return undefined;
    if (options.leverage === smaller.options.leverage) return { values: {} };
    return options.leverage ? { values: { rho: 0 } } : undefined;
  },
  complete(problem, result) {
    const warnings = [
      ...result.warnings,
      ...startWarnings(problem, result),
      ...returnWarnings(problem.sample),
    ];
    const warned = { ...result, verdict: startVerdict(problem, result), warnings };
    return withFilteredSeries(problem, warned, stateDependentReturnModel(centralValues(result)));
  },
};
