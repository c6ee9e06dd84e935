// VaR and ES as a risk desk states them.
import type { Selection } from '../../data/selection.ts';
import type { BacktestOptions } from '../../engine/risk/backtest-types.ts';
import { decimalsFor, formatFixed, formatTick } from '../format.ts';

export type ReturnScale = Pick<Selection, 'unit' | 'returns'>;

/** A tail probability, such as "2.5%". */
export const formatLevel = (level: number): string => `${formatTick(100 * level)}%`;

/** Rounds to the fourth digit of `typical`, so that a column's decimals can line up. */
export function formatReturn(value: number, { unit }: Partial<ReturnScale>, typical = value): string {
  return formatFixed(value, decimalsFor(typical, 4)) + (unit === 'percent' ? '%' : '');
}

/**
 * What a position of this worth gains, or with a minus loses, at this return. A long one can lose no more than all.
 * For a short one, `value` is minus the asset's return.
 */
export function profitAt(
  value: number,
  position: number,
  { unit, returns }: ReturnScale,
  side?: 'short',
): number {
  if (side) return -profitAt(-value, position, { unit, returns });
  const decimal = unit === 'percent' ? value / 100 : value;
  return position * (returns === 'log' ? Math.expm1(decimal) : Math.max(decimal, -1));
}

/** Cents matter only in small positions. */
export const formatMoney = (amount: number, position: number): string =>
  formatFixed(amount, position < 10_000 ? 2 : 0);

/** The probability that a forecast gave to a return this bad or worse. */
export const formatChance = (pit: number): string =>
  pit < 1e-6 ? 'under 1 in 1,000,000' : `1 in ${formatFixed(1 / pit)}`;

export const FISSLER_ZIEGEL_HELP =
  'The mean loss of Patton, Ziegel and Chen (2019), which judges VaR and ES together. Lower is better. Only a ' +
  'difference between forecasts of the same returns means anything.';

/** The loss may be near zero or negative, and its differences matter, so its decimals are fixed. */
export const formatFisslerZiegel = (loss: number): string => formatFixed(loss, 4);

/** Ends a subtitle, since a short position's returns have the opposite sign to the market's. */
export const sideWords = ({ side }: BacktestOptions): string =>
  side ? ' · short side: minus the return' : '';
