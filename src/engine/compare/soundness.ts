import { findModel } from '../models/catalogue.ts';
import { sampleMeans } from '../models/shared/estimation/likelihood.ts';
import type { FitResult } from '../result.ts';
import type { Entrant } from './types.ts';

/** A caution about chains means that they may not have converged. One about a maximum means only that it is weak. */
const isUnconverged = ({ verdict, draws }: FitResult): boolean =>
  verdict.level === 'bad' || (draws !== undefined && verdict.level !== 'good');

/** Why a run can never be recommended, whatever its scores, in a sentence about it. */
export function faultOf({ status, fit, backtest }: Entrant): string | undefined {
  if (fit) return isUnconverged(fit) ? `It has not converged (${fit.verdict.headline}).` : undefined;
  if (!backtest) return status === 'failed' ? 'It failed.' : `It is ${status}, and has no results.`;
  const { windows, portfolio } = backtest;
  const unsound = windows.filter(({ failure, verdict }) => failure !== undefined || verdict?.level === 'bad');
  if (unsound.length > 0)
    return `${unsound.length} of its ${windows.length} fits failed or did not converge.`;
  return portfolio?.performance.ruinedAt === undefined ? undefined : 'Its portfolio lost everything.';
}

export const canBacktest = ({ problem }: Entrant): boolean => findModel(problem.model).observes === 'returns';

/** How many figures the run takes from the data. */
export function complexityOf({ problem, fit, backtest }: Entrant): number {
  const parameters = fit?.parameters ?? backtest?.windows.findLast((window) => !window.failure)?.parameters;
  const moments = findModel(problem.model).likelihood?.(problem)?.sampleMoments ?? sampleMeans(problem);
  return (parameters ?? []).filter(({ fixed }) => !fixed).length + moments;
}
