import { oneOf } from '../../../one-of.ts';
import { meanOption } from '../../shared/returns/mean.ts';
import type { Model } from '../../types.ts';
import { processParts } from '../entry-parts.ts';
import type { Process } from '../process.ts';
import { arDynamics, drivesPrecision } from './dynamics.ts';
import { ArPath } from './path.ts';

const MAX_SERIES = 30;

export const arProcess: Process = {
  definitions: (size) => [
    {
      name: 'nu',
      symbol: '\\nu',
      meaning: 'Number of hidden vectors: the more, the nearer the covariance stays to its long-run level',
      lower: size + 1,
    },
    {
      name: 'phi',
      symbol: '\\phi',
      meaning: 'Persistence of the hidden vectors',
      lower: 0,
      upper: 1,
      prior: { law: 'beta', arguments: [5, 1.5] },
    },
  ],
  start: (size) => ({ nu: size + 6, phi: 0.98 }),
  hasWholeDegrees: true,
  dynamics: (options, { nu, phi }, longRun) => arDynamics(drivesPrecision(options), nu, phi, longRun),
  varianceInflation: ({ nu, phi }) => (1 + phi ** 2) / (1 - phi ** 2) / nu,
  path: ({ options, fixed }, periods) => new ArPath(periods, fixed.nu, drivesPrecision(options)),
  innovations: ({ sample, fixed }) => fixed.nu * sample.names.length,
  costs: (size, { fixed: { nu = size }, options }) => ({
    filter: (drivesPrecision(options) ? 4 : 20) + 0.06 * size ** 2 + 0.0015 * size ** 3,
    gradient: 0.15 + 0.02 * size ** 2 + nu * size * (0.006 + 0.001 * size),
  }),
};

export const wishartAr: Model = {
  name: 'wishart-ar',
  label: 'Wishart autoregression',
  summary: `The covariance, or its inverse, is a sum of squares of hidden autoregressions. For 2 to ${MAX_SERIES} series.`,
  observes: 'returns',
  series: { min: 2, max: MAX_SERIES },
  minObservations: 30,
  options: [
    {
      name: 'process',
      label: 'The Wishart process is',
      help: 'As the precision it gives returns the heavy tails of a t law. As the covariance it gives lighter ones.',
      ...oneOf({ precision: 'The precision', covariance: 'The covariance' }),
    },
    meanOption,
  ],
  title: (options) => `Wishart autoregression of the ${options.process}`,
  equations: (options) => [
    `y_t \\sim \\mathrm{N}(${options.mean === 'sample' ? '\\bar{y}' : '0'}, \\Sigma_t), \\quad \\Sigma_t${drivesPrecision(options) ? '^{-1}' : ''} = \\textstyle\\sum_{k=1}^{\\nu} x_{k,t}\\,x_{k,t}^\\top`,
    'x_{k,t+1} = \\phi\\,x_{k,t} + \\eta_{k,t}, \\quad \\eta_{k,t} \\sim \\mathrm{N}(0, (1 - \\phi^2)\\,S)',
    `S = ${drivesPrecision(options) ? 'C^{-1} / (\\nu - N - 1)' : 'C / \\nu'}, \\quad C_{ij} = s_i\\,s_j\\,r_{i,j}`,
  ],
  ...processParts(arProcess),
};
