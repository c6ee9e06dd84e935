import { InputError } from '../../input-error.ts';
import { mention } from '../../mention.ts';
import { oneOf } from '../../one-of.ts';
import type { FitResult } from '../../result.ts';
import { covarianceParts, MAX_SERIES } from '../shared/recursions/covariance.ts';
import { recursionParts } from '../shared/recursions/variance.ts';
import { logLikelihood, plainRecursion, type Recursion } from '../../filters/garch.ts';
import { sameOptions } from '../shared/estimation/likelihood.ts';
import { maximumLikelihood, type Values } from '../shared/estimation/maximum-likelihood.ts';
import { meanReturn } from '../shared/returns/mean.ts';
import type { Model, ParameterDefinition, Problem } from '../types.ts';
import { unestimated } from '../shared/estimation/unestimated.ts';
import { multivariateEwma } from './filter.ts';

// RiskMetrics (1996).
const DAILY_DECAY = 0.94;
const MONTHLY_DECAY = 0.97;
/** With fewer, a minimum-variance portfolio's volatility is understated by a quarter or more. */
const PERIODS_PER_SERIES = 4;

const definitions: ParameterDefinition[] = [
  {
    name: 'decay',
    symbol: '\\lambda',
    meaning: 'Share of the last variance that is kept',
    lower: 0,
    upper: 1,
  },
];

function recursionOf({ sample, options }: Problem, { decay }: Values): Recursion {
  return { ...plainRecursion, mean: meanReturn(sample.values[0], options), alpha: 1 - decay, beta: decay };
}

function conventionalDecay({ sample: { names, periodsPerYear = Infinity }, fixed }: Problem): FitResult {
  const decay = fixed.decay ?? (periodsPerYear <= 12 ? MONTHLY_DECAY : DAILY_DECAY);
  const memory = Math.round((1 + decay) / (1 - decay));
  const warning =
    `A decay of ${decay} remembers about ${memory} periods, too few for the covariance of ${names.length} series: ` +
    `optimised portfolios will look safer than they are. Use ${mention('method')} ml, or fix a higher decay.`;
  const short = names.length > 1 && memory < PERIODS_PER_SERIES * names.length;
  return { ...unestimated({ decay }), warnings: short ? [warning] : [] };
}

const isSingle = ({ sample }: Problem): boolean => sample.names.length === 1;
const single = recursionParts(recursionOf);
const several = covarianceParts((problem, { decay }) => multivariateEwma(problem).filter(decay));

function estimateDecay(problem: Problem): FitResult {
  const joint = isSingle(problem) ? undefined : multivariateEwma(problem);
  const { parameters, verdict, warnings } = maximumLikelihood({
    definitions,
    fixed: problem.fixed,
    starts: [{ decay: 1 - (1 - DAILY_DECAY) / problem.sample.names.length }],
    logLikelihood: (values) =>
      joint?.logLikelihood(values.decay) ??
      logLikelihood(recursionOf(problem, values), problem.sample.values[0]),
  });
  return { parameters, series: [], tables: [], verdict, warnings };
}

export const ewma: Model = {
  name: 'ewma',
  label: 'EWMA',
  summary:
    'The RiskMetrics baseline: an exponentially weighted average of the returns’ squares and products, with normal errors.',
  observes: 'returns',
  baseline: true,
  series: { min: 1, max: MAX_SERIES },
  minObservations: 20,
  options: [
    {
      name: 'mean',
      label: 'Mean return',
      help: 'What is subtracted from the returns before they are squared. RiskMetrics takes zero.',
      ...oneOf({ zero: 'Zero', sample: 'Sample mean' }),
    },
  ],
  methods: [
    {
      kind: 'direct',
      name: 'riskmetrics',
      label: 'RiskMetrics decay',
      summary: `Unless it is fixed, the decay is ${DAILY_DECAY}, or ${MONTHLY_DECAY} for monthly and slower data.`,
      settings: [],
      estimate: conventionalDecay,
    },
    {
      kind: 'direct',
      name: 'ml',
      maximises: 'jointly',
      label: 'Maximum likelihood',
      summary: 'Estimates the decay by maximum likelihood.',
      settings: [],
      estimate: estimateDecay,
    },
  ],
  parameters: () => definitions,
  title: () => 'EWMA',
  equations: ({ mean }) => [
    `y_t = ${mean === 'sample' ? '\\bar{y} + ' : ''}e_t, \\quad e_t \\sim \\mathrm{N}(0, \\Sigma_t)`,
    '\\Sigma_{t+1} = \\lambda\\,\\Sigma_t + (1 - \\lambda)\\,e_t e_t^\\top',
  ],
  simulate() {
    throw new InputError(
      'The model ewma cannot be simulated: its variance has no level to start from, and dwindles to zero. ' +
        `Use ${mention('model')} garch.`,
    );
  },
  forecaster: (problem, ...rest) => (isSingle(problem) ? single : several).forecaster(problem, ...rest),
  likelihood: (problem) => (isSingle(problem) ? single : several).likelihood(problem),
  nests: (larger, { model, options }) =>
    model === larger.model && sameOptions(larger.options, options) ? { values: {} } : undefined,
  complete: (problem, result) => (isSingle(problem) ? single : several).complete(problem, result),
};
