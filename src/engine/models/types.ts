import type { Random } from '../numerics/random.ts';
import type { FitResult, ParameterSummary, Verdict, SeriesDescription } from '../result.ts';
import type { Forecaster, Outlook } from './forecaster.ts';
import type { Prior } from './priors.ts';

export type ValueKind = 'prices' | 'returns' | 'counts' | 'levels';
export type Unit = 'percent' | 'decimal';

/** What a model is fitted to: series of equal length, oldest first. NaN marks a missing observation. */
export interface Sample {
  names: string[];
  values: Float64Array[];
  /** Absent unless the values are returns. */
  unit?: Unit;
  /** Absent where the data has no dates. */
  periodsPerYear?: number;
  /** The columns that the model's options name, period by period beside `values`. */
  covariates?: Covariates;
}

/** Positive measures of variance, as the data has them and under the names that the options use. NaN marks a missing one. */
export interface Covariates {
  names: string[];
  values: Float64Array[];
}

export type OptionValue = string | number | boolean | string[];
export type Options = Record<string, OptionValue | undefined>;

/** A model's option or a method's setting. Forms, flags (`maxPanicking` is `--max-panicking`) and checks derive from it. */
export type OptionDefinition = { name: string; label: string; help: string } & (
  | { type: 'choice'; choices: { value: string; label: string }[]; default?: string }
  // A flag that is added to a released model is omitted when off, so that specs without it stay as they were.
  | { type: 'flag'; isOmittedWhenOff?: boolean }
  // Names of the sample's covariates; absent if there are none. With `among`, only of those that these options name.
  | { type: 'columns'; among?: string[]; default?: undefined }
  // Models in their short form, such as `sv+t`.
  | { type: 'models'; default?: undefined }
  | { type: 'integer' | 'number'; min: number; max: number; default?: number }
);

export interface ParameterDefinition {
  name: string;
  /** LaTeX, as in the model's equations. */
  symbol: string;
  meaning: string;
  /** The open interval of valid values; an absent end is unbounded. */
  lower?: number;
  upper?: number;
  /** The lower end itself is a valid fixed value, as for a weight that may be zero. */
  fixableAtLower?: true;
  /** The default prior. Absent in models that no method samples. */
  prior?: Prior;
}

/** All that fixes a fit's result, complete and checked. Plain data, so that it can travel to a worker. */
export interface Problem {
  model: string;
  options: Options;
  method: string;
  settings: Options;
  /** For each parameter that is not fixed, where the method uses priors. */
  priors: Record<string, Prior>;
  fixed: Record<string, number>;
  seed: number;
  sample: Sample;
}

export interface MoveCount {
  accepted: number;
  proposed: number;
}

/** One Markov chain. The driver owns everything else: warm-up, thinning, progress, pauses and checkpoints. */
export interface Sampler<State = unknown> {
  /** One sweep. It may adapt while `iteration`, counted from 0, is below `warmup`. */
  step(iteration: number, warmup: number): void;
  /** The current values of the parameters that are not fixed, in the model's order. */
  parameters(): ArrayLike<number>;
  /** The current values of the method's `derived` quantities. */
  derived?(): ArrayLike<number>;
  /** The current value of each of the method's `paths`. Valid until the next step. */
  paths(): Float64Array[];
  /** The proposals made and accepted since warm-up ended, by kind of move. */
  moves(): Record<string, MoveCount>;
  /** Plain data from which a new sampler carries on, bit for bit. */
  save(): State;
}

/** What one fit takes, to within a factor of about two. */
export interface Cost {
  /** Over all chains, on the machine of `REFERENCE_SECONDS` in workspace/cost/speed.ts. Left out, a trial is timed. */
  cpuSeconds?: number;
  /** The memory that one worker needs besides the draws, paths and results, which are counted for every method. */
  bytes?: number;
}

interface MethodBase {
  name: string;
  label: string;
  summary: string;
  settings: OptionDefinition[];
  /** Which of these model options the method cannot handle, in words such as "GED errors", if any. */
  unsupported?(options: Options): string | undefined;
  /** Whether it takes the place of the model's first method for these options. */
  isDefaultFor?(options: Options): boolean;
  /** Refuses, before any work, a problem that is too large or ill-posed for its data. */
  check?(problem: Problem): void;
  /** For a method that a short trial would misjudge, or that needs much memory. */
  cost?(problem: Problem): Cost;
}

