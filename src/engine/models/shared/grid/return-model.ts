import type { ErrorLaw } from '../../../laws/types.ts';
import { demeaned } from '../returns/mean.ts';
import type { Problem } from '../../types.ts';
import type { Random } from '../../../numerics/random.ts';
import type { FitResult } from '../../../result.ts';
import { GridLimit, withinLimits, type GridFamily, type Row } from '../../../filters/grid/grid.ts';
import { filteredSeries } from '../../../filters/grid/series.ts';

/** A model of one series of returns about their mean, at fixed parameters. */
export interface ReturnModel<Datum = number> {
  family: GridFamily<Datum>;
  /** Where the mean is a parameter: that of a return, given the one before, which is NaN if it is missing. */
  meanAfter?(previous: number): number;
  errors: ErrorLaw;
  /** The largest share of a shock to the state that is left a period later. */
  persistence: number;
  /** Fills a path of returns and volatilities, from a state drawn at one cell of one row of its grid. */
  simulate(
    from: { row: Row; cell: number },
    random: Random,
    returns: Float64Array,
    volatility: Float64Array,
  ): void;
}

/** Adds what the filter gives at these parameters. A fit that is finished is never lost for want of it. `data` is for a filter that takes more than the returns. */
export function withFilteredSeries<Datum = number>(
  { sample, options }: Problem,
  result: FitResult,
  model: ReturnModel<Datum>,
  data?: ArrayLike<Datum>,
): FitResult {
  const returns = demeaned(sample.values[0], options).map(
    (value, t, all) => value - (model.meanAfter?.(t > 0 ? all[t - 1] : NaN) ?? 0),
  );
  const filtered = withinLimits(() =>
    filteredSeries(model.family, model.errors, returns, sample.names[0], data),
  );
  if (filtered instanceof GridLimit) {
    const warning = `There is no filtered volatility and there are no residuals. ${filtered.message}`;
    return { ...result, warnings: [...result.warnings, warning] };
  }
  return {
    ...(result.parameters.every(({ fixed }) => fixed) && { logLikelihood: filtered.logLikelihood }),
    ...result,
    series: [...result.series, ...filtered.series],
  };
}
