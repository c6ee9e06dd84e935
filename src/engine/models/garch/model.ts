import { persistence, rangeRatioOf, type Recursion } from '../../filters/garch.ts';
import { InputError } from '../../input-error.ts';
import { errorsOption, lawOf, lawRestriction, lawWords } from '../../laws/catalogue.ts';
import { mention } from '../../mention.ts';
import { rangeOption, rangesOf } from '../shared/covariates/range.ts';
import { sameOptions } from '../shared/estimation/likelihood.ts';
import { recursionForecaster, recursionParts } from '../shared/recursions/variance.ts';
import { meanReturn } from '../shared/returns/mean.ts';
import type { Model, OptionDefinition, Options } from '../types.ts';
import { estimateGarch } from './estimate.ts';
import { garchParameterDefinitions, garchRecursion } from './parameters.ts';

/** Simulated periods that are thrown away, so that the first one kept has forgotten the starting variance. */
export const BURN_IN = 1000;
const MEAN_TERMS: Record<string, string> = { sample: '\\bar{y} + ', zero: '', constant: 'm + ' };

export const leverageOption: OptionDefinition = {
  name: 'leverage',
  label: 'Leverage',
  help: 'Lets a fall raise the variance more than a rise (GJR).',
  type: 'flag',
};

/** Where a simulation starts. */
export function longRunVariance(recursion: Recursion): number {
  const lasting = persistence(recursion);
  if (lasting >= 1) {
    throw new InputError(
      `Persistence, alpha + gamma/2 + beta, is ${Number(lasting.toPrecision(6))}, so the variance has no ` +
        'long-run level to start from. Fix values that keep it below 1.',
    );
  }
  return recursion.omega / (1 - lasting);
}

function equations(options: Options): string[] {
  const { leverage, mean, range } = options;
  const weight = leverage ? '(\\alpha + \\gamma\\,[e_t < 0])' : '\\alpha';
  return [
    `y_t = ${MEAN_TERMS[String(mean)]}e_t, \\quad e_t = \\sigma_t z_t`,
    `\\sigma_{t+1}^2 = \\omega + ${weight}\\,${range ? 'R_t^2/k' : 'e_t^2'} + \\beta\\,\\sigma_t^2`,
    ...(range ? ['R_t \\text{ is the true range}, \\quad k = \\overline{R^2}/\\overline{y^2}'] : []),
    `z_t \\sim ${lawOf(options).tex}`,
  ];
}

/** The sample mean is no maximum-likelihood estimate, so it nests in no other mean. */
const nests: Model['nests'] = ({ options }, smaller) => {
  const law = lawRestriction(lawOf(options), lawOf(smaller.options));
  const { leverage, mean } = smaller.options;
  const isWithin =
    smaller.model === 'garch' &&
    sameOptions(options, smaller.options, ['errors', 'leverage', 'mean']) &&
    (options.leverage || !leverage) &&
    (mean === options.mean || (mean === 'zero' && options.mean === 'constant'));
  if (!isWithin || !law) return undefined;
  const values = {
    ...law,
    ...(options.leverage && !leverage && { gamma: 0 }),
    ...(mean !== options.mean && { mean: 0 }),
  };
  const isConstant = smaller.fixed.alpha === 0 && (!leverage || smaller.fixed.gamma === 0);
  return { values, ...(isConstant && { unidentified: 'beta' }) };
};

export const garch: Model = {
  name: 'garch',
  label: 'GARCH',
  summary:
    'The usual baseline: the next variance follows from the last return and variance. With leverage, GJR.',
  observes: 'returns',
  baseline: true,
  series: { min: 1, max: 1 },
  minObservations: 20,
  options: [
    errorsOption('Normal errors usually understate the 1% VaR.'),
    leverageOption,
    {
      name: 'mean',
      label: 'Mean return',
      help: 'The sample’s mean, zero, or a constant that is estimated with the other parameters.',
      type: 'choice',
      choices: [
        { value: 'sample', label: 'Sample mean' },
        { value: 'zero', label: 'Zero' },
        { value: 'constant', label: 'Estimated constant' },
      ],
      default: 'sample',
    },
    rangeOption,
  ],
  methods: [
    {
      kind: 'direct',
      name: 'ml',
      maximises: 'jointly',
      label: 'Maximum likelihood',
      summary: 'Maximum likelihood, with standard errors from the observed information.',
      settings: [],
      estimate: estimateGarch,
    },
  ],
  parameters: garchParameterDefinitions,
  title: (options) =>
    [options.leverage ? 'GJR-GARCH' : 'GARCH', lawWords(lawOf(options)), options.range && 'range']
      .filter(Boolean)
      .join(', '),
  equations,
  nests,
  simulate(options, parameters, length, random) {
    if (options.range)
      throw new InputError(
        `GARCH takes the range as given, and has no law to simulate it from. Leave out ${mention('range')}.`,
      );
    const recursion = garchRecursion(options, parameters, 0);
    const [returns, volatility] = [0, 1].map(() => new Float64Array(BURN_IN + length));
    const fill = recursionForecaster(recursion, longRunVariance(recursion)).futures(random);
    fill({ returns: [returns], volatility: [volatility] });
    return [
      { name: 'return', values: returns.slice(BURN_IN) },
      { name: 'volatility', values: volatility.slice(BURN_IN) },
    ];
  },
  ...recursionParts((problem, values) => {
    const { sample, options } = problem;
    const [[returns], ranges] = [sample.values, rangesOf(problem)];
    return garchRecursion(
      options,
      values,
      meanReturn(returns, options),
      ranges && rangeRatioOf(returns, ranges),
    );
  }),
};

// Each series of dcc is a GARCH model.
export { estimateGarch, garchParameterDefinitions, garchRecursion };
