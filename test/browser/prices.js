import { simulateModel } from '../../src/engine/models/simulate.ts';

export const truth = { mu: 0, phi: 0.9, sigma: 0.4 };

/** A CSV file of daily prices from 2020-01-01, simulated from the SV model. */
export function pricesCsv(days, column = 'Close', seed = 1) {
  const [returns] = simulateModel({ model: 'sv', fixed: truth, seed }, days);
  let price = 100;
  const rows = Array.from(returns.values, (value, day) => {
    price *= Math.exp(value / 100);
    return `${new Date(Date.UTC(2020, 0, 1 + day)).toISOString().slice(0, 10)},${price.toFixed(4)}`;
  });
  return [`Date,${column}`, ...rows].join('\n');
}
