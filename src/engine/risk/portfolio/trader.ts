import type { WindowTask } from '../backtest-types.ts';
import { assetGains, drift, rebalancesAt } from './holding.ts';
import { openingWeights } from './opening.ts';
import { leverageOf, portfolioRisk, targetWeights } from './rules.ts';
import type { WindowPortfolio } from './types.ts';

/** Takes each of a window's origins in turn, and gives the weights held from it, unless all is in cash. */
export type Trader = (origin: number, covariance: Float64Array) => Float64Array | undefined;

/** The trader writes what it does into `record`. The task's `later` and `earlier` lie after and before its first origin. */
export function windowTrader(task: WindowTask, record: WindowPortfolio): Trader {
  const { options, problem, window, later, earlier } = task;
  const opening = earlier && openingWeights(earlier);
  if (opening) record.rebalancings.push(opening.source);
  let weights = opening?.weights ?? new Float64Array(later.length);
  return (origin, covariance) => {
    const seen = origin - window.firstOrigin;
    const choose = (): Float64Array => targetWeights(options, problem.sample, covariance);
    if (rebalancesAt(task, origin)) {
      weights = choose();
      record.rebalancings.push({ origin, weights });
    } else if (seen > 0) {
      ({ weights } = drift(weights, assetGains(task, later, seen - 1)));
    }
    if (leverageOf(weights) === 0) return undefined;
    record.risks.push({ origin, ...portfolioRisk(weights, covariance) });
    if (seen === later[0].length) {
      const target = choose();
      record.target = { weights: target, ...portfolioRisk(target, covariance) };
    }
    return weights;
  };
}
