// The FZ0 loss of Patton, Ziegel and Chen (2019), whose expectation is least at the true VaR and ES together.
// A change of unit adds a constant to it, so a difference between two forecasters does not depend on the unit.
import { mean } from '../numerics/statistics.ts';
import type { MeanScore, ScoredForecast } from './backtest-types.ts';
import { percent } from './checks/finding.ts';

/** Each forecast's loss at this position among the levels. It is not finite where the ES is not negative. */
export function fisslerZiegelLosses(
  forecasts: ScoredForecast[],
  levels: number[],
  position: number,
): Float64Array {
  return Float64Array.from(forecasts, (forecast) => {
    const [y, v, e] = [forecast.realized, forecast.var[position], forecast.es[position]];
    return Math.min(y - v, 0) / (levels[position] * e) + v / e + Math.log(-e) - 1;
  });
}

export function meanFisslerZiegel(
  forecasts: ScoredForecast[],
  levels: number[],
  position: number,
): MeanScore {
  const losses = fisslerZiegelLosses(forecasts, levels, position);
  const undefinedCount = losses.filter((loss) => !Number.isFinite(loss)).length;
  if (undefinedCount === 0) return { mean: mean(losses) };
  return {
    unavailable:
      `There is no FZ0 loss at ${percent(levels[position])}, because it needs an ES that is a loss, and in ` +
      `${undefinedCount} of ${forecasts.length} forecasts the ES is not.`,
  };
}
