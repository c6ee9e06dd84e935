import { fitOnGrid, gridMethod, type GridProblem } from '../../grid/estimate.ts';
import { estimates } from '../../grid/return-model.ts';
import { InputError } from '../../input-error.ts';
import { mean } from '../../numerics/statistics.ts';
import type { Values } from '../maximum-likelihood.ts';
import { demeaned } from '../mean.ts';
import { roughLogVariance } from '../sv/joint/start.ts';
import type { DirectMethod, Problem } from '../types.ts';
import { twoFactorReturnModel } from './dynamics.ts';
import { twoFactorParameters } from './parameters.ts';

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

function gridProblem({ sample, options, settings, fixed }: Problem): GridProblem<number> {
  if (fixed.phi1 < fixed.phi2) {
    throw new InputError(
      `The first factor is the more persistent one, but phi1 is fixed at ${fixed.phi1} and phi2 at ${fixed.phi2}. Swap the factors.`,
    );
  }
  const data = demeaned(sample.values[0], options);
  // The likelihood is the same with the factors swapped, unless a fixed value tells them apart.
  const interchangeable = Object.keys(fixed).every((name) => name === 'mu');
  return {
    data,
    definitions: twoFactorParameters,
    fixed,
    settings,
    starts: [start(mean(roughLogVariance(data)), fixed)],
    family: (values, forced) =>
      interchangeable || values.phi1 >= values.phi2 ? twoFactorReturnModel(values, forced).family : undefined,
  };
}

const swapped = (name: string): string => name.replace(/[12]$/, (index) => (index === '1' ? '2' : '1'));

export const grid: DirectMethod = {
  ...gridMethod,
  estimate(problem) {
    const search = gridProblem(problem);
    const fit = fitOnGrid(search, problem.sample.names[0]);
    const values = estimates(fit);
    if (values.phi1 >= values.phi2) return fit;
    const ordered = Object.fromEntries(Object.entries(values).map(([name, value]) => [swapped(name), value]));
    return fitOnGrid({ ...search, starts: [ordered] }, problem.sample.names[0]);
  },
};
