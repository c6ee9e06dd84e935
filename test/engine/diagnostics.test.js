import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { diagnose } from '../../src/engine/mcmc/diagnostics.ts';
import { autocorrelation, autocovarianceOf } from '../../src/engine/numerics/autocorrelation.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { averageRanks, distanceRanksOfSorted } from '../../src/engine/numerics/ranks.ts';
import * as special from '../../src/engine/numerics/special.ts';
import { mean, quantile, variance } from '../../src/engine/numerics/statistics.ts';
import { hasReference, referenceCases, referencePath } from '../support/reference.js';

function stationaryChains(random, count, length, persistence) {
  return Array.from({ length: count }, () => {
    let state = random.normal() / Math.sqrt(1 - persistence ** 2);
    return new Float64Array(length).map(() => (state = persistence * state + random.normal()));
  });
}

/** Draws that R can make too: outer(1:length, 1:count, function(i, j) sin(i * i * j) + sin(i / 9)). */
const wavyChains = (count, length) =>
  Array.from({ length: count }, (_, j) =>
    Float64Array.from({ length }, (_, i) => Math.sin((i + 1) ** 2 * (j + 1)) + Math.sin((i + 1) / 9)),
  );

function expectAgreement(chains, expected) {
  const figures = diagnose(chains);
  for (const [name, value] of Object.entries(expected)) {
    expect(Math.abs(figures[name] / value - 1), name).toBeLessThan(1e-6);
  }
}

describe('R-hat, ESS and MCSE', () => {
  test.skipIf(!hasReference)('agree with the reference answers', () => {
    const [header, ...rows] = readFileSync(referencePath('reference', 'diagnostics-draws.csv'), 'utf8')
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(','));
    const rowsByChain = Object.values(Object.groupBy(rows, ([chain]) => chain));
    const cases = referenceCases('reference', 'diagnostics.json');
    for (const name of header.slice(2)) {
      const chains = rowsByChain.map((chain) => Float64Array.from(chain, (row) => row[header.indexOf(name)]));
      expectAgreement(chains, cases[name]);
    }
  });

  // From the R package posterior 1.4.0.
  test.each([
    [1, 400, 1.00539201, 40.9127242, 173.025904, 0.161038676],
    [1, 333, 1.00070141, 34.580898, 126.544686, 0.177097781],
    [3, 101, 0.999339834, 36.7646882, 126.043921, 0.165993746],
    [4, 13, 1.04234109, 75.0166174, 47.5839653, 0.0734152953],
    [4, 7, 1.0951171, 12, 12, 0.207335877],
  ])('agree with R on %i chains of %i draws', (count, length, rhat, essBulk, essTail, mcse) => {
    expectAgreement(wavyChains(count, length), { rhat, essBulk, essTail, mcse });
  });

  test('the inefficiency factor is that of an AR(1) process', () => {
    const { inefficiency } = diagnose(stationaryChains(Random.from('inefficiency'), 4, 20_000, 0.8));
    expect(Math.abs(inefficiency / (1.8 / 0.2) - 1)).toBeLessThan(0.12);
  });

  test.each([
    ['no chains', []],
    ['one draw', wavyChains(4, 1)],
    ['a constant', [new Float64Array(200).fill(0.1), new Float64Array(200).fill(0.1)]],
    ['an infinite draw', [wavyChains(1, 200)[0].with(7, Infinity)]],
    ['a NaN', [wavyChains(1, 200)[0].with(7, NaN)]],
  ])('are absent for %s', (_, chains) => {
    expect(diagnose(chains)).toEqual({});
  });

  test('chains stuck at different values never look converged', () => {
    const figures = diagnose([0.1, 0.2, 0.3, 0.7].map((value) => new Float64Array(500).fill(value)));
    expect(figures).not.toHaveProperty('rhat');
    expect(figures).not.toHaveProperty('gewekeP');
    expect(figures.essBulk).toBeLessThan(10);
  });

  test('are finite or absent, and leave the draws untouched', () => {
    const draw = fc.oneof(fc.integer({ min: 0, max: 2 }), fc.double());
    const chainsOf = (length) =>
      fc.array(fc.array(draw, { minLength: length, maxLength: length }), { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(fc.oneof(fc.nat(14), fc.nat(130)).chain(chainsOf), (lists) => {
        const chains = lists.map((list) => Float64Array.from(list));
        expect(Object.values(diagnose(chains)).every(Number.isFinite)).toBe(true);
        expect(chains.map((chain) => [...chain])).toEqual(lists);
      }),
    );
  });
});