/** For each free parameter and each path, which of a chain's own takes its place. */
export interface Relabelling {
  parameters: number[];
  /** What each free parameter is then multiplied by. */
  signs: number[];
  paths: number[];
}

/** One draw of the free parameters, with the method's paths in that same draw. */
export interface ThinnedDraw {
  parameters: number[];
  paths: Float32Array[];
}

/** Work of a chain's next step that other workers can do. The draws are the same bits whoever does it. */
export interface SharedJobs<State = unknown, Job = unknown, Outcome = unknown> {
  /** The steps from this state, or from the start, until jobs may wait again. Infinity if they are too small to share. */
  stepsUntil(problem: Problem, state: State | undefined): number;
  waiting(state: State): Job[];
  run(problem: Problem, job: Job): Outcome;
  withOutcomes(state: State, outcomes: Outcome[]): State;
}

export interface McmcMethod<State = unknown> extends MethodBase {
  kind: 'mcmc';
  /** Lighter defaults for a backtest, whose many fits each need only enough draws to forecast from. */
  backtestSettings?: Record<string, number>;
  paths(problem: Problem): SeriesDescription[];
  /** Quantities that no relabelling changes. They are recorded with each draw, tabled, and judged like parameters. */
  derived?(problem: Problem): { table: string; title: string; names: string[] };
  /** The fewest iterations between pauses, where a checkpoint costs as much as several. */
  minSliceIterations?(problem: Problem): number;
  /** The posterior may well have several modes, so settled chains that disagree are not told to run longer. */
  hasModes?: true;
  /** Where labels or signs are arbitrary: makes the chains agree on them, from each one's mean free parameters. */
  alignChains?(problem: Problem, means: number[][]): Relabelling[];
  /** Adds what needs parameters and paths from the same draws, such as correlations. */
  summariseJointly?(problem: Problem, result: FitResult, draws: ThinnedDraw[]): FitResult;
  /** Its draws are handed out from a sample that was chosen knowing their number, so a fit cannot be carried on. */
  isNotAChain?: true;
  /** What the progress calls warm-up, where it is something else. */
  warmupStage?: string;
  /** Takes the place of the verdict on chains. `paths` are the means of the method's own. */
  judge?(problem: Problem, parameters: ParameterSummary[], paths: Float64Array[]): Verdict;
  /** The same fit with less work, where only the parameters are wanted, as in a backtest. */
  forParameters?(problem: Problem): Problem;
  /** Takes the place of the chains when every parameter is fixed. */
  evaluate?(problem: Problem): FitResult;
  sharedJobs?: SharedJobs<State>;
  /** Starts from a dispersed point drawn from `random`, or carries on from `saved` without drawing. */
  createSampler(problem: Problem, random: Random, saved?: State): Sampler<State>;
}

/** Any method that is not a Markov chain, such as maximum likelihood. It runs as one task. */
export interface DirectMethod extends MethodBase {
  kind: 'direct';
  /** It maximises the model's `likelihood`, at once or part by part. The fits of other methods are not ranked. */
  maximises?: 'jointly' | 'in-steps';
  estimate(problem: Problem, random: Random): FitResult;
}

/** Fits other problems, each by its own method, and joins their results. It runs as one task. */
export interface PooledMethod extends MethodBase {
  kind: 'pooled';
  problems(problem: Problem): Problem[];
  join(problem: Problem, fits: FitResult[]): FitResult;
}

export type Method = McmcMethod | DirectMethod | PooledMethod;

/** A model with its choices, as its short form says them. */
export interface ModelVariant {
  model: string;
  options?: Options;
  method?: string;
  settings?: Options;
  fixed?: Record<string, number>;
  /** Of a pool's member, relative to the others. */
  weight?: number;
}

/** One of a pool's models. Its options are complete, and the members' shares sum to one. */
export interface Member extends Omit<ModelVariant, 'model'> {
  model: Model;
  options: Options;
  weight: number;
  share: number;
}

export type Calibration = 'adaptive' | 'empirical';

