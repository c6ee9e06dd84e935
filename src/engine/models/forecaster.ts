import type { Distribution } from '../laws/distribution.ts';
import type { Random } from '../numerics/random.ts';

/** The law of the next period's returns, in the sample's unit and with their mean included. */
export interface Prediction {
  mean: Float64Array;
  /** The covariance matrix, row by row. */
  covariance: Float64Array;
  /** The law of the weighted sum of the returns. For one series, pass `[1]`. */
  portfolio(weights: ArrayLike<number>): Distribution;
  /** The joint density of the returns that are not missing. */
  logDensity?(returns: ArrayLike<number>): number;
}

/** One simulated future, indexed by series and then by period ahead. */
export interface Future {
  returns: Float64Array[];
  /** The standard deviation that each return was drawn with. */
  volatility: Float64Array[];
}

export function emptyFuture(series: number, horizon: number): Future {
  const arrays = (): Float64Array[] => Array.from({ length: series }, () => new Float64Array(horizon));
  return { returns: arrays(), volatility: arrays() };
}

/** A fitted model that follows new data without being fitted again. It knows only what it has been given. */
export interface Forecaster {
  /** Takes the next period's returns, one for each series, and its covariates in the sample's order. NaN marks a missing one. */
  update(returns: ArrayLike<number>, covariates?: ArrayLike<number>): void;
  /** Changes nothing, and stays valid after later updates. */
  predict(): Prediction;
  /** Returns a function that fills a future, as far ahead as its arrays reach. Valid until the next update. */
  futures(random: Random): (future: Future) => void;
  /** What a user should know before relying on the forecasts so far, if they reach this many periods ahead. */
  warnings?(horizon: number): string[];
}

/** The portfolio that holds one series alone. */
export const unitWeights = (size: number, column: number): Float64Array =>
  Float64Array.from({ length: size }, (_, i) => Number(i === column));

export function singleSeriesPrediction(distribution: Distribution): Prediction {
  const logDensity = distribution.logDensity?.bind(distribution);
  return {
    mean: Float64Array.of(distribution.mean),
    covariance: Float64Array.of(distribution.sd ** 2),
    portfolio(weights) {
      if (weights[0] !== 1) throw new Error('A single series is held with weight 1.');
      return distribution;
    },
    ...(logDensity && { logDensity: (returns) => logDensity(returns[0]) }),
  };
}

export type PeriodLaw = Pick<Distribution, 'mean' | 'sd' | 'quantile'>;

/** The law of one quantity in each of the next periods. Levels and counts do not add up, and have no VaR. */
export interface Outlook {
  /** `value` or `count` for an observed series, and otherwise that of the fit's own series, such as `beta`. */
  quantity: string;
  subject: string;
  periods: PeriodLaw[];
}
