// What the grid filter adds to estimates that were made without it.
import { CheckedFilter } from '../../../filters/grid/checked-filter.ts';
import { GridLimit, withinLimits } from '../../../filters/grid/grid.ts';
import { smoothedVolatility } from '../../../filters/grid/series.ts';
import type { FitResult } from '../../../result.ts';
import { estimatesOf } from '../../shared/estimation/fitted.ts';
import { demeaned } from '../../shared/returns/mean.ts';
import type { DirectMethod, Problem } from '../../types.ts';
import { unestimated } from '../../shared/estimation/unestimated.ts';
import { unsupportedOption } from '../abilities.ts';
import { svReturnModel } from '../return-model.ts';
import { Search } from './search.ts';

/** Adds the smoothed volatility at the estimates, and if asked the true log-likelihood there. */
export function withExactVolatility(
  { sample, options }: Problem,
  result: FitResult,
  alsoLikelihood = false,
): FitResult {
  const returns = demeaned(sample.values[0], options);
  const exact = withinLimits(() => {
    const { grid, logLikelihood } = new CheckedFilter(
      svReturnModel(options, estimatesOf(result)).family,
      returns,
    );
    return {
      series: [smoothedVolatility(grid, returns, sample.names[0])],
      ...(alsoLikelihood && { logLikelihood }),
    };
  });
  if (!(exact instanceof GridLimit)) return { ...result, ...exact };
  return { ...result, warnings: [...result.warnings, `There is no smoothed volatility. ${exact.message}`] };
}

/** A method for normal errors without leverage, which only evaluates where every parameter is fixed. */
export function classicalMethod(method: Omit<DirectMethod, 'kind' | 'unsupported'>): DirectMethod {
  return {
    ...method,
    kind: 'direct',
    unsupported: unsupportedOption({}),
    estimate: (problem, random) =>
      new Search(problem.fixed).free.length > 0
        ? method.estimate(problem, random)
        : withExactVolatility(problem, unestimated(problem.fixed), true),
  };
}
