import fc from 'fast-check';
import { determinant, inverse as denseInverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { Conditioning } from '../../src/engine/numerics/multivariate-normal.ts';
import { fitInProcess } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { arDynamics } from '../../src/engine/models/wishart/autoregressive/dynamics.ts';
import { pgDynamics } from '../../src/engine/models/wishart/power-transition/dynamics.ts';
import { Posterior } from '../../src/engine/models/wishart/hmc/posterior.ts';
import { filterScore, shocksOf } from '../../src/engine/models/wishart/filter/filter.ts';
import {
  crossProduct,
  inverse,
  product,
  spectrumOf,
  withSpectrum,
} from '../../src/engine/kernels/simd-matrices.ts';
import { uhligDynamics } from '../../src/engine/models/wishart/uhlig/dynamics.ts';
import { smooth } from '../../src/engine/models/wishart/uhlig/smoother.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { logGamma } from '../../src/engine/numerics/special.ts';
import { mean, variance } from '../../src/engine/numerics/statistics.ts';
import { GEWEKE_LIMIT, jointDistributionTest } from '../support/geweke.js';
import {
  drawCovariances,
  drawShocks,
  hmcJointTest,
  longRun,
  pathStatistics,
  PLANTED_ERRORS,
  PROCESSES,
  simulatedPanel,
  starts,
} from '../support/wishart.js';

const CHAINS = [
  { model: 'wishart-pg' },
  { model: 'wishart-ar', options: { process: 'precision' } },
  { model: 'wishart-ar', options: { process: 'covariance' } },
];

test('the kernel agrees with plain matrix algebra', () => {
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 11 }), fc.integer(), (size, seed) => {
      const random = Random.from(seed);
      const [a, b] = [0, 1].map(() => Matrix.rand(size, size, { random: () => random.normal() }));
      const positive = a.transpose().mmul(a).add(Matrix.eye(size).mul(0.1));
      const flat = (matrix) => Float64Array.from(matrix.to1DArray());
      const error = (ours, plain) =>
        Math.max(...flat(plain).map((value, cell) => Math.abs(value - ours[cell])));
      const { values, vectors } = spectrumOf(flat(positive));
      expect(error(product(flat(a), flat(b)), a.mmul(b))).toBeLessThan(1e-12);
      expect(error(crossProduct(flat(a), flat(b)), a.transpose().mmul(b))).toBeLessThan(1e-12);
      expect(error(inverse(flat(positive)), denseInverse(positive))).toBeLessThan(1e-10);
      expect(
        error(withSpectrum({ vectors, values: values.map((value) => value ** 2) }), positive.mmul(positive)),
      ).toBeLessThan(1e-8);
    }),
    { numRuns: 40 },
  );
});

describe('Uhlig’s model', () => {
  const START = Float64Array.of(1, 0.6, 0.6, 2);

  test('has the likelihood that Wishart normalising constants give', () => {
    const [size, nu] = [3, 14.5];
    const request = {
      model: 'wishart-uhlig',
      options: { correlation: 0.4, mean: 'zero' },
      fixed: { nu, ...starts(size) },
    };
    const { sample } = simulatedPanel(request, 200);
    const logConstant = (degrees, scatter) =>
      [0, 1, 2].reduce((sum, i) => sum + logGamma((degrees - i) / 2), 0) -
      (degrees / 2) * Math.log(determinant(scatter));
    // The paper's S, with nu S as the scatter.
    let s = Matrix.zeros(size, size);
    s.apply((i, j) => s.set(i, j, ((i === j ? 1 : 0.4) * (1 + i / 2) * (1 + j / 2) * (nu - size - 1)) / nu));
    let expected = 0;
    for (let t = 0; t < 200; t++) {
      const y = Matrix.columnVector(sample.values.map((values) => values[t]));
      const next = y
        .mmul(y.transpose())
        .add(Matrix.mul(s, nu))
        .div(nu + 1);
      expected +=
        logConstant(nu + 1, Matrix.mul(next, nu + 1)) -
        logConstant(nu, Matrix.mul(s, nu)) -
        (size / 2) * Math.log(Math.PI);
      s = next;
    }
    expect(fitInProcess(buildProblem(request, sample)).logLikelihood).toBeCloseTo(expected, 8);
  });

  test('has the likelihood that averaging over simulated covariances gives', () => {
    const periods = [
      [1.2, 1.9],
      [0, -1.5],
      [-1.8, -0.7],
      [1.5, NaN],
    ].map((shocks) => Float64Array.from(shocks));
    const normal = ([a, b, , c], [x, y]) =>
      Number.isNaN(y)
        ? Math.exp((-x * x) / (2 * a)) / Math.sqrt(2 * Math.PI * a)
        : Math.exp(-(c * x * x - 2 * b * x * y + a * y * y) / (2 * (a * c - b * b))) /
          (2 * Math.PI * Math.sqrt(a * c - b * b));
    const [dynamics, random] = [uhligDynamics(6, 0.8, START), Random.from('integral')];
    const densities = Array.from({ length: 10_000 }, () =>
      drawCovariances(dynamics, 4, random).reduce(
        (density, covariance, t) => density * normal(covariance, periods[t]),
        1,
      ),
    );
    const errors = (law) =>
      Math.abs(Math.exp(filterScore(law, periods)) - mean(densities)) /
      Math.sqrt(variance(densities) / densities.length);
    expect(errors(dynamics)).toBeLessThan(4);
    expect(errors(uhligDynamics(7, 0.8, START))).toBeGreaterThan(4);
  });

  test.each([
    ['passes the joint-distribution test', 0.8, true],
    ['fails it with the wrong discount', 0.7, false],
  ])('its smoother %s', (_, lambda, passes) => {
    const dynamics = uhligDynamics(6, 0.8, START);
    const worst = jointDistributionTest({
      name: 'Uhlig',
      draw(random) {
        const covariances = drawCovariances(dynamics, 4, random);
        return { covariances, periods: covariances.map((covariance) => drawShocks(covariance, random)) };
      },
      chain:
        ({ periods }, random) =>
        () => {
          const {
            series: [a, b],
            correlations,
          } = smooth(dynamics, lambda, { periods, names: ['a', 'b'] }, random, 1);
          const covariances = periods.map((_, t) => [
            a.mean[t] ** 2,
            correlations.values[t] * a.mean[t] * b.mean[t],
            0,
            b.mean[t] ** 2,
          ]);
          return { covariances, periods };
        },
      statistics: ({ covariances, periods }) => pathStatistics(covariances, periods),
      chains: 1500,
      sweeps: 1,
      directDraws: 1500,
    });
    expect(worst.z < GEWEKE_LIMIT, JSON.stringify(worst)).toBe(passes);
  });
});

