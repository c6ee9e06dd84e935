import { namedColumns } from '../../options.ts';
import type { Problem } from '../../types.ts';
import { measureNames } from './options.ts';
import { logColumn } from './periods.ts';
import { RANGE } from './range.ts';

/** The same measures and ranges, and every regressor of the smaller, with the same values. */
export function hasColumnsOf(larger: Problem, smaller: Problem): boolean {
  const isSame = (name: string): boolean => {
    const own = logColumn(larger, name);
    return logColumn(smaller, name).every((value, t) => Object.is(value, own[t]));
  };
  const shares = (option: string): boolean =>
    namedColumns(smaller.options, option).every(
      (name) => namedColumns(larger.options, option).includes(name) && isSame(name),
    );
  return (
    measureNames(larger.options).length === measureNames(smaller.options).length &&
    shares('measures') &&
    shares('exog') &&
    (!smaller.options.range || isSame(RANGE))
  );
}
