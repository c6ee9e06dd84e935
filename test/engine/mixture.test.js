import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gedLaw } from '../../src/engine/laws/ged/law.ts';
import { normalLaw } from '../../src/engine/laws/normal/law.ts';
import { studentLaw } from '../../src/engine/laws/t/law.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { Mixture } from '../../src/engine/laws/mixture.ts';

const LAWS = { normal: normalLaw, 't(5)': studentLaw(5), 'GED(1.3)': gedLaw(1.3), 'GED(3)': gedLaw(3) };

/** The integral of term(x) times the density from minus infinity, with x = upper - exp(u). */
function integral(law, term, upper) {
  const step = 0.002;
  let sum = 0;
  for (let u = -25; u < 9; u += step) {
    const x = upper - Math.exp(u);
    sum += step * Math.exp(u + law.logDensity(x)) * term(x);
  }
  return sum;
}

test.each(Object.entries(LAWS))(
  'the %s law has unit variance, and its functions and draws agree',
  (name, law) => {
    expect(2 * integral(law, (x) => x * x, 0)).toBeCloseTo(1, 6);
    const random = Random.from(name);
    const draws = Float64Array.from({ length: 100_000 }, () => law.draw(random));
    for (const x of [-2.5, -0.4, 1]) {
      const mass = law.cdf(x);
      expect(mass).toBeCloseTo(
        integral(law, () => 1, x),
        6,
      );
      expect(law.partialMean(x)).toBeCloseTo(
        integral(law, (u) => u, x),
        6,
      );
      const share = draws.filter((draw) => draw < x).length / draws.length;
      expect(Math.abs(share - mass)).toBeLessThan(4 * Math.sqrt((mass * (1 - mass)) / draws.length));
    }
  },
);

test('a mixture’s quantile and tail mean are those of its density', () => {
  const part = fc.record({
    law: fc.constantFrom(...Object.values(LAWS)),
    mean: fc.integer({ min: -2, max: 2 }),
    sds: fc.array(fc.constantFrom(0.3, 1, 2, 9), { minLength: 2, maxLength: 2 }),
  });
  const levels = fc.constantFrom(1e-4, 0.01, 0.05, 0.5, 0.99);
  fc.assert(
    fc.property(part, part, levels, (first, second, level) => {
      const mixture = new Mixture([
        { ...first, weights: [0.6, 0.25] },
        { ...second, weights: [0.1, 0.05] },
      ]);
      const quantile = mixture.quantile(level);
      expect(integral(mixture, () => 1, quantile) / level).toBeCloseTo(1, 3);
      expect(mixture.tailMean(level)).toBeCloseTo(integral(mixture, (x) => x, quantile) / level, 3);
      expect(integral(mixture, (x) => (x - mixture.mean) ** 2, 0)).toBeLessThan(mixture.sd ** 2);
    }),
    { numRuns: 30 },
  );
});

test('a return far beyond every component has a finite log density', () => {
  const mixture = new Mixture([{ law: normalLaw, mean: 0, weights: [0.5, 0.5], sds: [1, 2] }]);
  expect(mixture.sd).toBeCloseTo(Math.sqrt(2.5), 12);
  expect(mixture.logDensity(-200)).toBeCloseTo(normalLaw.logDensity(100) + Math.log(0.25), 9);
});

test('a quantile is right beside a rare and very wide component', () => {
  const mixture = new Mixture([
    { law: studentLaw(1e20), mean: 0, weights: [1 - 1e-6, 1e-6], sds: [1, 1e10] },
  ]);
  expect(mixture.quantile(0.01)).toBeCloseTo(-2.3264, 3);
});
