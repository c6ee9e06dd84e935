// Whether one period decides a mean score.
import { mean } from '../../numerics/statistics.ts';
import type { BacktestOptions, ScoredForecast } from '../backtest-types.ts';
import { fisslerZiegelLosses } from '../fissler-ziegel.ts';

export interface DecisivePeriod {
  period: number;
  /** The level of an FZ0 loss. Absent for the log score. */
  level?: number;
  /** The mean score, with the period and without it. */
  score: number;
  without: number;
}

/** The period that adds most to a sum, and the places of the forecasts that cover it: `horizon` of them at most. */
export function heaviestPeriod(
  forecasts: ScoredForecast[],
  values: Float64Array,
): { period: number; from: number; to: number; keep(_: unknown, place: number): boolean } {
  let best = { sum: -Infinity, from: 0, to: 0 };
  for (let from = 0, to = 0, sum = 0; from < values.length; sum -= values[from++]) {
    while (to < values.length && forecasts[to].origin < forecasts[from].target) sum += values[to++];
    if (sum > best.sum) best = { sum, from, to };
  }
  const { from, to } = best;
  return { period: forecasts[from].target, from, to, keep: (_, place) => place < from || place >= to };
}

/**
 * A period decides a score if it alone moves the mean by more than its standard error. In a short test any breach
 * may do so, so the return must also be one that right forecasts would meet with a chance below `significance`.
 */
export function findDecisivePeriod(
  forecasts: ScoredForecast[],
  { levels, horizon }: Pick<BacktestOptions, 'levels' | 'horizon'>,
  significance: number,
): DecisivePeriod | undefined {
  const scores = [
    { sign: -1, losses: Float64Array.from(forecasts, ({ logDensity = NaN }) => -logDensity) },
    ...levels.map((level, position) => ({
      level,
      sign: 1,
      losses: fisslerZiegelLosses(forecasts, levels, position),
    })),
  ];
  const isImplausible = ({ pit }: ScoredForecast): boolean =>
    2 * Math.min(pit, 1 - pit) * forecasts.length < significance;
  for (const { losses, sign, ...named } of scores) {
    if (!losses.every(Number.isFinite)) continue;
    const { period, from, to, keep } = heaviestPeriod(forecasts, losses);
    const others = losses.filter(keep);
    if (others.length < 2 || !forecasts.slice(from, to).some(isImplausible)) continue;
    const [whole, rest] = [mean(losses), mean(others)];
    const error = Math.sqrt((horizon * mean(others.map((loss) => (loss - rest) ** 2))) / others.length);
    if (whole - rest > error) return { period, ...named, score: sign * whole, without: sign * rest };
  }
  return undefined;
}
