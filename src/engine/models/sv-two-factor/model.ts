import { lawOf } from '../../laws/catalogue.ts';
import { GridForecaster } from '../shared/grid/forecaster.ts';
import { withFilteredSeries } from '../shared/grid/return-model.ts';
import { sameOptions } from '../shared/estimation/likelihood.ts';
import { estimatesOf } from '../shared/estimation/fitted.ts';
import { gridLikelihood } from '../shared/grid/likelihood.ts';
import { meanOption } from '../shared/returns/mean.ts';
import { returnWarnings } from '../shared/returns/warnings.ts';
import type { Model, Nesting } from '../types.ts';
import { twoFactorReturnModel, walkFactors } from './dynamics.ts';
import { grid } from './method.ts';
import { twoFactorParameters } from './parameters.ts';

export const svTwoFactor: Model = {
  name: 'sv-two-factor',
  label: 'Two-factor stochastic volatility',
  summary:
    'One series whose log-variance is the sum of a slow and a fast AR(1). The fast one gives heavy tails.',
  observes: 'returns',
  series: { min: 1, max: 1 },
  minObservations: 50,
  options: [meanOption],
  methods: [grid],
  parameters: twoFactorParameters,
  title: () => 'SV, two factors',
  equations: ({ mean }) => [
    `y_t = ${mean === 'sample' ? '\\bar{y} + ' : ''}e^{h_t/2}\\,z_t, \\quad h_t = \\mu + x_{1,t} + x_{2,t}`,
    'x_{i,t+1} = \\phi_i\\,x_{i,t} + \\sigma_i\\,\\eta_{i,t}, \\quad \\phi_1 \\ge \\phi_2',
    'z_t, \\eta_{1,t}, \\eta_{2,t} \\sim \\mathrm{N}(0, 1), \\text{ independent}',
  ],
  simulate(_options, values, length, random) {
    const { mu, phi1, sigma1, phi2, sigma2 } = values;
    const [returns, first, second] = [0, 1, 2].map(() => new Float64Array(length));
    const stationary = (phi: number, sigma: number): number =>
      (sigma / Math.sqrt(1 - phi * phi)) * random.normal();
    walkFactors(
      values,
      [stationary(phi1, sigma1), stationary(phi2, sigma2)],
      length,
      random,
      (t, value, x1, x2) => {
        returns[t] = value;
        first[t] = x1;
        second[t] = x2;
      },
    );
    const logVariance = first.map((x1, t) => mu + x1 + second[t]);
    return [
      { name: 'return', values: returns },
      { name: 'log_variance', values: logVariance },
      { name: 'volatility', values: logVariance.map((h) => Math.exp(h / 2)) },
      { name: 'factor1', values: first },
      { name: 'factor2', values: second },
    ];
  },
  forecaster: (problem, fit) => new GridForecaster(problem, fit, twoFactorReturnModel),
  likelihood: (problem) => gridLikelihood(problem, (values) => twoFactorReturnModel(values).family),
  nests(larger, { model, options, fixed }): Nesting | undefined {
    if (model === larger.model) return sameOptions(larger.options, options) ? { values: {} } : undefined;
    const isOneFactor =
      model === 'sv' &&
      sameOptions(larger.options, options, ['errors', 'leverage']) &&
      lawOf(options) === lawOf(larger.options) &&
      !options.leverage;
    return isOneFactor && Object.keys(fixed).length === 0
      ? { values: { sigma2: 0 }, unidentified: 'phi2' }
      : undefined;
  },
  complete(problem, result) {
    const warned = { ...result, warnings: [...result.warnings, ...returnWarnings(problem.sample)] };
    return withFilteredSeries(problem, warned, twoFactorReturnModel(estimatesOf(result)));
  },
};
