import { oneOf } from '../../one-of.ts';
import { countedFactors, factorsOption } from '../shared/factors/names.ts';
import { withDataWarnings } from '../shared/factors/summary.ts';
import { meanOption } from '../shared/returns/mean.ts';
import type { Model, Options } from '../types.ts';
import { FactorForecaster } from './forecaster.ts';
import { joint } from './method.ts';
import { factorParameterDefinitions, hasConstantNoise } from './parameters.ts';
import { simulateFactorSv } from './simulate.ts';

function equations(options: Options): string[] {
  const level = options.mean === 'sample' ? '\\bar{y}_i + ' : '';
  const isConstant = hasConstantNoise(options);
  return [
    `y_{i,t} = ${level}\\textstyle\\sum_{k=1}^{${options.factors}} \\lambda_{i,k}\\,f_{k,t} + ${isConstant ? 's_i' : 'e^{h_{i,t}/2}'}\\,z_{i,t}`,
    'f_{k,t} = e^{g_{k,t}/2}\\,\\tilde z_{k,t}, \\quad g_{k,t+1} = \\tilde\\phi_k\\,g_{k,t} + \\tilde\\sigma_k\\,\\tilde\\eta_{k,t}',
    ...(isConstant ? [] : ['h_{i,t+1} = \\mu_i + \\phi_i\\,(h_{i,t} - \\mu_i) + \\sigma_i\\,\\eta_{i,t}']),
    `z, \\tilde z, ${isConstant ? '' : '\\eta, '}\\tilde\\eta \\sim \\mathrm{N}(0, 1), \\text{ all independent}`,
  ];
}

export const factorSv: Model = {
  name: 'factor-sv',
  label: 'Factor stochastic volatility',
  summary:
    'Several series driven by a few hidden factors, each with its own volatility, so that correlations change.',
  observes: 'returns',
  series: { min: 2, max: 200 },
  minObservations: 20,
  options: [
    factorsOption(
      1,
      12,
      'How many common sources of movement there are. Each fit advises whether to try more or fewer.',
    ),
    {
      name: 'idiosyncratic',
      label: 'Each series’ own variance',
      help: 'Whether the variance that factors do not explain changes over time.',
      ...oneOf({ stochastic: 'Stochastic', constant: 'Constant' }),
    },
    {
      name: 'loadingScale',
      label: 'Prior scale of loadings',
      help: 'The scale of the Cauchy prior that a factor’s loadings share. By default 0.25% a day, in the data’s unit and period.',
      type: 'number',
      min: 1e-8,
      max: 1e6,
    },
    meanOption,
  ],
  methods: [joint],
  parameters: factorParameterDefinitions,
  title: (options) =>
    `Factor SV, ${countedFactors(options)}${hasConstantNoise(options) ? ', constant own variances' : ''}`,
  equations,
  simulate: simulateFactorSv,
  mixesDraws: true,
  forecaster: (problem, fit, random) => new FactorForecaster(problem, fit, random),
  complete: withDataWarnings,
};
