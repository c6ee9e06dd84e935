import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src/engine/numerics/random.ts';
import { resolveBacktestOptions } from '../../src/engine/risk/options.ts';
import { portfolioRisk, targetWeights } from '../../src/engine/risk/portfolio/rules.ts';
import { flagged } from '../support/messages.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const sampleWith = (size, unit = 'percent') => ({
  names: Array.from({ length: size }, (_, i) => `y${i + 1}`),
  unit,
  periodsPerYear: 52,
});

/** Two factors with loadings of either sign, in any unit, with volatilities up to a thousand times apart. */
const markets = fc
  .record({
    size: fc.integer({ min: 2, max: 16 }),
    seed: fc.nat(),
    unit: fc.constantFrom(1e-4, 1e-2, 1, 100),
    spread: fc.constantFrom(1, 10, 1000),
    noise: fc.constantFrom(1e-3, 0.1, 1),
  })
  .map(({ size, seed, unit, spread, noise }) => {
    const random = Random.from(seed);
    const assets = Array.from({ length: size }, () => [
      unit * spread ** random.uniform(),
      1 + random.normal(),
      random.normal(),
    ]);
    const rows = assets.map((x, i) =>
      assets.map((y, j) => x[0] * y[0] * (x[1] * y[1] + x[2] * y[2] + (i === j ? noise : 0))),
    );
    return { size, rows };
  });

/** The weights, each one's marginal variance, and the size of the terms in that, which bounds its rounding. */
function solve({ size, rows }, request, unit) {
  const sample = sampleWith(size, unit);
  const weights = [
    ...targetWeights(resolveBacktestOptions(request, sample), sample, Float64Array.from(rows.flat())),
  ];
  const marginal = rows.map((row) => sum(row.map((value, j) => value * weights[j])));
  const slack = rows.map((row) => 1e-7 * sum(row.map((value, j) => Math.abs(value * weights[j]))));
  return { weights, marginal, slack, variance: sum(weights.map((weight, i) => weight * marginal[i])) };
}

const holds = (...parts) => fc.assert(fc.property(...parts), { numRuns: 300 });

test('minimum variance gives every asset the same marginal variance', () => {
  holds(markets, (market) => {
    const { weights, marginal, slack, variance } = solve(market, {});
    expect(sum(weights)).toBeCloseTo(1, 10);
    expect(marginal.every((value, i) => Math.abs(value - variance) < slack[i])).toBe(true);
  });
});

test('long-only weights are feasible, and no shift from one asset to another lowers the variance', () => {
  const shares = fc.oneof(fc.integer({ min: 1, max: 16 }), fc.double({ min: 1, max: 16, noNaN: true }));
  holds(markets, shares, (market, fewest) => {
    const cap = 1 / Math.min(fewest, market.size);
    const { weights, marginal, slack } = solve(
      market,
      cap === 1 ? { portfolio: 'long-only' } : { maxWeight: cap },
    );
    expect(sum(weights)).toBeCloseTo(1, 9);
    expect(weights.every((weight) => weight >= 0 && weight <= cap + 1e-11)).toBe(true);
    // The Karush-Kuhn-Tucker conditions: some multiplier lies between these.
    const sellable = marginal.flatMap((value, i) => (weights[i] > 1e-9 ? [value - slack[i]] : []));
    const buyable = marginal.flatMap((value, i) => (weights[i] < cap - 1e-9 ? [value + slack[i]] : []));
    expect(Math.max(...sellable)).toBeLessThanOrEqual(Math.min(...buyable));
  });
});

test('risk parity is long, and shares the variance equally', () => {
  holds(markets, (market) => {
    const { weights, marginal, variance } = solve(market, { portfolio: 'risk-parity' });
    expect(sum(weights)).toBeCloseTo(1, 12);
    expect(
      weights.every(
        (weight, i) => weight > 0 && Math.abs((weight * marginal[i]) / variance - 1 / market.size) < 1e-8,
      ),
    ).toBe(true);
  });
});

test('a volatility target is met, unless the leverage cap binds', () => {
  holds(markets, fc.constantFrom('percent', 'decimal'), (market, unit) => {
    const request = { targetVolatility: 12, maxLeverage: 1.5, weights: { y1: 3, y2: -1 } };
    const { weights, variance } = solve(market, request, unit);
    const share = Math.sqrt(52 * variance) / (unit === 'percent' ? 12 : 0.12);
    expect(Math.max(share, sum(weights.map(Math.abs)) / 1.5)).toBeCloseTo(1, 9);
    expect(weights[0] / weights[1]).toBeCloseTo(-3, 12);
  });
});

test('risk contributions are shares of the variance', () => {
  const { volatility, riskContributions } = portfolioRisk(
    Float64Array.of(0.5, 0.5),
    Float64Array.of(4, 1, 1, 10),
  );
  expect([volatility, ...riskContributions]).toEqual([2, 5 / 16, 11 / 16]);
});

test.each([
  [{}, 'min-variance'],
  [{ portfolio: 'min-variance', maxWeight: 0.5 }, 'long-only'],
  [{ weights: { y1: 1.5, y3: -0.5 } }, 'custom'],
  [{ targetVolatility: 8, rebalanceEvery: '5' }, 'vol-target'],
])('%o means %s, and resolves to itself', (request, rule) => {
  const options = resolveBacktestOptions(request, sampleWith(3));
  expect(options.portfolio).toBe(rule);
  expect(resolveBacktestOptions(options, sampleWith(3))).toEqual(options);
});

test.each([
  [{ portfolio: 'best' }, /must be one of/],
  [{ maxWeight: 0.3 }, /at least 0.3334/],
  [{ maxWeight: 40 }, /write 0.25/],
  [{ portfolio: 'equal', maxWeight: 0.5 }, /does not apply/],
  [{ portfolio: 'custom' }, /no weights/],
  [{ weights: { y1: 60, y2: 40 } }, /sum to 100/],
  [{ weights: { y9: 1 } }, /"y9"/],
  [{ targetVolatility: 0.1 }, /write 10/],
  [{ targetVolatility: 10 }, /no regular dates/, { names: ['a', 'b'] }],
  [{ rebalanceEvery: 0 }, /--rebalance-every/],
  [{ costBps: -1 }, /--cost-bps/],
  [{ var: 'exact' }, /--var/],
  [{ costBps: 5 }, /several series/, sampleWith(1)],
])('%o is refused', (request, message, sample = sampleWith(3)) => {
  expect(flagged(() => resolveBacktestOptions(request, sample))).toThrow(message);
});
