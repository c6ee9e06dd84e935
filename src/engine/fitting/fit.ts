import { findModel } from '../models/catalogue.ts';
import { problemMethod } from '../models/problem.ts';
import { unestimated } from '../models/shared/estimation/unestimated.ts';
import type { Problem } from '../models/types.ts';
import { Random } from '../numerics/random.ts';
import type { FitResult } from '../result.ts';
import type { ChainOutput } from './chain-draws.ts';
import { advanceChain, chainPlan, freeNames } from './driver.ts';
import { summariseChains, summariseParameters } from './summarise.ts';

function runChains(problem: Problem): ChainOutput[] {
  return Array.from({ length: chainPlan(problem).chains }, (_, chain) => {
    const { state, draws, paths } = advanceChain(problem, chain, undefined, () => false);
    return { state, draws: [draws], paths };
  });
}

/** Whether the fit runs Markov chains. If not, the whole fit is one task. */
export function needsChains(problem: Problem): boolean {
  const method = problemMethod(problem);
  return method.kind === 'mcmc' && !(method.evaluate && freeNames(problem).length === 0);
}

/** A whole fit on this thread. It equals the fit that the pool makes in slices. */
export function fitInProcess(problem: Problem): FitResult {
  const method = problemMethod(problem);
  const estimate =
    method.kind === 'pooled'
      ? () => method.join(problem, method.problems(problem).map(fitInProcess))
      : method.kind === 'mcmc'
        ? method.evaluate
        : method.estimate;
  if (!estimate || needsChains(problem)) return summariseChains(problem, runChains(problem));
  const result = estimate(problem, Random.from(problem.seed, 'estimate'));
  return findModel(problem.model).complete?.(problem, result) ?? result;
}

/** Only what a forecaster needs: no summaries of paths, and no work at all if every parameter is fixed. */
export function fitParameters(problem: Problem): FitResult {
  if (freeNames(problem).length === 0) return unestimated(problem.fixed);
  const method = problemMethod(problem);
  if (method.kind === 'pooled') return method.join(problem, method.problems(problem).map(fitParameters));
  if (method.kind !== 'mcmc') return method.estimate(problem, Random.from(problem.seed, 'estimate'));
  const lighter = method.forParameters?.(problem) ?? problem;
  return summariseParameters(lighter, runChains(lighter));
}
