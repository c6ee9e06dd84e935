import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/engine/numerics/random.ts';
import { mean, variance } from '../../src/engine/numerics/statistics.ts';
import {
  bipowerVariation,
  kernelBandwidth,
  parkinsonVariance,
  rangeVariance,
  realizedKernel,
  realizedVariance,
  twoScaleVariance,
} from '../../src/engine/realized/estimators.ts';
import { pricesOfDay, simulateIntraday, MILLER_LIRA_DESIGN } from '../../src/engine/realized/simulate.ts';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const changes = (prices) => prices.slice(1).map((price, i) => price - prices[i]);
const squares = (prices) => sum(changes(prices).map((change) => change ** 2));
const grids = (prices, step) =>
  Array.from({ length: step }, (_, k) => prices.filter((_, i) => i % step === k));
const paths = fc.array(fc.integer({ min: -500, max: 500 }), { minLength: 12, maxLength: 60 });

describe('a worked case, with the returns 1, -2, 3, 1', () => {
  const prices = Float64Array.of(0, 1, -1, 2, 3);
  test.each([
    ['realized variance', realizedVariance(prices), 15],
    ['at every third price, and the close', realizedVariance(prices, 3), 5],
    ['two scales', twoScaleVariance(prices, 2), (9 - (3 / 8) * 15) / (5 / 8)],
    ['bipower', bipowerVariation(prices), (Math.PI / 2) * (4 / 3) * 11],
    ['kernel with one lag', realizedKernel(prices, 1), 15 + 2 * 0.25 * -5],
    ['kernel with two', realizedKernel(prices, 2), 15 + 2 * (5 / 9) * -5 + 2 * (2 / 27) * 1],
    ['range', rangeVariance(prices), 16 * 0.36067376022],
    ['Parkinson', parkinsonVariance(3, 1), 4 * 0.36067376022],
  ])('%s', (_, found, expected) => expect(found).toBeCloseTo(expected, 9));
});

test('two scales agree with the definition by separate grids', () => {
  fc.assert(
    fc.property(paths, fc.integer({ min: 2, max: 5 }), (prices, step) => {
      const parts = grids(prices, step);
      const share = mean(parts.map((grid) => grid.length - 1)) / (prices.length - 1);
      const expected = (mean(parts.map(squares)) - share * squares(prices)) / (1 - share);
      expect(twoScaleVariance(Float64Array.from(prices), step)).toBeCloseTo(expected, 6);
    }),
  );
});

test('the kernel is the Parzen quadratic form of the returns, and never negative', () => {
  const spline = (x) => 2 * Math.max(0, 1 - x) ** 3 - 8 * Math.max(0, 0.5 - x) ** 3;
  fc.assert(
    fc.property(paths, (prices) => {
      const [path, returns] = [Float64Array.from(prices), changes(prices)];
      const width = kernelBandwidth(path) + 1;
      const terms = returns.flatMap((a, i) => returns.map((b, j) => a * b * spline(Math.abs(i - j) / width)));
      expect(realizedKernel(path)).toBeCloseTo(sum(terms), 5);
      expect(realizedKernel(path)).toBeGreaterThanOrEqual(0);
    }),
  );
});

describe("on the thesis's design", () => {
  const { returnsPerDay: n, noise } = MILLER_LIRA_DESIGN;
  const drawn = simulateIntraday(MILLER_LIRA_DESIGN, 1500, Random.from(1, 'realized'));
  /** The errors against the true variance, less `bias`, have mean zero. */
  function expectBias(path, estimate, bias) {
    const errors = drawn.variance.map(
      (truth, day) => estimate(pricesOfDay(path, day, n)) - truth - bias(truth),
    );
    expect(Math.abs(mean(errors))).toBeLessThan(4 * Math.sqrt(variance(errors) / errors.length));
  }
  const twoScaleBias = (truth) => (-truth * 9) / (n - 77.1);

  test('without noise the estimators are unbiased, but for the ends that two scales leave out', () => {
    for (const estimate of [realizedVariance, (day) => realizedVariance(day, 10), bipowerVariation])
      expectBias(drawn.trueLogPrices, estimate, () => 0);
    expectBias(
      drawn.trueLogPrices,
      (day) => realizedKernel(day, 20),
      () => 0,
    );
    expectBias(drawn.trueLogPrices, (day) => twoScaleVariance(day, 10), twoScaleBias);
  });

  test('noise adds 2 n var(noise) to realized variance, and two scales remove it', () => {
    expectBias(drawn.logPrices, realizedVariance, () => 2 * n * noise ** 2);
    expectBias(
      drawn.logPrices,
      (day) => realizedVariance(day, 10),
      () => 2 * 78 * noise ** 2,
    );
    expectBias(drawn.logPrices, (day) => twoScaleVariance(day, 10), twoScaleBias);
  });

  test('the kernel removes at least 98% of it', () => {
    const errors = drawn.variance.map(
      (truth, day) => realizedKernel(pricesOfDay(drawn.logPrices, day, n)) - truth,
    );
    expect(Math.abs(mean(errors))).toBeLessThan(0.02 * 2 * n * noise ** 2);
  });

  test('the bandwidth follows the published rule', () => {
    const day = pricesOfDay(drawn.logPrices, 0, n);
    const dense = mean(grids([...day], 4).map((grid) => squares(grid) / (2 * (grid.length - 1))));
    const sparse = mean(grids([...day], 40).map(squares));
    expect(Math.abs(kernelBandwidth(day) - 3.5134 * (dense / sparse) ** 0.4 * n ** 0.6 - 0.5)).toBeLessThan(
      0.51,
    );
  });
});

test('the simulated variance follows the SV model, leverage included', () => {
  const design = { mu: -1, phi: 0.9, sigma: 0.3, rho: -0.6, noise: 0, returnsPerDay: 3 };
  const { variance: truth, returns } = simulateIntraday(design, 40_000, Random.from(2));
  const h = truth.map(Math.log);
  const z = returns.map((value, day) => value / Math.sqrt(truth[day]));
  const shocks = h.slice(1).map((next, day) => (next + 1 - 0.9 * (h[day] + 1)) / 0.3);
  const moments = [
    mean(shocks),
    variance(shocks) - 1,
    variance(z) - 1,
    mean(shocks.map((e, day) => e * z[day])) + 0.6,
  ];
  for (const moment of moments) expect(Math.abs(moment)).toBeLessThan(0.03);
});
