// A backtest's statistics, from its forecasts. A new one is computed here and presented in views/backtest/tests.ts.
import { mean } from '../numerics/statistics.ts';
import type {
  BacktestOptions,
  BacktestResult,
  CumulativeExceedances,
  Evaluation,
  Forecast,
  IntervalEvaluation,
  LevelEvaluation,
  ScoredForecast,
  TestOutcome,
  TestResult,
} from './backtest-types.ts';
import { runningQuantile, trafficLight } from './checks/binomial.ts';
import { conditionalCoverage, independence, kupiec } from './checks/coverage.ts';
import { dynamicQuantile } from './checks/dynamic-quantile.ts';
import { countHits } from './checks/finding.ts';
import { berkowitz, shortfall } from './checks/pit.ts';
import { meanFisslerZiegel } from './fissler-ziegel.ts';
import { judgeForecasts } from './judge.ts';
import { exceeds, isScored, quantileLoss, withoutOverlap } from './score.ts';

const BASEL_PERIODS = 250;
const CENTRAL_COVERAGES = [0.5, 0.9, 0.95, 0.99];

const DESCRIPTIONS = {
  kupiec: { label: 'Kupiec', help: 'Do exceedances come at the promised rate?' },
  independence: {
    label: 'Christoffersen independence',
    help: 'Does an exceedance make one in the next period more likely?',
  },
  conditionalCoverage: {
    label: 'Christoffersen conditional coverage',
    help: 'Are exceedances both at the promised rate and independent?',
  },
  dynamicQuantile: {
    label: 'Dynamic quantile',
    help: 'Could exceedances be foreseen from the last four periods, or from the VaR itself?',
  },
  shortfall: {
    label: 'Expected shortfall',
    help: 'Are losses beyond the VaR as frequent and as deep as the ES assumes?',
  },
  berkowitz: {
    label: 'Berkowitz',
    help: 'Are the centre and width of the whole forecast right, with no pattern left over time?',
  },
  interval: { label: 'Hit rate', help: 'Do returns fall inside the central interval as often as promised?' },
};

interface Scored extends Pick<BacktestOptions, 'levels' | 'horizon'> {
  all: ScoredForecast[];
  /** Those that share no period. The tests are run on these. */
  separate: ScoredForecast[];
}

function testResult({ horizon }: Scored, name: keyof typeof DESCRIPTIONS, outcome: TestOutcome): TestResult {
  if (horizon === 1) return { ...DESCRIPTIONS[name], outcome };
  const unavailable =
    `Successive ${horizon}-period returns overlap, so even right forecasts fail in runs, and tests that assume ` +
    'independence are not valid. They are run instead on forecasts that do not overlap.';
  return { ...DESCRIPTIONS[name], outcome: { unavailable }, nonOverlapping: outcome };
}

const marks = (forecasts: ScoredForecast[], holds: (forecast: ScoredForecast) => boolean): Uint8Array =>
  Uint8Array.from(forecasts, (forecast) => Number(holds(forecast)));

const pitsOf = (forecasts: ScoredForecast[]): Float64Array => Float64Array.from(forecasts, ({ pit }) => pit);

function cumulativeExceedances({ all, levels, horizon }: Scored, position: number): CumulativeExceedances {
  const level = levels[position];
  let count = 0;
  return {
    targets: Int32Array.from(all, ({ target }) => target),
    observed: Int32Array.from(all, (forecast) => (count += Number(exceeds(forecast, position)))),
    expected: Float64Array.from(all, (_, t) => (t + 1) * level),
    ...(horizon === 1 && {
      lower: runningQuantile(0.025, all.length, level),
      upper: runningQuantile(0.975, all.length, level),
    }),
  };
}

function evaluateLevel(scored: Scored, position: number): LevelEvaluation {
  const { all, separate, levels } = scored;
  const level = levels[position];
  const isBreach = (forecast: ScoredForecast): boolean => exceeds(forecast, position);
  const hits = marks(separate, isBreach);
  const quantiles = Float64Array.from(separate, (forecast) => forecast.var[position]);
  const breaches = all.filter(isBreach).map(({ origin, target, realized, pit, ...figures }) => {
    return { origin, target, realized, var: figures.var[position], es: figures.es[position], pit };
  });
  return {
    level,
    exceedances: breaches.length,
    expected: Number((all.length * level).toPrecision(12)),
    quantileLoss: mean(all.map((forecast) => quantileLoss(forecast, levels, position))),
    fisslerZiegel: meanFisslerZiegel(all, levels, position),
    tests: {
      kupiec: testResult(scored, 'kupiec', kupiec(hits, level)),
      independence: testResult(scored, 'independence', independence(hits)),
      conditionalCoverage: testResult(scored, 'conditionalCoverage', conditionalCoverage(hits, level)),
      dynamicQuantile: testResult(scored, 'dynamicQuantile', dynamicQuantile(hits, quantiles, level)),
      shortfall: testResult(scored, 'shortfall', shortfall(pitsOf(separate), level)),
    },
    trafficLight: trafficLight(hits, level),
    ...(hits.length >= BASEL_PERIODS && {
      recentTrafficLight: trafficLight(hits.subarray(-BASEL_PERIODS), level),
    }),
    cumulative: cumulativeExceedances(scored, position),
    breaches,
  };
}

function evaluateInterval(scored: Scored, coverage: number): IntervalEvaluation {
  const inside = ({ pit }: ScoredForecast): boolean => Math.abs(pit - 0.5) <= coverage / 2;
  const outcome = kupiec(marks(scored.separate, inside), coverage, 'returns inside the interval');
  return {
    coverage,
    hitRate: countHits(marks(scored.all, inside)) / scored.all.length,
    test: testResult(scored, 'interval', outcome),
  };
}

function logScore({ all, horizon }: Scored): Evaluation['logScore'] {
  const densities = all.flatMap(({ logDensity }) => logDensity ?? []);
  if (densities.length === all.length) return { mean: mean(densities) };
  const cause =
    horizon > 1 ? 'simulated paths give no reliable density in the tails' : 'this model forecasts no density';
  return { unavailable: `There is no log score, because ${cause}. Compare quantile losses instead.` };
}

/** Tests forecasts, oldest first, wherever they came from. At least one must have a realized return. */
export function evaluateForecasts(
  forecasts: Forecast[],
  { levels, horizon }: Pick<BacktestOptions, 'levels' | 'horizon'>,
): Evaluation {
  const all = forecasts.filter(isScored);
  const scored: Scored = { all, separate: withoutOverlap(all), levels, horizon };
  const figures = {
    forecasts: all.length,
    ...(horizon > 1 && { nonOverlapping: scored.separate.length }),
    levels: levels.map((_, position) => evaluateLevel(scored, position)),
    berkowitz: testResult(scored, 'berkowitz', berkowitz(pitsOf(scored.separate))),
    intervals: CENTRAL_COVERAGES.map((coverage) => evaluateInterval(scored, coverage)),
    logScore: logScore(scored),
  };
  return { ...figures, verdict: judgeForecasts(figures) };
}

/** A stored evaluation, with the losses that an earlier version did not compute. Nothing stored is changed. */
export function withAllLosses({ evaluation, forecasts, options }: BacktestResult): Evaluation {
  const levels = evaluation.levels.map((level, position) => ({
    ...level,
    fisslerZiegel:
      level.fisslerZiegel ?? meanFisslerZiegel(forecasts.filter(isScored), options.levels, position),
  }));
  return { ...evaluation, levels };
}
