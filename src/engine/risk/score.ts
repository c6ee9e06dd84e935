import { InputError } from '../input-error.ts';
import type { Distribution } from '../laws/distribution.ts';
import type { Forecast, RiskFigures, ScoredForecast } from './backtest-types.ts';

export function requireFinite(figures: number[], causes: string[] = []): void {
  if (figures.every(Number.isFinite)) return;
  throw new InputError(
    [
      'The forecast is not a finite number. Look for extreme returns or fixed values, or shorten the horizon.',
      ...causes,
    ].join(' '),
  );
}

export function riskFigures(distribution: Distribution, levels: number[]): RiskFigures {
  const figures = {
    mean: distribution.mean,
    sd: distribution.sd,
    var: levels.map((level) => distribution.quantile(level)),
    es: levels.map((level) => distribution.tailMean(level)),
  };
  requireFinite(Object.values(figures).flat());
  return figures;
}

/** Sets a return, of one series or of a portfolio, against its forecast law. NaN is a missing return. */
export function scoreReturn(
  distribution: Distribution,
  realized: number,
  levels: number[],
): Omit<Forecast, 'origin' | 'target'> {
  const figures = riskFigures(distribution, levels);
  if (Number.isNaN(realized)) return figures;
  const scores = {
    realized,
    pit: distribution.cdf(realized),
    ...(distribution.logDensity && { logDensity: distribution.logDensity(realized) }),
  };
  requireFinite(Object.values(scores));
  return { ...figures, ...scores };
}

export const isScored = (forecast: Forecast): forecast is ScoredForecast => forecast.realized !== undefined;

/** Whether the return fell below the VaR at this position among the levels. */
export const exceeds = (forecast: ScoredForecast, position: number): boolean =>
  forecast.realized < forecast.var[position];

/** The pinball loss of one forecast, whose expectation is least at the true quantile. */
export function quantileLoss(forecast: ScoredForecast, levels: number[], position: number): number {
  const weight = levels[position] - Number(exceeds(forecast, position));
  return weight * (forecast.realized - forecast.var[position]);
}

/** The first forecast, then each that starts once the last one taken has ended. */
export function withoutOverlap(forecasts: ScoredForecast[]): ScoredForecast[] {
  let end = -Infinity;
  return forecasts.filter(({ origin, target }) => {
    if (origin < end) return false;
    end = target;
    return true;
  });
}
