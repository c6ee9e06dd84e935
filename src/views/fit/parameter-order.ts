// Finding one's way among hundreds of parameters.
import { GOOD_RHAT } from '../../engine/mcmc/verdict.ts';
import type { ParameterSummary } from '../../engine/result.ts';

/** Up to this many parameters are simply listed. */
export const FEW_PARAMETERS = 12;

/** `noise[A]` belongs to `noise`, and `corr[A][B]` to `corr`. Parameters without a series form one family, whose name is empty. */
export const familyOf = (name: string): string => /^([^[]+)\[/.exec(name)?.[1] ?? '';

/** A sampled parameter without diagnostics never moved, which is the worst of all. */
function effectiveSize({ fixed, essBulk = 0, essTail = essBulk }: ParameterSummary): number {
  return fixed ? Number.MAX_VALUE : Math.min(essBulk, essTail);
}

/** The parameter with the highest R-hat leads, since the verdict names it. The rest go by effective sample size, and fixed ones last. */
export function worstMixingFirst(parameters: ParameterSummary[]): ParameterSummary[] {
  const highest = parameters.reduce((max, { rhat = 0 }) => Math.max(max, rhat), GOOD_RHAT);
  const rank = (parameter: ParameterSummary): number =>
    parameter.rhat === highest ? -1 : effectiveSize(parameter);
  return parameters.toSorted((a, b) => rank(a) - rank(b));
}
