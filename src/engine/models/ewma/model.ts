import { InputError } from '../../input-error.ts';
import type { FitResult } from '../../result.ts';
import { recursionParts } from '../garch/entry-parts.ts';
import { logLikelihood, plainRecursion, type Recursion } from '../garch/recursion.ts';
import { maximumLikelihood, type Values } from '../maximum-likelihood.ts';
import { meanReturn } from '../mean.ts';
import type { Model, ParameterDefinition, Problem } from '../types.ts';
import { unestimated } from '../unestimated.ts';

// RiskMetrics (1996).
const DAILY_DECAY = 0.94;
const MONTHLY_DECAY = 0.97;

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

function conventionalDecay({ sample: { periodsPerYear = Infinity }, fixed }: Problem): FitResult {
  return unestimated({ decay: fixed.decay ?? (periodsPerYear <= 12 ? MONTHLY_DECAY : DAILY_DECAY) });
}

function estimateDecay(problem: Problem): FitResult {
  const { parameters, verdict, warnings } = maximumLikelihood({
    definitions,
    fixed: problem.fixed,
    starts: [{ decay: DAILY_DECAY }],
    logLikelihood: (values) => logLikelihood(recursionOf(problem, values), problem.sample.values[0]),
  });
  return { parameters, series: [], tables: [], verdict, warnings };
}

export const ewma: Model = {
  name: 'ewma',
  label: 'EWMA',
  summary:
    'The RiskMetrics baseline: an exponentially weighted average of squared returns, with normal errors.',
  observes: 'returns',
  series: { min: 1, max: 1 },
  minObservations: 20,
  options: [
    {
      name: 'mean',
      label: 'Mean return',
      help: 'What is subtracted from the returns before they are squared. RiskMetrics takes zero.',
      type: 'choice',
      choices: [
        { value: 'zero', label: 'Zero' },
        { value: 'sample', label: 'Sample mean' },
      ],
      default: 'zero',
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
      label: 'Maximum likelihood',
      summary: 'Estimates the decay by maximum likelihood.',
      settings: [],
      estimate: estimateDecay,
    },
  ],
  parameters: () => definitions,
  title: () => 'EWMA',
  equations: ({ mean }) => [
    `y_t = ${mean === 'sample' ? '\\bar{y} + ' : ''}e_t, \\quad e_t \\sim \\mathrm{N}(0, \\sigma_t^2)`,
    '\\sigma_{t+1}^2 = \\lambda\\,\\sigma_t^2 + (1 - \\lambda)\\,e_t^2',
  ],
  simulate() {
    throw new InputError(
      'The model ewma cannot be simulated: its variance has no level to start from, and dwindles to zero. ' +
        'Use --model garch.',
    );
  },
  ...recursionParts(recursionOf),
};
