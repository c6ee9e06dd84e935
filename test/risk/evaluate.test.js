import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { normalLaw } from '../../src/engine/laws/normal/law.ts';
import { studentLaw } from '../../src/engine/laws/t/law.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { normalQuantile } from '../../src/engine/numerics/special.ts';
import { trafficLight } from '../../src/engine/risk/checks/binomial.ts';
import { dynamicQuantile } from '../../src/engine/risk/checks/dynamic-quantile.ts';
import { evaluateForecasts } from '../../src/engine/risk/evaluate.ts';
import { Mixture } from '../../src/engine/laws/mixture.ts';
import { scoreReturn } from '../../src/engine/risk/score.ts';
import { numbersIn } from './support.js';

/** Evaluates normal forecasts of the returns, each given as [sd, return]. */
function evaluate(pairs, { levels = [0.05], horizon = 1 } = {}) {
  const forecasts = pairs.map(([sd, realized], origin) => ({
    origin,
    target: origin + horizon,
    ...scoreReturn(new Mixture([{ law: normalLaw, mean: 0, weights: [1], sds: [sd] }]), realized, levels),
  }));
  return evaluateForecasts(forecasts, { levels, horizon });
}

const times = (length, make) => Array.from({ length }, (_, index) => make(index));

/** Pairs of the true sd and the return, with clustered volatility. */
function clustered(length, random, law = normalLaw) {
  let variance = 1;
  return times(length, () => {
    const sd = Math.sqrt(variance);
    const realized = sd * law.draw(random);
    variance = 0.02 + 0.13 * realized ** 2 + 0.85 * variance;
    return [sd, realized];
  });
}

const testsOf = ({ levels: [level], berkowitz, intervals }) => ({
  ...level.tests,
  berkowitz,
  interval: intervals[1].test,
});

test('statistics agree with R, by dbinom, glm and lm', () => {
  const planted = { 50: 0.01, 51: 0.02, 53: 0.03 };
  const pits = times(200, (t) => planted[t] ?? (((37 * t * t + 11 * t) % 211) + 0.5) / 211);
  const evaluation = evaluate(
    pits.map((pit, t) => [1, normalQuantile(pit)].map((x) => x * (1 + 0.5 * Math.sin(t / 9)))),
  );
  const close = (figures) =>
    Object.fromEntries(Object.entries(figures).map(([key, x]) => [key, expect.closeTo(x, 7)]));
  expect(testsOf(evaluation)).toMatchObject({
    kupiec: { outcome: close({ statistic: 0.108764667, pValue: 0.741554952 }) },
    independence: { outcome: close({ statistic: 0.86235494, pValue: 0.353080516 }) },
    conditionalCoverage: { outcome: close({ pValue: 0.615352624 }) },
    dynamicQuantile: { outcome: close({ statistic: 4.323397421 }) },
    shortfall: { outcome: close({ statistic: 0.716516941 }) },
    berkowitz: { outcome: close({ statistic: 4.794795098, pValue: 0.187454876 }) },
  });
  const [level] = evaluation.levels;
  expect(level).toMatchObject({ exceedances: 9, expected: 10, ...close({ quantileLoss: 0.114993121 }) });
  expect(level.trafficLight.probability).toBeCloseTo(0.454709809, 8);
  expect(['lower', 'observed', 'upper'].map((name) => level.cumulative[name].at(-1))).toEqual([4, 9, 16]);
  expect(level.breaches.map(({ origin }) => origin)).toEqual([...pits.keys()].filter((t) => pits[t] < 0.05));
  expect(evaluation.logScore).toEqual(close({ mean: -1.40392012 }));
  expect(evaluation.intervals[1].hitRate).toBe(0.9);

  const hits = Uint8Array.from(pits, (pit) => Number(pit < 0.05));
  expect(dynamicQuantile(hits, new Float64Array(200).fill(-1.1), 0.05).statistic).toBeCloseTo(4.12395501, 7);
});

test('the traffic light has Basel’s zones', () => {
  const zone = (count, length = 250) => trafficLight(new Uint8Array(length).fill(1, 0, count), 0.01).zone;
  expect([0, 4, 5, 9, 10].map((count) => zone(count))).toEqual(['green', 'green', 'yellow', 'yellow', 'red']);
  expect(zone(0, 3)).toBe('green');
});

test('exceedances are dangerous when they cluster, and not when they avoid each other', () => {
  const verdictOf = (isHit) => {
    const random = Random.from('spacing');
    const pairs = times(4000, (t) => [
      1,
      normalQuantile(isHit(t) ? 0.1 * random.uniform() : 0.1 + 0.9 * random.uniform()),
    ]);
    return evaluate(pairs, { levels: [0.1] }).verdict;
  };
  expect(verdictOf((t) => t % 20 < 2)).toMatchObject({
    level: 'bad',
    headline: expect.stringMatching(/not independent/),
  });
  expect(verdictOf((t) => t % 10 === 0).level).toBe('caution');
});

