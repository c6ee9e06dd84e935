import { checkSample } from '../models/check-sample.ts';
import { fitParameters } from '../models/fit.ts';
import type { Distribution, Forecaster } from '../models/forecaster.ts';
import { Random } from '../numerics/random.ts';
import type { WindowOutcome, WindowTask } from './backtest-types.ts';
import { accumulator, emptyFuture, pathsFor } from './cumulative-return.ts';
import { Empirical } from './empirical.ts';
import { returnsModel } from './plan.ts';
import { riskFigures, scoreReturn } from './score.ts';

/** The return whose risk is forecast. */
interface Position {
  /** Over the horizon that begins at `start` in these series. NaN if any of its returns is missing. */
  realized(series: Float64Array[], start: number): number;
  forecast(forecaster: Forecaster, origin: number): Distribution;
}

/** The one series, or several bought in equal shares at each origin. */
function equalShares({ problem, options, returns }: WindowTask): Position {
  const { horizon, levels } = options;
  const count = problem.sample.names.length;
  const weights = new Float64Array(count).fill(1 / count);
  const accumulate = accumulator(returns, problem.sample.unit);

  function realized(series: Float64Array[], start: number): number {
    let sum = 0;
    for (let column = 0; column < count; column++) {
      const values = series[column];
      let total = values[start];
      for (let ahead = 1; ahead < horizon; ahead++) total = accumulate(total, values[start + ahead]);
      sum += weights[column] * total;
    }
    return sum;
  }

  function simulated(forecaster: Forecaster, origin: number): Distribution {
    const fill = forecaster.futures(Random.from(problem.seed, 'futures', origin));
    const future = emptyFuture(count, horizon);
    const totals = new Float64Array(pathsFor(levels));
    for (let path = 0; path < totals.length; path++) {
      fill(future);
      totals[path] = realized(future.returns, 0);
    }
    return new Empirical(totals.sort());
  }

  return {
    realized,
    forecast: horizon > 1 ? simulated : (forecaster) => forecaster.predict().portfolio(weights),
  };
}

/** Adds to the outcome as it goes, so that a failure keeps the forecasts made before it. */
function walk(task: WindowTask, outcome: WindowOutcome): void {
  const { problem, options, window, later } = task;
  const model = returnsModel(problem);
  checkSample(model, problem.sample);
  const fit = fitParameters(problem);
  outcome.report = { ...window, parameters: fit.parameters, verdict: fit.verdict, warnings: fit.warnings };

  const forecaster = model.forecaster(problem, fit, Random.from(problem.seed, 'forecaster'));
  const position = equalShares(task);
  for (let origin = window.firstOrigin; origin <= window.lastOrigin; origin++) {
    const seen = origin - window.firstOrigin;
    if (seen > 0) forecaster.update(later.map((values) => values[seen - 1]));
    const span = { origin, target: origin + options.horizon };
    const remaining = later[0].length - seen;
    if (remaining >= options.horizon) {
      const distribution = position.forecast(forecaster, origin);
      const scores = scoreReturn(distribution, position.realized(later, seen), options.levels);
      outcome.forecasts.push({ ...span, ...scores });
    } else if (remaining === 0) {
      outcome.next = { ...span, ...riskFigures(position.forecast(forecaster, origin), options.levels) };
    }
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
