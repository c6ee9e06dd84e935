// Quasi-maximum likelihood. The long-run covariance is the sample's up to one factor, which is searched for together
// with the degrees of freedom and the persistence.
import { InputError } from '../../../input-error.ts';
import type { FitResult, ParameterSummary } from '../../../result.ts';
import { meanProduct } from '../../../numerics/mean-product.ts';
import { maximumLikelihood, type Values } from '../../shared/estimation/maximum-likelihood.ts';
import type { DirectMethod, Problem } from '../../types.ts';
import { filterScore, searchDetail, shocksOf } from './filter.ts';
import { longRunOf, longRunValues, scaleName } from '../long-run.ts';
import type { Process } from '../process.ts';

export const LEVEL = { name: 'the long-run level', symbol: '', meaning: '', lower: 0 };
/** With more degrees of freedom, the covariance all but stands still. */
const MAX_WHOLE_DEGREES = 500;

export interface TargetedFilter {
  /** Every long-run parameter, at a value of `LEVEL`. */
  longRunAt(values: Values): Values;
  score(values: Values): number;
  /** Holds `LEVEL` where it has nothing to scale. */
  fixed: Values;
}

export function targetedFilter(
  process: Process,
  problem: Problem,
  held: Values = problem.fixed,
): TargetedFilter {
  const { options } = problem;
  const { names } = problem.sample;
  const periods = shocksOf(problem);
  const target = longRunValues(meanProduct(periods, names), names, held);
  const scaled = names.map(scaleName).filter((name) => !(name in held));
  const longRunAt = (values: Values): Values => ({
    ...target,
    ...Object.fromEntries(scaled.map((name) => [name, target[name] * values[LEVEL.name]])),
  });
  return {
    longRunAt,
    score: (values) =>
      filterScore(process.dynamics(options, values, longRunOf(longRunAt(values), names)), periods),
    fixed: { ...problem.fixed, ...(scaled.length === 0 && { [LEVEL.name]: 1 }) },
  };
}

export function requireWholeDegrees(process: Process, { nu }: Values): void {
  if (!process.hasWholeDegrees || nu === undefined || (Number.isInteger(nu) && nu <= MAX_WHOLE_DEGREES))
    return;
  throw new InputError(
    `nu counts this model’s hidden vectors, so it cannot be ${nu}. Fix it at a whole number up to ${MAX_WHOLE_DEGREES}.`,
  );
}

function estimate(process: Process, problem: Problem): FitResult {
  const size = problem.sample.names.length;
  const { longRunAt, score, fixed } = targetedFilter(process, problem);
  const search = { definitions: [...process.definitions(size), LEVEL], logLikelihood: score };
  const found = maximumLikelihood({
    ...search,
    fixed,
    starts: [{ ...process.start(size), [LEVEL.name]: 1 }],
  });
  let { values } = found;
  if (process.hasWholeDegrees && !('nu' in fixed)) {
    const nu = Math.min(Math.max(Math.round(values.nu), size + 2), MAX_WHOLE_DEGREES);
    ({ values } = maximumLikelihood({ ...search, fixed: { ...fixed, nu }, starts: [values] }));
  }
  // Intervals are those of the search in which nu was free too, stretched to any estimate that rounding has moved.
  const searched = found.parameters.slice(0, -1).map((summary): ParameterSummary => {
    const { name, lower, upper } = summary;
    const estimate = values[name];
    if (lower === undefined || upper === undefined) return { ...summary, estimate };
    return { ...summary, estimate, lower: Math.min(lower, estimate), upper: Math.max(upper, estimate) };
  });
  const targeted = Object.entries(longRunAt(values)).map(([name, estimate]): ParameterSummary =>
    name in fixed ? { name, estimate, fixed: true } : { name, estimate },
  );
  const caveat = targeted.every((summary) => summary.fixed)
    ? 'The filter is an approximation.'
    : 'The filter is an approximation, and the long-run covariance is a multiple of the sample’s, without standard errors.';
  return {
    parameters: [...searched, ...targeted],
    series: [],
    tables: [],
    verdict: { ...found.verdict, detail: `${searchDetail(found)} ${caveat}` },
    warnings: found.warnings,
  };
}

export function filterMethod(process: Process): DirectMethod {
  return {
    kind: 'direct',
    name: 'filter',
    label: 'Filter quasi-likelihood',
    summary:
      'Takes seconds: maximises the likelihood of an approximate filter, around the sample’s covariance.',
    settings: [],
    check: ({ fixed }) => requireWholeDegrees(process, fixed),
    estimate: (problem) => estimate(process, problem),
  };
}
