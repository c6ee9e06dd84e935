// A window that starts between two rebalancings holds weights that an earlier window chose. Waiting for that window
// would put them all in a queue, so it repeats that window's fit instead, which its seed makes identical.
import type { BacktestPlan } from '../backtest-types.ts';
import { fitWindow, followWindow } from '../follow-window.ts';
import { windowTask } from '../plan.ts';
import { fittedSource } from '../sources/fitted.ts';
import { assetGains, drift, lastRebalancing, rebalancesAt } from './holding.ts';
import { fixedWeights, targetWeights } from './rules.ts';
import type { Rebalancing } from './types.ts';

/** The last weights that a window chose before it ended or failed. */
function lastChoice(plan: BacktestPlan, index: number): Rebalancing | undefined {
  const { firstOrigin, lastOrigin } = plan.windows[index];
  const last = lastRebalancing(plan, lastOrigin);
  if (last < firstOrigin) return undefined;
  const task = windowTask(plan, index);
  let choice: Rebalancing | undefined;
  try {
    // A calibration changes no covariance, and so no weights.
    const source = fittedSource(task.problem, fitWindow(task));
    for (const { origin, forecaster } of followWindow(task, source, last)) {
      const { covariance } = forecaster.predict();
      if (!rebalancesAt(plan, origin)) continue;
      choice = { origin, weights: targetWeights(plan.options, plan.problem.sample, covariance) };
    }
  } catch {
    // That window reports its own failure.
  }
  return choice;
}

/** The last rebalancing of a plan, and its weights as they have drifted by the end of the plan's data. */
export function openingWeights(
  earlier: BacktestPlan,
): { source: Rebalancing; weights: Float64Array } | undefined {
  const { sample } = earlier.problem;
  const end = sample.values[0].length - 1;
  const fixed = fixedWeights(earlier.options, sample);
  let source = fixed && { origin: lastRebalancing(earlier, end), weights: fixed };
  for (let index = earlier.windows.length - 1; index >= 0 && !source; index--)
    source = lastChoice(earlier, index);
  if (!source) return undefined;
  let { weights } = source;
  for (let period = source.origin + 1; period <= end; period++) {
    ({ weights } = drift(weights, assetGains(earlier, sample.values, period)));
  }
  return { source, weights };
}
