import type { GridProblem } from '../../shared/grid/estimate.ts';
import { USUAL_ALLOWANCE } from '../../shared/grid/search.ts';
import type { Problem } from '../../types.ts';
import { measureNames, regressorNames } from '../../shared/covariates/options.ts';
import { extensionDefinitions } from '../../shared/covariates/parameters.ts';
import { periodFeed, type Period } from '../../shared/covariates/periods.ts';
import { extendedReturnModels } from './return-model.ts';
import { extensionStart } from '../../shared/covariates/start.ts';

/** Beside regressors the first state's law stays wide as sigma vanishes, so its grid would grow without bound. */
const MIN_SIGMA = 0.005;

/** The search of the `plain` model, widened to the extensions. */
export function extendedGridProblem(problem: Problem, plain: GridProblem<number>): GridProblem<Period> {
  const { options, sample } = problem;
  const hasRegressors = regressorNames(options).length > 0;
  const definitions = [
    ...plain.definitions.map((one) =>
      hasRegressors && one.name === 'sigma' ? { ...one, lower: MIN_SIGMA } : one,
    ),
    ...extensionDefinitions(options, sample.unit),
  ];
  const extensions = extensionStart(problem, plain.starts[0].mu);
  const hasMeasures = measureNames(options).length > 0 || options.range === true;
  // With columns to follow, volatility can move although sigma is zero, or be seen to in a short series.
  const simpler = hasMeasures || hasRegressors ? undefined : plain.simpler;
  const { data } = periodFeed(problem);
  const modelAt = extendedReturnModels(options, data);
  return {
    data,
    definitions,
    fixed: plain.fixed,
    settings: plain.settings,
    starts: plain.starts.slice(0, hasMeasures ? 1 : undefined).map((start) => ({ ...start, ...extensions })),
    // Both the steps of a search and the evaluations in each grow with the number of parameters.
    allowance: USUAL_ALLOWANCE * (definitions.length / plain.definitions.length) ** 2,
    family: (values, forced) => modelAt(values, forced).family,
    simpler: simpler && { ...simpler, problem: extendedGridProblem(problem, simpler.problem) },
  };
}
