import fc from 'fast-check';
import { expect, test } from 'vitest';
import { layBands } from '../../src/engine/filters/grid/axis.ts';
import { returnObservation } from '../../src/engine/filters/grid/observations.ts';
import { lawOf } from '../../src/engine/laws/catalogue.ts';
import { gedLaw } from '../../src/engine/laws/ged/law.ts';
import { plainSvErrors, svErrors } from '../../src/engine/laws/sv-errors.ts';
import { studentLaw } from '../../src/engine/laws/t/law.ts';
import { chiRule } from '../../src/engine/numerics/gauss-rule.ts';
import { gridMemory } from '../../src/engine/filters/grid/memory.ts';
import { TransitionTable } from '../../src/engine/filters/grid/table.ts';
import { logTailTable, normalScore, normalScoreTable } from '../../src/engine/laws/tails.ts';
import { normalLaw } from '../../src/engine/laws/normal/law.ts';
import { logGamma } from '../../src/engine/numerics/special.ts';

const memory = gridMemory();
const { kernel, weights, spare, centres, bands } = memory;
const DEPTH = 40;

const between = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((i) => min + ((max - min) * i) / 1e6);
const evenList = (item) =>
  fc.array(fc.tuple(item, item), { minLength: 1, maxLength: 20 }).map((pairs) => pairs.flat());
const normal = (x, sd) => Math.exp(normalLaw.logDensity(x / sd)) / sd;
const sum = (values) => values.reduce((total, value) => total + value, 0);

function expectCells(cells, expected, tolerance = 1e-11) {
  const gaps = expected.map((value, i) => Math.abs(cells.values[i] - value) / (1 + Math.abs(value)));
  expect(Math.max(...gaps)).toBeLessThan(tolerance);
}
const onSpan = ({ first, count }, value) => Array.from({ length: count }, (_, i) => value(first + i));

test.each([
  ...[['normal'], ['t', 2.5], ['t', 1e7], ['ged', 0.7], ['ged', 3]].map(([errors, nu]) => [
    `${errors} ${nu ?? ''}`,
    svErrors(lawOf({ errors }), { nu }),
  ]),
  ['kernel-less', plainSvErrors(studentLaw(5))],
])('the %s observation density equals its plain twin', (_, errors) => {
  const [{ law }, observation] = [errors, returnObservation(errors)];
  const returns = fc.oneof(between(-25, 25), fc.constantFrom(0, NaN));
  fc.assert(
    fc.property(returns, between(-12, 4), between(0.001, 0.5), (value, start, spacing) => {
      expect(observation(value, start, spacing, 30, spare.pointer)).toBe(
        Math.max(...spare.values.subarray(0, 30)),
      );
      const plain = (h) => (Number.isNaN(value) ? 0 : law.logDensity(value * Math.exp(-h / 2)) - h / 2);
      expectCells(
        spare,
        onSpan({ first: 0, count: 30 }, (k) => plain(start + k * spacing)),
      );
    }),
  );
});

test('errors and their t shocks equal their plain twins', () => {
  kernel.standardise(spare.pointer, 20, -3, -2, 0.3);
  const errors = onSpan({ first: 0, count: 20 }, (k) => -3 * Math.exp((2 - 0.3 * k) / 2));
  expectCells(spare, errors);
  kernel.squash(spare.pointer, 20, spare.pointer, 6);
  expectCells(
    spare,
    errors.map((error) => error / Math.sqrt(6 + error * error)),
  );
});

test("weighing is Bayes' rule, however small the densities", () => {
  fc.assert(
    fc.property(evenList(fc.tuple(between(0.01, 1), between(-30, 0))), between(-5000, 50), (cells, level) => {
      weights.values.set(cells.map(([weight]) => weight));
      spare.values.set(cells.map(([, logDensity]) => level + logDensity));
      const products = cells.map(([weight, logDensity]) => weight * Math.exp(logDensity));
      expect(
        kernel.weigh(
          weights.pointer,
          cells.length,
          spare.pointer,
          kernel.largest(spare.pointer, cells.length),
        ),
      ).toBeCloseTo(level + Math.log(sum(products)), 9);
      expectCells(
        weights,
        products.map((product) => product / sum(products)),
      );
    }),
  );
});

