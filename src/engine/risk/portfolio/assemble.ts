import { variance } from '../../numerics/statistics.ts';
import type { BacktestPlan, WindowOutcome } from '../backtest-types.ts';
import { wholeOf } from '../cumulative-return.ts';
import { rebalancesAt } from './holding.ts';
import { keepLedger, performanceOf } from './ledger.ts';
import { equalWeights } from './optimise.ts';
import { portfolioTitle } from './options.ts';
import { fixedWeights } from './rules.ts';
import type { Holding, PortfolioResult } from './types.ts';
import { portfolioWarnings } from './warnings.ts';

/** Realized volatility looks back a month, within these numbers of periods. */
const SHORTEST_SPAN = 12;
const LONGEST_SPAN = 60;

function scoredReturn({ returns, options: { horizon } }: BacktestPlan): string {
  const span = horizon > 1 ? `, held for ${horizon} periods without trading` : '';
  return returns === 'simple'
    ? `VaR and ES are of the simple return on each origin’s holdings${span}, before costs.`
    : `VaR and ES are of the weighted sum of the log returns on each origin’s holdings${span}, before costs. ` +
        'That is the portfolio’s log return to first order. Wealth is exact.';
}

/** Runs the accounts over the weights that the windows chose, oldest first. Nothing for one series. */
export function assemblePortfolio(
  plan: BacktestPlan,
  outcomes: WindowOutcome[],
): { portfolio: PortfolioResult; warnings: string[] } | undefined {
  const { options, problem, testFrom } = plan;
  const { portfolio: rule } = options;
  if (!rule) return undefined;
  const { sample } = problem;
  const parts = outcomes.flatMap(({ portfolio }) => portfolio ?? []);
  const chosen = new Map(
    parts.flatMap(({ rebalancings }) =>
      rebalancings.map(({ origin, weights }) => [origin, weights] as const),
    ),
  );
  const risks = new Map(
    parts.flatMap((part) => part.risks.map(({ origin, ...risk }) => [origin, risk] as const)),
  );
  const onSchedule = (weights: Float64Array) => (origin: number) =>
    rebalancesAt(plan, origin) ? weights : undefined;
  const fixed = fixedWeights(options, sample);
  const ledger = keepLedger(plan, fixed ? onSchedule(fixed) : (origin) => chosen.get(origin));
  const performance = performanceOf(plan, ledger);
  const end = performance.ruinedAt ?? Infinity;

  const realizedSpan = Math.min(
    Math.max(Math.round((sample.periodsPerYear ?? 0) / 12), SHORTEST_SPAN),
    LONGEST_SPAN,
  );
  const gross = Float64Array.from(ledger.entries, ({ grossReturn }) => grossReturn * wholeOf(sample.unit));
  const holdings = ledger.entries.map(({ origin, weights, rebalanced }, t): Holding => {
    if (origin >= end) return { origin, weights, rebalanced };
    const realized = t + 1 >= realizedSpan && {
      realizedVolatility: Math.sqrt(variance(gross.subarray(t + 1 - realizedSpan, t + 1))),
    };
    return { origin, weights, rebalanced, ...risks.get(origin), ...realized };
  });

  const origin = sample.values[0].length - 1;
  const target = parts.at(-1)?.target;
  const risk = risks.get(origin);
  const held = risk && { weights: chosen.get(origin) ?? ledger.closing, ...risk };
  return {
    portfolio: {
      names: sample.names,
      title: portfolioTitle({ ...options, portfolio: rule }),
      scoredReturn: scoredReturn(plan),
      firstOrigin: testFrom - 1,
      holdings,
      realizedSpan,
      performance,
      equalWeights: performanceOf(plan, keepLedger(plan, onSchedule(equalWeights(sample.names.length)))),
      ...(held &&
        target &&
        origin < end && { today: { origin, rebalanced: chosen.has(origin), held, target } }),
    },
    warnings: portfolioWarnings(
      plan,
      ledger.entries.filter((entry) => entry.origin < end),
      outcomes,
    ),
  };
}
