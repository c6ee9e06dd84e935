// The shapes of results that come from outside. A field that is not named here is carried along, unread.
import { z } from 'zod';
import type { FitResult } from '../../engine/result.ts';
import type { BacktestResult } from '../../engine/risk/backtest-types.ts';

const { object, strictObject } = z;
const text = z.string();
const texts = z.array(text);
const finite = z.number();
const count = z.int().min(0);
const probability = z.number().min(0).max(1);
/** A statistic may overflow. */
const figure = z.union([finite, z.literal([Infinity, -Infinity])]);
export const doubles = z.custom<Float64Array>((value) => value instanceof Float64Array, 'Expected doubles');
const finiteDoubles = doubles.refine((values) => values.every(Number.isFinite), 'Expected finite numbers');
const integers = z.custom<Int32Array>((value) => value instanceof Int32Array, 'Expected integers');
const timing = z.enum(['smoothed', 'filtered', 'forecast']);

const optional = <Name extends string>(...names: Name[]): Record<Name, z.ZodOptional<typeof figure>> =>
  Object.fromEntries(names.map((name) => [name, figure.optional()])) as ReturnType<typeof optional<Name>>;

const parameters = z.array(
  object({
    name: text,
    estimate: finite,
    fixed: z.literal(true).optional(),
    ...optional('sd', 'lower', 'upper', 'rhat', 'essBulk', 'essTail', 'mcse', 'inefficiency', 'gewekeP'),
  }),
);

const verdict = object({
  level: z.enum(['good', 'caution', 'bad']),
  headline: text,
  detail: text,
  betterSettings: z.record(text, finite).optional(),
});

export const fitResultSchema: z.ZodType<FitResult> = object({
  parameters,
  logLikelihood: figure.optional(),
  draws: object({ names: texts, values: z.array(z.array(finiteDoubles).min(1)) }).optional(),
  acceptance: z.record(text, finite).optional(),
  series: z.array(
    object({
      quantity: text,
      subject: text,
      timing,
      mean: doubles,
      lower: doubles.optional(),
      upper: doubles.optional(),
    }),
  ),
  correlations: object({
    timing,
    values: z.custom<Float32Array>((value) => value instanceof Float32Array, 'Expected singles'),
  }).optional(),
  tables: z.array(
    object({
      name: text.regex(/^[\w-]+$/),
      title: text,
      columns: texts,
      rows: z.array(z.array(z.union([text, figure, z.null()]))),
    }),
  ),
  verdict,
  warnings: texts,
});

const unavailable = object({ unavailable: text });
const outcome = z.union([
  object({
    statistic: figure,
    pValue: finite,
    rejected: z.boolean(),
    verdict: text,
    clustered: z.boolean().optional(),
  }),
  unavailable,
]);
const test = object({ label: text, help: text, outcome, nonOverlapping: outcome.optional() });

const trafficLight = object({
  zone: z.enum(['green', 'yellow', 'red']),
  forecasts: count,
  exceedances: count,
  probability: finite,
  yellowFrom: figure,
  redFrom: figure,
  verdict: text,
});

const level = object({
  level: probability,
  exceedances: count,
  expected: finite,
  quantileLoss: finite,
  fisslerZiegel: z.union([object({ mean: finite }), unavailable]).optional(),
  tests: object({
    kupiec: test,
    independence: test,
    conditionalCoverage: test,
    dynamicQuantile: test,
    shortfall: test,
  }).catchall(test),
  trafficLight,
  recentTrafficLight: trafficLight.optional(),
  cumulative: strictObject({
    targets: integers,
    observed: integers,
    expected: finiteDoubles,
    lower: integers.optional(),
    upper: integers.optional(),
  }),
  breaches: z.array(
    object({ origin: count, target: count, realized: finite, var: finite, es: finite, pit: finite }),
  ),
});

const forecast = object({
  origin: count,
  target: count,
  mean: finite,
  sd: figure,
  var: z.array(finite),
  es: z.array(finite),
  ...optional('realized', 'pit', 'logDensity', 'jointLogDensity'),
});

const performance = object({
  wealth: doubles,
  drawdown: doubles,
  returns: doubles,
  turnover: doubles,
  statistics: object({
    finalWealth: figure,
    returnMean: figure,
    worstReturn: figure,
    maxDrawdown: figure,
    turnover: figure,
    costs: figure,
    peakLeverage: figure,
    ...optional('returnSd', 'annualReturn', 'annualVolatility', 'sharpe', 'annualTurnover'),
  }),
  ruinedAt: count.optional(),
});

const allocation = object({ weights: finiteDoubles, volatility: finite, riskContributions: doubles });

const portfolio = object({
  names: texts,
  title: text,
  scoredReturn: text,
  firstOrigin: count,
  holdings: z.array(
    object({
      origin: count,
      weights: doubles,
      rebalanced: z.boolean(),
      riskContributions: doubles.optional(),
      ...optional('volatility', 'realizedVolatility'),
    }),
  ),
  realizedSpan: count,
  performance,
  equalWeights: performance,
  today: object({ origin: count, rebalanced: z.boolean(), held: allocation, target: allocation }).optional(),
});

export const backtestResultSchema: z.ZodType<BacktestResult> = object({
  // They are checked against the spec's.
  options: z.custom<BacktestResult['options']>((value) => typeof value === 'object' && value !== null),
  forecasts: z.array(forecast),
  next: forecast.optional(),
  windows: z
    .array(
      object({
        from: count,
        firstOrigin: count,
        lastOrigin: count,
        parameters,
        verdict: verdict.optional(),
        warnings: texts,
        failure: text.optional(),
      }),
    )
    .min(1),
  evaluation: object({
    forecasts: count,
    nonOverlapping: count.optional(),
    levels: z.array(level).min(1),
    berkowitz: test,
    intervals: z.array(object({ coverage: probability, hitRate: probability, test })),
    logScore: z.union([object({ mean: figure }), unavailable]),
    verdict,
  }),
  portfolio: portfolio.optional(),
  verdict,
  warnings: texts,
});