describe("Geweke's test", () => {
  const REPEATS = 600;

  test.each([
    [1, 400, 0],
    [4, 200, 0.5],
    [1, 1000, 0.9],
    [4, 300, 0.8],
  ])('rejects about 1 in 20 of %i settled chains of %i draws with persistence %d', (...shape) => {
    const random = Random.from('size', ...shape);
    const values = Array.from(
      { length: REPEATS },
      () => diagnose(stationaryChains(random, ...shape)).gewekeP,
    );
    const rate = values.filter((p) => p < 0.05).length / REPEATS;
    expect(Math.abs(rate - 0.05)).toBeLessThan(3.5 * Math.sqrt((0.05 * 0.95) / REPEATS));
    expect(Math.abs(mean(values) - 0.5)).toBeLessThan(0.06);
  });

  test('finds one chain of four that is still drifting', () => {
    const chains = stationaryChains(Random.from('drift'), 4, 2000, 0.5);
    chains[2] = chains[2].map((value, index) => value + 3 * Math.exp(-index / 100));
    expect(diagnose(chains).gewekeP).toBeLessThan(1e-4);
  });
});

describe('numerics', () => {
  test('ranks agree with counting', () => {
    const counted = (values) =>
      values.map((x) => values.filter((y) => y < x).length + (values.filter((y) => y === x).length + 1) / 2);
    const small = fc.integer({ min: -9, max: 9 });
    fc.assert(
      fc.property(fc.array(small, { maxLength: 40, size: 'max' }), small, (list, centre) => {
        const values = Float64Array.from(list);
        const sorted = values.toSorted();
        expect(averageRanks(values)).toEqual(counted(values));
        expect(distanceRanksOfSorted(sorted, centre)).toEqual(
          counted(sorted.map((x) => Math.abs(x - centre))),
        );
      }),
    );
  });

  test('autocovariances agree with their definition at every lag', () => {
    const chains = wavyChains(2, 256);
    const plain = (values, lag) => {
      const centre = mean(values);
      return (
        values.slice(lag).reduce((sum, x, i) => sum + (x - centre) * (values[i] - centre), 0) / values.length
      );
    };
    const autocovariance = autocovarianceOf(chains);
    const correlations = autocorrelation(chains[0]);
    for (let lag = 0; lag < 256; lag++) {
      expect(autocovariance(lag)).toBeCloseTo(mean(chains.map((chain) => plain(chain, lag))), 12);
      expect(correlations[lag]).toBeCloseTo(plain(chains[0], lag) / plain(chains[0], 0), 12);
    }
    expect([...autocorrelation(Float64Array.of(1, 3))]).toEqual([1, -0.5]);
    expect([...autocorrelation(Float64Array.of(2, 2))]).toEqual([1, 1]);
  });

  test('moments and quantiles follow R', () => {
    const values = [1, 2, 4, 9];
    expect([mean(values), variance(values)]).toEqual([4, 38 / 3]);
    expect([0, 0.25, 0.5, 1].map((p) => quantile(values, p))).toEqual([1, 1.75, 3, 9]);
  });

  test.each([
    ['logGamma', [0.5], Math.log(Math.PI) / 2],
    ['logBeta', [2, 3], -Math.log(12)],
    ['regularisedBeta', [0.3, 2, 1], 0.09],
    ['gammaSurvival', [3, 2], 4 * Math.exp(-3)],
    ['normalCdf', [-10], 7.619853024160527e-24],
    ['normalQuantile', [0.975], 1.959963984540054],
    ['chiSquareSurvival', [100, 4], 51 * Math.exp(-50)],
  ])('%s gives a known value', (name, args, expected) => {
    expect(special[name](...args) / expected).toBeCloseTo(1, 11);
  });
});
