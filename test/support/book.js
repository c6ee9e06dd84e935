import { writeFileSync } from 'node:fs';
import { simulateModel } from '../../src/engine/models/simulate.ts';

/**
 * Simulated daily prices of S1, S2, ... from 2020-01-01, as CSV. With `odd` there are three more: one that never
 * moves, one whose volatility grows throughout, and one that ends early.
 */
export function bookCsv({ series, rows = 250, odd = false }) {
  const returnsOf = (seed) =>
    simulateModel({ fixed: { mu: 0, phi: 0.95, sigma: 0.25 }, seed }, rows)[0].values;
  const columns = Array.from({ length: series }, (_, index) => [`S${index + 1}`, returnsOf(index + 1)]);
  if (odd) {
    columns.unshift(['Flat', new Float64Array(rows)]);
    columns.push(['Wild', returnsOf(1).map((value, day) => Math.sign(value) * 0.1 * 50 ** (day / rows))]);
    columns.push(['Delisted', returnsOf(2).slice(0, rows - 20)]);
  }
  const prices = columns.map(([, returns]) => {
    let price = 100;
    return Array.from(returns, (value) => (price *= Math.exp(value / 100)).toFixed(4));
  });
  const lines = Array.from({ length: rows }, (_, day) => [
    new Date(Date.UTC(2020, 0, 1 + day)).toISOString().slice(0, 10),
    ...prices.map((column) => column[day]),
  ]);
  return `${[['Date', ...columns.map(([name]) => name)], ...lines].join('\n')}\n`;
}

export function writeBook(file, shape) {
  writeFileSync(file, bookCsv(shape));
  return file;
}
