import { describe, expect, test } from 'vitest';
import { CheckedFilter } from '../../src/engine/filters/grid/checked-filter.ts';
import { gridLogLikelihood, RESOLUTIONS } from '../../src/engine/filters/grid/grid.ts';
import { fitInProcess } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { simulateModel } from '../../src/engine/models/simulate.ts';
import { orderFactors } from '../../src/engine/models/sv-two-factor/parameters.ts';
import { svReturnModel } from '../../src/engine/models/sv/return-model.ts';
import { normalCdf, normalQuantile } from '../../src/engine/numerics/special.ts';
import { mean, variance } from '../../src/engine/numerics/statistics.ts';
import { denseFilter, evenPoints } from '../support/dense-filter.js';
import { sampleOf, simulatedSample } from '../support/samples.js';

const USUAL = { mu: 0, phi: 0.95, sigma: 0.25 };
const calm = simulatedSample(56).values[0].with(7, 0).with(8, 0).with(20, NaN).with(21, NaN).with(39, NaN);
const crash = calm.with(30, -22).with(31, 5);

const optionsOf = (errors, fixed) => ({ mean: 'zero', errors, leverage: 'rho' in fixed });
const fit = (returns, request) =>
  fitInProcess(buildProblem({ method: 'grid', ...request }, sampleOf(returns)));
const evaluate = (returns, { errors, ...fixed }, request) =>
  fit(returns, { options: optionsOf(errors, fixed), fixed, ...request });
const seriesOf = (result, timing) => result.series.find((series) => series.timing === timing);
const largestGap = (ours, theirs) =>
  Math.max(...Array.from(ours, (value, t) => Math.abs(value / theirs[t] - 1)));

describe('likelihood, filter and smoother equal the plain dense ones', () => {
  test.each([
    ['normal errors', calm, {}, [-7, 7, 100]],
    ['t errors', crash, { errors: 't', nu: 5 }, [-7, 8, 100]],
    ['GED errors', crash, { errors: 'ged', nu: 1.3 }, [-7, 8, 100]],
    ['light GED errors', crash, { errors: 'ged', nu: 5 }, [-7, 9, 200]],
    ['leverage', crash, { rho: -0.6 }, [-7, 10, 160]],
    ['t errors and leverage', crash, { errors: 't', nu: 5, rho: -0.8 }, [-6, 7, 110]],
    ['GED errors and leverage', crash, { errors: 'ged', nu: 1.3, rho: -0.6 }, [-7, 9, 140]],
    ['rho near -1', calm, { rho: -0.99 }, [-5, 5, 400]],
    // The first filtered laws reach far beyond any dense grid.
    ['phi near 1', calm, { phi: 0.99999, sigma: 0.1 }, [-7, 9, 240], 10],
    ['no persistence', crash, { phi: 0, sigma: 0.6 }, [-6, 9, 150]],
    ['negative phi', crash, { phi: -0.9 }, [-8, 8, 160]],
    ['a tiny sigma', calm, { sigma: 1e-5 }, [-3e-4, 3e-4, 90]],
    ['a huge sigma', crash, { phi: 0.5, sigma: 3 }, [-40, 30, 240]],
    ['a crash that only a far tail explains', crash, { phi: 0.98, sigma: 0.03 }, [-2, 4, 300]],
    ['a mean far from the data', calm, { mu: -6, phi: 0.98, sigma: 0.1 }, [-9, 4, 220]],
    ['decimal returns', crash.map((value) => value / 100), { mu: -9.2, rho: -0.6 }, [-16, 1, 160]],
  ])('with %s', (_, returns, changes, range, from = 0) => {
    const parameters = { ...USUAL, ...changes };
    const result = evaluate(returns, parameters);
    const dense = denseFilter(returns, parameters, evenPoints(...range));
    expect(Math.abs(result.logLikelihood - dense.logLikelihood)).toBeLessThan(1e-4);
    expect(largestGap(seriesOf(result, 'smoothed').mean, dense.smoothed())).toBeLessThan(1e-4);
    expect(
      largestGap(seriesOf(result, 'filtered').mean.slice(from), dense.filtered.slice(from)),
    ).toBeLessThan(1e-3);
    seriesOf(result, 'forecast').mean.forEach((pit, t) =>
      expect(Number.isNaN(returns[t]) ? Number.isNaN(pit) : pit > 0 && pit < 1).toBe(true),
    );
  });

  test('across the smoother’s stretches', () => {
    const returns = simulatedSample(600).values[0];
    const dense = denseFilter(returns, USUAL, evenPoints(-6, 6, 60));
    expect(largestGap(seriesOf(evaluate(returns, USUAL), 'smoothed').mean, dense.smoothed())).toBeLessThan(
      1e-5,
    );
  });
});

