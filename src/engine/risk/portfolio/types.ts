// Weights are fractions of wealth, in the order of the sample's series. What they leave is cash, which earns nothing.

export const portfolioRules = [
  'min-variance',
  'long-only',
  'equal',
  'risk-parity',
  'vol-target',
  'custom',
] as const;
export type PortfolioRule = (typeof portfolioRules)[number];

export interface PortfolioOptions {
  portfolio: PortfolioRule;
  rebalanceEvery: number | 'never';
  costBps: number;
  /** For `long-only`. */
  maxWeight?: number;
  /** For `vol-target`, in percent a year. */
  targetVolatility?: number;
  /** For `vol-target`: the most that the sizes of the weights may sum to. */
  maxLeverage?: number;
  /** For `custom` and `vol-target`, by column. */
  weights?: Record<string, number>;
}

/** What the model expects of some weights in the next period. */
export interface PortfolioRisk {
  /** The standard deviation per period, in the sample's unit. */
  volatility: number;
  /** Each asset's share of the variance. They sum to one, and a hedge's is negative. */
  riskContributions: Float64Array;
}

export interface Rebalancing {
  origin: number;
  weights: Float64Array;
}

export type Allocation = PortfolioRisk & { weights: Float64Array };

/** A window's part in the portfolio. */
export interface WindowPortfolio {
  /** Its own, after the earlier one that it started from, if any. */
  rebalancings: Rebalancing[];
  risks: (PortfolioRisk & { origin: number })[];
  /** From the window that reaches the end of the data. */
  target?: Allocation;
}

/** What is held from the end of `origin` through the next period. The risk is absent where there is no forecast. */
export interface Holding extends Partial<PortfolioRisk> {
  origin: number;
  weights: Float64Array;
  rebalanced: boolean;
  /** The standard deviation of the latest `realizedSpan` returns before costs, up to the next period's. */
  realizedVolatility?: number;
}

/** All are after costs. Annual figures are absent for data without dates, and spreads for a single period. */
export interface PortfolioStatistics {
  /** From 1. */
  finalWealth: number;
  /** Of the simple return per period, in the sample's unit. */
  returnMean: number;
  returnSd?: number;
  worstReturn: number;
  /** Compounded. This and the figures below are fractions, whatever the sample's unit. */
  annualReturn?: number;
  annualVolatility?: number;
  /** Annualised, at a zero rate. */
  sharpe?: number;
  /** The deepest fall from a peak, from -1 to 0. */
  maxDrawdown: number;
  /** Purchases plus sales over wealth, summed over the rebalancings after the first purchase. */
  turnover: number;
  annualTurnover?: number;
  /** All that was paid, over the starting wealth. */
  costs: number;
  /** The largest sum of the sizes of the weights. */
  peakLeverage: number;
}

/** Index i stands for the period `firstOrigin + i`. */
export interface Performance {
  /** At the end of each period, before its trades. It starts at 1, and is one longer than the holdings. */
  wealth: Float64Array;
  /** Wealth over its peak so far, less one. */
  drawdown: Float64Array;
  /** The simple return of each holding after costs, in the sample's unit. */
  returns: Float64Array;
  /** Purchases plus sales that led to each holding, over wealth. */
  turnover: Float64Array;
  statistics: PortfolioStatistics;
  /** The period in which wealth fell to zero. It stays there, and the statistics end. */
  ruinedAt?: number;
}

export interface PortfolioResult {
  names: string[];
  /** The rule with its options, in words. */
  title: string;
  /** A sentence on which return the VaR and ES describe. */
  scoredReturn: string;
  firstOrigin: number;
  /** One for each period of the test. */
  holdings: Holding[];
  realizedSpan: number;
  performance: Performance;
  /** Under the same rebalancing and costs. */
  equalWeights: Performance;
  /** At the end of the data. Absent if the last window failed, and after ruin. */
  today?: {
    origin: number;
    /** Whether the schedule trades today. Then `held` is `target`. */
    rebalanced: boolean;
    /** The backtest's `next` forecast is of these. */
    held: Allocation;
    /** What the rule would choose today. */
    target: Allocation;
  };
}

/** The `portfolio` field of a run's JSON. */
export interface PortfolioSummary extends PortfolioStatistics {
  rule: PortfolioRule;
  periods: number;
  ruined: boolean;
  equalWeights: PortfolioStatistics;
  /** What the rule would choose at the end of the data, by column. */
  today?: { volatility: number; weights: Record<string, number>; riskContributions: Record<string, number> };
}
