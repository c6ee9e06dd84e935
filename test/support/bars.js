import { Random } from '../../src/engine/numerics/random.ts';
import { iso, weekdays } from '../data/support.js';

/** Daily bars of a random walk that also moves overnight, with about 1% volatility. */
export function simulateBars(count, seed = 1) {
  const random = Random.from(seed, 'bars');
  const bars = { Close: [], Open: [], High: [], Low: [] };
  let price = 100;
  for (let day = 0; day < count; day++) {
    const size = 0.002 * (1 + 0.5 * Math.sin(day / 15));
    const path = Array.from({ length: 25 }, () => (price *= Math.exp(size * random.normal())));
    bars.Open.push(path[0]);
    bars.High.push(Math.max(...path));
    bars.Low.push(Math.min(...path));
    bars.Close.push(price);
  }
  return bars;
}

export function columnsCsv(columns) {
  const values = Object.values(columns);
  const rows = weekdays('2020-01-01', values[0].length).map((time, row) => [
    iso(time),
    ...values.map((column) => column[row].toFixed(4)),
  ]);
  return [['Date', ...Object.keys(columns)], ...rows].map((row) => `${row.join(',')}\n`).join('');
}
