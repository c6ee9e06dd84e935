import type { Unit } from '../models/types.ts';
import type { ReturnKind } from './backtest-types.ts';

/** A return of 100% in this unit. */
export const wholeOf = (unit: Unit | undefined): number => (unit === 'percent' ? 100 : 1);

/** Extends a cumulative return by one period's. Start from zero. */
export type Accumulate = (total: number, next: number) => number;

export function accumulator(kind: ReturnKind, unit: Unit | undefined): Accumulate {
  if (kind === 'log') return (total, next) => total + next;
  const whole = wholeOf(unit);
  // A model's simple return can fall below -100%, but a holding cannot.
  return (total, next) => (whole + total) * Math.max(1 + next / whole, 0) - whole;
}

const TAIL_PATHS = 200;
const MIN_PATHS = 10_000;
const MAX_PATHS = 200_000;

/** Enough simulated paths for the farthest tail. */
export function pathsFor(levels: number[]): number {
  return Math.min(Math.max(Math.ceil(TAIL_PATHS / Math.min(...levels)), MIN_PATHS), MAX_PATHS);
}
