import { constrain, logJacobian, unconstrain, type Interval } from '../../../numerics/interval.ts';
import { columnOf, interleaved } from '../../../numerics/panel.ts';
import { priorLogDensity, priorSupport } from '../../priors.ts';
import type { Problem } from '../../types.ts';
import {
  correlationDefinitions,
  shapeOf,
  slotsOf,
  type CopulaParameters,
  type Shape,
  type Slot,
} from '../parameters.ts';

/** Where a chain stands. The arrays run period by period. */
export interface ChainPoint {
  parameters: CopulaParameters;
  pole: Float64Array;
  logVariances: Float64Array;
  factors: Float64Array;
  /** The normal scores of the series' errors. That of a missing return is an unknown of its own. */
  scores: Float64Array;
}

export interface Unknown extends Slot {
  support: Interval;
  logPrior(value: number): number;
}

/** What the moves of one chain share. */
export interface Setting {
  shape: Shape;
  periods: number;
  /** The demeaned returns, period by period. */
  returns: Float64Array;
  /** The free parameters other than correlations, in the model's order. */
  unknowns: Unknown[];
  hasFreeCorrelations: boolean;
}

export function settingOf({ options, sample, priors, fixed }: Problem, series: Float64Array[]): Setting {
  const shape = shapeOf(options, sample.names);
  const periods = series[0].length;
  const returns = interleaved(series);
  const unknowns = slotsOf(options, sample)
    .filter(({ name }) => !(name in fixed))
    .map((slot) => ({
      ...slot,
      support: priorSupport(slot, priors[slot.name]),
      logPrior: priorLogDensity(slot, priors[slot.name]),
    }));
  return {
    shape,
    periods,
    returns,
    unknowns,
    hasFreeCorrelations: !(correlationDefinitions(sample.names)[0].name in fixed),
  };
}

export const unconstrained = (unknowns: Unknown[], parameters: CopulaParameters): Float64Array =>
  Float64Array.from(unknowns, ({ support, family, index }) =>
    unconstrain(support, parameters[family][index]),
  );

export const logPriorAt = ({ support, logPrior }: Unknown, x: number): number =>
  logPrior(constrain(support, x)) + logJacobian(support, x);

/** Sets these unknowns from unconstrained coordinates, and returns the prior's log density on those. */
export function setUnconstrained(
  unknowns: Unknown[],
  point: Float64Array,
  parameters: CopulaParameters,
): number {
  return unknowns.reduce((sum, unknown, i) => {
    parameters[unknown.family][unknown.index] = constrain(unknown.support, point[i]);
    return sum + logPriorAt(unknown, point[i]);
  }, 0);
}

/** A series' returns less the factors' part, or a factor's own values. */
export function residualsOf(
  { shape, returns }: Setting,
  row: number,
  loading: Float64Array,
  values: Float64Array,
): Float64Array {
  const { assets, factors } = shape;
  if (row >= assets) return columnOf(values, factors, row - assets);
  const residuals = columnOf(returns, assets, row);
  for (let k = 0; k < factors; k++)
    for (let t = 0; t < residuals.length; t++)
      residuals[t] -= loading[row * factors + k] * values[t * factors + k];
  return residuals;
}
