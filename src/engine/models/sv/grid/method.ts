import { lawOf, lawStart } from '../../../laws/catalogue.ts';
import { fitOnGrid, gridMethod, type GridProblem } from '../../shared/grid/estimate.ts';
import { roughLogVariance } from '../../../filters/rough-log-variance.ts';
import { mean } from '../../../numerics/statistics.ts';
import { demeaned } from '../../shared/returns/mean.ts';
import { alternates } from '../../shared/returns/warnings.ts';
import { svParameterDefinitions } from '../../shared/sv-parameters.ts';
import type { DirectMethod, Problem } from '../../types.ts';
import { extendedGridProblem } from '../covariates/grid.ts';
import { isExtended } from '../../shared/covariates/options.ts';
import { svReturnModel } from '../return-model.ts';

/** A shorter series can have a second maximum, where volatility does not persist. */
const ONE_START_LENGTH = 1000;
/** A volatility that is constant to within rounding. */
const CONSTANT = { phi: 0, sigma: 1e-6 };

export function svGridProblem({ sample, options, settings, fixed }: Problem): GridProblem<number> {
  const data = demeaned(sample.values[0], options);
  const shared = {
    mu: mean(roughLogVariance(data)),
    ...lawStart(lawOf(options), 'hidden'),
    ...(options.leverage && { rho: -0.2 }),
  };
  // A fixed phi near 1 would make the usual sigma far too large.
  const persistent = { ...shared, phi: 0.96, sigma: Math.min(0.2, 5 * Math.sqrt(1 - (fixed.phi ?? 0) ** 2)) };
  const problem: GridProblem<number> = {
    data,
    definitions: svParameterDefinitions(options),
    fixed,
    settings,
    starts: [
      persistent,
      ...(data.length < ONE_START_LENGTH ? [{ ...shared, phi: 0.2, sigma: 0.6 }] : []),
      ...(!('phi' in fixed) && alternates(data) ? [{ ...persistent, phi: -persistent.phi }] : []),
    ],
    family: (values, forced) => svReturnModel(options, values, forced).family,
  };
  if ('sigma' in fixed) return problem;
  const constant = { ...fixed, ...CONSTANT, ...(options.leverage && { rho: 0 }) };
  return {
    ...problem,
    simpler: {
      problem: { ...problem, fixed: constant, starts: [persistent] },
      headline: 'No clear sign that volatility moves',
      detail:
        'A constant volatility fits about as well, so do not rely on phi, sigma or their standard errors.',
    },
  };
}

export const grid: DirectMethod = {
  ...gridMethod,
  maximises: 'jointly',
  estimate(problem) {
    const plain = svGridProblem(problem);
    const [subject] = problem.sample.names;
    return isExtended(problem.options)
      ? fitOnGrid(extendedGridProblem(problem, plain), subject)
      : fitOnGrid(plain, subject);
  },
};
