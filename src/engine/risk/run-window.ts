import type { Distribution } from '../laws/distribution.ts';
import { Empirical } from '../laws/empirical.ts';
import { normalDistribution } from '../laws/mixture.ts';
import { negated } from '../laws/transformed.ts';
import { emptyFuture, type Prediction } from '../models/forecaster.ts';
import { Random } from '../numerics/random.ts';
import type { Forecast, WindowOutcome, WindowTask } from './backtest-types.ts';
import { accumulator, pathsFor } from './cumulative-return.ts';
import { fitWindow, followWindow } from './follow-window.ts';
import { targetWeights } from './portfolio/rules.ts';
import { windowTrader } from './portfolio/trader.ts';
import { requireFinite, riskFigures, scoreReturn } from './score.ts';
import { requestedSource } from './sources/fitted.ts';
import type { SourceForecaster } from './sources/source.ts';

/** The return whose risk is forecast: the weighted sum of each series' return over the horizon, or minus that if short. */
interface Position {
  /** Over the horizon that begins at `start` in these series. NaN if a return of something held is missing. */
  realized(series: Float64Array[], start: number): number;
  forecast(forecaster: SourceForecaster, origin: number, prediction?: Prediction): Distribution;
}

function positionOf({ problem, options, returns }: WindowTask, weights: Float64Array): Position {
  const { horizon, levels, side } = options;
  const accumulate = accumulator(returns, problem.sample.unit);

  function realized(series: Float64Array[], start: number): number {
    let sum = 0;
    for (let column = 0; column < weights.length; column++) {
      if (weights[column] === 0) continue;
      const values = series[column];
      let total = values[start];
      for (let ahead = 1; ahead < horizon; ahead++) total = accumulate(total, values[start + ahead]);
      sum += weights[column] * total;
    }
    return side === 'short' ? 0 - sum : sum;
  }

  function simulated(forecaster: SourceForecaster, origin: number): Distribution {
    const fill = forecaster.futures(Random.from(problem.seed, 'futures', origin), weights);
    const future = emptyFuture(weights.length, horizon);
    const totals = new Float64Array(pathsFor(levels));
    for (let path = 0; path < totals.length; path++) {
      fill(future);
      totals[path] = realized(future.returns, 0);
    }
    return new Empirical(totals.sort());
  }

  function oneStep(prediction: Prediction): Distribution {
    const law = prediction.portfolio(weights);
    return side === 'short' ? negated(law) : law;
  }

  return {
    realized,
    forecast(forecaster, origin, prediction) {
      const law = horizon > 1 ? simulated(forecaster, origin) : oneStep(prediction ?? forecaster.predict());
      return options.var === 'normal' ? normalDistribution(law.mean, law.sd) : law;
    },
  };
}

function jointScore(
  prediction: Prediction | undefined,
  returns: number[],
): Pick<Forecast, 'jointLogDensity'> {
  if (!prediction?.logDensity || returns.every(Number.isNaN)) return {};
  const jointLogDensity = prediction.logDensity(returns);
  requireFinite([jointLogDensity]);
  return { jointLogDensity };
}

/** Adds to the outcome as it goes, so that a failure keeps the forecasts made before it. */
function walk(task: WindowTask, outcome: WindowOutcome): void {
  const { problem, options, window, later } = task;
  const fit = fitWindow(task);
  const source = requestedSource(problem, fit, {
    side: options.side ?? 'long',
    rule: options.portfolio && ((covariance) => targetWeights(options, problem.sample, covariance)),
  });
  outcome.report = { ...window, parameters: fit.parameters, verdict: fit.verdict, warnings: fit.warnings };
  if (options.portfolio) outcome.portfolio = { rebalancings: [], risks: [] };
  const trade = outcome.portfolio && windowTrader(task, outcome.portfolio);

  for (const { origin, forecaster } of followWindow(task, source, window.lastOrigin)) {
    if (origin === window.lastOrigin)
      outcome.report.warnings = [...fit.warnings, ...(forecaster.warnings?.(options.horizon) ?? [])];
    const joint = trade && forecaster.predict();
    const weights = trade && joint ? trade(origin, joint.covariance) : Float64Array.of(1);
    if (!weights) continue;
    const position = positionOf(task, weights);
    const span = { origin, target: origin + options.horizon };
    const seen = origin - window.firstOrigin;
    const remaining = later[0].length - seen;
    if (remaining > 0 && remaining < options.horizon) continue;
    const distribution = position.forecast(forecaster, origin, joint);
    if (remaining === 0) {
      outcome.next = { ...span, ...riskFigures(distribution, options.levels) };
      continue;
    }
    const returns = later.map((values) => values[seen]);
    outcome.forecasts.push({
      ...span,
      ...scoreReturn(distribution, position.realized(later, seen), options.levels),
      ...(options.horizon === 1 && jointScore(joint, returns)),
    });
  }
}

/** Fits one window and forecasts from each of its origins. It reports a failure, and does not throw. */
export function runWindow(task: WindowTask): WindowOutcome {
  const outcome: WindowOutcome = { report: { ...task.window, parameters: [], warnings: [] }, forecasts: [] };
  try {
    walk(task, outcome);
  } catch (error) {
    outcome.report.failure = error instanceof Error ? error.message : String(error);
  }
  return outcome;
}
