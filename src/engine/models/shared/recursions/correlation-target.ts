import { InputError } from '../../../input-error.ts';
import { mention } from '../../../mention.ts';
import type { Options } from '../../types.ts';

/** The long-run correlation matrix, if an option sets it. */
export function givenTarget({ correlation }: Options, size: number): Float64Array | undefined {
  if (typeof correlation !== 'number') return undefined;
  if (correlation <= -1 / (size - 1)) {
    throw new InputError(
      `${size} series cannot all have a correlation of ${correlation}. Raise ${mention('correlation')} above ` +
        `${Number((-1 / (size - 1)).toPrecision(3))}.`,
    );
  }
  return new Float64Array(size * size).map((_, cell) => (cell % (size + 1) === 0 ? 1 : correlation));
}
