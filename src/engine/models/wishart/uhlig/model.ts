import { mention } from '../../../mention.ts';
import { Random } from '../../../numerics/random.ts';
import { sampleMeans } from '../../shared/estimation/likelihood.ts';
import { estimatesOf } from '../../shared/estimation/fitted.ts';
import { givenTarget } from '../../shared/recursions/correlation-target.ts';
import { meanOption } from '../../shared/returns/mean.ts';
import { pairsOf } from '../../shared/returns/pairs.ts';
import type { Model } from '../../types.ts';
import { filterScore, shocksOf, simulateWishart, wishartForecaster } from '../filter/filter.ts';
import { withForecastRecord } from '../filter/forecast-record.ts';
import { discountOf } from './dynamics.ts';
import {
  dynamicsAt,
  estimateUhlig,
  sampleDynamics,
  speedDefinitions,
  startName,
  uhligCpuSeconds,
} from './estimate.ts';
import { smooth } from './smoother.ts';

const MAX_SERIES = 50;

const DISCOUNTS: Record<string, { label: string; title: string; equation: string }> = {
  precision: {
    label: 'Precision has no drift',
    title: '',
    equation: ', \\quad \\lambda = \\nu / (\\nu + 1)',
  },
  covariance: {
    label: 'Covariance has no drift',
    title: ', driftless covariance',
    equation: ', \\quad \\lambda = (\\nu - N - 1) / (\\nu - N)',
  },
  free: { label: 'Estimated', title: ', estimated discount', equation: '' },
};

export const wishartUhlig: Model = {
  name: 'wishart-uhlig',
  label: 'Wishart random walk (Uhlig)',
  summary: `The whole covariance matrix follows a random walk, with an exact filter. For 2 to ${MAX_SERIES} series.`,
  observes: 'returns',
  series: { min: 2, max: MAX_SERIES },
  minObservations: 30,
  options: [
    {
      name: 'discount',
      label: 'Discount',
      help: 'How fast the past is forgotten. The published model keeps the expected precision, so with many series it overstates volatility.',
      type: 'choice',
      choices: Object.entries(DISCOUNTS).map(([value, { label }]) => ({ value, label })),
      default: 'precision',
    },
    {
      name: 'correlation',
      label: 'Starting correlation',
      help: 'Sets it for every pair alike. Otherwise each pair’s comes from the sample.',
      type: 'number',
      min: -0.999,
      max: 0.999,
    },
    meanOption,
  ],
  methods: [
    {
      kind: 'direct',
      name: 'ml',
      maximises: 'in-steps',
      label: 'Maximum likelihood',
      summary: 'Maximises the closed-form likelihood, then smooths the covariances by backward sampling.',
      settings: [],
      cost: (problem) => ({ cpuSeconds: uhligCpuSeconds(problem) }),
      estimate: estimateUhlig,
    },
  ],
  parameters: (options, { names }) => [
    ...speedDefinitions(options, names.length),
    ...names.map((name, i) => ({
      name: startName(name),
      symbol: `s_{${i + 1}}`,
      meaning: `Volatility forecast for the first return of ${name}`,
      lower: 0,
    })),
  ],
  title: ({ discount }) => `Wishart random walk${DISCOUNTS[String(discount)].title}`,
  equations: ({ discount, mean }) => [
    `y_t \\sim \\mathrm{N}(${mean === 'sample' ? '\\bar{y}' : '0'}, \\Sigma_t), \\quad \\Sigma_t^{-1} = T_t^\\top T_t`,
    '\\Sigma_{t+1}^{-1} = T_t^\\top Q_t\\,T_t / \\lambda',
    `Q_t \\sim \\mathrm{Beta}_N(\\nu/2, 1/2)${DISCOUNTS[String(discount)].equation}`,
  ],
  simulate(options, values, length, random, names) {
    const correlation = givenTarget({ correlation: options.correlation ?? 0 }, names.length) as Float64Array;
    return simulateWishart(dynamicsAt(options, names, values, correlation), length, random, names);
  },
  forecaster: (problem, fit) => wishartForecaster(problem, sampleDynamics(problem)(estimatesOf(fit))),
  complete(problem, result) {
    const { options, seed } = problem;
    const { names } = problem.sample;
    const values = estimatesOf(result);
    const dynamics = sampleDynamics(problem)(values);
    const remedy =
      options.discount === 'precision'
        ? `This discount makes the covariance drift upwards: try ${mention('discount')} covariance.`
        : 'Check the VaR in a backtest before relying on it.';
    const checked = withForecastRecord(problem, dynamics, result, remedy);
    const lambda = discountOf(options, values, names.length);
    return {
      ...checked,
      ...smooth(dynamics, lambda, { periods: shocksOf(problem), names }, Random.from(seed, 'smoother')),
    };
  },
  likelihood(problem) {
    const [periods, dynamicsOf] = [shocksOf(problem), sampleDynamics(problem)];
    return {
      sampleMoments:
        sampleMeans(problem) +
        (problem.options.correlation === undefined ? pairsOf(problem.sample.names.length).length : 0),
      at: (values) => ({ value: filterScore(dynamicsOf(values), periods) }),
    };
  },
};
