import { isInputError } from '../input-error.ts';
import { findModel } from '../models/catalogue.ts';
import { estimatesOf } from '../models/shared/estimation/fitted.ts';
import { problemMethod } from '../models/problem.ts';
import type { Problem } from '../models/types.ts';
import { marginalLikelihood, type Fitted } from './marginal.ts';
import type { Evidence, Unavailable } from './types.ts';

function pointOf(problem: Problem, { parameters }: Fitted): Evidence['point'] | undefined {
  if (parameters.every(({ fixed }) => fixed)) return 'fixed';
  const method = problemMethod(problem);
  if (method.kind === 'mcmc') return 'posterior-mean';
  if (method.kind === 'pooled') return undefined;
  return method.maximises && ({ jointly: 'maximum', 'in-steps': 'stepwise' } as const)[method.maximises];
}

function orReason<Result>(work: () => Result): Result | Unavailable {
  try {
    return work();
  } catch (error) {
    if (isInputError(error)) return { unavailable: error.message };
    throw error;
  }
}

/** It always asks the model, since a method's own figure may be a quasi-likelihood, or come from a forced grid. */
export function evidenceOf(problem: Problem, fit: Fitted): Evidence | Unavailable {
  const likelihood = findModel(problem.model).likelihood?.(problem);
  if (!likelihood) return { unavailable: 'Its model gives no likelihood to compare. Backtest it instead.' };
  const point = pointOf(problem, fit);
  if (!point)
    return {
      unavailable: `Its method, ${problem.method}, does not maximise the true likelihood. Backtest it instead.`,
    };
  return orReason(() => {
    const logLikelihood = likelihood.at(estimatesOf(fit));
    if (!Number.isFinite(logLikelihood.value))
      return { unavailable: 'Its likelihood is zero at its estimates.' };
    const marginal =
      point === 'fixed'
        ? { ...logLikelihood, draws: 0 }
        : orReason(() => marginalLikelihood(problem, fit, likelihood));
    return { of: likelihood.of, point, logLikelihood, sampleMoments: likelihood.sampleMoments, marginal };
  });
}
