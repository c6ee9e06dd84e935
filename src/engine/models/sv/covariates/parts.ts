// What the catalogue's entry does in place of its own where the options extend the model.
import { withFilteredSeries } from '../../shared/grid/return-model.ts';
import { mean, present } from '../../../numerics/statistics.ts';
import type { FitResult } from '../../../result.ts';
import { centralValues } from '../../shared/estimation/fitted.ts';
import { gridLikelihood } from '../../shared/grid/likelihood.ts';
import type { Likelihood, Problem } from '../../types.ts';
import { bayesFactorTables } from './bayes-factors.ts';
import { measureNames } from '../../shared/covariates/options.ts';
import { logColumn, periodFeed } from '../../shared/covariates/periods.ts';
import { RANGE } from '../../shared/covariates/range.ts';
import { extendedReturnModels } from './return-model.ts';
import { columnWarnings, explosiveWarnings } from './warnings.ts';

/** With its mean, since only equal descriptions are ranked together, and a name does not say what a column holds. */
function describeMeasure(problem: Problem, name: string): string {
  return `log ${name} (mean ${mean(present(logColumn(problem, name))).toFixed(4)})`;
}

/** Regressors are conditioned on, so only measures and the range make it the likelihood of more than the returns. */
export function extendedLikelihood(problem: Problem): Likelihood {
  const { options } = problem;
  const measures = [...measureNames(options).toSorted(), ...(options.range ? [RANGE] : [])].map((name) =>
    describeMeasure(problem, name),
  );
  const { data } = periodFeed(problem);
  const modelAt = extendedReturnModels(options, data);
  return {
    ...gridLikelihood(problem, (values) => modelAt(values).family, data),
    ...(measures.length > 0 && { of: ['the returns', ...measures].join(' and ') }),
  };
}

export function completeExtended(problem: Problem, result: FitResult): FitResult {
  const { options } = problem;
  const warnings = [...result.warnings, ...columnWarnings(problem), ...explosiveWarnings(options, result)];
  const tables = [...result.tables, ...bayesFactorTables(problem, result, extendedLikelihood(problem))];
  const { data } = periodFeed(problem);
  const model = extendedReturnModels(options, data)(centralValues(result));
  return withFilteredSeries(problem, { ...result, tables, warnings }, model, data);
}
