import { describe, expect, test } from 'vitest';
import { studentLaw } from '../../src/engine/laws/t/law.ts';
import { normalScore } from '../../src/engine/laws/tails.ts';
import { advanceChain } from '../../src/engine/fitting/driver.ts';
import { copulaFitSeconds } from '../../src/engine/models/copula-sv/cost.ts';
import { Dynamics } from '../../src/engine/models/copula-sv/dynamics.ts';
import { Labeller } from '../../src/engine/models/copula-sv/labels.ts';
import { copulaSv } from '../../src/engine/models/copula-sv/model.ts';
import { copulaParameters, shapeOf } from '../../src/engine/models/copula-sv/parameters.ts';
import { NormalScores } from '../../src/engine/models/copula-sv/scores.ts';
import { fitInProcess, fitParameters } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { simulateModel } from '../../src/engine/models/simulate.ts';
import { cholesky } from '../../src/engine/numerics/cholesky.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { mean, quantile, variance } from '../../src/engine/numerics/statistics.ts';
import { numbersIn } from '../risk/support.js';
import { copulaValues } from '../support/copula.js';
import { sampleOf } from '../support/samples.js';

const FAMILIES = {
  mu: [-0.5, 0.2, -1],
  phi: [0.95, 0.97],
  total: [0.97, 0.98],
  sigma: [0.2, 0.15],
  common: [0.8, 0.5],
  nu: [6, 15, 9],
  loading: [0.8, -0.6, 0.4, 0.5],
};

function simulated(factors, assets, length, families = {}) {
  const options = { factors, dynamics: 'var', mean: 'zero' };
  const names = Array.from({ length: assets }, (_, i) => `y${i + 1}`);
  const fixed = copulaValues(options, names, { ...FAMILIES, ...families }, (i, j) =>
    i + j === 1 ? -0.7 : 0.2,
  );
  const request = { model: 'copula-sv', options, fixed };
  const columns = simulateModel(request, length).map(({ values }) => values);
  return { request, sample: sampleOf(...columns.slice(0, assets)), volatilities: columns.slice(assets) };
}

function forecasterOf({ request, sample }) {
  const problem = buildProblem(request, sample);
  return copulaSv.forecaster(problem, fitParameters(problem), Random.from('forecaster'));
}

test('simulated errors have the copula’s correlation and their own t margins', () => {
  const { sample, volatilities } = simulated(0, 2, 5000);
  const [a, b] = sample.values.map((values, i) =>
    values.map((value, t) => normalScore(studentLaw(FAMILIES.nu[i]), value / volatilities[i][t])),
  );
  expect(mean(a.map((x, t) => x * b[t]))).toBeCloseTo(-0.7, 1);
  for (const scores of [a, b]) expect(Math.abs(mean(scores.map((x) => x ** 4)) - 3)).toBeLessThan(0.5);
});

