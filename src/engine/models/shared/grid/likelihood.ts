import { CheckedFilter } from '../../../filters/grid/checked-filter.ts';
import { returnFeed } from './feed.ts';
import {
  GridLimit,
  gridLogLikelihood,
  RESOLUTIONS,
  withinLimits,
  type GridFamily,
} from '../../../filters/grid/grid.ts';
import { sampleMeans } from '../estimation/likelihood.ts';
import type { Likelihood, Problem } from '../../types.ts';
import type { Values } from '../estimation/maximum-likelihood.ts';

/** The exact likelihood of one series of returns under a model that the grid filter can follow. `data` is for a filter that takes more than the returns. */
export function gridLikelihood<Datum = number>(
  problem: Problem,
  familyAt: (values: Values) => GridFamily<Datum>,
  data = returnFeed(problem).data as ArrayLike<unknown> as ArrayLike<Datum>,
): Likelihood {
  return {
    sampleMoments: sampleMeans(problem),
    at: (values) => ({ value: new CheckedFilter(familyAt(values), data).logLikelihood }),
    near(centre) {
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
