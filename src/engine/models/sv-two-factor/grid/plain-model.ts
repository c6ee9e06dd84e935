import { chooseAxis, type ForcedGrid } from '../../../filters/grid/axis.ts';
import type { Resolution } from '../../../filters/grid/grid.ts';
import { returnObservation } from '../../../filters/grid/observations.ts';
import { PlaneGrid, type Factor } from '../../../filters/grid/plane.ts';
import { normal, normalLaw } from '../../../laws/normal/law.ts';
import { NORMAL_SCALE, svErrors } from '../../../laws/sv-errors.ts';
import type { ReturnModel } from '../../shared/grid/return-model.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import { simulateFromCell } from './simulate.ts';

/** Normal errors, no leverage and the returns alone. The factors then move apart, by tables. */
export function twoFactorReturnModel(values: Values, forced?: ForcedGrid): ReturnModel {
  const { mu, phi1, sigma1, phi2, sigma2 } = values;
  const factor = (mean: number, phi: number, sigma: number, resolution: Resolution): Factor => {
    const stationary = { mean, sd: sigma / Math.sqrt(1 - phi * phi) };
    return { mean, phi, sigma, axis: chooseAxis(stationary, [sigma, NORMAL_SCALE], resolution, forced) };
  };
  return {
    // The first factor's axis carries mu.
    family: (resolution) =>
      new PlaneGrid(
        {
          factors: [factor(mu, phi1, sigma1, resolution), factor(0, phi2, sigma2, resolution)],
          observation: returnObservation(svErrors(normal, {})),
        },
        resolution.depth,
      ),
    errors: normalLaw,
    persistence: Math.max(Math.abs(phi1), Math.abs(phi2)),
    simulate: simulateFromCell(values, svErrors(normal, {})),
  };
}