test('a simulated p-value can be small enough to be strong evidence among many levels', () => {
  const levels = times(8, (index) => (index + 1) / 100);
  const tests = 4 * levels.length + 1;
  const { shortfall } = evaluate(
    times(200, (t) => [1, t % 4 ? 0.1 : -5]),
    { levels },
  ).levels[0].tests;
  expect(shortfall.outcome.pValue * tests).toBeLessThan(0.01);
});

describe('figures stay finite', () => {
  const random = Random.from('finite');
  test.each([
    ['with no exceedances', times(1000, () => [1, 0.5]), 'caution', /overstates/],
    ['with nothing but exceedances', times(1000, () => [1, -60]), 'bad', /understates/],
    ['over 20,000 days', clustered(20_000, random), 'good', /pass/],
    ['with one forecast', [[1, 0.3]], 'caution', /Too few/],
  ])('%s', (_, pairs, level, headline) => {
    const evaluation = evaluate(pairs, { levels: [0.01, 0.05] });
    expect(numbersIn(evaluation).every(Number.isFinite)).toBe(true);
    expect(JSON.stringify(evaluation)).not.toMatch(/NaN|Infinity|undefined/);
    expect(evaluation.levels[0].tests.conditionalCoverage.outcome.pValue).toBeLessThanOrEqual(1);
    expect(evaluation.verdict).toMatchObject({ level, headline: expect.stringMatching(headline) });
  });

  test('for any pattern of returns', () => {
    const pair = fc.tuple(fc.constantFrom(1, 2), fc.constantFrom(-50, -3, 0, 50));
    fc.assert(
      fc.property(fc.array(pair, { minLength: 1, maxLength: 60, size: 'max' }), (pairs) =>
        numbersIn(evaluate(pairs)).every(Number.isFinite),
      ),
      { numRuns: 50 },
    );
  });
});

/** The share of replications in which each test rejects, and in which the verdict is not good. */
function rejectionRates(replications, evaluateOne) {
  const rates = {};
  for (let replication = 0; replication < replications; replication++) {
    const evaluation = evaluateOne(Random.from('replication', replication));
    const rejections = Object.entries(testsOf(evaluation)).map(
      ([name, { outcome, nonOverlapping = outcome }]) => [name, nonOverlapping.rejected ?? false],
    );
    for (const [name, rejected] of [...rejections, ['verdict', evaluation.verdict.level !== 'good']]) {
      rates[name] = (rates[name] ?? 0) + rejected / replications;
    }
  }
  return rates;
}

describe('size and power', () => {
  test('right forecasts fail about one time in twenty', () => {
    // Three standard errors of 400 replications are 0.033.
    for (const [name, rate] of Object.entries(
      rejectionRates(400, (random) => evaluate(clustered(500, random))),
    )) {
      expect(rate, name).toBeLessThan(0.083);
      if (name !== 'verdict') expect(rate, name).toBeGreaterThan(0.017);
    }
  });

  test('right forecasts of overlapping returns fail no more often', () => {
    const rates = rejectionRates(60, (random) => {
      const returns = times(604, () => random.normal());
      const sums = times(600, (t) => [Math.sqrt(5), returns.slice(t, t + 5).reduce((a, b) => a + b)]);
      return evaluate(sums, { horizon: 5 });
    });
    expect(Math.max(...Object.values(rates))).toBeLessThan(0.14);
  });

  test('a volatility that is a fifth too low is caught', () => {
    const rates = rejectionRates(20, (random) =>
      evaluate(clustered(1000, random).map(([sd, y]) => [0.8 * sd, y])),
    );
    for (const name of [
      'kupiec',
      'conditionalCoverage',
      'dynamicQuantile',
      'shortfall',
      'berkowitz',
      'interval',
      'verdict',
    ]) {
      expect(rates[name], name).toBeGreaterThan(0.89);
    }
  });

  test('a constant volatility is caught by its clusters', () => {
    const rates = rejectionRates(20, (random) => evaluate(clustered(2500, random).map(([, y]) => [0.9, y])));
    expect(rates.independence).toBeGreaterThan(0.6);
    expect(rates.dynamicQuantile).toBeGreaterThan(0.89);
  });

  test('thin tails are caught by the ES test', () => {
    const rates = rejectionRates(20, (random) =>
      evaluate(clustered(2500, random, studentLaw(4)), { levels: [0.01] }),
    );
    expect(rates.shortfall).toBeGreaterThan(0.89);
  });
});
