import { InputError } from '../../input-error.ts';
import { mention } from '../../mention.ts';
import { oneOf } from '../../one-of.ts';
import { emptyFuture } from '../forecaster.ts';
import { BURN_IN, garchRecursion, leverageOption, longRunVariance } from '../garch/model.ts';
import { givenTarget } from '../shared/recursions/correlation-target.ts';
import { covarianceParts, filterForecaster, MAX_SERIES } from '../shared/recursions/covariance.ts';
import { meanOption } from '../shared/returns/mean.ts';
import { simulatedColumns } from '../shared/returns/simulated-columns.ts';
import type { Model } from '../types.ts';
import { estimateDcc } from './estimate.ts';
import { dccFilter, fittedFilter } from './filter.ts';
import { dccParameterDefinitions, marginValues, requireMeanReverting } from './parameters.ts';

const simulate: Model['simulate'] = (options, values, length, random, names) => {
  const target = givenTarget(options, names.length);
  if (!target) {
    throw new InputError(
      `A simulation of dcc has no data to take its long-run correlation from. Add ${mention('correlation')} 0.5, say.`,
    );
  }
  requireMeanReverting(values);
  const margins = names.map((name) => garchRecursion(options, marginValues(options, values, name), 0));
  const variances = Float64Array.from(margins, longRunVariance);
  const filter = dccFilter(margins, { a: values.a, b: values.b, target }, { variances, state: target });
  const future = emptyFuture(names.length, BURN_IN + length);
  filterForecaster(filter, names).futures(random)(future);
  return simulatedColumns(names, future).map(({ name, values }) => ({ name, values: values.slice(BURN_IN) }));
};

export const dcc: Model = {
  name: 'dcc',
  label: 'DCC-GARCH',
  summary:
    'The usual baseline for several series: a GARCH variance for each, and correlations that follow the shocks.',
  observes: 'returns',
  baseline: true,
  series: { min: 2, max: MAX_SERIES },
  minObservations: 50,
  options: [
    leverageOption,
    meanOption,
    {
      name: 'correlation',
      label: 'Long-run correlation',
      help: 'Sets it for every pair alike. Otherwise each pair’s is the sample’s. A simulation needs it.',
      type: 'number',
      min: -0.999,
      max: 0.999,
    },
  ],
  methods: [
    {
      kind: 'direct',
      name: 'two-step',
      maximises: 'in-steps',
      label: 'Two-step quasi-likelihood',
      summary:
        'Fits each series’ GARCH, then the correlations’ dynamics around their sample level (Engle 2002).',
      settings: [
        {
          name: 'likelihood',
          label: 'Correlation likelihood',
          help: 'The composite one sums over neighbouring columns. It is much faster for many, and gives no standard errors.',
          ...oneOf({ auto: 'Full up to 10 series', full: 'Full', composite: 'Composite' }),
        },
      ],
      estimate: estimateDcc,
    },
  ],
  parameters: dccParameterDefinitions,
  title: ({ leverage }) => `DCC-${leverage ? 'GJR-' : ''}GARCH`,
  equations: ({ leverage, mean }) => [
    `y_{it} = ${mean === 'sample' ? '\\bar{y}_i + ' : ''}e_{it}, \\quad e_{it} = \\sigma_{it} z_{it}, \\quad z_t \\sim \\mathrm{N}(0, R_t)`,
    `\\sigma_{i,t+1}^2 = \\omega_i + ${leverage ? '(\\alpha_i + \\gamma_i\\,[e_{it} < 0])' : '\\alpha_i'}\\,e_{it}^2 + \\beta_i\\,\\sigma_{it}^2`,
    'Q_{t+1} = (1 - a - b)\\,\\bar{R} + a\\,z_t z_t^\\top + b\\,Q_t',
    'R_{ij,t} = Q_{ij,t} / \\sqrt{Q_{ii,t}\\,Q_{jj,t}}',
  ],
  simulate,
  ...covarianceParts(fittedFilter, ({ options, sample: { names } }) =>
    options.correlation === undefined ? (names.length * (names.length - 1)) / 2 : 0,
  ),
};
