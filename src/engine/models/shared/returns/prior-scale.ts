// The sizes that default priors are stated in.
import type { Sample } from '../../types.ts';

export const TRADING_DAYS = 252;

/** One percent a day, in the sample's unit and period. Default priors are stated relative to it. */
export function typicalDeviation({ unit, periodsPerYear = TRADING_DAYS }: Omit<Sample, 'values'>): number {
  return (unit === 'decimal' ? 0.01 : 1) * Math.sqrt(TRADING_DAYS / periodsPerYear);
}

/** Rounds a default prior's argument, so that it is short to read and to type again. */
export const rounded = (value: number, digits = 2): number => Number(value.toPrecision(digits));
