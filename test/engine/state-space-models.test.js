import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { CholeskyDecomposition, Matrix, solve } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { advanceChain } from '../../src/engine/fitting/driver.ts';
import { findModel } from '../../src/engine/models/catalogue.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { randomWalks } from '../../src/engine/models/state-space/gaussian/random-walks.ts';
import { normalCdf } from '../../src/engine/numerics/special.ts';
import { forecastFan } from '../../src/engine/risk/forecast.ts';
import { planBacktest } from '../../src/engine/risk/plan.ts';
import {
  simulationSmoother,
  smootherNames,
} from '../../src/engine/filters/state-space/simulation-smoother.ts';
import { flagged } from '../support/messages.js';
import { hasReference, referencePath } from '../support/reference.js';
import { fitted, gappySample, seriesOf, truths } from '../support/state-space-samples.js';

const matrix = (rows, columns, at) => new Matrix(rows.map((a) => columns.map((b) => at(a, b))));
const logRoot = (square) =>
  new CholeskyDecomposition(Matrix.add(square, square.transpose()).div(2)).lowerTriangularMatrix
    .diag()
    .reduce((sum, root) => sum + Math.log(root), 0);

function logNormal(errors, covariance) {
  const squares = errors.dot(solve(covariance, errors));
  return -0.5 * (squares + errors.rows * Math.log(2 * Math.PI)) - logRoot(covariance);
}

/** Generalised least squares, with the first coefficients integrated out under a flat prior. */
function denseWalks({ values: [y, ...others] }, noise, sigmas) {
  const seen = [...y.keys()].filter((t) => ![y, ...others].some((series) => Number.isNaN(series[t])));
  const x = (t, j) => (j === 0 ? 1 : others[j - 1][t]);
  const covariance = matrix(seen, seen, (s, t) =>
    sigmas.reduce(
      (sum, sigma, j) => sum + sigma ** 2 * Math.min(s, t) * x(s, j) * x(t, j),
      s === t ? noise ** 2 : 0,
    ),
  );
  const design = matrix(seen, [...sigmas.keys()], x);
  const response = matrix(seen, [0], (t) => y[t]);
  const weighted = solve(covariance, design).transpose();
  const information = weighted.mmul(design);
  const first = solve(information, weighted.mmul(response));
  const logLikelihood =
    logNormal(response.sub(design.mmul(first)), covariance) +
    0.5 * sigmas.length * Math.log(2 * Math.PI) -
    logRoot(information);
  return {
    logLikelihood,
    first: first.to1DArray(),
    variances: solve(information, Matrix.eye(sigmas.length)).diag(),
  };
}

function denseFactors({ names, values }, given) {
  const cells = values.flatMap((series, i) =>
    [...series.keys()].filter((t) => !Number.isNaN(series[t])).map((t) => [i, t]),
  );
  const shared = (i, j, lag) =>
    [
      ['loading', given.phi1],
      ['loading2', given.phi2],
    ].reduce(
      (sum, [family, phi]) =>
        sum +
        ((given[`${family}[${names[i]}]`] ?? 0) * (given[`${family}[${names[j]}]`] ?? 0) * phi ** lag) /
          (1 - phi ** 2),
      0,
    );
  const covariance = matrix(
    cells,
    cells,
    ([i, s], [j, t]) =>
      shared(i, j, Math.abs(s - t)) + (i === j && s === t ? given[`noise[${names[i]}]`] ** 2 : 0),
  );
  return logNormal(
    matrix(cells, [0], ([i, t]) => values[i][t] - given[`mean[${names[i]}]`]),
    covariance,
  );
}

const rescaled = (sample, ...maps) => ({
  ...sample,
  values: sample.values.map((values, i) => values.map(maps[i] ?? maps[0])),
});
const between = (min, max) => fc.double({ min, max, noNaN: true });

