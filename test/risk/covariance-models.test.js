import { determinant, inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/engine/input-error.ts';
import { findModel } from '../../src/engine/models/catalogue.ts';
import { meanProduct, periodsOf } from '../../src/engine/numerics/mean-product.ts';
import { fitInProcess } from '../../src/engine/fitting/fit.ts';
import { emptyFuture } from '../../src/engine/models/forecaster.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { sampleOf } from '../support/samples.js';
import { backtest, dccParameters, dccReturns, numbersIn } from './support.js';

const fit = (request, series) => fitInProcess(buildProblem(request, sampleOf(...series)));
const rowsOf = (series) => periodsOf(series).map((row) => [...row]);
const outer = (row) => Matrix.columnVector(row).mmul(Matrix.rowVector(row));
const average = (matrices) => matrices.reduce((sum, next) => Matrix.add(sum, next)).div(matrices.length);
const scaled = (matrix, scales) => Matrix.diag(scales).mmul(matrix).mmul(Matrix.diag(scales));
const unitDiagonal = (matrix) =>
  scaled(
    matrix,
    matrix.diag().map((value) => value ** -0.5),
  );
const seenIn = (row) => [...row.keys()].filter((i) => !Number.isNaN(row[i]));
const near = (values, digits = 9) => [...values].map((value) => expect.closeTo(value, digits));

function forecasterOf(request, series) {
  const problem = buildProblem(request, sampleOf(...series));
  return findModel(request.model).forecaster(problem, fitInProcess(problem), Random.from(1));
}

function logDensity(covariance, row) {
  const seen = seenIn(row);
  if (seen.length === 0) return 0;
  const [part, x] = [covariance.selection(seen, seen), Matrix.columnVector(seen.map((i) => row[i]))];
  const distance = x.transpose().mmul(inverse(part)).mmul(x).get(0, 0);
  return -0.5 * (seen.length * Math.log(2 * Math.PI) + Math.log(determinant(part)) + distance);
}

/** By the textbook regression of all the shocks on the observed ones. */
function expectedProduct(covariance, row) {
  const seen = seenIn(row);
  if (seen.length === 0) return covariance.clone();
  const across = covariance.selection([...row.keys()], seen);
  const slopes = across.mmul(inverse(covariance.selection(seen, seen)));
  const filled = slopes.mmul(Matrix.columnVector(seen.map((i) => row[i]))).to1DArray();
  return outer(filled).add(covariance).sub(slopes.mmul(across.transpose()));
}

const complete = dccReturns(3, 80);
const gappy = complete.map((values, i) =>
  values.map((value, t) => (t === 40 || t % 9 === i || (t === 50 && i) ? NaN : value)),
);
const samples = [
  ['complete', complete],
  ['gappy', gappy],
];
const startOf = (rows) =>
  Matrix.from1DArray(3, 3, [
    ...meanProduct(
      rows.map((row) => Float64Array.from(row)),
      ['a', 'b', 'c'],
    ),
  ]);

test('the mean product is the plain one, and with gaps the top of the likelihood', () => {
  expect(startOf(rowsOf(complete)).to1DArray()).toEqual(
    near(average(rowsOf(complete).map(outer)).to1DArray()),
  );
  const rows = rowsOf(gappy);
  const likelihood = (covariance) => rows.reduce((sum, row) => sum + logDensity(covariance, row), 0);
  const best = startOf(rows);
  for (const direction of [
    [1, 0, 0],
    [1, 1, 0],
    [0, 1, -1],
    [1, 0, 1],
  ]) {
    for (const step of [-1e-3, 1e-3]) {
      expect(likelihood(outer(direction).mul(step).add(best))).toBeLessThan(likelihood(best));
    }
  }
});

describe('ewma of several series', () => {
  test.each(samples)('has the likelihood and paths of its equations: %s', (_, series) => {
    const result = fit({ model: 'ewma', fixed: { decay: 0.9 } }, series);
    let covariance = startOf(rowsOf(series));
    let sum = 0;
    rowsOf(series).forEach((row, t) => {
      const correlation = unitDiagonal(covariance);
      expect(result.series[2].mean[t] ** 2).toBeCloseTo(covariance.get(2, 2), 9);
      expect([...result.correlations.values.subarray(3 * t, 3 * t + 3)]).toEqual(
        near([correlation.get(0, 1), correlation.get(0, 2), correlation.get(1, 2)], 6),
      );
      sum += logDensity(covariance, row);
      covariance = expectedProduct(covariance, row).mul(0.1).add(covariance.mul(0.9));
    });
    expect(result.logLikelihood).toBeCloseTo(sum, 8);
  });

  test('estimates the decay with the highest likelihood', () => {
    const series = dccReturns(3, 500, { a: 0.08, b: 0.9 });
    const best = fit({ model: 'ewma', method: 'ml' }, series);
    for (const step of [-0.002, 0.002]) {
      const decay = best.parameters[0].estimate + step;
      expect(fit({ model: 'ewma', fixed: { decay } }, series).logLikelihood).toBeLessThan(best.logLikelihood);
    }
  });
});

describe('dcc', () => {
  test.each(samples)('has the likelihood of its equations: %s', (_, series) => {
    const sds = series.map((values) => {
      const seen = values.filter((value) => !Number.isNaN(value));
      let variance = 0.05 + (0.95 * seen.reduce((sum, value) => sum + value ** 2, 0)) / seen.length;
      return values.map((value) => {
        const before = variance;
        variance = 0.05 + 0.1 * (Number.isNaN(value) ? variance : value ** 2) + 0.85 * variance;
        return Math.sqrt(before);
      });
    });
    const scores = rowsOf(series.map((values, i) => values.map((value, t) => value / sds[i][t])));
    const target = unitDiagonal(startOf(scores));
    let [state, sum] = [target.clone(), 0];
    rowsOf(series).forEach((row, t) => {
      const correlation = unitDiagonal(state);
      sum += logDensity(
        scaled(
          correlation,
          sds.map((path) => path[t]),
        ),
        row,
      );
      state = expectedProduct(correlation, scores[t])
        .mul(0.05)
        .add(state.mul(0.9))
        .add(Matrix.mul(target, 0.05));
    });
    const request = { model: 'dcc', options: { mean: 'zero' }, fixed: dccParameters(3) };
    expect(fit(request, series).logLikelihood).toBeCloseTo(sum, 8);
  });

  test('recovers simulated parameters within their errors, with the margins of garch', () => {
    const series = dccReturns(3, 2500);
    const { parameters, verdict } = fit({ model: 'dcc' }, series);
    for (const { name, estimate, sd } of parameters) {
      expect(Math.abs(estimate - dccParameters(3)[name]) / sd).toBeLessThan(3.5);
    }
    expect(parameters[5].estimate).toBe(fit({ model: 'garch' }, [series[1]]).parameters[0].estimate);
    expect(verdict).toMatchObject({ level: 'good', detail: expect.stringMatching(/too small/) });
  });

  test('has one likelihood for two series, full or composite, even with gaps', () => {
    const series = dccReturns(2, 600).map((values, i) =>
      values.map((value, t) => (t % (7 + i) ? value : NaN)),
    );
    const [full, composite] = ['full', 'composite'].map((likelihood) =>
      fit({ model: 'dcc', settings: { likelihood } }, series).parameters.slice(0, 2),
    );
    expect(composite).toEqual(
      full.map(({ name, estimate }) => ({ name, estimate: expect.closeTo(estimate, 4) })),
    );
  });

  test('takes many series by composite likelihood', () => {
    const [a, b] = fit({ model: 'dcc' }, dccReturns(14, 800)).parameters;
    expect(a.sd).toBeUndefined();
    expect(Math.abs(a.estimate - 0.05)).toBeLessThan(0.015);
    expect(Math.abs(b.estimate - 0.9)).toBeLessThan(0.04);
  });

  test('refuses impossible values', () => {
    expect(() => fit({ model: 'dcc', fixed: { a: 0.2, b: 0.8 } }, complete)).toThrow(/a \+ b below 1/);
    expect(() => fit({ model: 'dcc', options: { correlation: -0.5 } }, complete)).toThrow(/cannot all/);
  });
});

test.each(samples)('sample-covariance is that of the last complete periods: %s', (_, series) => {
  const wild = series.map((values) => values.with(5, 1e9 * values[6]).with(6, values[7]));
  const forecaster = forecasterOf(
    { model: 'sample-covariance', options: { lookback: 20 } },
    series.map((values) => values.slice(0, 45)),
  );
  for (const row of rowsOf(wild)) forecaster.update(row);
  const rows = rowsOf(series)
    .filter((row) => seenIn(row).length === 3)
    .slice(-20);
  const mean = new Matrix(rows).mean('column');
  const covariance = average(rows.map((row) => outer(row.map((value, i) => value - mean[i])))).mul(20 / 19);
  const prediction = forecaster.predict();
  expect([...prediction.mean, ...prediction.covariance]).toEqual(near([...mean, ...covariance.to1DArray()]));
  expect(prediction.logDensity([1, NaN, -2])).toBeCloseTo(
    logDensity(covariance, [1 - mean[0], NaN, -2 - mean[2]]),
    9,
  );
});

test('sample-covariance says which periods of a fit saw their own returns, and a backtest has none', () => {
  const request = { model: 'sample-covariance', options: { lookback: 20 } };
  const [first, second] = samples[0][1].map((values) => values.slice(0, 100));
  const series = [first.with(3, NaN), second];
  const fitted = fit(request, series);
  const seesItself = (t) =>
    fit(request, [series[0], second.with(t, 9)]).series[1].mean[t] !== fitted.series[1].mean[t];
  expect([20, 21].map(seesItself)).toEqual([true, false]);
  expect(fitted.warnings.at(-1)).toMatch('the first 21 periods');
  expect(backtest(request, sampleOf(...series), { testFrom: 60 }).warnings.join()).not.toMatch(
    'first look-back',
  );
});

describe.each(['ewma', 'dcc', 'sample-covariance'])('%s', (model) => {
  test('simulates its own predictions, one period after another', () => {
    const request = { model, ...(model === 'dcc' && { fixed: dccParameters(3) }) };
    const forecaster = forecasterOf(request, complete);
    const weights = [1, -0.5, 0.7];
    const law = forecaster.predict().portfolio(weights);
    const [fill, future] = [forecaster.futures(Random.from(2)), emptyFuture(3, 2)];
    const paths = 20_000;
    let below = 0;
    for (let path = 0; path < paths; path++) {
      fill(future);
      below += weights.reduce((sum, weight, i) => sum + weight * future.returns[i][0], 0) < law.quantile(0.1);
    }
    expect(Math.abs(below / paths - 0.1)).toBeLessThan(4 * Math.sqrt(0.09 / paths));
    expect(forecaster.predict().portfolio(weights).sd).toBe(law.sd);
    if (model !== 'sample-covariance') forecaster.update(future.returns.map((values) => values[0]));
    expect(future.volatility[1][1] ** 2).toBeCloseTo(forecaster.predict().covariance[4], 10);
  });

  const [x, y] = complete;
  test.each([
    ['a duplicate', [x, y, x], /"y3" moves in lockstep with "y1"/],
    ['a duplicate with gaps', [x, y, x.with(3, NaN)], /"y3" moves in lockstep with "y1"/],
    ['a sum', [x, y, x.map((value, t) => value + 2 * y[t])], /"y3" is a combination/],
    ['more series than periods', dccReturns(62, 61), /62 series need/],
  ])('explains %s', (_, series, message) => {
    expect(() => fit({ model }, series)).toThrow(InputError);
    expect(() => fit({ model }, series)).toThrow(message);
    expect(() => backtest({ model }, sampleOf(...series), { testFrom: 60 })).toThrow(message);
  });

  test('gives finite figures with gaps', () => {
    expect(numbersIn(fit({ model }, gappy)).every(Number.isFinite)).toBe(true);
  });
});

test('series that never meet are refused', () => {
  const [x, y] = complete;
  expect(() => fit({ model: 'ewma' }, [x.slice().fill(NaN, 40), y.slice().fill(NaN, 0, 40)])).toThrow(
    /no period in common/,
  );
});
