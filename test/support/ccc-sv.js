import { simulateModel } from '../../src/engine/models/simulate.ts';

const family = (name, values) => values.map((value, i) => [`${name}[y${i + 1}]`, value]);
const pairs = (name, values) =>
  ['[y1][y2]', '[y1][y3]', '[y2][y3]'].map((pair, i) => [name + pair, values[i]]);
const common = [...family('mu', [-1, 0, 0.5]), ...pairs('corr', [-0.9, 0.3, -0.1])];
const shocks = pairs('shock', [0.7, 0.3, 0.5]);

/** Three series under each form of the model. */
export const DESIGNS = Object.fromEntries(
  Object.entries({
    stationary: [{}, family('phi', [0.98, 0.96, 0.97]), family('sigma', [0.15, 0.25, 0.2]), shocks],
    'random walk': [{ volatility: 'random-walk' }, family('sigma', [0.06, 0.1, 0.08]), shocks],
    'two factors': [
      { factors: 2 },
      [
        ['phi', 0.97],
        ['loading2[y2]', 0.12],
        ['loading2[y3]', 0.2],
      ],
      family('loading', [0.2, 0.15, 0.05]),
    ],
    'one wandering factor': [
      { factors: 1, volatility: 'random-walk' },
      family('loading', [0.08, 0.1, -0.05]),
    ],
  }).map(([name, [options, ...entries]]) => [
    name,
    { model: 'ccc-sv', options, fixed: Object.fromEntries([...common, ...entries.flat()]) },
  ]),
);

export function cccSample(design, length, seed) {
  const columns = simulateModel({ ...design, seed }, length).slice(0, 3);
  return {
    names: columns.map(({ name }) => name),
    values: columns.map(({ values }) => values),
    unit: 'percent',
  };
}