describe('likelihoods and states against dense algebra', () => {
  test('local level and regression, from a flat start, in any unit', () => {
    const cases = [fc.nat(), fc.boolean(), between(0.2, 3), between(0, 1), between(0, 1), between(-6, 6)];
    const property = (seed, isLevel, noise, first, second, power) => {
      const [unit, truth] = [10 ** power, isLevel ? truths.level : truths.beta];
      const sample = rescaled(
        gappySample(truth, 30, seed),
        (y) => unit * (y + 50),
        (x) => x + 3,
      );
      const values = [noise, first, ...(isLevel ? [] : [second])].map((value) => unit * value);
      const fixed = Object.fromEntries(Object.keys(truth.fixed).map((name, i) => [name, values[i]]));
      const { fit } = fitted({ ...truth, fixed }, sample);
      const dense = denseWalks(sample, values[0], values.slice(1));
      expect(fit.logLikelihood).toBeCloseTo(dense.logLikelihood, 3);
      const { mean, upper } = fit.series[0];
      const sd = Math.sqrt(dense.variances.at(-1));
      expect((mean[0] - dense.first.at(-1)) / sd).toBeCloseTo(0, 3);
      expect((upper[0] - mean[0]) / 1.644854 / sd).toBeCloseTo(1, 2);
    };
    fc.assert(fc.property(...cases, property), { numRuns: 40 });
  });

  test('dynamic factor', () => {
    const property = (seed, phi1, phi2) => {
      const fixed = { ...truths.factors.fixed, phi1, phi2 };
      const sample = gappySample(truths.factors, 24, seed);
      expect(fitted({ ...truths.factors, fixed }, sample).fit.logLikelihood).toBeCloseTo(
        denseFactors(sample, fixed),
        8,
      );
    };
    fc.assert(fc.property(fc.nat(), between(-0.99, 0.99), between(-0.99, 0.99), property), { numRuns: 5 });
  });

  test.each(smootherNames)('%s has the law of a regression’s first state, from its flat start', (name) => {
    const sample = rescaled(
      gappySample(truths.beta, 30),
      (y) => y,
      (x) => x + 20,
    );
    const { fixed } = truths.beta;
    const form = randomWalks(sample, findModel('tvp-regression').parameters({}, sample));
    const smoother = simulationSmoother(form.system(fixed), name);
    const pathAt = (noise, path = new Float64Array(60)) => (smoother.pathFromNoise(noise, path), path);
    const zero = new Float64Array(smoother.noiseLength);
    const centre = pathAt(zero);
    const dense = denseWalks(sample, fixed.noise, [fixed['sigma[Y]'], fixed['sigma[X]']]);
    for (const j of [0, 1]) {
      const variance = zero.reduce((sum, _, k) => sum + (pathAt(zero.with(k, 1))[j] - centre[j]) ** 2, 0);
      expect((centre[j] - dense.first[j]) / Math.sqrt(variance)).toBeCloseTo(0, 3);
      expect(variance / dense.variances[j]).toBeCloseTo(1, 3);
    }
  });
});

describe.skipIf(!hasReference)('the Nile', () => {
  const nile = () => {
    const rows = readFileSync(referencePath('data', 'nile.csv'), 'utf8').trim().split('\n').slice(1);
    return { names: ['flow'], values: [Float64Array.from(rows, (row) => Number(row.split(',')[1]))] };
  };

  test('has the variances of StructTS', () => {
    const { by } = fitted({ model: 'local-level' }, nile());
    expect(Math.abs(by.noise.estimate ** 2 / 15099 - 1)).toBeLessThan(5e-4);
    expect(Math.abs(by.sigma.estimate ** 2 / 1469 - 1)).toBeLessThan(1e-3);
  });

  test('has the posterior means of a quadrature', () => {
    const { problem, fit, by } = fitted({ model: 'local-level', method: 'gibbs' }, nile());
    const likelihood = findModel('local-level').likelihood(problem);
    const [scale] = problem.priors.noise.arguments;
    const sums = { total: 0, noise: 0, sigma: 0 };
    for (let noise = 22; noise < 220; noise += 4) {
      for (let sigma = 1; sigma < 180; sigma += 2) {
        const weight = Math.exp(
          likelihood.at({ noise, sigma }).value + 630 - (noise ** 2 + sigma ** 2) / 2 / scale ** 2,
        );
        for (const [name, value] of Object.entries({ total: 1, noise, sigma })) sums[name] += weight * value;
      }
    }
    expect(fit.verdict.level).toBe('good');
    for (const name of ['noise', 'sigma'])
      expect(Math.abs(by[name].estimate - sums[name] / sums.total)).toBeLessThan(4 * by[name].mcse);
  });
});

