import { mean } from '../numerics/statistics.ts';
import type {
  BacktestResult,
  BacktestSummary,
  LevelEvaluation,
  LevelPValues,
  LevelSummary,
  LevelTestName,
  TestOutcome,
} from './backtest-types.ts';

const P_VALUE_FIELDS: [keyof LevelPValues, LevelTestName][] = [
  ['kupiecP', 'kupiec'],
  ['christoffersenP', 'conditionalCoverage'],
  ['independenceP', 'independence'],
  ['dynamicQuantileP', 'dynamicQuantile'],
  ['shortfallP', 'shortfall'],
];

function pValues(outcomeOf: (test: LevelTestName) => TestOutcome | undefined): LevelPValues {
  return Object.fromEntries(
    P_VALUE_FIELDS.flatMap(([field, test]) => {
      const outcome = outcomeOf(test);
      return outcome && 'pValue' in outcome ? [[field, outcome.pValue]] : [];
    }),
  );
}

function levelSummary({
  exceedances,
  expected,
  tests,
  trafficLight,
  quantileLoss,
  fisslerZiegel,
}: LevelEvaluation): LevelSummary {
  return {
    exceedances,
    expected,
    ...pValues((test) => tests[test].outcome),
    trafficLight: trafficLight.zone,
    quantileLoss,
    ...(fisslerZiegel && 'mean' in fisslerZiegel && { fisslerZiegelLoss: fisslerZiegel.mean }),
    ...(tests.kupiec.nonOverlapping && {
      nonOverlapping: {
        forecasts: trafficLight.forecasts,
        exceedances: trafficLight.exceedances,
        ...pValues((test) => tests[test].nonOverlapping),
      },
    }),
  };
}

export function backtestSummary({
  options,
  evaluation,
  windows,
  next,
  forecasts,
}: BacktestResult): BacktestSummary {
  const jointDensities = forecasts.flatMap(({ jointLogDensity }) => jointLogDensity ?? []);
  const { levels, berkowitz, logScore, intervals } = evaluation;
  const reasons = [...levels.flatMap(({ tests }) => Object.values(tests)), berkowitz].map(
    ({ outcome }) => outcome,
  );
  const losses = levels.flatMap(({ fisslerZiegel }) => fisslerZiegel ?? []);
  const notes = [...reasons, logScore, ...losses].flatMap((figure) =>
    'unavailable' in figure ? [figure.unavailable] : [],
  );
  return {
    forecasts: evaluation.forecasts,
    horizon: options.horizon,
    ...(options.side && { side: options.side }),
    windows: windows.length,
    failedWindows: windows.filter(({ failure }) => failure !== undefined).length,
    levels: Object.fromEntries(levels.map((level) => [level.level, levelSummary(level)])),
    ...('pValue' in berkowitz.outcome && { berkowitzP: berkowitz.outcome.pValue }),
    ...('mean' in logScore && { logScore: logScore.mean }),
    ...(jointDensities.length > 0 && { jointLogScore: mean(jointDensities) }),
    hitRates: Object.fromEntries(intervals.map(({ coverage, hitRate }) => [coverage, hitRate])),
    ...(next && {
      next: {
        mean: next.mean,
        sd: next.sd,
        levels: Object.fromEntries(
          options.levels.map((level, i) => [level, { var: next.var[i], es: next.es[i] }]),
        ),
      },
    }),
    notes: [...new Set(notes)],
  };
}
