// What every entry of the catalogue must meet. A new law is tested without being named here.
import { describe, expect, test } from 'vitest';
import { lawOf, laws, lawStart } from '../../src/engine/laws/catalogue.ts';
import { svErrors } from '../../src/engine/laws/sv-errors.ts';
import { normalScore, normalScoreTable } from '../../src/engine/laws/tails.ts';
import { constrain, unconstrain } from '../../src/engine/numerics/interval.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { mean } from '../../src/engine/numerics/statistics.ts';

const DRAWS = 40_000;

/** The integral of term(u) f(u) up to x, by the midpoint rule in asinh(u), which reaches far into heavy tails. */
function integral(law, term, x) {
  const [from, to, steps] = [-12, Math.asinh(x), 40_000];
  const step = (to - from) / steps;
  let sum = 0;
  for (let i = 0.5; i < steps; i++) {
    const u = Math.sinh(from + i * step);
    sum += term(u) * Math.exp(law.logDensity(u)) * Math.cosh(from + i * step);
  }
  return sum * step;
}

/** The law's start, and a point to either side of it, where a law that can be skewed is. */
const cases = laws.flatMap((entry) =>
  (entry.parameters.length > 0 ? [-0.6, 0, 0.9] : [0]).map((shift) => {
    const start = lawStart(entry, 'hidden');
    const values = Object.fromEntries(
      entry.parameters.map((one) => [one.name, constrain(one, unconstrain(one, start[one.name]) + shift)]),
    );
    return { name: `${entry.name} at ${JSON.stringify(values)}`, entry, values, law: entry.at(values) };
  }),
);

describe.each(cases)('$name', ({ entry, values, law }) => {
  test('has mass one, mean zero and unit variance', () => {
    expect(integral(law, () => 1, 1e5)).toBeCloseTo(1, 6);
    expect(integral(law, (u) => u, 1e5)).toBeCloseTo(0, 6);
    expect(integral(law, (u) => u * u, 1e5)).toBeCloseTo(1, 6);
    expect(integral(law, (u) => u * u, 0)).toBeCloseTo(law.downsideVariance, 6);
  });

  test('has the tails of its density, on both sides', () => {
    for (const x of [-5, -2.3, -0.4, 0, 0.05, 1.1, 4]) {
      expect(law.cdf(x)).toBeCloseTo(
        integral(law, () => 1, x),
        6,
      );
      expect(law.survival(x)).toBeCloseTo(1 - law.cdf(x), 12);
      expect(law.partialMean(x)).toBeCloseTo(
        integral(law, (u) => u, x),
        6,
      );
      if (x === 0) continue;
      const tabulated = normalScoreTable(law, Math.sign(x))(Math.log(Math.abs(x)));
      expect(tabulated).toBeCloseTo(normalScore(law, x), 6);
    }
  });

  test('draws from itself, and in an SV model with a standard normal z', () => {
    const random = Random.from('laws', entry.name);
    const errors = svErrors(entry, values);
    const own = Array.from({ length: DRAWS }, () => law.draw(random));
    const pairs = Array.from({ length: DRAWS }, () => errors.draw(random));
    const normal = lawOf({}).at({});
    for (const [draws, { cdf }] of [
      [own, law],
      [pairs.map(({ error }) => error), law],
      [pairs.map(({ z }) => z), normal],
    ]) {
      for (const x of [-2.3, -0.4, 0.3, 2]) {
        const error = Math.sqrt((cdf(x) * (1 - cdf(x))) / DRAWS);
        expect(Math.abs(mean(draws.map((draw) => Number(draw <= x))) - cdf(x))).toBeLessThan(4.5 * error);
      }
    }
  });

  test('becomes each law that it nests', () => {
    for (const [errors, restriction] of Object.entries(entry.nests)) {
      const [own, smaller] = [entry.at({ ...values, ...restriction }), lawOf({ errors }).at(values)];
      for (const x of [-3, 0.7]) expect(own.logDensity(x)).toBeCloseTo(smaller.logDensity(x), 10);
    }
    expect(Object.keys(entry.nests).length > 0).toBe(entry !== laws[0]);
  });
});

test('an unknown law is refused, not taken for another', () => {
  expect(() => lawOf({ errors: 'cauchy' })).toThrow('no error law "cauchy"');
});