test('the far tail is one that the coarsest grids miss', () => {
  const { family } = svReturnModel({}, { mu: 0, phi: 0.98, sigma: 0.03 });
  const batch = new CheckedFilter(family, crash);
  expect(batch.logLikelihood - gridLogLikelihood(family(RESOLUTIONS[1]), crash)).toBeGreaterThan(1);
  const online = new CheckedFilter(family);
  crash.forEach((value) => online.update(value));
  expect(online.logLikelihood).toBeCloseTo(batch.logLikelihood, 4);
});

test('25,000 periods lose no accuracy', () => {
  const returns = simulatedSample(25_000).values[0];
  const { family } = svReturnModel({}, USUAL);
  const finest = gridLogLikelihood(family(RESOLUTIONS[5]), returns);
  expect(Math.abs(new CheckedFilter(family, returns).logLikelihood - finest)).toBeLessThan(1e-4);
});

test('where no grid can be right, the fit says so', () => {
  expect(() => evaluate(crash, { mu: -9, phi: 0.5, sigma: 0.01 })).toThrow(/cannot be accurate.*so far from/);
  expect(() => evaluate(calm, { mu: 0, phi: 1 - 1e-12, sigma: 0.1 })).toThrow(/cannot be accurate/);
  const stale = simulatedSample(60).values[0].map((value, t) => (t % 2 ? 0 : value));
  expect(() => fit(stale, { options: { mean: 'zero' } })).toThrow(/no maximum.*zero returns/);
});

test('a sampler’s fit survives a filter that cannot follow it', () => {
  const result = evaluate(
    calm,
    { mu: 0, phi: 1 - 1e-12, sigma: 0.1 },
    { method: 'joint', settings: { chains: 1, warmup: 100, draws: 100 } },
  );
  expect(result.series).toHaveLength(1);
  expect(result.warnings.join()).toMatch(/no filtered volatility/);
});

test('the smoother and its band agree with the joint sampler at fixed parameters', () => {
  const parameters = { ...USUAL, errors: 't', nu: 7, rho: -0.6 };
  const exact = evaluate(crash, parameters);
  const sampled = evaluate(crash, parameters, { method: 'joint', settings: { draws: 10_000 } });
  expect(sampled.series.map(({ quantity, timing }) => `${timing} ${quantity}`)).toEqual([
    'smoothed volatility',
    'filtered volatility',
    'forecast pit',
  ]);
  expect(sampled.logLikelihood).toBeCloseTo(exact.logLikelihood, 4);
  expect(largestGap(exact.series[0].mean, sampled.series[0].mean)).toBeLessThan(0.015);
  // The sampler's band comes from 1,000 paths, which leaves about 1.5% of noise.
  for (const side of ['lower', 'upper'])
    expect(largestGap(exact.series[0][side], sampled.series[0][side])).toBeLessThan(0.06);
});

test('before any return is seen, the band is the stationary law’s', () => {
  for (const phi of [0, 0.95]) {
    const { lower, upper } = seriesOf(evaluate(calm.with(0, NaN), { ...USUAL, phi }), 'filtered');
    const sd = USUAL.sigma / Math.sqrt(1 - phi * phi);
    expect(normalCdf((2 * Math.log(lower[0])) / sd)).toBeCloseTo(0.05, 2.7);
    expect(normalCdf((2 * Math.log(upper[0])) / sd)).toBeCloseTo(0.95, 2.7);
  }
});

test.each([
  [
    'GED errors and leverage',
    { options: { errors: 'ged', leverage: true, mean: 'zero' }, fixed: { ...USUAL, nu: 1.2, rho: -0.8 } },
  ],
  [
    'two factors',
    {
      model: 'sv-two-factor',
      options: { mean: 'zero' },
      fixed: { mu: -1, phi1: 0.9, sigma1: 0.3, phi2: 0.2, sigma2: 0.6 },
    },
  ],
])('the residuals of a simulation with %s are independent standard normal', (_, request) => {
  const length = 3000;
  const [returns] = simulateModel(request, length);
  const residuals = seriesOf(fit(returns.values, request), 'forecast').mean.map(normalQuantile);
  const next = (t) => residuals[(t + 1) % length] ** 2 - 1;
  const zeroMean = [
    (x) => x,
    (x) => x * x - 1,
    (x) => x ** 4 - 3,
    (x, t) => x * next(t),
    (x, t) => (x * x - 1) * next(t),
  ];
  for (const statistic of zeroMean) {
    const values = residuals.map(statistic);
    expect(Math.abs(mean(values)) / Math.sqrt(variance(values) / length)).toBeLessThan(4);
  }
});

