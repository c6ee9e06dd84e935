// When weights are reset, and how they move in between. Windows and the ledger share this, so they hold the same.
import type { BacktestPlan } from '../backtest-types.ts';
import { wholeOf } from '../cumulative-return.ts';

type Schedule = Pick<BacktestPlan, 'options' | 'testFrom'>;

/** The latest origin, up to this one, at which the schedule trades. */
export function lastRebalancing(
  { options: { rebalanceEvery = 1 }, testFrom }: Schedule,
  origin: number,
): number {
  const first = testFrom - 1;
  return rebalanceEvery === 'never' ? first : origin - ((origin - first) % rebalanceEvery);
}

export const rebalancesAt = (schedule: Schedule, origin: number): boolean =>
  lastRebalancing(schedule, origin) === origin;

/** Each asset's simple return in one period, as a fraction. Where one is missing, the price stays as it was. */
export function assetGains(
  { problem, returns }: Pick<BacktestPlan, 'problem' | 'returns'>,
  series: Float64Array[],
  period: number,
): Float64Array {
  const whole = wholeOf(problem.sample.unit);
  return Float64Array.from(series, (values) => {
    const value = values[period] / whole;
    if (Number.isNaN(value)) return 0;
    return returns === 'log' ? Math.expm1(value) : Math.max(value, -1);
  });
}

/** Less than this share of wealth is what rounding leaves of a total loss. */
const NOTHING_LEFT = 1e-12;

/** The portfolio's simple return, and the weights that it leaves. Ruin is a return of -1, and leaves none. */
export function drift(weights: Float64Array, gains: Float64Array): { gain: number; weights: Float64Array } {
  const gain = weights.reduce((sum, weight, i) => (weight === 0 ? sum : sum + weight * gains[i]), 0);
  if (1 + gain < NOTHING_LEFT) return { gain: -1, weights: new Float64Array(weights.length) };
  return { gain, weights: weights.map((weight, i) => weight && (weight * (1 + gains[i])) / (1 + gain)) };
}
