// A backtest is plain data at every stage, so that its windows can run anywhere and in any order:
//
//   planBacktest -> windowTask, for each window -> runWindow -> assembleBacktest
//
// Periods are indices into the problem's sample. Returns are in its unit, and a loss is negative. A figure that
// does not exist is absent, never NaN.
import type { Problem } from '../models/types.ts';
import type { ParameterSummary, Verdict } from '../result.ts';
import type { PortfolioOptions, PortfolioResult, WindowPortfolio } from './portfolio/types.ts';

/** Log returns add up over periods, and simple ones compound. */
export type ReturnKind = 'log' | 'simple';

/** A short position loses when the return is positive, so its figures are those of minus the return. */
export type Side = 'long' | 'short';

/** The portfolio's options are present if there are several series. */
export interface BacktestOptions extends Partial<PortfolioOptions> {
  refitEvery: number | 'never';
  /** How many periods each fit sees. */
  window: number | 'expanding';
  /** Tail probabilities, ascending. */
  levels: number[];
  /** Above one, what is forecast is the cumulative return over that many periods. */
  horizon: number;
  /** `normal` keeps only the predictive law's mean and variance. Absent means `predictive`. */
  var?: 'predictive' | 'normal';
  /** Absent means long. */
  side?: 'short';
}

/** One fit, and the forecasts made from it. */
export interface BacktestWindow {
  /** The first period that is estimated on. */
  from: number;
  /** The last period that is estimated on, at whose end the first forecast is made. */
  firstOrigin: number;
  lastOrigin: number;
}

export interface BacktestPlan {
  /** With the whole sample. */
  problem: Problem;
  options: BacktestOptions;
  returns: ReturnKind;
  /** The first period whose return is forecast. */
  testFrom: number;
  windows: BacktestWindow[];
}

/** All that one window needs. */
export interface WindowTask extends Pick<BacktestPlan, 'options' | 'returns' | 'testFrom'> {
  window: BacktestWindow;
  /** With the estimation periods alone, and the window's own seed. */
  problem: Problem;
  /** For each series, the periods after the first origin, as far as the last target or the end of the data. */
  later: Float64Array[];
  /** The same periods of the sample's covariates. */
  laterCovariates?: Float64Array[];
  /** The plan up to the first origin, if the window starts with weights that were chosen before it. */
  earlier?: BacktestPlan;
}

/** What a predictive law says about a return. `var` and `es` follow the order of the levels. */
export interface RiskFigures {
  mean: number;
  sd: number;
  var: number[];
  es: number[];
}

/** A row of the `forecasts` table. It is scored only if it has a realized return. */
export interface Forecast extends RiskFigures {
  /** The last period that was known. */
  origin: number;
  /** The last period that the return covers. */
  target: number;
  realized?: number;
  /** The forecast's probability of a return below the realized one. */
  pit?: number;
  /** Absent for a law without a density, and at horizons above one. */
  logDensity?: number;
  /** Of all the series' returns that are not missing, whatever the portfolio. For several series, at horizon one. */
  jointLogDensity?: number;
}

export type ScoredForecast = Forecast & { realized: number; pit: number };

export interface WindowReport extends BacktestWindow {
  /** Empty if the fit failed. */
  parameters: ParameterSummary[];
  /** On the fit's convergence. Absent if it failed. */
  verdict?: Verdict;
  warnings: string[];
  /** Why some or all of the window's forecasts are missing. */
  failure?: string;
}

export interface WindowOutcome {
  report: WindowReport;
  forecasts: Forecast[];
  /** From the window that reaches the end of the data. */
  next?: Forecast;
  portfolio?: WindowPortfolio;
}

export interface TestFinding {
  statistic: number;
  pValue: number;
  /** At 5%, taken alone. */
  rejected: boolean;
  /** A sentence. */
  verdict: string;
  /** Of the independence test: an exceedance is likelier after another. */
  clustered?: boolean;
}

/** Either a finding, or the reason why there is none. */
export type TestOutcome = TestFinding | { unavailable: string };

export interface TestResult {
  label: string;
  /** What it asks, for a tooltip. */
  help: string;
  outcome: TestOutcome;
  /** Where forecasts overlap, `outcome` is unavailable, and this is the test on forecasts that do not. */
  nonOverlapping?: TestOutcome;
}

