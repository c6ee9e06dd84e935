// VaR and ES as a risk desk states them.
import type { Selection } from '../data/selection.ts';
import { formatFixed, formatNumber, formatTick } from './format.ts';

export type ReturnScale = Pick<Selection, 'unit' | 'returns'>;

/** A tail probability, such as "2.5%". */
export const formatLevel = (level: number): string => `${formatTick(100 * level)}%`;

export function formatReturn(value: number, { unit }: Pick<ReturnScale, 'unit'>): string {
  return unit === 'percent' ? `${formatNumber(value)}%` : formatNumber(value);
}

/** What a long position of this worth gains, or with a minus loses, at this return. It can lose no more than all. */
export function profitAt(value: number, position: number, { unit, returns }: ReturnScale): number {
  const decimal = unit === 'percent' ? value / 100 : value;
  return position * (returns === 'log' ? Math.expm1(decimal) : Math.max(decimal, -1));
}

/** Cents matter only in small positions. */
export const formatMoney = (amount: number, position: number): string =>
  formatFixed(amount, position < 10_000 ? 2 : 0);
