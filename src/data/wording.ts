import { firstFew } from '../engine/first-few.ts';

/** `3 rows`, `1 row`, `12,000 rows`. */
export const counted = (count: number, noun: string): string =>
  `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;

/** A user's text for a message: short, on one line and without control characters. */
export function quoted(text: string): string {
  const plain = text.replace(/\p{Cc}+/gu, ' ');
  return `"${plain.length > 60 ? `${plain.slice(0, 57)}...` : plain}"`;
}

export const listed = (names: string[], limit = 8): string => firstFew(names.map(quoted), limit);
