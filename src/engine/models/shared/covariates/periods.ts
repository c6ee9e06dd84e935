import type { Feed } from '../grid/feed.ts';
import { InputError } from '../../../input-error.ts';
import { mention } from '../../../mention.ts';
import { mean, present } from '../../../numerics/statistics.ts';
import { meanReturn } from '../returns/mean.ts';
import { namedColumns } from '../../options.ts';
import type { Problem } from '../../types.ts';
import { measureNames, regressorNames } from './options.ts';
import { RANGE } from './range.ts';

/** All that is known of a period once it has ended. NaN marks a missing return or measure. */
export interface Period {
  /** The return and the one before, less any sample mean. */
  value: number;
  previous: number;
  /** The logarithm of each measure of this period's variance. */
  measures: number[];
  /** The logarithm of the squared range. NaN also if the model does not use it. */
  range: number;
  /** The logarithm of each regressor, less its mean in the sample. They move the NEXT period's log-variance. */
  regressors: number[];
}

export interface PeriodFeed extends Feed<Period> {
  data: Period[];
}

type Source = Pick<Problem, 'sample' | 'options'>;

/** Where a column lies among the covariates, and the logarithm of the variance that a value of it stands for. */
function reading({ sample, options }: Source, name: string): { column: number; log(value: number): number } {
  const column = sample.covariates?.names.indexOf(name) ?? -1;
  if (column < 0) throw new Error(`The sample has no covariate "${name}".`);
  if (!namedColumns(options, 'annualPercent').includes(name)) return { column, log: Math.log };
  if (sample.periodsPerYear === undefined) {
    throw new InputError(
      `${mention('annualPercent')} needs dates, to tell how many periods make a year. Add dates, or square "${name}" yourself.`,
    );
  }
  const shift = Math.log(sample.periodsPerYear * (sample.unit === 'decimal' ? 100 ** 2 : 1));
  return { column, log: (value) => 2 * Math.log(value) - shift };
}

/** The logarithm of a measure or regressor in each period of the sample. */
export function logColumn(source: Source, name: string): Float64Array {
  const { column, log } = reading(source, name);
  return Float64Array.from(source.sample.covariates?.values[column] ?? [], (value) => log(value));
}

/** A missing regressor keeps its last value, and before its first it is at its mean. */
export function periodFeed(source: Source): PeriodFeed {
  const { sample, options } = source;
  const level = meanReturn(sample.values[0], options);
  const measures = measureNames(options).map((name) => reading(source, name));
  const regressors = regressorNames(options).map((name) => ({
    ...reading(source, name),
    centre: mean(present(logColumn(source, name))),
  }));
  const range = options.range ? reading(source, RANGE) : undefined;
  let last: Period | undefined;

  function next(value: number, covariates: ArrayLike<number> = []): Period {
    last = {
      value: value - level,
      previous: last?.value ?? NaN,
      measures: measures.map(({ column, log }) => log(covariates[column])),
      range: range ? Math.log(covariates[range.column]) : NaN,
      regressors: regressors.map(({ column, log, centre }, k) => {
        const deviation = log(covariates[column]) - centre;
        return Number.isNaN(deviation) ? (last?.regressors[k] ?? 0) : deviation;
      }),
    };
    return last;
  }

  const covariatesAt = (t: number): number[] | undefined =>
    sample.covariates?.values.map((values) => values[t]);
  return { data: Array.from(sample.values[0], (value, t) => next(value, covariatesAt(t))), next };
}
