import { readFileSync } from 'node:fs';
import { referencePath } from '../../test/support/reference.js';

export const PRICES = referencePath('data', 'sp500_daily.csv');

/** The S&P 500's percent log returns between two dates, each with its date. */
export function datedReturns(from, to) {
  const [header, ...rows] = readFileSync(PRICES, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const close = header.indexOf('close');
  return rows.flatMap((row, index) =>
    row[0] >= from && row[0] <= to
      ? [{ date: row[0], value: 100 * Math.log(row[close] / rows[index - 1][close]) }]
      : [],
  );
}
