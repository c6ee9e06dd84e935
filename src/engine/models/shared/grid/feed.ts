import { demeaned, meanReturn } from '../returns/mean.ts';
import type { Problem } from '../../types.ts';

/** A problem's periods as a filter takes them. Nothing in it depends on the parameters. */
export interface Feed<Datum> {
  /** Those of the sample. */
  data: ArrayLike<Datum> & { slice(start: number): ArrayLike<Datum> };
  /** Reads the period after the last one read. */
  next(value: number, covariates?: ArrayLike<number>): Datum;
}

/** The returns alone, less any sample mean. */
export function returnFeed({ sample, options }: Pick<Problem, 'sample' | 'options'>): Feed<number> {
  const mean = meanReturn(sample.values[0], options);
  return { data: demeaned(sample.values[0], options), next: (value) => value - mean };
}
