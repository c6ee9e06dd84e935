import { InputError } from '../input-error.ts';
import { mention } from '../mention.ts';
import type { Model, Problem, Sample } from '../models/types.ts';
import { Random } from '../numerics/random.ts';
import type {
  BacktestOptions,
  BacktestPlan,
  BacktestWindow,
  ReturnKind,
  WindowTask,
} from './backtest-types.ts';
import { resolveBacktestOptions, type BacktestRequest } from './options.ts';
import { rebalancesAt } from './portfolio/holding.ts';
import { returnsModel } from './sources/fitted.ts';

function checkSpan(
  { name, minObservations }: Model,
  sample: Sample,
  { window, horizon }: BacktestOptions,
  testFrom: number,
): void {
  const periods = sample.values[0].length;
  if (!Number.isInteger(testFrom) || testFrom < 0 || testFrom >= periods) {
    throw new InputError(
      `${mention('testFrom')} lies outside the data, so there is nothing to test. Choose a date within it.`,
    );
  }
  if (testFrom + horizon > periods) {
    throw new InputError(
      `A horizon of ${horizon} periods is longer than the ${periods - testFrom} from ${mention('testFrom')} on. ` +
        'Choose an earlier date or a shorter horizon.',
    );
  }
  if (testFrom < minObservations) {
    throw new InputError(
      `${mention('testFrom')} leaves ${testFrom} earlier returns to fit on, and the model ${name} needs at least ` +
        `${minObservations}. Choose a later date.`,
    );
  }
  if (window === 'expanding') return;
  if (window < minObservations) {
    throw new InputError(
      `${mention('window')} ${window} is too short: the model ${name} needs at least ${minObservations}.`,
    );
  }
  if (window > testFrom) {
    throw new InputError(
      `${mention('window')} ${window} is longer than the ${testFrom} periods before ${mention('testFrom')}. Choose a later date, a ` +
        `shorter window, or ${mention('window')} expanding.`,
    );
  }
}

/**
 * Lays out the windows. Build the problem with the purpose `backtest`. `testFrom` is the first period whose return
 * is forecast.
 */
export function planBacktest(
  problem: Problem,
  request: BacktestRequest,
  { testFrom, returns }: { testFrom: number; returns: ReturnKind },
): BacktestPlan {
  const refitEvery = request.refitEvery ?? returnsModel(problem).refitEvery;
  const options = resolveBacktestOptions({ ...request, refitEvery }, problem.sample);
  checkSpan(returnsModel(problem), problem.sample, options, testFrom);
  const last = problem.sample.values[0].length - 1;
  const step = options.refitEvery === 'never' ? Infinity : options.refitEvery;
  const windows: BacktestWindow[] = [];
  for (let firstOrigin = testFrom - 1; firstOrigin <= last; firstOrigin += step) {
    const lastOrigin = Math.min(firstOrigin + step - 1, last);
    // Near the end, targets lie beyond the data, and only the very last origin is wanted, unless a portfolio trades.
    if (!options.portfolio && firstOrigin + options.horizon > last && lastOrigin < last) continue;
    const from = options.window === 'expanding' ? 0 : firstOrigin + 1 - options.window;
    windows.push({ from, firstOrigin, lastOrigin });
  }
  return { problem, options, returns, testFrom, windows };
}

function sampleBetween(sample: Sample, start: number, end: number): Sample {
  const cut = (series: Float64Array[]): Float64Array[] => series.map((values) => values.slice(start, end));
  const { values, covariates } = sample;
  return {
    ...sample,
    values: cut(values),
    ...(covariates && { covariates: { ...covariates, values: cut(covariates.values) } }),
  };
}

/** What the first fit sees, which is all that a choice made for the whole backtest may rest on. */
export function firstSample(
  model: Model,
  sample: Sample,
  request: BacktestRequest,
  testFrom: number,
): Sample {
  const options = resolveBacktestOptions(request);
  checkSpan(model, sample, options, testFrom);
  return sampleBetween(sample, options.window === 'expanding' ? 0 : testFrom - options.window, testFrom);
}

/** Cuts out one window's data. Make each task when it is about to run: together they can be large. */
export function windowTask(plan: BacktestPlan, index: number): WindowTask {
  const { problem, options, returns, testFrom, windows } = plan;
  const window = windows[index];
  const later = sampleBetween(
    problem.sample,
    window.firstOrigin + 1,
    window.lastOrigin + options.horizon + 1,
  );
  const knownFrom = (start: number): Problem => ({
    ...problem,
    sample: sampleBetween(problem.sample, start, window.firstOrigin + 1),
  });
  const inherits = options.portfolio !== undefined && !rebalancesAt(plan, window.firstOrigin);
  return {
    window,
    options,
    returns,
    testFrom,
    problem: {
      ...knownFrom(window.from),
      seed: Random.from(problem.seed, 'window', window.firstOrigin).word(),
    },
    later: later.values,
    ...(later.covariates && { laterCovariates: later.covariates.values }),
    ...(inherits && { earlier: { ...plan, problem: knownFrom(0), windows: windows.slice(0, index) } }),
  };
}
