/** The one shape that every estimation method returns. */
export interface FitResult {
  /** In the model's order, fixed parameters included. */
  parameters: ParameterSummary[];
  logLikelihood?: number;
  draws?: Draws;
  /** Share of proposals accepted after warm-up, by kind of move. */
  acceptance?: Record<string, number>;
  series: TimeSeries[];
  /** For models of several series. */
  correlations?: Correlations;
  tables: ResultTable[];
  verdict: Verdict;
  warnings: string[];
}

/** A figure that could not be computed is absent, never NaN. */
export interface ParameterSummary {
  name: string;
  /** Posterior mean or point estimate. */
  estimate: number;
  fixed?: true;
  /** Posterior deviation or standard error. */
  sd?: number;
  /** The 95% interval. */
  lower?: number;
  upper?: number;
  rhat?: number;
  essBulk?: number;
  essTail?: number;
  mcse?: number;
  /** Draws per effective draw. */
  inefficiency?: number;
  /** Geweke's (1992) test that the chains start and end at the same mean. */
  gewekeP?: number;
}

export interface Draws {
  /** The parameters that were not fixed. */
  names: string[];
  /** Indexed by parameter, chain and draw. */
  values: Float64Array[][];
}

export interface SeriesDescription {
  /** What is measured, such as `volatility`. quantities.ts says how each is titled, charted and exported. */
  quantity: string;
  /** The column or factor that it belongs to. */
  subject: string;
  timing: 'smoothed' | 'filtered' | 'forecast';
}

export const smoothedPaths = (quantity: string, subjects: string[]): SeriesDescription[] =>
  subjects.map((subject) => ({ quantity, subject, timing: 'smoothed' }));

/** One value for each period of the sample, with a 90% band where there is one. */
export interface TimeSeries extends SeriesDescription {
  mean: Float64Array;
  lower?: Float64Array;
  upper?: Float64Array;
}

/** The correlation of each pair of the sample's series in each period. */
export interface Correlations {
  timing: SeriesDescription['timing'];
  /** Period after period, each with its pairs in the order (0, 1), (0, 2), ..., (1, 2), ... */
  values: Float32Array;
}

export interface ResultTable {
  name: string;
  title: string;
  columns: string[];
  rows: (string | number | null)[][];
}

export interface Verdict {
  level: 'good' | 'caution' | 'bad';
  /** A few words, such as "Chains disagree on sigma: run longer". */
  headline: string;
  /** The grounds, in a sentence or two. */
  detail: string;
  /** The limits that each parameter was held to, where they differ from those for chains. */
  limits?: { rhat: number; essBulk: number };
  /** Method settings that should cure the fault, for a "run longer" button. */
  betterSettings?: Record<string, number>;
}

/** A verdict that is not good is also a warning. */
export const warningsOf = (verdict: Verdict | undefined): string[] =>
  verdict && verdict.level !== 'good' ? [`${verdict.headline}. ${verdict.detail}`] : [];
