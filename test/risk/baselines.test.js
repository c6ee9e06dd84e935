import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/engine/input-error.ts';
import { findModel } from '../../src/engine/models/catalogue.ts';
import { fitInProcess } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { simulateModel } from '../../src/engine/models/simulate.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { Empirical } from '../../src/engine/laws/empirical.ts';
import { hasReference } from '../support/reference.js';
import { realSample, sampleOf } from '../support/samples.js';
import { GARCH, garchReturns } from './support.js';

const fit = (request, values) => fitInProcess(buildProblem(request, sampleOf(values)));
const byName = ({ parameters }) => Object.fromEntries(parameters.map((summary) => [summary.name, summary]));
const seriesOf = ({ series }, quantity) => series.find((entry) => entry.quantity === quantity).mean;

function forecasterOf(request, values) {
  const problem = buildProblem(request, sampleOf(values));
  return findModel(request.model).forecaster(problem, fitInProcess(problem), Random.from(1));
}

describe('garch', () => {
  test.skipIf(!hasReference)('gives the figures of fGarch', async () => {
    const sample = await realSample('dem_gbp_returns.csv', { values: 'returns', unit: 'percent' });
    const result = fitInProcess(buildProblem({ model: 'garch', options: { mean: 'constant' } }, sample));
    expect(result.logLikelihood).toBeCloseTo(-1106.608, 3);
    expect(result.verdict.level).toBe('good');
    const expected = { mean: -0.0061904, omega: 0.0107614, alpha: 0.153134, beta: 0.805974 };
    for (const { name, estimate, sd } of result.parameters) {
      expect(Math.abs(estimate - expected[name]) / sd).toBeLessThan(0.005);
    }
  });

  test('has the likelihood of its equations, with t errors, leverage and a missing return', () => {
    const returns = garchReturns(40).with(7, NaN);
    const fixed = { mean: 0.1, omega: 0.2, alpha: 0.05, beta: 0.7, gamma: 0.2, nu: 5 };
    const shocks = [...returns].map((value) => value - 0.1);
    let variance = 0.2 + (0.85 * shocks.reduce((sum, shock) => sum + (shock ** 2 || 0), 0)) / 39;
    let likelihood = 1;
    const sds = shocks.map((shock) => {
      const before = variance;
      // The t density on 5 degrees of freedom, scaled to this variance.
      likelihood *= 8 / (3 * Math.PI * Math.sqrt(3 * variance) * (1 + shock ** 2 / (3 * variance)) ** 3) || 1;
      variance = 0.2 + 0.7 * variance + ((shock < 0 ? 0.25 : 0.05) * shock ** 2 || 0.15 * variance);
      return Math.sqrt(before);
    });
    const request = { model: 'garch', options: { mean: 'constant', errors: 't', leverage: true }, fixed };
    const result = fit(request, returns);
    expect(result.logLikelihood).toBeCloseTo(Math.log(likelihood), 9);
    seriesOf(result, 'volatility').forEach((sd, t) => expect(sd).toBeCloseTo(sds[t], 12));
    expect(seriesOf(result, 'pit')[7]).toBeNaN();
    expect(forecasterOf(request, returns).predict().covariance[0]).toBeCloseTo(variance, 12);
  });

  test('recovers simulated parameters, the same in any unit, with uniform PITs', () => {
    const options = { mean: 'constant', errors: 't', leverage: true };
    const truth = { mean: 0.05, omega: 0.05, alpha: 0.04, beta: 0.85, gamma: 0.12, nu: 7 };
    const returns = garchReturns(4000, { options, fixed: truth });
    const result = fit({ model: 'garch', options }, returns);
    const small = byName(
      fit(
        { model: 'garch', options },
        returns.map((value) => value * 1e-4),
      ),
    );
    for (const { name, estimate, sd } of result.parameters) {
      const unit = { mean: 1e-4, omega: 1e-8 }[name] ?? 1;
      expect(Math.abs(estimate - truth[name]) / sd).toBeLessThan(3.5);
      expect(small[name].estimate / unit / estimate).toBeCloseTo(1, 3);
      expect(small[name].sd / unit / sd).toBeCloseTo(1, 2);
    }
    const gaps = seriesOf(result, 'pit')
      .toSorted()
      .map((pit, rank) => Math.abs(pit - rank / 4000));
    expect(Math.max(...gaps)).toBeLessThan(1.63 / Math.sqrt(4000));
  });

  test('finds the same maximum for mirrored returns, where only rises add variance', () => {
    const request = { model: 'garch', options: { leverage: true } };
    for (const seed of [1, 2, 3, 4]) {
      const returns = garchReturns(800, { ...request, seed, fixed: { alpha: 0, gamma: 0.2 } });
      const mirrored = fit(
        request,
        returns.map((value) => -value),
      );
      const plain = fit(request, returns);
      expect(plain.verdict.level).toBe('good');
      expect(mirrored.logLikelihood).toBeCloseTo(plain.logLikelihood, 2);
      expect(mirrored.verdict.level).not.toBe('bad');
    }
  });

  test('warns when persistence reaches one', () => {
    const growing = garchReturns(500).map((value, t) => value * Math.exp(t / 60));
    expect(fit({ model: 'garch' }, growing).warnings.join()).toMatch(/Persistence is 1\./);
    expect(fit({ model: 'garch', fixed: GARCH }, garchReturns(500)).warnings).toEqual([]);
  });

  test('refuses values that give no valid variance', () => {
    const options = { leverage: true };
    expect(() =>
      fit({ model: 'garch', options, fixed: { alpha: 0.1, gamma: -0.2 } }, garchReturns(50)),
    ).toThrow(/alpha \+ gamma/);
    expect(() => garchReturns(50, { fixed: { beta: 0.95 } })).toThrow(/below 1/);
  });
});

