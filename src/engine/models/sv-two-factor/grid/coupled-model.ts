import { CoupledGrid, type CoupledModel } from '../../../filters/grid/coupled/grid.ts';
import { gridMemory } from '../../../filters/grid/memory.ts';
import { returnObservation } from '../../../filters/grid/observations.ts';
import { lawOf } from '../../../laws/catalogue.ts';
import { scoredErrors } from '../../../laws/sv-errors.ts';
import { measureScale, withMeasures } from '../../shared/covariates/measure-density.ts';
import { extensionsOf } from '../../shared/covariates/parameters.ts';
import type { Period } from '../../shared/covariates/periods.ts';
import { rangeScale, withRange } from '../../shared/covariates/range-density.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import type { ReturnModel } from '../../shared/grid/return-model.ts';
import type { Options } from '../../types.ts';
import { startingCovariances } from '../parameters.ts';
import { simulateFromCell } from './simulate.ts';

const returnOf = ({ value }: Period): number => value;

/** Any error law, with or without leverage, measures and the range. */
export function coupledReturnModel(options: Options, values: Values): ReturnModel<Period> {
  const { mu, phi1, sigma1, rho1 = 0, phi2, sigma2, rho2 = 0 } = values;
  const errors = scoredErrors(lawOf(options), values);
  const { measures, range } = extensionsOf(options, values);
  const memory = gridMemory();
  const measured = withMeasures(returnObservation(errors), measures, returnOf);
  const scores = rho1 === 0 && rho2 === 0 ? undefined : errors.shocks(memory, 0);
  const model: CoupledModel<Period> = {
    mean: mu,
    phi: [phi1, phi2],
    pull: [sigma1 * rho1, sigma2 * rho2],
    noise: [sigma1 * Math.sqrt(1 - rho1 * rho1), sigma2 * Math.sqrt(1 - rho2 * rho2)],
    initial: startingCovariances(values),
    observation: range ? withRange(measured, range, returnOf) : measured,
    scales: [errors.scale, ...measures.map(measureScale), ...(range ? [rangeScale(range)] : [])],
    shocks({ value }, start, spacing, count) {
      if (!scores || Number.isNaN(value)) return undefined;
      scores.write(value, start, spacing, count);
      return memory.scratch.values;
    },
  };
  return {
    family: (resolution) => new CoupledGrid(model, resolution),
    errors: errors.law,
    persistence: Math.max(Math.abs(phi1), Math.abs(phi2)),
    simulate: simulateFromCell(values, errors),
  };
}
