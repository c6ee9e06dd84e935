// Finding one's way among hundreds of parameters.
import type { ParameterSummary } from '../engine/result.ts';

/** `noise[A]` belongs to `noise`, and `corr[A][B]` to `corr`. Parameters without a series form one family, whose name is empty. */
export const familyOf = (name: string): string => /^([^[]+)\[/.exec(name)?.[1] ?? '';

/** A sampled parameter without diagnostics never moved, which is the worst of all. */
function effectiveSize({ fixed, essBulk = 0, essTail = essBulk }: ParameterSummary): number {
  return fixed ? Number.MAX_VALUE : Math.min(essBulk, essTail);
}

/** By the smaller effective sample size, which is also low where chains disagree. Fixed parameters come last. */
export const worstMixingFirst = (parameters: ParameterSummary[]): ParameterSummary[] =>
  parameters.toSorted((a, b) => effectiveSize(a) - effectiveSize(b));
