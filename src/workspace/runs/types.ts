// What the operations on runs take and return. The command line prints these and the screens draw them.
import type { Selection } from '../../data/selection.ts';
import type { Duration } from '../../engine/cost/duration-text.ts';
import type { ModelRequest } from '../../engine/models/problem.ts';
import type { ModelVariant, ParameterDefinition, Sample, Unit } from '../../engine/models/types.ts';
import type { Correlations, Draws, FitResult, ParameterSummary, Verdict } from '../../engine/result.ts';
import type { BacktestResult, BacktestSummary, ReturnKind } from '../../engine/risk/backtest-types.ts';
import type { ForecastFan } from '../../engine/risk/forecast.ts';
import type { PortfolioSummary } from '../../engine/risk/portfolio/types.ts';
import type { KindOptions, RunKind } from '../../views/run-kinds.ts';
import type { BacktestChoices } from '../../workers/backtest.ts';
import type { Progress, RunStatus } from '../jobs/types.ts';
import type { MemberDescription, ModelDescription } from '../models/types.ts';

export type { BacktestChoices };

/** What a user asks for. Whatever is left out takes its default, and the stored spec has it all. */
export interface FitRequest extends ModelRequest, KindOptions {
  /** A dataset's id, its name for the newest version, or `name@version`. */
  dataset: string;
  selection?: Partial<Selection>;
}

/** Several models on the same data. */
export interface SetRequest extends Pick<FitRequest, 'dataset' | 'selection' | 'seed'>, KindOptions {
  models: ModelVariant[];
}

/** A fit that has not been started. */
export interface FitDescription extends Partial<ModelDescription> {
  /** Why the fit would be refused. */
  error?: string;
  /** The keys of the options that `error` names. */
  optionsAtFault?: string[];
  /** The request with every default filled in. Absent where there is an error. */
  request?: FitRequest;
  commandLine?: string;
  /** Absent where the selection is at fault. */
  sample?: SampleDescription;
  /** How much work a backtest is. */
  workload?: { fits: number; forecasts: number; firstFitPeriods: number };
}

export interface TimedDescription extends FitDescription {
  /** While it is `pending`, describe the same request again. Absent where it could not be timed. */
  duration?: Duration | 'short' | 'pending';
}

export interface SampleDescription extends Omit<Sample, 'values' | 'covariates'> {
  /** Periods in the sample, missing ones included. */
  observations: number;
  firstDate?: string;
  lastDate?: string;
  /** How the data is treated, a sentence each. */
  notes: string[];
}

/** The part of a summary that is known when the run is stored. */
export interface RunHeading extends Omit<SampleDescription, 'names'> {
  kind: RunKind;
  /** Of a backtest: a date, or an observation number. */
  testFrom?: string;
  /** Of a backtest of several series: its rule in words. */
  portfolioTitle?: string;
  model: string;
  method: string;
  /** The model with its options in words, such as "SV, t errors, leverage". */
  title: string;
  columns: string[];
}

/** The part of a summary that is known when the run is done. */
export interface RunOutcome {
  verdict?: Verdict;
  logLikelihood?: number;
  /** For a backtest, those of its last fit. */
  parameters?: Record<string, Omit<ParameterSummary, 'name'>>;
  acceptance?: Record<string, number>;
  backtest?: BacktestSummary;
  portfolio?: PortfolioSummary;
  warnings: string[];
}

/** The JSON of `fit`, `backtest`, `show` and `runs`. */
export interface RunSummary extends RunHeading, RunOutcome {
  run: string;
  /** What the user calls it. */
  name?: string;
  note?: string;
  status: RunStatus;
  dataset: string;
  createdAt: string;
  /** Of a run that came in a file: when, and the version of Volscope that computed it. */
  imported?: { at: string; computedBy: string };
  /** Of a deleted run. */
  restorableUntil?: string;
  seconds?: number;
  progress?: Progress;
  error?: string;
}

export type RunLabels = Pick<RunSummary, 'name' | 'note'>;

/** The answer to a search of the runs. */
export interface RunListing {
  /** Up to the limit, and without their parameters. */
  runs: RunSummary[];
  matching: number;
  /** Runs under way, matching or not. */
  active: number;
  /** Deleted runs of the kind asked for. */
  deleted: number;
  /** How long a deleted run can be restored. */
  keptDays: number;
  /** What there is to filter by. */
  models: string[];
  datasets: string[];
}

export interface RunImport {
  summary: RunSummary;
  /** `unchanged` and `restored`: the workspace had this run already, in the second case among the deleted. */
  outcome: 'created' | 'unchanged' | 'restored';
  /** What became of its data and its id, a sentence each. */
  notes: string[];
}

export interface RunProgress {
  summary: RunSummary;
  /** A bounded, thinned view of the draws so far, while the run is under way. */
  liveDraws?: Draws;
}

/** What a finished run computed. Each kind fills in its own. */
export interface RunResults {
  /** Without its correlations, which are fetched by period or by pair. */
  result?: FitResult;
  backtest?: BacktestResult;
}

/** All that a run's dashboard draws. */
export interface RunDetail extends RunProgress, RunResults {
  /** The batch that it is part of. */
  batch?: string;
  /** Submitting this again repeats the run. */
  request: FitRequest & { selection: Selection };
  commandLine: string;
  equations: string[];
  /** Empty unless the model is a pool. */
  members: MemberDescription[];
  /** With the priors that the run used. */
  parameters: ParameterDefinition[];
  sample: Sample;
  times?: Float64Array;
  /** How the data was treated, a sentence each. */
  notes: string[];

  hasCorrelations: boolean;

  /** The tables that `exportTable` offers for this run. */
  exports: { name: string; title: string }[];
}

/** A backtest like a stored one, with a change that is likely to mend it. */
export interface OfferedCure {
  /** Follows "Try", as in "skewed t errors". */
  label: string;
  request: FitRequest;
  commandLine: string;
}

/** Every pair in one period, in the order of `Correlations`. */
export interface CorrelationMatrix extends Correlations {
  period: number;
}

/** One pair in every period. */
export interface CorrelationPath extends Pick<Correlations, 'timing'> {
  pair: [string, string];
  values: Float64Array;
  /** Of all pairs, where there are several. */
  average?: Float64Array;
}

export interface ForecastRequest {
  run: string;
  horizon?: number;
  levels?: number[];
  side?: string;
}

/** The JSON of `forecast`. */
export interface RunForecast extends ForecastFan {
  run: string;
  model: string;
  /** The last date that is known, or the last observation's number. */
  origin: string | number;
  horizon: number;
  /** Levels and counts have neither. */
  unit?: Unit;
  returns?: ReturnKind;
  /** The fit's own, then the forecast's. */
  warnings: string[];
}

/** A request before it is known where its data comes from. */
export type FitChoices = Omit<FitRequest, 'dataset'>;
