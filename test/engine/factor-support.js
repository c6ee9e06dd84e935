import { simulateModel } from '../../src/engine/models/simulate.ts';
import { Random } from '../../src/engine/numerics/random.ts';

/** Returns in percent from the factor model with these loadings, with its parameters and true volatilities. */
export function simulatePanel(loadings, length, { missing = 0, seed = 1 } = {}) {
  const names = loadings.map((_, i) => `S${i}`);
  const factors = loadings[0].length;
  const truth = {};
  for (let k = 0; k < factors; k++) {
    names.forEach((name, i) => (truth[`loading${k ? k + 1 : ''}[${name}]`] = loadings[i][k]));
    Object.assign(truth, { [`phi${k + 1}`]: 0.95 - 0.03 * k, [`sigma${k + 1}`]: 0.3 });
  }
  for (const name of names)
    Object.assign(truth, { [`mu[${name}]`]: -1.2, [`phi[${name}]`]: 0.9, [`sigma[${name}]`]: 0.3 });
  const columns = simulateModel({ model: 'factor-sv', options: { factors }, fixed: truth, seed }, length).map(
    ({ values }) => values,
  );
  const random = Random.from('gaps', seed);
  const values = columns
    .slice(0, names.length)
    .map((column) => column.map((value) => (random.uniform() < missing ? NaN : value)));
  return {
    sample: { names, values, unit: 'percent' },
    truth,
    volatilities: columns.slice(names.length, 2 * names.length),
    factorVolatilities: columns.slice(-factors),
  };
}
