// A comparison is plain data. Runs are named by their place in it, and a figure that does not exist is absent.
import type { Problem } from '../models/types.ts';
import type { FitResult, Verdict } from '../result.ts';
import type { BacktestResult, LevelSummary, ReturnKind } from '../risk/backtest-types.ts';
import type { PortfolioStatistics } from '../risk/portfolio/types.ts';

export const MIN_RUNS = 2;
export const MAX_RUNS = 8;

export interface Unavailable {
  /** The reason why there is no figure, in a sentence. */
  unavailable: string;
}

export interface Estimate {
  value: number;
  /** The Monte Carlo standard error. */
  error?: number;
}

/** What one fit's likelihood says, whatever it is compared with. */
export interface Evidence {
  of?: string;
  point: 'maximum' | 'stepwise' | 'posterior-mean' | 'fixed';
  logLikelihood: Estimate;
  sampleMoments: number;
  marginal: (Estimate & { draws: number; defaultPriors?: true }) | Unavailable;
}

/** A run as it enters a comparison. One that is not done has neither a fit nor a backtest. */
export interface Entrant {
  label: string;
  status: string;
  problem: Problem;
  times?: Float64Array;
  returns: ReturnKind;
  seconds?: number;
  fit?: FitResult;
  evidence?: Evidence | Unavailable;
  backtest?: BacktestResult;
}

export interface FitScore {
  run: number;
  /** Why it has no rank. */
  unranked?: string;
  rank?: number;
  point?: Evidence['point'];
  logLikelihood?: Estimate;
  /** Estimated parameters, and figures taken from the sample. */
  parameters?: number;
  aic?: number;
  bic?: number;
  marginal?: Evidence['marginal'];
  /** The Bayes factor is against the ranked run with the highest marginal likelihood. */
  logBayesFactor?: Estimate;
}

export interface RatioTest {
  smaller: number;
  larger: number;
  /** Such as "rho = 0". */
  hypothesis: string;
  statistic: number;
  degrees: number;
  law?: 'chi-square' | 'chi-bar-square';
  pValue?: number;
  remark?: string;
}

export interface FitComparison {
  scores: FitScore[];
  /** What the ranks follow. Absent where nothing is ranked. */
  criterion?: 'marginal-likelihood' | 'bic';
  ratioTests: RatioTest[];
  notes: string[];
}

export interface SamplerScore {
  run: number;
  /** Chains that converged are ranked by effective draws a second. */
  rank?: number;
  /** The parameter with the fewest effective draws. */
  slowest: string;
  inefficiency?: number;
  ess: number;
  seconds?: number;
  essPerSecond?: number;
}

/** Runs that sample one posterior. */
export interface SamplerComparison {
  scores: SamplerScore[];
  /** A sentence, present if their posterior means differ by more than chance. */
  disagreement?: string;
}

export interface PairTest {
  a: number;
  b: number;
  /** The mean loss of `a` less that of `b`. */
  difference: number;
  statistic: number;
  pValue: number;
  /** The p-value after Holm's correction for the number of pairs. */
  adjustedP: number;
}

/** One way of scoring forecasts. Lower is better. */
export interface LossComparison {
  name: string;
  /** Such as "log score". */
  label: string;
  scores: { run: number; meanLoss: number; rank: number; setP?: number; inSet?: boolean }[];
  pairs: PairTest[];
  /** Why there are no tests. */
  untested?: string;
  /** Present if another run would lead without one period: a time, or an observation number. */
  reversal?: { position: number; dated: boolean; leader: number; otherwise: number };
}

export interface BacktestScore {
  run: number;
  unranked?: string;
  forecasts: number;
  /** With several series, this is their joint log score. */
  logScore?: number;
  levels: (LevelSummary & { level: number })[];
  /** The verdict on the forecasts that are compared, which may be fewer than the run's. */
  verdict: Verdict;
  portfolio?: PortfolioStatistics & { title: string };
}

export interface BacktestComparison {
  scores: BacktestScore[];
  /** The loss that decides comes first. */
  losses: LossComparison[];
  /** Each run's running sum of log scores, less that of `baseline`. */
  cumulative?: {
    baseline: number;
    positions: number[];
    dated: boolean;
    curves: { run: number; values: number[] }[];
  };
  notes: string[];
}

/** The periods that some runs share. Its ends are times, or observation numbers where there are no dates. */
export interface SharedSpan {
  runs: number[];
  from: number;
  to: number;
  dated: boolean;
  periods: number;
}

export interface ParameterRow {
  name: string;
  /** One for each run. */
  values: ({ estimate: number; sd?: number; fixed?: true } | null)[];
}

export interface PosteriorOverlay {
  name: string;
  positions: number[];
  curves: { run: number; values: number[] }[];
}

export interface PathOverlay {
  /** Volatility, or the like of a model that has none, such as `beta`. */
  quantity: string;
  subject: string;
  unit?: string;
  horizon: number;
  dated: boolean;
  positions: Float64Array;
  /** NaN where a run has no value. */
  curves: { run: number; timing: string; values: Float64Array }[];
}

export interface Recommendation {
  /** `clear`: the evidence singles it out. `simplest`: it is the simplest of several that cannot be told apart. */
  outcome: 'clear' | 'simplest' | 'tie' | 'none';
  run?: number;
  level: Verdict['level'];
  headline: string;
  grounds: string[];
}

export interface Findings {
  recommendation: Recommendation;
  parameters: ParameterRow[];
  posteriors: PosteriorOverlay[];
  volatility: PathOverlay[];
  states: PathOverlay[];
  fits?: FitComparison;
  samplers: SamplerComparison[];
  backtests?: BacktestComparison;
  /** Present if runs on the same series cover different periods. */
  shared: { fits?: SharedSpan; backtests?: SharedSpan & { applied: boolean } };
}
