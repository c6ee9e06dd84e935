import { chooseAxis, type ForcedGrid } from '../../filters/grid/axis.ts';
import { NORMAL_SCALE } from '../../laws/sv-errors.ts';
import type { ReturnModel } from '../shared/grid/return-model.ts';
import { normalLaw } from '../../laws/normal/law.ts';
import type { Values } from '../shared/estimation/maximum-likelihood.ts';
import { svParameters } from '../shared/sv-parameters.ts';
import { continuePath, FIRST_SD, shockScale } from './dynamics.ts';
import { StateDependentGrid } from './grid.ts';

export function stateDependentReturnModel(values: Values, forced?: ForcedGrid): ReturnModel {
  const parameters = svParameters(values);
  const { mu, phi, sigma, rho } = parameters;
  // The stationary law has no closed form. This is the one that the shocks at h = mu would give.
  const usual = { mean: mu, sd: (sigma * shockScale(1)) / Math.sqrt(1 - phi * phi) };
  const scales = [sigma * Math.sqrt(1 - rho * rho), NORMAL_SCALE, FIRST_SD];
  return {
    family: (resolution) =>
      new StateDependentGrid(parameters, chooseAxis(usual, scales, resolution, forced), resolution.depth),
    errors: normalLaw,
    persistence: Math.abs(phi),
    simulate({ row, cell }, random, returns, volatility) {
      continuePath(parameters, row.start + cell * row.spacing, random, { returns, logVariance: volatility });
      for (let t = 0; t < volatility.length; t++) volatility[t] = Math.exp(volatility[t] / 2);
    },
  };
}
