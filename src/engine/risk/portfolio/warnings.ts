import { mention } from '../../mention.ts';
import { mean } from '../../numerics/statistics.ts';
import type { BacktestPlan, WindowOutcome } from '../backtest-types.ts';
import { wholeOf } from '../cumulative-return.ts';
import { rebalancesAt } from './holding.ts';
import type { Entry } from './ledger.ts';
import { leverageOf } from './rules.ts';

/** Of the scored return's size. */
const NOTABLE_GAP = 0.05;
const NOTABLE_LEVERAGE = 5;
const MAX_NAMED = 5;

function missedTrades(plan: BacktestPlan, entries: Entry[]): string[] {
  const due = entries.filter(({ origin }) => rebalancesAt(plan, origin));
  const missed = due.filter(({ rebalanced }) => !rebalanced).length;
  if (missed === 0) return [];
  return [
    `${missed} of ${due.length} rebalancings had no forecast, so the portfolio kept what it held: its last ` +
      'weights as they drifted, or cash before its first purchase.',
  ];
}

function missingPrices({ problem: { sample } }: BacktestPlan, entries: Entry[]): string[] {
  const gaps = sample.names.flatMap((name, i) => {
    const missing = entries.filter(
      ({ origin, weights }) => weights[i] !== 0 && Number.isNaN(sample.values[i][origin + 1]),
    );
    return missing.length > 0 ? [{ name, count: missing.length }] : [];
  });
  if (gaps.length === 0) return [];
  const worst = gaps.sort((a, b) => b.count - a.count).slice(0, MAX_NAMED);
  return [
    `Some holdings lack returns in the test: ${worst.map(({ name, count }) => `${count} of "${name}"`).join(', ')}` +
      `${gaps.length > MAX_NAMED ? ' and others' : ''}. There they are valued and traded at their last price.`,
  ];
}

function leverage({ options: { maxLeverage } }: BacktestPlan, entries: Entry[]): string[] {
  const sizes = entries.filter(({ rebalanced }) => rebalanced).map(({ weights }) => leverageOf(weights));
  const limit = maxLeverage === undefined ? NOTABLE_LEVERAGE : maxLeverage * (1 - 1e-9);
  const share = `${sizes.filter((size) => size >= limit).length} of ${sizes.length} rebalancings`;
  if (sizes.every((size) => size < limit)) return [];
  return [
    maxLeverage === undefined
      ? `At ${share}, long and short positions add up to ${NOTABLE_LEVERAGE} times wealth or more. Such weights ` +
        'magnify errors in the covariance, and borrowing is taken as free. Consider a long-only portfolio.'
      : `At ${share}, ${mention('maxLeverage')} ${maxLeverage} kept the forecast volatility below its target.`,
  ];
}

/** Sets each scored sum of log returns against the true log return of the same weights over the same periods. */
function logReturnGap(plan: BacktestPlan, entries: Entry[], outcomes: WindowOutcome[]): string[] {
  if (plan.returns !== 'log') return [];
  const { values, unit } = plan.problem.sample;
  const whole = wholeOf(unit);
  const pairs = outcomes
    .flatMap(({ forecasts }) => forecasts)
    .flatMap(({ origin, target, realized }) => {
      const weights = entries.at(origin - plan.testFrom + 1)?.weights;
      if (realized === undefined || !weights) return [];
      const total = (i: number): number => values[i].subarray(origin + 1, target + 1).reduce((a, b) => a + b);
      const gain = weights.reduce(
        (sum, weight, i) => sum + (weight && weight * Math.expm1(total(i) / whole)),
        0,
      );
      return gain > -1 ? [{ size: realized ** 2, gap: (whole * Math.log1p(gain) - realized) ** 2 }] : [];
    });
  const ratio = Math.sqrt(mean(pairs.map(({ gap }) => gap)) / mean(pairs.map(({ size }) => size)));
  if (!(ratio > NOTABLE_GAP)) return [];
  return [
    'VaR and ES describe the weighted sum of log returns, which here differs from the portfolio’s own log return ' +
      `by ${Math.round(100 * ratio)}% of its usual size. Use ${mention('returns')} simple, for which they are exact.`,
  ];
}

/** Takes the entries up to any ruin. */
export const portfolioWarnings = (
  plan: BacktestPlan,
  entries: Entry[],
  outcomes: WindowOutcome[],
): string[] => [
  ...missedTrades(plan, entries),
  ...missingPrices(plan, entries),
  ...leverage(plan, entries),
  ...logReturnGap(plan, entries, outcomes),
];
