import { describe, expect, test } from 'vitest';
import { findModel } from '../../src/engine/models/catalogue.ts';
import { FactorSampler } from '../../src/engine/models/factor-sv/sampler.ts';
import { fitParameters } from '../../src/engine/fitting/fit.ts';
import { emptyFuture } from '../../src/engine/models/forecaster.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { cholesky, solveLower } from '../../src/engine/numerics/cholesky.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { mean } from '../../src/engine/numerics/statistics.ts';
import { simulatePanel } from './factor-support.js';

const loadingsFor = (count) =>
  Array.from({ length: count }, (_, i) => [1 + 0.3 * Math.cos(i), 0.6 * Math.sin(2 * i + 1)]);
const withValues = (sample, change) => ({ ...sample, values: sample.values.map(change) });
const fixedProblem = (sample, fixed, options) =>
  buildProblem({ model: 'factor-sv', options: { factors: 2, mean: 'zero', ...options }, fixed }, sample);
const forecasterOf = (problem, fit = fitParameters(problem)) =>
  findModel('factor-sv').forecaster(problem, fit, Random.from('forecaster'));

function normalLogDensity(covariance, returns) {
  const root = cholesky(covariance, returns.length);
  const solved = Float64Array.from(returns);
  solveLower(root, solved);
  return solved.reduce(
    (sum, z, i) => sum - 0.5 * (z * z + Math.log(2 * Math.PI)) - Math.log(root[i * (returns.length + 1)]),
    0,
  );
}

/** Exact draws of the next period's covariances: the sampler, on data that end with a period of missing returns. */
function sampleNextPeriod(sample, truth, draws, use) {
  const problem = fixedProblem(
    withValues(sample, (values) => Float64Array.of(...values, NaN)),
    truth,
  );
  const sampler = new FactorSampler(problem, Random.from('exact'));
  for (let i = 0; i < 200 + draws; i++) {
    sampler.step(i, 200);
    if (i >= 200) use(sampler);
  }
}

describe.each([
  ['a usual day', 30, (value) => value],
  ['a crash in every series', 30, (value, i) => value - 12 * loadingsFor(30)[i][0]],
  ['a crash in one series', 6, (value, i) => (i === 2 ? -15 : value)],
])('after %s', (_name, count, lastDay) => {
  test('the filter’s variances are those of exact sampling', () => {
    const { sample: calm, truth } = simulatePanel(loadingsFor(count), 60, { missing: 0.03 });
    const sample = withValues(calm, (values, i) => values.with(-1, lastDay(values.at(-1), i)));
    const sums = new Float64Array(count);
    sampleNextPeriod(sample, truth, 4000, (sampler) =>
      sampler
        .paths()
        .slice(0, count)
        .forEach((path, i) => (sums[i] += path.at(-1) ** 2 / 4000)),
    );
    const { covariance } = forecasterOf(fixedProblem(sample, truth)).predict();
    const errors = sums.map((exact, i) => Math.abs(Math.sqrt(covariance[i * (count + 1)] / exact) - 1));
    expect(Math.max(...errors)).toBeLessThan(0.04);
  });
});

test('the joint density is that of exact sampling', () => {
  const { sample, truth } = simulatePanel(loadingsFor(4), 60);
  const days = [
    [0.3, 0.5, -0.2, 0.1],
    [-2.5, -2, -1, -2],
    [1, -1.5, 0.5, 0],
  ];
  const densities = days.map(() => []);
  sampleNextPeriod(sample, truth, 15000, (sampler) => {
    const covariance = new Float64Array(16);
    sampler
      .derived()
      .forEach((value, pair) => (covariance[4 * sampler.pairs[pair][1] + sampler.pairs[pair][0]] = value));
    days.forEach((day, d) => densities[d].push(Math.exp(normalLogDensity(covariance, day))));
  });
  const prediction = forecasterOf(fixedProblem(sample, truth)).predict();
  days.forEach((day, d) =>
    expect(Math.abs(prediction.logDensity(day) - Math.log(mean(densities[d])))).toBeLessThan(0.1),
  );
  expect(prediction.logDensity([NaN, NaN, NaN, NaN])).toBe(0);
  expect(prediction.logDensity([NaN, -2, NaN, NaN])).toBeCloseTo(
    prediction.portfolio([0, 1, 0, 0]).logDensity(-2),
    1,
  );
});

