import { Random } from '../../src/engine/numerics/random.ts';

/** Daily prices from 2020-01-01 that share one factor, which grows stronger half-way. */
export function panelCsv(names, rows) {
  const random = Random.from('panel');
  let prices = names.map(() => 100);
  const lines = Array.from({ length: rows }, (_, day) => {
    const factor = random.normal() * (day < rows / 2 ? 0.4 : 1.5);
    prices = prices.map(
      (price, i) => price * Math.exp((factor + (0.6 + (i % 4) / 4) * random.normal()) / 100),
    );
    const date = new Date(Date.UTC(2020, 0, 1 + day)).toISOString().slice(0, 10);
    return [date, ...prices.map((price) => price.toFixed(4))].join(',');
  });
  return [`Date,${names.join(',')}`, ...lines, ''].join('\n');
}
