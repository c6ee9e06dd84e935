import { InputError } from '../../input-error.ts';
import { mention } from '../../mention.ts';
import { present } from '../../numerics/statistics.ts';
import type { FitResult } from '../../result.ts';
import type { Model, Problem } from '../types.ts';
import { unestimated } from '../shared/estimation/unestimated.ts';
import { LookBack } from './look-back.ts';

const MIN_RETURNS = 20;

function estimate({ sample, options }: Problem): FitResult {
  const count = present(sample.values[0]).length;
  const warnings =
    count < Number(options.lookback)
      ? [
          `The look-back of ${options.lookback} holds only ${count} returns, so its tails are less well known.`,
        ]
      : [];
  return { ...unestimated({}), warnings };
}

/** Each period's forecast from the returns before it. The first few periods have none. */
function complete({ sample, options }: Problem, result: FitResult): FitResult {
  const [returns] = sample.values;
  const lookBack = new LookBack(Number(options.lookback));
  const [volatility, pits] = [0, 1].map(() => new Float64Array(returns.length).fill(NaN));
  returns.forEach((value, t) => {
    if (lookBack.size >= MIN_RETURNS) {
      const law = lookBack.law();
      volatility[t] = law.sd;
      if (!Number.isNaN(value)) pits[t] = law.cdf(value);
    }
    lookBack.update([value]);
  });
  const description = { subject: sample.names[0], timing: 'forecast' } as const;
  return {
    ...result,
    series: [
      { quantity: 'volatility', ...description, mean: volatility },
      { quantity: 'pit', ...description, mean: pits },
    ],
  };
}

export const historical: Model = {
  name: 'historical',
  label: 'Historical simulation',
  summary:
    'The baseline without a model: the next return is like one of the latest, each as likely as the others.',
  observes: 'returns',
  baseline: true,
  series: { min: 1, max: 1 },
  minObservations: MIN_RETURNS,
  options: [
    {
      name: 'lookback',
      label: 'Look-back',
      help: 'How many of the latest returns are used. N returns say nothing about levels below 1/(N + 1).',
      type: 'integer',
      min: MIN_RETURNS,
      max: 10_000,
      default: 250,
    },
  ],
  methods: [
    {
      kind: 'direct',
      name: 'empirical',
      label: 'Empirical quantiles',
      summary: 'Reads VaR and ES from the sorted returns. Nothing is estimated.',
      settings: [],
      estimate,
    },
  ],
  parameters: () => [],
  title: ({ lookback }) => `Historical simulation, ${lookback} periods`,
  equations: ({ lookback }) => [
    `y_{(1)} \\le \\dots \\le y_{(n)}: \\text{ the last } n = ${lookback} \\text{ returns, sorted}`,
    '\\Pr\\left(y_{t+1} < y_{(k)}\\right) = \\frac{k}{n + 1}',
  ],
  simulate() {
    throw new InputError(
      `The model historical cannot be simulated, since it has no law apart from the data. Use ${mention('model')} garch or sv.`,
    );
  },
  forecaster({ sample, options }) {
    const lookBack = new LookBack(Number(options.lookback));
    for (const value of sample.values[0]) lookBack.update([value]);
    return lookBack;
  },
  complete,
};
