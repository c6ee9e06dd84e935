import { fitOnGrid, gridMethod, type GridProblem } from '../../../grid/estimate.ts';
import { mean } from '../../../numerics/statistics.ts';
import { demeaned } from '../../mean.ts';
import type { DirectMethod, Problem } from '../../types.ts';
import { roughLogVariance } from '../joint/start.ts';
import { svParameterDefinitions } from '../parameters.ts';
import { svReturnModel } from '../return-model.ts';

/** A shorter series can have a second maximum, where volatility does not persist. */
const ONE_START_LENGTH = 1000;

export function svGridProblem({ sample, options, settings, fixed }: Problem): GridProblem<number> {
  const data = demeaned(sample.values[0], options);
  const shared = {
    mu: mean(roughLogVariance(data)),
    ...(options.errors !== 'normal' && { nu: options.errors === 'ged' ? 1.6 : 10 }),
    ...(options.leverage && { rho: -0.2 }),
  };
  // A fixed phi near 1 would make the usual sigma far too large.
  const persistent = { ...shared, phi: 0.96, sigma: Math.min(0.2, 5 * Math.sqrt(1 - (fixed.phi ?? 0) ** 2)) };
  return {
    data,
    definitions: svParameterDefinitions(options),
    fixed,
    settings,
    starts: [persistent, ...(data.length < ONE_START_LENGTH ? [{ ...shared, phi: 0.2, sigma: 0.6 }] : [])],
    family: (values, forced) => svReturnModel(options, values, forced).family,
  };
}

export const grid: DirectMethod = {
  ...gridMethod,
  estimate: (problem) => fitOnGrid(svGridProblem(problem), problem.sample.names[0]),
};