export interface TrafficLight {
  zone: 'green' | 'yellow' | 'red';
  forecasts: number;
  exceedances: number;
  /** Of at most this many exceedances, if the VaR is right. */
  probability: number;
  /** The fewest exceedances that are yellow, and red. */
  yellowFrom: number;
  redFrom: number;
  verdict: string;
}

/** One value for each scored forecast. */
export interface CumulativeExceedances {
  targets: Int32Array;
  observed: Int32Array;
  expected: Float64Array;
  /** The pointwise 95% band of a right VaR. Absent where forecasts overlap. */
  lower?: Int32Array;
  upper?: Int32Array;
}

export interface Breach {
  origin: number;
  target: number;
  realized: number;
  var: number;
  es: number;
  pit: number;
}

/** The tests that every stored result has. A newer result may have more. */
export type LevelTestName =
  'kupiec' | 'independence' | 'conditionalCoverage' | 'dynamicQuantile' | 'shortfall';

/** A score's mean over the forecasts, or the reason why there is none. */
export type MeanScore = { mean: number } | { unavailable: string };

export interface LevelEvaluation {
  level: number;
  exceedances: number;
  expected: number;
  /** The mean pinball loss. Lower is better. */
  quantileLoss: number;
  /** The FZ0 loss. Lower is better. Results are never recomputed, so one of the first release lacks it. */
  fisslerZiegel?: MeanScore;
  tests: Record<LevelTestName, TestResult> & Record<string, TestResult>;
  /** It counts only forecasts that do not overlap. */
  trafficLight: TrafficLight;
  /** It counts the last 250 of those forecasts, where there are as many. */
  recentTrafficLight?: TrafficLight;
  cumulative: CumulativeExceedances;
  breaches: Breach[];
}

export interface IntervalEvaluation {
  /** The central interval's probability. */
  coverage: number;
  hitRate: number;
  test: TestResult;
}

export interface Evaluation {
  /** How many were scored. */
  forecasts: number;
  /** How many of them do not overlap. Present at horizons above one. */
  nonOverlapping?: number;
  levels: LevelEvaluation[];
  berkowitz: TestResult;
  intervals: IntervalEvaluation[];
  /** The mean log density of the realized returns. Higher is better. */
  logScore: MeanScore;
  /** It weighs all the tests together, allowing for their number. */
  verdict: Verdict;
}

export interface BacktestResult {
  options: BacktestOptions;
  /** Oldest first. */
  forecasts: Forecast[];
  /** The forecast made at the end of the data, whose target lies beyond it. Absent if the last window failed. */
  next?: Forecast;
  windows: WindowReport[];
  evaluation: Evaluation;
  /** For several series. The forecasts are then those of this portfolio. */
  portfolio?: PortfolioResult;
  /** The evaluation's verdict, lowered where windows failed or did not converge. */
  verdict: Verdict;
  warnings: string[];
}

export interface LevelPValues {
  kupiecP?: number;
  /** Of conditional coverage: the right rate and independence together. */
  christoffersenP?: number;
  independenceP?: number;
  dynamicQuantileP?: number;
  shortfallP?: number;
}

export interface LevelSummary extends LevelPValues {
  exceedances: number;
  expected: number;
  trafficLight: TrafficLight['zone'];
  quantileLoss: number;
  /** The mean FZ0 loss. Absent where an ES is not negative. */
  fisslerZiegelLoss?: number;
  /** Takes the place of the p-values at horizons above one. */
  nonOverlapping?: LevelPValues & { forecasts: number; exceedances: number };
}

/** The `backtest` field of a run's JSON. Levels are keyed as text, such as "0.01". */
export interface BacktestSummary {
  forecasts: number;
  horizon: number;
  side?: 'short';
  windows: number;
  failedWindows: number;
  levels: Record<string, LevelSummary>;
  berkowitzP?: number;
  logScore?: number;
  /** The mean joint log density of several series. */
  jointLogScore?: number;
  /** By the central interval's probability. */
  hitRates: Record<string, number>;
  next?: { mean: number; sd: number; levels: Record<string, { var: number; es: number }> };
  /** Why figures are absent. */
  notes: string[];
}
