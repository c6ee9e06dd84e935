// How well each method did, with Monte Carlo errors.
import { mean, quantile, variance } from '../numerics/statistics.ts';
import type { StudyDesign } from './design.ts';
import type { Estimate, Outcome } from './replicate.ts';

const NOMINAL_COVERAGE = 0.95;
/** Coverage must fall this many binomial deviations short for a warning, since a study makes many such comparisons. */
const MAX_SHORTFALL = 3;

export type TimedOutcome = Outcome & { cpuSeconds: number };

/** Each `...Mcse` is the Monte Carlo error of the figure before it. */
export interface Performance {
  parameter: string;
  method: string;
  truth: number;
  fits: number;
  mean: number;
  bias: number;
  biasMcse: number;
  /** The standard deviation of the estimates across replications. */
  sd: number;
  rmse: number;
  rmseMcse: number;
  /** The estimates' 5% and 95% quantiles. */
  lower: number;
  upper: number;
  /** The fits that gave a 95% interval. Coverage is of those. */
  intervals: number;
  coverage?: number;
  coverageMcse?: number;
}

export interface MethodRecord {
  method: string;
  fits: number;
  failed: number;
  /** Fits whose own verdict is bad. They count like the rest, since leaving them out would flatter the method. */
  doubtful: number;
  /** The mean time of one fit. */
  cpuSeconds: number;
}

export interface StudySummary {
  replications: number;
  performance: Performance[];
  methods: MethodRecord[];
  warnings: string[];
}

function coverageOf(
  estimates: Estimate[],
  truth: number,
): Pick<Performance, 'intervals' | 'coverage' | 'coverageMcse'> {
  const hits = estimates.flatMap(({ lower, upper }) =>
    lower === undefined || upper === undefined ? [] : [Number(lower <= truth && truth <= upper)],
  );
  const intervals = hits.length;
  if (intervals === 0) return { intervals };
  const coverage = mean(hits);
  // Two more hits and misses keep the error from being zero when every interval covers.
  const padded = (coverage * intervals + 2) / (intervals + 4);
  return { intervals, coverage, coverageMcse: Math.sqrt((padded * (1 - padded)) / (intervals + 4)) };
}

export function performanceOf(
  estimates: Estimate[],
  truth: number,
): Omit<Performance, 'parameter' | 'method'> {
  const fits = estimates.length;
  const values = Float64Array.from(estimates, ({ estimate }) => estimate).sort();
  const squares = values.map((value) => (value - truth) ** 2);
  const sd = Math.sqrt(variance(values));
  const rmse = Math.sqrt(mean(squares));
  return {
    truth,
    fits,
    mean: mean(values),
    bias: mean(values) - truth,
    biasMcse: sd / Math.sqrt(fits),
    sd,
    rmse,
    // By the delta method, from the error of the mean square.
    rmseMcse: rmse === 0 ? 0 : Math.sqrt(variance(squares) / fits) / (2 * rmse),
    lower: quantile(values, 0.05),
    upper: quantile(values, 0.95),
    ...coverageOf(estimates, truth),
  };
}

function commonest(texts: string[]): string {
  const [alike] = [...Map.groupBy(texts, (text) => text).values()].sort((a, b) => b.length - a.length);
  return `${alike.length < texts.length ? 'For example: ' : ''}${alike[0].replace(/\.$/, '')}.`;
}

function coversTooRarely({ coverage, intervals }: Performance): boolean {
  if (coverage === undefined) return false;
  const expected = intervals * NOMINAL_COVERAGE;
  // One miss is spared, because the normal law is a poor guide to a handful.
  return expected - coverage * intervals > 1 + MAX_SHORTFALL * Math.sqrt(expected * (1 - NOMINAL_COVERAGE));
}

function summariseMethod(
  design: StudyDesign,
  method: string,
  outcomes: TimedOutcome[],
): Pick<StudySummary, 'performance' | 'warnings'> & { record: MethodRecord } {
  const fits = outcomes.filter((outcome) => 'estimates' in outcome);
  const failures = outcomes.flatMap((outcome) => ('failure' in outcome ? outcome.failure : []));
  const doubts = fits.flatMap(({ doubt }) => doubt ?? []);
  const performance = (fits.length < 2 ? [] : design.estimated).map((parameter, place): Performance => ({
    parameter,
    method,
    ...performanceOf(
      fits.map(({ estimates }) => estimates[place]),
      design.truth[parameter],
    ),
  }));
  const named = (applies: (row: Performance) => boolean): string =>
    performance
      .filter(applies)
      .map(({ parameter }) => parameter)
      .join(', ');
  const narrow = named(coversTooRarely);
  const partial = named(({ intervals }) => intervals > 0 && intervals < fits.length);
  const warnings = [
    failures.length > 0 &&
      `${method} failed in ${failures.length} of ${outcomes.length} replications, which its figures leave out. ${commonest(failures)}`,
    doubts.length > 0 &&
      `${method} judged ${doubts.length} of its ${fits.length} fits unreliable, which its figures include. ${commonest(doubts)}`,
    partial &&
      `${method} did not always give an interval for ${partial}. Coverage is of the intervals given.`,
    narrow && `The 95% intervals of ${method} cover ${narrow} clearly too rarely.`,
  ].filter((warning): warning is string => Boolean(warning));
  const cpuSeconds = mean(outcomes.map((outcome) => outcome.cpuSeconds));
  const record = { method, fits: fits.length, failed: failures.length, doubtful: doubts.length, cpuSeconds };
  return { performance, record, warnings };
}

/** `outcomes` holds, for each replication, one for each method. */
export function summariseStudy(design: StudyDesign, outcomes: TimedOutcome[][]): StudySummary {
  const each = (outcomes.length === 0 ? [] : design.methods).map(({ method }, place) =>
    summariseMethod(
      design,
      method,
      outcomes.map((row) => row[place]),
    ),
  );
  return {
    replications: outcomes.length,
    performance: design.estimated.flatMap((_, place) => each.flatMap((own) => own.performance[place] ?? [])),
    methods: each.map(({ record }) => record),
    warnings: each.flatMap(({ warnings }) => warnings),
  };
}
