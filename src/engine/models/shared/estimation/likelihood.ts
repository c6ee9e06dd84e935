// Helpers for a model's `likelihood` and `nests`, which comparisons read.
import type { Options, Problem } from '../../types.ts';

/** One mean for each series, if they are de-meaned. */
export const sampleMeans = ({ options, sample }: Problem): number =>
  options.mean === 'sample' ? sample.names.length : 0;

/** So that an option that is added later breaks a nesting, instead of being overlooked. */
export function sameOptions(a: Options, b: Options, except: string[] = []): boolean {
  return Object.keys({ ...a, ...b }).every(
    (name) => except.includes(name) || JSON.stringify(a[name]) === JSON.stringify(b[name]),
  );
}
