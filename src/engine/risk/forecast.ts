import { InputError } from '../input-error.ts';
import type { Distribution } from '../laws/distribution.ts';
import { Empirical } from '../laws/empirical.ts';
import { negated } from '../laws/transformed.ts';
import { mention } from '../mention.ts';
import { findModel } from '../models/catalogue.ts';
import {
  emptyFuture,
  unitWeights,
  type Forecaster,
  type Outlook,
  type PeriodLaw,
} from '../models/forecaster.ts';
import { calibrationOf } from '../models/options.ts';
import type { Calibration, Model, Problem } from '../models/types.ts';
import { Random } from '../numerics/random.ts';
import type { FitResult } from '../result.ts';
import type { ReturnKind, RiskFigures } from './backtest-types.ts';
import { accumulator, pathsFor } from './cumulative-return.ts';
import { resolveHorizon, resolveLevels, resolveSide } from './options.ts';
import { requireFinite, riskFigures } from './score.ts';
import { mixesDraws, requestedSource } from './sources/fitted.ts';
import type { ForecastSource } from './sources/source.ts';

export interface FanRequest {
  horizon?: number;
  levels?: number[];
  side?: string;
  returns: ReturnKind;
}

/** `quantiles` follows the order of the fan's `probabilities`. */
export interface Spread {
  mean: number;
  sd: number;
  quantiles: number[];
}

export interface FanPeriod {
  /** From 1. */
  ahead: number;
  /** The standard deviation of that one period's return. */
  volatility: Spread;
  /** From the end of the data to the end of that period. */
  cumulativeReturn: Spread & RiskFigures;
}

/** A level, a beta or a count in each of the next periods. */
export interface OutlookFan {
  quantity: string;
  subject: string;
  periods: (Spread & { ahead: number })[];
}

export interface ForecastFan {
  /** Whether it mixes posterior draws, or takes the estimates as true. */
  parameterUncertainty: boolean;
  probabilities: number[];
  levels: number[];
  /** Set if the cumulative returns are minus those of the series. */
  side?: 'short';
  calibration?: Calibration;
  /** The simulated futures behind every figure but the first period's return, which is exact. */
  paths: number;
  series: { name: string; periods: FanPeriod[] }[];
  /** Of a model that is not one of risk. It then has no levels, paths or series. */
  outlooks?: OutlookFan[];
  warnings: string[];
}

/** The median, and the ends of the central 50%, 90% and 98% bands. */
const PROBABILITIES = [0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99];
const PREFERRED_PATHS = 50_000;
/** Beyond this many series the paths are fewer, as far as the levels allow. */
const SERIES_AT_PREFERRED_PATHS = 10;
/** Paths times periods of one series. It leaves the longest horizon about 4,000 paths. */
const MAX_CELLS = 10_000_000;
/** Of all the series held at once: 320 MB. */
const MAX_HELD_CELLS = 4 * MAX_CELLS;
/** A standard deviation's Monte Carlo error, over its size. Normal returns give 1% with the fewest paths. */
const DOUBTFUL_ERROR = 0.05;

function relativeErrorOfSd(values: Float32Array, { mean, sd }: Spread): number {
  let fourth = 0;
  for (let path = 0; path < values.length; path++) {
    const square = ((values[path] - mean) / sd) ** 2;
    fourth += square * square;
  }
  return Math.sqrt((fourth / values.length - 1) / values.length) / 2;
}

/** Takes each series' first period in which a few paths decide the moments, as a very volatile log-variance makes them. */
function heavyTailWarnings(doubts: { name: string; ahead: number }[]): string[] {
  if (doubts.length === 0) return [];
  const [{ name, ahead }] = doubts.toSorted((a, b) => a.ahead - b.ahead);
  const others = doubts.length > 1 ? ` and ${doubts.length - 1} more series` : '';
  return [
    `From ${ahead} periods ahead, a few extreme simulated paths sway the means, standard deviations and ES of ` +
      `"${name}"${others}, which another seed would change. Rely on the bands and VaR there, or use a shorter horizon.`,
  ];
}

function spread(distribution: PeriodLaw, warnings: string[]): Spread {
  const { mean, sd } = distribution;
  const quantiles = PROBABILITIES.map((probability) => distribution.quantile(probability));
  requireFinite([mean, sd, ...quantiles], warnings);
  return { mean, sd, quantiles };
}