test('bands spread and gather as the dense matrix does', () => {
  fc.assert(
    fc.property(evenList(fc.tuple(between(0, 1), between(-40, 40))), between(0.11, 9), (sources, sd) => {
      weights.values.set(sources.map(([weight]) => weight));
      centres.values.set(sources.map(([, centre]) => centre));
      const span = layBands(memory, sources.length, sd, DEPTH);
      const wider = { first: span.first, count: span.count + 8 };
      spare.values.fill(0, 0, wider.count);
      kernel.spread(spare.pointer, bands.pointer, sources.length, weights.pointer, 0.7);
      expectCells(
        spare,
        onSpan(wider, (k) => 0.7 * sum(sources.map(([weight, centre]) => weight * normal(k - centre, sd)))),
      );
      expect(sum(spare.values.subarray(span.count, wider.count))).toBe(0);

      spare.values.set(onSpan(span, Math.cos));
      weights.values.fill(0, 0, sources.length);
      kernel.gather(weights.pointer, bands.pointer, sources.length, spare.pointer, 0.7);
      expectCells(
        weights,
        sources.map(([, centre]) => 0.7 * sum(onSpan(span, (k) => Math.cos(k) * normal(k - centre, sd)))),
      );
    }),
  );
});

test('a table moves weights as the dense matrix does, wherever the window wanders', () => {
  const phis = fc.oneof(between(-0.999, 0.999), fc.constant(0));
  const firsts = fc.array(fc.integer({ min: -60, max: 60 }), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(evenList(between(0, 1)), phis, between(1, 6), firsts, (values, phi, sigma, windows) => {
      const table = new TransitionTable({ origin: 0, spacing: 1 }, { mean: 3, phi, sigma }, DEPTH);
      weights.values.set(values);
      for (const first of windows) {
        table.cover(first, values.length);
        table.apply(spare.pointer, weights.pointer, first, values.length);
        const plain = onSpan(table.target, (k) =>
          sum(values.map((value, j) => value * normal(k - 3 - phi * (first + j - 3), sigma))),
        );
        expectCells(spare, plain);
        expect(sum(plain)).toBeCloseTo(sum(values), 6);
      }
    }),
  );
});

test('transposing takes a block out of a wider matrix', () => {
  weights.values.set(onSpan({ first: 0, count: 32 }, (k) => k));
  kernel.transpose(spare.pointer, weights.pointer + 16, 4, 2, 8);
  expect([...spare.values.subarray(0, 8)]).toEqual([2, 10, 18, 26, 3, 11, 19, 27]);
});

test.each([
  [3.01, 2],
  [3.01, 6],
  [9, 3],
  [9, 30],
  [1e4, 5],
])('the rule for chi on %d degrees with %d nodes has its moments', (degrees, size) => {
  const rule = chiRule(degrees, size);
  for (let power = 0; power < Math.min(2 * size, 12); power++) {
    const moment = 2 ** (power / 2) * Math.exp(logGamma((degrees + power) / 2) - logGamma(degrees / 2));
    expect(sum(rule.nodes.map((node, i) => rule.weights[i] * node ** power)) / moment).toBeCloseTo(1, 8);
  }
});

test.each([normalLaw, studentLaw(3), gedLaw(1.2)])(
  'tabulated tails and scores equal the direct ones',
  (law) => {
    const [logTail, score] = [logTailTable(law, -1), normalScoreTable(law, 1)];
    fc.assert(
      fc.property(between(-10, 3), (logSize) => {
        expect(logTail(logSize)).toBeCloseTo(Math.log(law.cdf(-Math.exp(logSize))), 5);
        expect(score(logSize)).toBeCloseTo(normalScore(law, Math.exp(logSize)), 6);
      }),
    );
  },
);