describe('a fit', () => {
  const { request, sample, volatilities } = simulated(1, 3, 400);
  sample.values[1].fill(NaN, 0, 60);
  sample.values[2].fill(0, 100, 103);
  const settings = { chains: 2, warmup: 50, draws: 50 };

  test('follows the true volatility and correlations, each matrix positive definite, despite gaps and zeros', () => {
    const fixed = { 'nu[y1]': 6 };
    const priors = { 'sigma[y2]': 'uniform(0.3,0.31)', 'phi[y3]': 'normal(0.2,0.001)' };
    const result = fitInProcess(buildProblem({ ...request, fixed, priors, settings }, sample));
    const estimate = (name) => result.parameters.find((parameter) => parameter.name === name);
    expect(estimate('nu[y1]')).toMatchObject({ estimate: 6, fixed: true });
    expect(estimate('sigma[y2]').estimate).toBeCloseTo(0.305, 2);
    expect(estimate('phi[y3]').estimate).toBeCloseTo(0.2, 2);
    expect(numbersIn(result).every(Number.isFinite)).toBe(true);
    const errors = result.series[0].mean.map((value, t) => Math.log(value / volatilities[0][t]));
    expect(Math.sqrt(variance(errors) + mean(errors) ** 2)).toBeLessThan(0.25);
    const { values } = result.correlations;
    for (let at = 0; at < values.length; at += 3) {
      const [a, b, c] = values.subarray(at);
      expect(cholesky(Float64Array.of(1, a, b, a, 1, c, b, c, 1), 3)).toBeDefined();
    }
    expect(mean(values.filter((_, cell) => cell % 3 === 0))).toBeLessThan(-0.45);
    expect(result.tables.map(({ name }) => name)).toEqual([
      'loadings',
      'variance-explained',
      'last-covariances',
    ]);
  });

  test('resumes bit for bit after every iteration', () => {
    const short = sampleOf(...sample.values.map((values) => values.slice(50, 91)));
    const problem = buildProblem({ ...request, fixed: {}, settings: { warmup: 16, draws: 6 } }, short);
    const draws = [];
    let slice;
    while (!slice?.done) {
      slice = advanceChain(problem, 0, structuredClone(slice?.state), () => true);
      draws.push(...slice.draws);
    }
    const whole = advanceChain(problem, 0, undefined, () => false);
    expect(draws).toEqual([...whole.draws]);
    expect(slice.state).toEqual(whole.state);
    expect(whole.state.moves.trajectories.accepted).toBeGreaterThan(0);
  });

  const correlations = (a, b, c) => ({ 'corr[y1][y2]': a, 'corr[y1][y3]': b, 'corr[y2][y3]': c });
  test.each([
    [{ fixed: { 'corr[y1][y2]': 0 } }, /fix all of them or none/],
    [{ fixed: correlations(0.9, 0.9, -0.9) }, /not positive definite/],
    [{ priors: { 'corr[y1][y2]': 'beta(2,2)' } }, /cannot have a prior of its own/],
    [{ options: { factors: 3 } }, /more series than factors/],
    [{ fixed: { ...request.fixed, 'phi[y1]': 1 - 1e-15, 'total[y1]': 1 - 1e-15 } }, /further from 1/],
  ])('refuses %#', (change, message) => {
    expect(() => buildProblem({ ...request, fixed: {}, ...change }, sample)).toThrow(message);
  });

  test('refuses a copy of a series', () => {
    const copied = sampleOf(sample.values[0], sample.values[2], sample.values[0]);
    expect(() => buildProblem({ model: 'copula-sv' }, copied)).toThrow(/"y3" moves in lockstep with "y1"/);
  });

  test('says so when stale prices leave no posterior', () => {
    const stale = sampleOf(...sample.values.map((values) => values.slice(60, 160)));
    stale.values[0].fill(0, 30, 70);
    const problem = buildProblem(
      { model: 'copula-sv', options: { mean: 'zero' }, settings: { chains: 1, warmup: 40, draws: 5 } },
      stale,
    );
    expect(() => fitInProcess(problem)).toThrow(/too many zero returns/);
  });

  test('is expected to take longer with more chains, factors or periods', () => {
    const seconds = (change, data = sample) =>
      copulaFitSeconds(buildProblem({ model: 'copula-sv', ...change }, data));
    expect(seconds({ settings: { chains: 8 } })).toBeCloseTo(2 * seconds({}));
    expect(seconds({ options: { factors: 1 } })).toBeGreaterThan(seconds({}));
    expect(seconds({}, simulated(0, 3, 4000).sample)).toBeGreaterThan(5 * seconds({}));
  });
});

test('chains agree on signs and on the order of factors, unless a prior sets one apart', () => {
  const { request, sample } = simulated(2, 3, 30);
  const alignedBy = (priors) => {
    const problem = buildProblem({ ...request, fixed: {}, priors }, sample);
    const names = Object.keys(problem.priors);
    const first = names.map((name) => request.fixed[name]);
    const other = (name) =>
      name.replace(
        /^loading2?|(?<=^[a-z]+)[12]$/,
        (part) => ({ loading: 'loading2', loading2: 'loading', 1: 2, 2: 1 })[part],
      );
    const second = names.map(
      (name) => (/^(loading2|common)/.test(name) ? -1 : 1) * request.fixed[other(name)],
    );
    const means = [first, second].map((values) => [...values, 0, 0, 0]);
    return new Labeller(problem)
      .alignChains(means)
      .map(({ parameters, signs }, chain) => parameters.map((from, i) => signs[i] * means[chain][from]));
  };
  const [first, second] = alignedBy({});
  expect(second).toEqual(first);
  expect(alignedBy({ 'loading[y1]': 'normal(1,1)' })[1].slice(0, 3)).toEqual([-0.6, 0.5, -0.6]);
});