test('with variances that cannot move, the forecast is exactly normal', () => {
  const { sample, truth } = simulatePanel(loadingsFor(3), 30);
  const loadings = Object.entries(truth).filter(([name]) => name.startsWith('loading'));
  const fixed = {
    ...Object.fromEntries(loadings),
    phi1: 0,
    phi2: 0,
    sigma1: 1e-9,
    sigma2: 1e-9,
    'noise[S0]': 0.5,
    'noise[S1]': 1,
    'noise[S2]': 2,
  };
  const prediction = forecasterOf(fixedProblem(sample, fixed, { idiosyncratic: 'constant' })).predict();
  const exact = Float64Array.from(
    loadingsFor(3).flatMap((a, i) =>
      loadingsFor(3).map((b, j) => a[0] * b[0] + a[1] * b[1] + (i === j) * [0.25, 1, 4][i]),
    ),
  );
  prediction.covariance.forEach((value, i) => expect(value).toBeCloseTo(exact[i], 7));
  expect(prediction.logDensity([1, -2, 4])).toBeCloseTo(normalLogDensity(exact, [1, -2, 4]), 4);
});

test('forecasts of simulated returns are calibrated', () => {
  const [count, days] = [12, 2500];
  const { sample, truth } = simulatePanel(loadingsFor(count), 50 + days, { missing: 0.01 });
  const forecaster = forecasterOf(
    fixedProblem(
      withValues(sample, (values) => values.slice(0, 50)),
      truth,
    ),
  );
  const portfolios = [() => 1 / count, (i) => (i < 2 ? 1 - 2 * i : 0)].map((weight) =>
    Array.from({ length: count }, (_, i) => weight(i)),
  );
  const levels = portfolios.map(() => []);
  for (let t = 50; t < 50 + days; t++) {
    const returns = sample.values.map((values) => values[t]);
    const prediction = forecaster.predict();
    portfolios.forEach((weights, p) => {
      const total = weights.reduce((sum, weight, i) => sum + weight * returns[i], 0);
      if (!Number.isNaN(total)) levels[p].push(prediction.portfolio(weights).cdf(total));
    });
    forecaster.update(returns);
  }
  for (const values of levels) {
    for (const level of [0.01, 0.05, 0.25, 0.75, 0.95, 0.99]) {
      const error = values.filter((value) => value < level).length / values.length - level;
      expect(Math.abs(error) / Math.sqrt((level * (1 - level)) / values.length)).toBeLessThan(3.3);
    }
  }
});

describe('with draws of the parameters', () => {
  const { sample, truth } = simulatePanel(loadingsFor(3), 40);
  const problem = fixedProblem(
    withValues(sample, (values) => values.map((value) => value + 1)),
    truth,
    { mean: 'sample' },
  );
  const withDraws = (...values) => ({
    ...fitParameters(problem),
    draws: { names: ['mu[S0]'], values: [values.map((value) => Float64Array.of(value))] },
  });
  const forecaster = forecasterOf(problem, withDraws(-2, 3));
  const prediction = forecaster.predict();

  test('the forecast averages over them', () => {
    const [low, high] = [-2, 3].map((mu) => forecasterOf(problem, withDraws(mu)).predict().covariance[0]);
    expect(high).toBeGreaterThan(1.2 * low);
    expect(prediction.covariance[0] / ((low + high) / 2)).toBeCloseTo(1, 1);
  });

  test('portfolios and futures agree with the covariance, and outlive an update', () => {
    const { covariance, mean: means } = prediction;
    const fill = forecaster.futures(Random.from('futures'));
    const future = emptyFuture(3, 1);
    const spreads = Array.from(
      { length: 20000 },
      () => (fill(future), future.returns[0][0] - future.returns[1][0] - means[0] + means[1]),
    );
    const before = prediction.logDensity([1, 1, 1]);
    forecaster.update([9, 9, 9]);
    const variance = covariance[0] - 2 * covariance[1] + covariance[4];
    expect(prediction.portfolio([1, -1, 0]).sd ** 2).toBeCloseTo(variance, 9);
    expect(mean(spreads.map((value) => value ** 2)) / variance).toBeCloseTo(1, 1);
    expect(prediction.logDensity([1, 1, 1])).toBe(before);
  });
});