describe.each(['level', 'beta', 'factors'])('%s', (name) => {
  const truth = truths[name];
  const sample = gappySample(truth, 200);
  const request = { ...truth, fixed: {} };
  const gibbs = { ...request, method: 'gibbs', settings: { chains: 1, warmup: 150, draws: 400 } };

  test.each([request, gibbs])('finds the true values, and covers the true states', (own) => {
    const { fit } = fitted(own, sample);
    for (const { name: parameter, estimate, sd } of fit.parameters)
      expect(Math.abs(estimate - truth.fixed[parameter]), parameter).toBeLessThan(4 * sd);
    const pits = fit.series
      .filter(({ quantity }) => quantity === 'pit')
      .flatMap(({ mean }) => [...mean.filter(Number.isFinite)]);
    expect(pits.filter((pit) => pit > 0.05 && pit < 0.95).length / pits.length).toBeCloseTo(0.9, 1);
  });

  test('gives the same answer in another unit', () => {
    const [small, large] = [1, 1e7].map(
      (unit) =>
        fitted(
          request,
          rescaled(sample, (y) => unit * (y + 100)),
        ).fit,
    );
    small.parameters.forEach(({ name: parameter, estimate, sd }, i) => {
      const unit = /^phi|sigma\[X/.test(parameter) ? 1 : 1e7;
      expect(Math.abs(large.parameters[i].estimate / unit - estimate), parameter).toBeLessThan(
        0.02 * (sd ?? 1),
      );
      expect((large.parameters[i].sd ?? unit) / unit / (sd ?? 1), parameter).toBeCloseTo(1, 1);
    });
  });

  test('carries on from a pause bit for bit', () => {
    const problem = buildProblem({ ...gibbs, settings: { warmup: 40, draws: 10 } }, sample);
    let steps = 0;
    const { state } = advanceChain(problem, 0, undefined, () => ++steps === 25);
    const [resumed, whole] = [state, undefined].map((from) => advanceChain(problem, 0, from, () => false));
    expect(resumed.draws).toEqual(whole.draws);
    expect(resumed.paths).toEqual(whole.paths);
  });

  test('is refused a backtest and levels of VaR', () => {
    const { problem, fit } = fitted(truth, sample);
    expect(() => planBacktest(problem, {}, { testFrom: 100, returns: 'log' })).toThrow(/has no VaR or ES/);
    expect(flagged(() => forecastFan(problem, fit, { levels: [0.01] }))).toThrow(/Leave out --levels/);
  });
});

test.each(['level', 'factors'])('%s: a forecast is the law that the next value is scored by', (name) => {
  const sample = gappySample(truths[name], 60);
  sample.values.forEach((values) => values.fill(NaN, 50, 52));
  const whole = fitted(truths[name], sample).fit;
  const { problem, fit } = fitted(truths[name], {
    ...sample,
    values: sample.values.map((values) => values.slice(0, 50)),
  });
  const { outlooks } = forecastFan(problem, fit, { horizon: 3 });
  sample.names.forEach((subject, i) => {
    const { mean, sd, quantiles } = outlooks[i].periods[2];
    expect(normalCdf((sample.values[i][52] - mean) / sd)).toBeCloseTo(
      seriesOf(whole, 'pit', subject).mean[52],
      5,
    );
    expect(quantiles[5]).toBeCloseTo(mean + 1.644854 * sd, 4);
  });
});

test('a regression refuses what it cannot tell apart', () => {
  const [y, x] = gappySample(truths.beta, 60).values;
  const build =
    (...values) =>
    () =>
      buildProblem({ model: 'tvp-regression' }, { names: ['Y', 'X', 'Z'].slice(0, values.length), values });
  expect(
    build(
      y,
      x,
      x.map((value) => 2 * value + 1),
    ),
  ).toThrow(/collinear/);
  expect(
    build(
      x.map((value) => 3 * value),
      x,
    ),
  ).toThrow(/exact combination/);
  expect(build(y.slice().fill(NaN, 30), x.slice().fill(NaN, 0, 28))).toThrow(/Only 2 periods/);
});
