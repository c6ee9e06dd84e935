import { meanOption } from '../../shared/returns/mean.ts';
import type { Model } from '../../types.ts';
import { processParts } from '../entry-parts.ts';
import type { Process } from '../process.ts';
import { pgDynamics } from './dynamics.ts';
import { PgPath } from './path.ts';

const MAX_SERIES = 30;

export const pgProcess: Process = {
  definitions: (size) => [
    {
      name: 'nu',
      symbol: '\\nu',
      meaning: 'Degrees of freedom: the more, the smaller each period’s shock to the covariance',
      lower: size + 1,
      prior: { law: 'log-normal', arguments: [3.5, 1.5] },
    },
    {
      name: 'd',
      symbol: 'd',
      meaning: 'Persistence of the covariance',
      lower: 0,
      upper: 1,
      prior: { law: 'beta', arguments: [5, 1.5] },
    },
  ],
  start: (size) => ({ nu: 40 + 10 * size, d: 0.95 }),
  dynamics: (_options, { nu, d }, longRun) => pgDynamics(nu, d, longRun),
  varianceInflation: ({ nu, d }) => 1 / (nu * (1 - d) ** 2),
  path: (_problem, periods) => new PgPath(periods),
  innovations: ({ sample: { names } }) => (names.length * (names.length + 1)) / 2,
  costs: (size) => ({
    filter: 2 + 0.18 * size ** 2 + 0.013 * size ** 3,
    gradient: 0.4 + 0.08 * size ** 2 + 0.0095 * size ** 3,
  }),
};

export const wishartPg: Model = {
  name: 'wishart-pg',
  label: 'Wishart SV (Philipov and Glickman)',
  summary: `Each period’s precision matrix is a Wishart draw around a power of the last one. For 2 to ${MAX_SERIES} series.`,
  observes: 'returns',
  series: { min: 2, max: MAX_SERIES },
  minObservations: 30,
  options: [meanOption],
  title: () => 'Wishart SV (Philipov and Glickman)',
  equations: ({ mean }) => [
    `y_t \\sim \\mathrm{N}(${mean === 'sample' ? '\\bar{y}' : '0'}, \\Sigma_t)`,
    '\\Sigma_{t+1}^{-1} \\sim \\mathrm{W}_N(\\nu,\\; R^\\top \\Sigma_t^{-d} R / \\nu)',
    'R \\text{ centres } \\Sigma_t \\text{ on } C, \\quad C_{ij} = s_i\\,s_j\\,r_{i,j}',
  ],
  ...processParts(pgProcess),
};