/** For each of these series, the simulated values: all paths of one period, then of the next. */
function simulateSeries(
  { sample, seed }: Pick<Problem, 'sample' | 'seed'>,
  forecaster: Forecaster,
  columns: number[],
  { horizon, paths, returns, sign }: { horizon: number; paths: number; returns: ReturnKind; sign: number },
): { volatility: Float32Array; totals: Float32Array }[] {
  const accumulate = accumulator(returns, sample.unit);
  const streams = Random.from(seed, 'fan');
  const random = Random.from(seed, 'fan path');
  const fill = forecaster.futures(random);
  const future = emptyFuture(sample.names.length, horizon);
  const kept = columns.map(() => ({
    volatility: new Float32Array(horizon * paths),
    totals: new Float32Array(horizon * paths),
  }));
  for (let path = 0; path < paths; path++) {
    // A stream of its own, so that a path starts the same however long those before it were.
    for (let word = 0; word < random.state.length; word++) random.state[word] = streams.word();
    fill(future);
    columns.forEach((column, index) => {
      const { volatility, totals } = kept[index];
      let total = 0;
      for (let ahead = 0; ahead < horizon; ahead++) {
        total = accumulate(total, future.returns[column][ahead]);
        totals[ahead * paths + path] = sign * total;
        volatility[ahead * paths + path] = future.volatility[column][ahead];
      }
    });
  }
  return kept;
}

function outlookFans(
  model: Model,
  laws: Outlook[],
  request: FanRequest,
): Omit<ForecastFan, 'parameterUncertainty'> {
  if (request.levels)
    throw new InputError(`The model ${model.name} has no VaR or ES. Leave out ${mention('levels')}.`);
  if (resolveSide(request.side) === 'short')
    throw new InputError(`The model ${model.name} forecasts no returns. Leave out ${mention('side')}.`);
  const outlooks = laws.map((outlook) => ({
    ...outlook,
    periods: outlook.periods.map((law, t) => ({ ahead: t + 1, ...spread(law, []) })),
  }));
  const warnings = model.outlookWarnings ?? [];
  return { probabilities: PROBABILITIES, levels: [], paths: 0, series: [], outlooks, warnings };
}

/** What a source says about each of the next periods. The seed fixes the simulated futures. */
export function sourceFan(source: ForecastSource, seed: number, request: FanRequest): ForecastFan {
  const { sample, parameterUncertainty } = source;
  const horizon = resolveHorizon(request.horizon);
  const levels = resolveLevels(request.levels);
  const isShort = resolveSide(request.side) === 'short';
  const { names } = sample;
  const forecaster = source.open();
  const prediction = forecaster.predict();
  const cautions = forecaster.warnings?.(horizon) ?? [];
  const preferred = Math.round(PREFERRED_PATHS * Math.min(SERIES_AT_PREFERRED_PATHS / names.length, 1));
  const paths = Math.min(Math.max(pathsFor(levels), preferred), Math.floor(MAX_CELLS / horizon));
  const lawOf = (values: Float32Array, ahead: number): Distribution =>
    new Empirical(new Float64Array(values.subarray(ahead * paths, (ahead + 1) * paths)).sort());

  // Many series are taken a few at a time, each group from the same futures.
  const groupSize = Math.floor(MAX_HELD_CELLS / (paths * horizon));
  const series: ForecastFan['series'] = [];
  const doubts: { name: string; ahead: number }[] = [];
  while (series.length < names.length) {
    const columns = [...names.keys()].slice(series.length, series.length + groupSize);
    const simulated = simulateSeries({ sample, seed }, forecaster, columns, {
      horizon,
      paths,
      returns: request.returns,
      sign: isShort ? -1 : 1,
    });
    simulated.forEach(({ volatility, totals }, index) => {
      const long = prediction.portfolio(unitWeights(names.length, columns[index]));
      const exact = isShort ? negated(long) : long;
      const periods = Array.from({ length: horizon }, (_, ahead): FanPeriod => {
        const total = ahead === 0 ? exact : lawOf(totals, ahead);
        return {
          ahead: ahead + 1,
          volatility: spread(lawOf(volatility, ahead), cautions),
          cumulativeReturn: { ...spread(total, cautions), ...riskFigures(total, levels) },
        };
      });
      const name = names[columns[index]];
      const doubtful = periods.find(
        ({ cumulativeReturn }, t) =>
          t > 0 &&
          relativeErrorOfSd(totals.subarray(t * paths, (t + 1) * paths), cumulativeReturn) > DOUBTFUL_ERROR,
      );
      if (doubtful) doubts.push({ name, ahead: doubtful.ahead });
      series.push({ name, periods });
    });
  }
  const warnings = [...cautions, ...heavyTailWarnings(doubts)];
  return {
    parameterUncertainty,
    probabilities: PROBABILITIES,
    levels,
    ...(isShort && { side: 'short' }),
    paths,
    series,
    warnings,
  };
}

/** What a fit says about each of the next periods, whether it is one of returns or of levels. */
export function forecastFan(problem: Problem, fit: FitResult, request: FanRequest): ForecastFan {
  const model = findModel(problem.model);
  if (!model.outlooks) {
    const source = requestedSource(problem, fit, { side: resolveSide(request.side) });
    const calibration = calibrationOf(problem.options);
    return { ...sourceFan(source, problem.seed, request), ...(calibration && { calibration }) };
  }
  const outlooks = model.outlooks(problem, fit, resolveHorizon(request.horizon));
  return { parameterUncertainty: mixesDraws(problem, fit), ...outlookFans(model, outlooks, request) };
}
