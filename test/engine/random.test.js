import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src/engine/numerics/random.ts';
import { selectQuantile } from '../../src/engine/numerics/select.ts';
import { chiSquareSurvival, normalCdf } from '../../src/engine/numerics/special.ts';

/** Pearson's test that `probability()` is uniform, with fine cells in both tails. */
function uniformityP(probability, count) {
  const tail = [1e-5, 1e-4, 1e-3];
  const middle = Array.from({ length: 49 }, (_, i) => (i + 1) / 50);
  const edges = [0, ...tail, ...middle, ...tail.map((p) => 1 - p).reverse(), 1];
  const counts = edges.slice(1).fill(0);
  for (let i = 0; i < count; i++) {
    const p = probability();
    counts[edges.findIndex((edge) => edge >= p) - 1]++;
  }
  const expected = counts.map((_, i) => count * (edges[i + 1] - edges[i]));
  const statistic = counts.reduce((sum, seen, i) => sum + (seen - expected[i]) ** 2 / expected[i], 0);
  return chiSquareSurvival(statistic, counts.length - 1);
}

test('the generator is xoshiro128**', () => {
  const random = new Random([1, 2, 3, 4]);
  expect(Array.from({ length: 4 }, () => random.word())).toEqual([11520, 0, 5927040, 70819200]);
});

test('normal draws follow the normal law, far into the tails', () => {
  const random = Random.from('normal');
  expect(uniformityP(() => normalCdf(random.normal()), 3_000_000)).toBeGreaterThan(0.001);
});

test.each([0.6, 3, 25])('chi-square draws on %d degrees of freedom follow their law', (degrees) => {
  const random = Random.from('chi-square', degrees);
  expect(uniformityP(() => chiSquareSurvival(random.chiSquare(degrees), degrees), 200_000)).toBeGreaterThan(
    0.001,
  );
});

test('streams of neighbouring keys start independently', () => {
  let seed = 0;
  const gap = () =>
    (1 + Random.from(seed, 'chain', 0).uniform() - Random.from(seed++, 'chain', 1).uniform()) % 1;
  expect(uniformityP(gap, 100_000)).toBeGreaterThan(0.001);
});

test('selection gives the quantile that sorting gives', () => {
  const samples = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, maxLength: 1500, size: 'max' });
  fc.assert(
    fc.property(samples, fc.double({ min: 0, max: 1, noNaN: true }), (values, probability) => {
      const sorted = Float64Array.from(values).sort();
      const position = probability * (values.length - 1);
      const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
      expect(selectQuantile(Float64Array.from(values), probability)).toBeCloseTo(
        below + (position % 1) * (above - below),
        12,
      );
    }),
  );
});