/** What a model that chooses for itself has chosen. */
export interface Recipe {
  members: ModelVariant[];
  calibrate: Calibration | 'none';
  /** What was used and why, for the run's notes. Like them, it has no final full stop. */
  explanation: string;
}

export interface SimulatedColumn {
  name: string;
  values: Float64Array;
}

/** One entry of the catalogue. */
/**
 * With `required`, data without a usable range is refused. With `if-present` it never is: the sample then has no
 * covariate `range`, which is how the model tells, and the run's notes say why.
 */
export type RangeUse = 'required' | 'if-present';

export interface Model {
  name: string;
  label: string;
  /** When to use it, in a line. */
  summary: string;
  /** What it is fitted to. Prices are turned into returns first. */
  observes: Exclude<ValueKind, 'prices'>;
  /** A yardstick for the other models, which pickers list apart. */
  baseline?: true;
  series: { min: number; max: number };
  minObservations: number;
  options: OptionDefinition[];
  /** For a model that wants the range other than by its option `range`. The options are as given, without defaults. */
  rangeUse?(options: Options): RangeUse | undefined;
  /** The default comes first. */
  methods: Method[];
  parameters(options: Options, sample: Omit<Sample, 'values'>): ParameterDefinition[];
  /** A short name with the options in words, such as "SV, t errors, leverage". */
  title(options: Options): string;
  /** The model's equations in LaTeX, a line each. */
  equations(options: Options): string[];
  /** The observed columns, then the true states. A model of several series calls the columns `names`. */
  simulate(
    options: Options,
    parameters: Record<string, number>,
    length: number,
    random: Random,
    names: string[],
  ): SimulatedColumn[];
  /** A model of returns has a forecaster, which stands at the end of the sample, ready for the next period. */
  forecaster?(problem: Problem, fit: FitResult, random: Random): Forecaster;
  /** Set for a pool, which is made of other models. */
  members?(options: Options): Member[];
  /** Chooses a pool's members, where none are given, from the periods that precede the first forecast. */
  recipe?(sample: Sample, options: Options): Recipe;
  /** The default number of periods between a backtest's fits, if it has one of its own. */
  refitEvery?: number;
  /** A model of levels or counts has these in place of a forecaster. */
  outlooks?(problem: Problem, fit: FitResult, horizon: number): Outlook[];
  /** What a user should know of the outlooks. */
  outlookWarnings?: string[];
  /** Set if forecasts mix a fit's posterior draws. Otherwise they take the estimates as true, and say so. */
  mixesDraws?: true;
  /** Adds the tables, series and warnings that do not depend on the method. */
  complete?(problem: Problem, result: FitResult): FitResult;
  /** The likelihood that comparisons rank by, or undefined if it cannot be computed with these options. */
  likelihood?(problem: Problem): Likelihood | undefined;
  /** For likelihood-ratio tests: whether `smaller`, of any model, is a special case. Fixed values are checked elsewhere. */
  nests?(larger: Problem, smaller: Problem): Nesting | undefined;
}

/** A cheap way to evaluate the likelihood many times. */
export interface LikelihoodSurface {
  /** Exact, or the log of an unbiased estimate. NaN where it cannot be computed. */
  evaluate(values: Record<string, number>, random: Random): number;
  /** How many evaluations a user can be asked to wait for. It follows from counted work, never from a clock. */
  affordable?: number;
}

/** The true density of a problem's sample, with all its constants. Never a quasi-likelihood. */
export interface Likelihood {
  /** In words, where it is not just the sample's density, such as "returns and realized variance". Only equals are ranked. */
  of?: string;
  /** How many figures it takes from the sample besides the parameters, such as means and targeted correlations. */
  sampleMoments: number;
  /** The log-likelihood at values of all parameters, with its Monte Carlo error if it is simulated. */
  at(values: Record<string, number>): { value: number; error?: number };
  /** Takes the place of `at` in the marginal likelihood, whose draws lie around `centre`. */
  near?(centre: Record<string, number>): LikelihoodSurface;
}

/** How one model is a special case of another. */
export interface Nesting {
  /** What the larger model's extra parameters are in the smaller, such as `{ nu: Infinity }`. */
  values: Record<string, number>;
  /** A parameter of the larger model that means nothing in the smaller. */
  unidentified?: string;
}
