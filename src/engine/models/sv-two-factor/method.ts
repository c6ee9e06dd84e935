import { fitOnGrid, gridMethod, type GridProblem } from '../shared/grid/estimate.ts';
import { roughLogVariance } from '../../filters/rough-log-variance.ts';
import { mean } from '../../numerics/statistics.ts';
import type { Values } from '../shared/estimation/maximum-likelihood.ts';
import { demeaned } from '../shared/returns/mean.ts';
import { svGridProblem } from '../sv/model.ts';
import type { DirectMethod, Problem } from '../types.ts';
import { twoFactorReturnModel } from './dynamics.ts';
import { isPlain, orderFactors, requireOrder, twoFactorParameters } from './parameters.ts';

/** A joint grid has some thirty times the cells of one factor's, and moves each twice a period. */
const ALLOWANCE = 1_500_000;

/** Usual values for daily returns, moved where a fixed value would put the factors out of order or make one huge. */
function start(level: number, fixed: Values): Values {
  const phi1 = fixed.phi1 ?? Math.max(0.98, (1 + (fixed.phi2 ?? -1)) / 2);
  const phi2 = fixed.phi2 ?? Math.min(0.3, (phi1 - 1) / 2 + (0.31 * (1 + phi1)) / 2);
  const largest = (phi: number): number => 2 * Math.sqrt(1 - phi * phi);
  return {
    mu: level,
    phi1,
    sigma1: Math.min(0.12, largest(phi1)),
    phi2,
    sigma2: Math.min(0.4, largest(phi2)),
  };
}

function gridProblem(problem: Problem): GridProblem<number> {
  const { sample, options, settings, fixed } = problem;
  requireOrder(fixed);
  const data = demeaned(sample.values[0], options);
  // The likelihood is the same with the factors swapped, unless a fixed value tells them apart.
  const interchangeable = Object.keys(fixed).every((name) => name === 'mu');
  return {
    data,
    definitions: twoFactorParameters(options),
    fixed,
    settings,
    starts: [start(mean(roughLogVariance(data)), fixed)],
    family: (values, forced) =>
      interchangeable || values.phi1 >= values.phi2 ? twoFactorReturnModel(values, forced).family : undefined,
    allowance: ALLOWANCE,
    ...(interchangeable && {
      simpler: {
        problem: svGridProblem(problem),
        headline: 'No clear sign of a second factor',
        detail:
          'The model sv fits about as well, so do not rely on how volatility is split between the factors.',
      },
    }),
  };
}

export const grid: DirectMethod = {
  ...gridMethod,
  maximises: 'jointly',
  unsupported: (options) => (isPlain(options) ? undefined : 'other errors, leverage or measures'),
  estimate: (problem) => orderFactors(fitOnGrid(gridProblem(problem), problem.sample.names[0])),
};