describe('forecasts', () => {
  test('have the covariance, VaR and ES of their simulated futures', () => {
    const forecaster = forecasterOf(simulated(1, 3, 60));
    const { covariance, portfolio } = forecaster.predict();
    expect(cholesky(covariance, 3)).toBeDefined();
    const fill = forecaster.futures(Random.from('futures'));
    const arrays = () => [0, 1, 2].map(() => new Float64Array(1));
    const future = { returns: arrays(), volatility: arrays() };
    const holdings = [
      [1, 0, 0],
      [0.5, 0.5, 0],
      [1, -0.3, -1.5],
    ];
    const outcomes = holdings.map(() => new Float64Array(150_000));
    outcomes[0].forEach((_, draw) => {
      fill(future);
      holdings.forEach(
        (weights, h) =>
          (outcomes[h][draw] = weights.reduce((sum, weight, i) => sum + weight * future.returns[i][0], 0)),
      );
    });
    holdings.forEach((weights, h) => {
      const law = portfolio(weights);
      const sizes = outcomes[h].map(Math.abs).sort();
      expect(Math.abs(law.sd / Math.sqrt(variance(outcomes[h])) - 1)).toBeLessThan(0.012);
      expect(Math.abs(law.quantile(0.01) / quantile(sizes, 0.98) + 1)).toBeLessThan(0.025);
      expect(Math.abs(law.tailMean(0.025) / mean(sizes.subarray(-sizes.length / 20)) + 1)).toBeLessThan(
        0.025,
      );
    });
  });

  test('with steady volatility have one series’ own t law', () => {
    const law = forecasterOf(simulated(0, 2, 30, { mu: [0], sigma: [1e-4], nu: [4] }))
      .predict()
      .portfolio([0, 1]);
    for (const level of [0.001, 0.01, 0.05])
      expect(studentLaw(4).cdf(law.quantile(level)) / level).toBeCloseTo(1, 1);
  });

  test.each([0, 1])('follow a particle filter through gaps and a crash, with %i factors', (factors) => {
    const PARTICLES = 60_000;
    const { request, sample } = simulated(factors, 2, 20);
    const blank = { ...sample, values: sample.values.map((values) => values.map(() => NaN)) };
    const problem = { ...buildProblem(request, sample), sample: blank };
    const forecaster = copulaSv.forecaster(problem, fitParameters(problem), Random.from('forecaster'));
    const shape = shapeOf(request.options, sample.names);
    const dynamics = new Dynamics(shape, copulaParameters(request.options, sample.names, request.fixed));
    const { nu, loading } = dynamics.parameters;
    const [laws, margins] = [
      Array.from(nu, studentLaw),
      Array.from(nu, (degrees) => new NormalScores(degrees)),
    ];
    const random = Random.from('particles');
    function likelihood(h, returns) {
      const factor = factors && Math.exp(h[2] / 2) * laws[2].draw(random);
      let sum = 0;
      const [a, b] = returns.map((value, i) => {
        const error = (value - (factors && loading[i] * factor)) * Math.exp(-h[i] / 2);
        sum += laws[i].logDensity(error) - h[i] / 2 || 0;
        return margins[i].scoreOf(error);
      });
      const copula = -0.5 * (Math.log(0.51) + (0.49 * (a * a + b * b) + 1.4 * a * b) / 0.51);
      return Math.exp(sum + (copula || 0));
    }
    let particles = Array.from({ length: PARTICLES }, () => dynamics.drawFirst(random));
    const shocks = new Float64Array(shape.rows);
    for (const returns of [
      [0.5, -1],
      [0.1, 0.2],
      [NaN, 1.5],
      [-1, 0.3],
      [NaN, NaN],
      [0, -0.4],
      [-5, 6],
      [2, 1],
    ]) {
      const weights = particles.map((h) => likelihood(h, returns));
      expect(Math.abs(forecaster.predict().logDensity(returns) - Math.log(mean(weights)))).toBeLessThan(0.2);
      const spacing = mean(weights);
      let [at, reached] = [0, weights[0]];
      particles = particles.map((_, i) => {
        while (reached < (i + 0.5) * spacing) reached += weights[++at];
        const next = particles[at].slice();
        for (let row = 0; row < shocks.length; row++) shocks[row] = random.normal();
        dynamics.advance(next, 0, 0, shocks, 0);
        return next;
      });
      forecaster.update(returns);
      const { covariance } = forecaster.predict();
      for (const i of [0, 1]) {
        const expected = mean(
          particles.map((h) => Math.exp(h[i]) + (factors && loading[i] ** 2 * Math.exp(h[2]))),
        );
        expect(Math.abs(Math.sqrt(covariance[3 * i] / expected) - 1), `${i} after ${returns}`).toBeLessThan(
          0.06,
        );
      }
    }
  });

  test('stay finite and positive definite after an absurd return', () => {
    const forecaster = forecasterOf(simulated(1, 3, 40));
    for (const returns of [
      [300, 0, -0.1],
      [0, 0, 0],
      [-1e4, -1e4, 1e4],
    ]) {
      expect(forecaster.predict().logDensity(returns)).toBeGreaterThan(-Infinity);
      forecaster.update(returns);
      const { covariance, portfolio } = forecaster.predict();
      expect(cholesky(covariance, 3)).toBeDefined();
      expect(portfolio([1, 1, 1]).quantile(0.01)).toBeLessThan(0);
    }
  });
});
