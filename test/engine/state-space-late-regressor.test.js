import { expect, test } from 'vitest';
import { fitInProcess } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { Random } from '../../src/engine/numerics/random.ts';

test('a beta has no filtered estimate until its regressor first moves', () => {
  const random = Random.from('late regressor');
  const x = Float64Array.from({ length: 100 }, (_, t) => (t < 70 ? 0 : random.normal()));
  const sample = { names: ['y', 'x'], values: [x.map((value) => value + 0.5 * random.normal()), x] };
  const fixed = { noise: 0.5, 'sigma[y]': 0, 'sigma[x]': 0.02 };
  const { series } = fitInProcess(buildProblem({ model: 'tvp-regression', fixed }, sample));
  const { mean } = series.find(({ quantity, timing }) => quantity === 'beta' && timing === 'filtered');
  expect(mean.subarray(0, 70).every(Number.isNaN)).toBe(true);
  expect(Math.abs(mean[99] - 1)).toBeLessThan(0.3);
});
