import { CheckedFilter } from '../grid/checked-filter.ts';
import { GridLimit, gridLogLikelihood, RESOLUTIONS, withinLimits, type GridFamily } from '../grid/grid.ts';
import { sampleMeans, type Likelihood } from './likelihood.ts';
import type { Values } from './maximum-likelihood.ts';
import { demeaned } from './mean.ts';
import type { Problem } from './types.ts';

/** The exact likelihood of one series of returns under a model that the grid filter can follow. */
export function gridLikelihood(problem: Problem, familyAt: (values: Values) => GridFamily): Likelihood {
  const returns = (): Float64Array => demeaned(problem.sample.values[0], problem.options);
  return {
    sampleMoments: sampleMeans(problem),
    at: (values) => ({ value: new CheckedFilter(familyAt(values), returns()).logLikelihood }),
    near(centre) {
      const data = returns();
      // The coarser of two grids that agree at the centre, whose error is far below that of sampling.
      const resolution = RESOLUTIONS[new CheckedFilter(familyAt(centre), data).resolution.level - 1];
      return {
        evaluate(values) {
          const value = withinLimits(() => gridLogLikelihood(familyAt(values)(resolution), data));
          return value instanceof GridLimit ? NaN : value;
        },
      };
    },
  };
}