describe.each([
  ['Philipov and Glickman’s model', (longRun) => pgDynamics(20, 0.8, longRun)],
  ['the autoregression of the precision', (longRun) => arDynamics(true, 12, 0.9, longRun)],
  ['the autoregression of the covariance', (longRun) => arDynamics(false, 6, 0.9, longRun)],
])('the filter of %s', (_, dynamicsAround) => {
  // The first update is exact, so its tolerance is mostly the sampling's error. Later ones are approximate.
  test.each([
    [1, 0.025],
    [3, 0.08],
  ])('is near importance sampling after %i periods', (length, tolerance) => {
    const dynamics = dynamicsAround(Float64Array.of(1, 0.6, 0.6, 2));
    const periods = [
      [1.6, -0.5],
      [NaN, 2.5],
      [-1.8, -0.7],
    ]
      .slice(0, length)
      .map((shocks) => Float64Array.from(shocks));
    const random = Random.from('importance');
    const draws = Array.from({ length: 6000 }, () => {
      const covariances = drawCovariances(dynamics, length + 1, random);
      const logs = periods.map((shocks, t) => new Conditioning(covariances[t], shocks).logDensity(shocks));
      return { weight: Math.exp(length * mean(logs)), next: covariances[length] };
    });
    const density = mean(draws.map(({ weight }) => weight));
    expect(Math.abs(filterScore(dynamics, periods) - Math.log(density))).toBeLessThan(tolerance);
    const forecast = dynamics.law.covariance(periods.reduce(dynamics.advance, dynamics.first));
    for (const cell of [0, 3]) {
      const sampled = mean(draws.map(({ weight, next }) => weight * next[cell])) / density;
      expect(Math.abs(forecast[cell] / sampled - 1)).toBeLessThan(tolerance);
    }
  });
});

describe.each(CHAINS)('the chain of %j', (request) => {
  test('has the gradient that differences give, with gaps and zeros', () => {
    const isPg = request.model === 'wishart-pg';
    const { sample } = simulatedPanel(
      { ...request, fixed: { nu: 9, [isPg ? 'd' : 'phi']: 0.7, ...longRun(3) } },
      40,
    );
    sample.values[1][3] = NaN;
    sample.values.forEach((values) => values.fill(NaN, 7, 8).fill(0, 9, 10));
    const problem = buildProblem({ ...request, method: 'hmc', fixed: isPg ? {} : { nu: 7 } }, sample);
    const posterior = new Posterior(PROCESSES[request.model], problem, shocksOf(problem));
    const random = Random.from('gradient');
    const { cells } = posterior.path.innovations;
    cells.forEach((_, i) => (cells[i] = random.normal()));
    const point = Float64Array.from(posterior.coordinates, ({ name }) =>
      name === 'nu' ? 2.5 : 0.4 * random.uniform(),
    );
    const byPoint = point.slice();
    posterior.evaluate(point, byPoint);
    for (const [values, gradient] of [
      [point, byPoint],
      [cells.subarray(0, 220), posterior.path.gradient.cells.slice()],
    ]) {
      values.forEach((value, i) => {
        const [above, below] = [1e-5, -1e-5].map((step) => {
          values[i] = value + step;
          return posterior.evaluate(point, point.slice());
        });
        values[i] = value;
        expect(Math.abs(gradient[i] - (above - below) / 2e-5)).toBeLessThan(
          1e-3 * Math.max(Math.abs(gradient[i]), 0.1),
        );
      });
    }
  });

  const SIZES = { size: 2, chains: 110, sweeps: 14 };

  test('passes the joint-distribution test', () => {
    const worst = hmcJointTest({ ...request, ...SIZES });
    expect(worst.z, worst.statistic).toBeLessThan(GEWEKE_LIMIT);
  });

  test('fails it with a planted error', () => {
    const plant = PLANTED_ERRORS['a prior without its Jacobian'];
    expect(hmcJointTest({ ...request, ...SIZES, plant }).z).toBeGreaterThan(GEWEKE_LIMIT);
  });
});