describe('a forced grid', () => {
  /** Equations (13) to (24) of Clements, Hurn and White (2006). */
  function paperLogLikelihood(returns, { mu, phi, sigma }, N, C) {
    const sd = sigma / Math.sqrt(1 - phi * phi);
    const x = Array.from(evenPoints(mu - C * sd, mu + C * sd, N));
    const total = (values) => values.reduce((sum, value) => sum + value);
    let P = x.map((h) => normalCdf((h - mu) / sd + C / N) - normalCdf((h - mu) / sd - C / N));
    return total(
      Array.from(returns, (y) => {
        const mass = total(P);
        const U = x.map(
          (h, i) =>
            (P[i] / mass) *
            (Number.isNaN(y) ? 1 : Math.exp(-0.5 * (h + y * y * Math.exp(-h))) / Math.sqrt(2 * Math.PI)),
        );
        P = x.map((to) =>
          total(x.map((from, j) => U[j] * Math.exp(-0.5 * ((to - mu - phi * (from - mu)) / sigma) ** 2))),
        );
        return Math.log(total(U));
      }),
    );
  }

  test.each([
    [25, 6],
    [50, 6],
    [11, 3],
  ])('with N = %d and C = %d is the paper’s filter', (gridPoints, gridWidth) => {
    const { logLikelihood } = evaluate(crash, USUAL, { settings: { gridPoints, gridWidth } });
    expect(logLikelihood).toBeCloseTo(paperLogLikelihood(crash, USUAL, gridPoints, gridWidth), 4);
  });

  test('is called out when it is wrong, and only then', () => {
    expect(evaluate(crash, USUAL, { settings: { gridWidth: 3 } }).verdict.headline).toMatch(/forced grid/);
    expect(evaluate(calm, USUAL, { settings: { gridPoints: 100 } }).verdict.level).toBe('good');
  });
});

describe('two factors', () => {
  const request = { model: 'sv-two-factor', options: { mean: 'zero' } };

  test.each([0.9, -0.4])('that share phi = %d are one factor', (phi) => {
    const two = fit(crash, {
      ...request,
      fixed: { mu: 0.2, phi1: phi, sigma1: 0.3, phi2: phi, sigma2: 0.4 },
    });
    const one = evaluate(crash, { mu: 0.2, phi, sigma: 0.5 });
    expect(two.logLikelihood).toBeCloseTo(one.logLikelihood, 4);
    for (const index of [0, 1]) {
      expect(largestGap(two.series[index].mean, one.series[index].mean)).toBeLessThan(1e-4);
      expect(largestGap(two.series[index].upper, one.series[index].upper)).toBeLessThan(0.01);
    }
  });

  test('on a fine forced grid agree with the grid that sizes itself', () => {
    const fixed = { mu: 0, phi1: 0.9, sigma1: 0.3, phi2: 0.1, sigma2: 0.4 };
    const forced = fit(calm, { ...request, fixed, settings: { gridPoints: 75 } });
    expect(forced.logLikelihood).toBeCloseTo(fit(calm, { ...request, fixed }).logLikelihood, 2);
  });

  test('that a search leaves out of order are swapped, in its verdict too', () => {
    const names = ['mu', 'phi1', 'sigma1', 'phi2', 'sigma2'];
    const fitOf = (values, weak) => ({
      parameters: names.map((name, i) => ({ name, estimate: values[i] })),
      verdict: { headline: `The data do not pin down ${weak}`, detail: `It is flat in ${weak}.` },
      warnings: [`The data do not pin down ${weak}.`],
    });
    expect(orderFactors(fitOf([1, 0.2, 0.6, 0.9, 0.1], 'phi1'))).toEqual(
      fitOf([1, 0.9, 0.1, 0.2, 0.6], 'phi2'),
    );
  });

  test('are estimated, the more persistent first', () => {
    const fixed = { mu: 0, phi1: 0.9, sigma1: 0.5, phi2: -0.3, sigma2: 0.8 };
    const { parameters } = fit(simulateModel({ ...request, fixed }, 500)[0].values, request);
    for (const { name, estimate, sd } of parameters)
      expect(Math.abs(estimate - fixed[name]) / sd, name).toBeLessThan(4);
    expect(() => fit(calm, { ...request, fixed: { phi1: 0.1, phi2: 0.9 } })).toThrow(/Swap the factors/);
  });
});
