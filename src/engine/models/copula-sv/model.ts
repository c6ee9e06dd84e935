import { oneOf } from '../../one-of.ts';
import { factorsOption } from '../shared/factors/names.ts';
import { withDataWarnings } from '../shared/factors/summary.ts';
import { meanOption } from '../shared/returns/mean.ts';
import type { Model, Options } from '../types.ts';
import { CopulaForecaster } from './forecaster.ts';
import { hessian } from './method.ts';
import { correlationDefinitions, slotsOf } from './parameters.ts';
import { simulateCopulaSv } from './simulate.ts';

function equations({ factors, dynamics, mean }: Options): string[] {
  const level = mean === 'sample' ? '\\bar{y}_i + ' : '';
  const shared = factors === 0 ? '' : `\\textstyle\\sum_{k=1}^{${factors}} \\lambda_{i,k}\\,f_{k,t} + `;
  const own = 'h_{i,t+1} = \\mu_i + \\phi_i\\,(h_{i,t} - \\mu_i) + ';
  return [
    `y_{i,t} = ${level}${shared}e^{h_{i,t}/2}\\,F_{\\nu_i}^{-1}(\\Phi(x_{i,t})), \\quad x_t \\sim \\mathrm{N}(0, R)`,
    dynamics === 'var'
      ? `${own}(\\psi_i - \\phi_i)\\,(\\bar h_t - \\bar\\mu) + \\sigma_i\\,(\\eta_{i,t} + \\gamma_i\\,w_t)`
      : `${own}\\sigma_i\\,\\eta_{i,t}`,
    ...(factors === 0
      ? []
      : [
          'f_{k,t} = e^{g_{k,t}/2}\\,e_{k,t}, \\quad e_{k,t} \\sim F_{\\tilde\\nu_k}, \\quad ' +
            'g_{k,t+1} = \\tilde\\phi_k\\,g_{k,t} + \\tilde\\sigma_k\\,\\tilde\\eta_{k,t}',
        ]),
    `F_\\nu \\text{ is Student's } t \\text{ with unit variance}, \\quad \\eta${dynamics === 'var' ? ', w' : ''} \\sim \\mathrm{N}(0, 1)`,
  ];
}

export const copulaSv: Model = {
  name: 'copula-sv',
  label: 'Copula stochastic volatility',
  summary:
    'Up to 20 series with heavy tails of their own, linked volatilities, and optional factors. Slow to fit.',
  observes: 'returns',
  series: { min: 2, max: 20 },
  minObservations: 20,
  options: [
    factorsOption(
      0,
      4,
      'How many common sources of movement there are. With none, correlations are constant.',
    ),
    {
      name: 'dynamics',
      label: 'Log-variances',
      help: 'Whether the series’ volatilities share a shock and respond to their average, or each moves alone.',
      ...oneOf({ var: 'Linked, VAR(1)', independent: 'Independent' }),
    },
    meanOption,
  ],
  methods: [hessian],
  parameters: (options, sample) => [
    ...slotsOf(options, sample).map(({ name, symbol, meaning, lower, upper, prior }) => ({
      name,
      symbol,
      meaning,
      lower,
      upper,
      prior,
    })),
    ...correlationDefinitions(sample.names),
  ],
  title: ({ factors, dynamics }) =>
    `Copula SV, ${factors || 'no'} factor${factors === 1 ? '' : 's'}${dynamics === 'var' ? '' : ', independent volatilities'}`,
  equations,
  simulate: simulateCopulaSv,
  mixesDraws: true,
  forecaster: (problem, fit, random) => new CopulaForecaster(problem, fit, random),
  complete: withDataWarnings,
};
