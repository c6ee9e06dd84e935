import { advanceChain, chainPlan } from '../mcmc/driver.ts';
import { summariseChains } from '../mcmc/summarise.ts';
import { Random } from '../numerics/random.ts';
import type { FitResult } from '../result.ts';
import { findModel } from './catalogue.ts';
import { problemMethod } from './problem.ts';
import type { Problem } from './types.ts';

/** A whole fit on this thread. It equals the fit that the pool makes in slices. */
export function fitInProcess(problem: Problem): FitResult {
  const method = problemMethod(problem);
  if (method.kind === 'direct') {
    const result = method.estimate(problem, Random.from(problem.seed, 'estimate'));
    return findModel(problem.model).complete?.(problem, result) ?? result;
  }
  const chains = Array.from({ length: chainPlan(problem).chains }, (_, chain) => {
    const { state, draws, paths } = advanceChain(problem, chain, undefined, () => false);
    return { state, draws: [draws], paths };
  });
  return summariseChains(problem, chains);
}
