import { findModel } from '../models/catalogue.ts';
import type { Values } from '../models/shared/estimation/maximum-likelihood.ts';
import type { Problem } from '../models/types.ts';
import { contains } from '../numerics/interval.ts';
import { chiSquareSurvival } from '../numerics/special.ts';
import type { FitResult } from '../result.ts';
import type { Evidence, RatioTest } from './types.ts';

/** A search that heads for a boundary stops a little short of it. */
const SHORTFALL = 0.1;
const SAME_LIKELIHOOD = 0.01;

export interface Maximised {
  run: number;
  problem: Problem;
  fit: FitResult;
  evidence: Evidence;
}

const fixedIn = ({ parameters }: FitResult): Values =>
  Object.fromEntries(parameters.filter(({ fixed }) => fixed).map(({ name, estimate }) => [name, estimate]));

/** If its own likelihood is not the model's, as on a forced grid, a method has maximised something else. */
const isAtMaximum = ({ evidence: { point, logLikelihood }, fit }: Maximised): boolean =>
  (point === 'maximum' || point === 'fixed') &&
  logLikelihood.error === undefined &&
  Math.abs((fit.logLikelihood ?? logLikelihood.value) - logLikelihood.value) < SAME_LIKELIHOOD;

/**
 * With one restriction on a boundary the law is an even mixture of chi-squares (Self and Liang 1987). With more,
 * that mixture bounds the p-value from above (Kodde and Palm 1986).
 */
export function ratioPValue(statistic: number, degrees: number, boundaries: number): number {
  if (statistic <= 0) return 1;
  const full = chiSquareSurvival(statistic, degrees);
  if (boundaries === 0) return full;
  return (full + (degrees > 1 ? chiSquareSurvival(statistic, degrees - 1) : 0)) / 2;
}

function ratioTest(smaller: Maximised, larger: Maximised): RatioTest | undefined {
  const model = findModel(larger.problem.model);
  const nesting = model.nests?.(larger.problem, smaller.problem);
  if (!nesting) return undefined;
  const held = { ...(smaller.problem.model === model.name && fixedIn(smaller.fit)), ...nesting.values };
  const fixed = fixedIn(larger.fit);
  if (Object.entries(fixed).some(([name, value]) => held[name] !== value)) return undefined;
  const restricted = model
    .parameters(larger.problem.options, larger.problem.sample)
    .filter(({ name }) => name in held && !(name in fixed));
  if (restricted.length === 0) return undefined;

  const gain = larger.evidence.logLikelihood.value - smaller.evidence.logLikelihood.value;
  const free = ({ fit }: Maximised): number => fit.parameters.filter(({ fixed }) => !fixed).length;
  const test = {
    smaller: smaller.run,
    larger: larger.run,
    hypothesis: restricted
      .map(({ name }) => `${name} = ${held[name] === Infinity ? 'infinity' : held[name]}`)
      .join(', '),
    statistic: 2 * (gain < -SHORTFALL ? gain : Math.max(gain, 0)),
    degrees: free(larger) - free(smaller),
  };
  if (nesting.unidentified)
    return {
      ...test,
      remark: `Under the hypothesis ${nesting.unidentified} means nothing, so no chi-square law applies and there is no p-value.`,
    };
  if (test.degrees !== restricted.length) return undefined;
  if (test.statistic < 0)
    return {
      ...test,
      remark: 'The larger model fits worse, so its search missed the maximum and there is no p-value.',
    };
  const edges = restricted.filter((parameter) => !contains(parameter, held[parameter.name]));
  const remarks = [
    edges.length === 1 &&
      `The hypothesis puts ${edges[0].name} on its boundary, which the p-value allows for.`,
    edges.length > 1 &&
      'The hypothesis puts several parameters on their boundaries, so the p-value is an upper bound.',
    smaller.fit.verdict.level !== 'good' &&
      `The smaller fit is in doubt (${smaller.fit.verdict.headline}), so the p-value is only a guide.`,
  ].filter(Boolean);
  return {
    ...test,
    law: edges.length > 0 ? 'chi-bar-square' : 'chi-square',
    pValue: ratioPValue(test.statistic, test.degrees, edges.length),
    ...(remarks.length > 0 && { remark: remarks.join(' ') }),
  };
}

/** A likelihood-ratio test for each nested pair among fits of the same data. */
export function ratioTests(fits: Maximised[]): RatioTest[] {
  const maxima = fits.filter(isAtMaximum);
  return maxima.flatMap((smaller) => maxima.flatMap((larger) => ratioTest(smaller, larger) ?? []));
}
