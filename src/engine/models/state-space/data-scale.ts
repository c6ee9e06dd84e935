// Levels have no standard unit, so default priors and starts take their sizes from the data.
import { mean, present } from '../../numerics/statistics.ts';
import { rounded } from '../shared/returns/prior-scale.ts';
import type { Prior } from '../priors.ts';
import type { Sample } from '../types.ts';

/** A form or a simulation asks for the parameters before there are values. */
export type Outline = Omit<Sample, 'values'> & Partial<Pick<Sample, 'values'>>;

export const rootMeanSquare = (values: Float64Array): number =>
  Math.sqrt(mean(present(values).map((value) => value * value)));

export function centreAndSpread(values: Float64Array): { centre: number; spread: number } {
  const centre = mean(present(values));
  return { centre, spread: rootMeanSquare(values.map((value) => value - centre)) };
}

/** The usual change from one observed value to the next. */
export function usualStep(values: Float64Array): number {
  const seen = present(values);
  return rootMeanSquare(seen.subarray(1).map((value, t) => value - seen[t]));
}

export const halfNormal = (scale: number): Prior => ({ law: 'half-normal', arguments: [rounded(scale)] });

/** The mean keeps the digits that matter beside the deviation. */
export function normal(centre: number, sd: number): Prior {
  const digits = Math.ceil(Math.log10(Math.abs(centre) / sd)) + 2;
  const shown = digits >= 1 ? Number(centre.toPrecision(Math.min(digits, 15))) : 0;
  return { law: 'normal', arguments: [shown, rounded(sd)] };
}
