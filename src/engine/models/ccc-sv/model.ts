import { oneOf } from '../../one-of.ts';
import { factorsOption } from '../shared/factors/names.ts';
import { meanOption } from '../shared/returns/mean.ts';
import type { Cost, Model, Options, Problem } from '../types.ts';
import { check, estimate, MAX_WITHOUT_FACTORS } from './estimate.ts';
import { forecaster } from './forecaster.ts';
import { definitionsOf, shapeOf } from './parameters.ts';
import { simulate } from './simulate.ts';
import { complete } from './summary.ts';

const MAX_SERIES = 50;

function equations({ mean, volatility, factors }: Options): string[] {
  const isWalk = volatility === 'random-walk';
  const dynamics = factors
    ? [
        'h_t = \\mu + B f_t, \\quad B_{ik} = 0 \\text{ for } k > i',
        `f_{t+1} = ${isWalk ? '' : '\\phi\\,'}f_t + \\eta_t, \\quad \\eta_t \\sim \\mathrm{N}(0, I_{${factors}})`,
      ]
    : [
        `h_{i,t+1} = ${isWalk ? 'h_{i,t}' : '\\mu_i + \\phi_i\\,(h_{i,t} - \\mu_i)'} + \\sigma_i\\,\\eta_{i,t}`,
        '\\eta_t \\sim \\mathrm{N}(0, C)',
      ];
  return [
    `y_{i,t} = ${mean === 'sample' ? '\\bar{y}_i + ' : ''}e^{h_{i,t}/2}\\,z_{i,t}, \\quad z_t \\sim \\mathrm{N}(0, R)`,
    ...dynamics,
    ...(isWalk ? ['h_1 = \\mu'] : []),
  ];
}

/** The search and the standard errors each take a few passes of the filter for every parameter. */
function cost({ options, sample, fixed }: Problem): Cost {
  const shape = shapeOf(options, sample.names);
  const { states } = shape;
  const [size, periods] = [sample.names.length, sample.values[0].length];
  const free = definitionsOf(shape).filter(
    ({ name }) => !(name in fixed) && !name.startsWith('corr['),
  ).length;
  const perPeriod = 100 * size + size * states * (size + 3 * states);
  return {
    cpuSeconds: 6e-9 * (free + 20) * periods * perPeriod,
    bytes: 8 * periods * (8 * states * (states + size) + (size * free) / 3),
  };
}

export const cccSv: Model = {
  name: 'ccc-sv',
  label: 'Constant-correlation SV',
  summary:
    `Several series with linked volatilities and correlations that never change. Up to ${MAX_WITHOUT_FACTORS}, or ` +
    `${MAX_SERIES} with common volatility factors.`,
  observes: 'returns',
  series: { min: 2, max: MAX_SERIES },
  minObservations: 100,
  options: [
    {
      name: 'volatility',
      label: 'Volatility',
      help: 'Whether each log-variance returns to a long-run mean, or wanders without one.',
      ...oneOf({ stationary: 'Stationary', 'random-walk': 'Random walk' }),
    },
    factorsOption(
      0,
      5,
      'How many common factors drive all the volatilities. With none, each series has its own, with correlated shocks.',
    ),
    meanOption,
  ],
  methods: [
    {
      kind: 'direct',
      name: 'qml',
      label: 'Quasi-likelihood (QML)',
      summary:
        'A Kalman filter on log squared returns, with robust standard errors (Harvey, Ruiz and Shephard 1994).',
      settings: [],
      check,
      cost,
      estimate,
    },
  ],
  parameters: (options, { names }) => definitionsOf(shapeOf(options, names)),
  title: ({ volatility, factors }) =>
    [
      'Constant-correlation SV',
      ...(volatility === 'random-walk' ? ['random walk'] : []),
      ...(factors ? [`${factors} volatility factor${factors === 1 ? '' : 's'}`] : []),
    ].join(', '),
  equations,
  simulate,
  forecaster,
  complete,
};