describe('ewma', () => {
  const returns = garchReturns(300);

  test.each([
    [{}, 0.94],
    [{ decay: 0.8 }, 0.8],
  ])('weights squared returns geometrically, given %o', (fixed, decay) => {
    const variance = returns.reduce(
      (sum, value, t) => sum + (1 - decay) * decay ** (299 - t) * value ** 2,
      0,
    );
    const law = forecasterOf({ model: 'ewma', fixed }, returns).predict().portfolio([1]);
    expect(law.quantile(0.01)).toBeCloseTo(-2.326347874 * Math.sqrt(variance), 6);
  });

  test('can estimate its decay', () => {
    const clustered = garchReturns(2000, { fixed: { beta: 0.89 } });
    const best = fit({ model: 'ewma', method: 'ml' }, clustered);
    expect(best.verdict.level).toBe('good');
    for (let decay = 0.805; decay < 1; decay += 0.01) {
      expect(fit({ model: 'ewma', fixed: { decay } }, clustered).logLikelihood).toBeLessThan(
        best.logLikelihood,
      );
    }
  });
});

describe('historical', () => {
  test('reads quantiles and tail means from sorted values', () => {
    const law = new Empirical(Float64Array.of(-5, -3, -1, 0, 0, 1, 2, 3, 4));
    expect([0.05, 0.1, 0.25].map((level) => law.quantile(level))).toEqual([-5, -5, -2]);
    expect(law.tailMean(0.25)).toBeCloseTo((-5 - 4 - 2.5 / 2) / 2.5, 12);
    expect([-9, -3, -2, 0, 9].map((value) => law.cdf(value))).toEqual([0.05, 0.2, 0.25, 0.45, 0.95]);
  });

  test('holds exactly the latest returns that are not missing', () => {
    const request = { model: 'historical', options: { lookback: 25 } };
    const first = garchReturns(20);
    fc.assert(
      fc.property(
        fc.array(fc.oneof(fc.integer({ min: -5, max: 5 }), fc.constant(NaN)), { size: 'medium' }),
        (later) => {
          const forecaster = forecasterOf(request, first);
          for (const value of later) forecaster.update([value]);
          const latest = Float64Array.from([...first, ...later].filter(Number.isFinite).slice(-25));
          expect(forecaster.predict().portfolio([1])).toEqual(new Empirical(latest.sort()));
        },
      ),
    );
  });

  test('has no likelihood, and in-sample forecasts that use only earlier returns', () => {
    const returns = garchReturns(60);
    const [before, after] = [returns, returns.with(40, 50)].map((values) =>
      fit({ model: 'historical' }, values),
    );
    expect(before.logLikelihood).toBeUndefined();
    expect(seriesOf(after, 'volatility').slice(0, 41)).toEqual(seriesOf(before, 'volatility').slice(0, 41));
    expect(seriesOf(after, 'volatility')[41]).toBeGreaterThan(5);
  });
});

test('ewma and historical refuse to simulate', () => {
  expect(() => simulateModel({ model: 'ewma', fixed: { decay: 0.9 } }, 10)).toThrow(/cannot be simulated/);
  expect(() => simulateModel({ model: 'historical' }, 10)).toThrow(InputError);
});

test('GARCH seldom claims to have found dynamics in white noise', () => {
  const random = Random.from('white noise');
  const verdicts = Array.from({ length: 20 }, () => {
    const sample = sampleOf(Array.from({ length: 1000 }, () => random.normal()));
    return fitInProcess(buildProblem({ model: 'garch' }, sample)).verdict.level;
  });
  expect(verdicts.filter((level) => level === 'good').length).toBeLessThanOrEqual(3);
});
