import { describe, expect, test } from 'vitest';
import { fitInProcess } from '../../src/engine/fitting/fit.ts';
import { skewedStudentLaw } from '../../src/engine/laws/skew-t/law.ts';
import { studentLaw } from '../../src/engine/laws/t/law.ts';
import { findModel } from '../../src/engine/models/catalogue.ts';
import { emptyFuture } from '../../src/engine/models/forecaster.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { simulateModel } from '../../src/engine/models/simulate.ts';
import { QuickFilter } from '../../src/engine/models/sv-two-factor/quick/filter.ts';
import { quickModels } from '../../src/engine/models/sv-two-factor/quick/forecaster.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { normalQuantile } from '../../src/engine/numerics/special.ts';
import { mean } from '../../src/engine/numerics/statistics.ts';
import { sampleOf } from '../support/samples.js';

const model = 'sv-two-factor';
const OPTIONS = { errors: 'skew-t', leverage: true, range: true, mean: 'zero' };
const TRUTH = {
  ...{ mu: 0.1, phi1: 0.99, sigma1: 0.1, phi2: 0.7, sigma2: 0.3, nu: 9, skew: -0.2, rho1: -0.4, rho2: -0.7 },
  ...{ 'intercept[range]': 0.5, 'own[range]': 0.7, 'noise[range]': 0.45 },
};

function simulated(length) {
  const columns = simulateModel({ model, options: OPTIONS, fixed: TRUTH }, length);
  const column = (wanted) => columns.find(({ name }) => name === wanted).values;
  const sample = {
    ...sampleOf(column('return')),
    covariates: { names: ['range'], values: [column('range')] },
  };
  return { sample, volatility: column('volatility') };
}

/** One step from a normal law of the factors, by the definition: a sum over a dense grid of both. */
function plainStep(before, { value, range, measures: [measure] }, values) {
  const { mu, phi1, sigma1, rho1, phi2, sigma2, rho2, nu, skew } = values;
  const law = skewedStudentLaw(nu, skew);
  const [step, slope] = [0.1, before.cross / before.first];
  const sums = { mass: 0, a: 0, b: 0, aa: 0, bb: 0, ab: 0 };
  for (let i = -9; i <= 9; i += step) {
    for (let j = -9; j <= 9; j += step) {
      const x1 = before.mean1 + Math.sqrt(before.first) * i;
      const x2 =
        before.mean2 + slope * (x1 - before.mean1) + Math.sqrt(before.second - slope * before.cross) * j;
      const h = mu + x1 + x2;
      const error = value * Math.exp(-h / 2);
      const logs = [-(i * i + j * j) / 2 - Math.log(2 * Math.PI), law.logDensity(error) - h / 2];
      logs.push(
        NOISE.logDensity((range - 0.5 - h - 0.7 * Math.log(0.5 + error ** 2)) / 0.45) - Math.log(0.45),
      );
      logs.push(-0.5 * ((measure - 1 - 0.9 * h) / 0.3) ** 2 - Math.log(0.3 * Math.sqrt(2 * Math.PI)));
      const weight = step * step * Math.exp(logs.reduce((sum, term) => sum + (term || 0)));
      const z = weight > 1e-30 && !Number.isNaN(value) ? normalQuantile(law.cdf(error)) : 0;
      const [a, b] = [phi1 * x1 + sigma1 * rho1 * z, phi2 * x2 + sigma2 * rho2 * z];
      for (const [name, term] of Object.entries({ mass: 1, a, b, aa: a * a, bb: b * b, ab: a * b }))
        sums[name] += weight * term;
    }
  }
  const [a, b, aa, bb, ab] = ['a', 'b', 'aa', 'bb', 'ab'].map((name) => sums[name] / sums.mass);
  const seen = Number(!Number.isNaN(value));
  return {
    logDensity: Math.log(sums.mass),
    mean1: a,
    mean2: b,
    first: aa - a * a + sigma1 ** 2 * (1 - seen * rho1 ** 2),
    second: bb - b * b + sigma2 ** 2 * (1 - seen * rho2 ** 2),
    cross: ab - a * b + (1 - seen) * sigma1 * rho1 * sigma2 * rho2,
  };
}
const NOISE = studentLaw(11);

test('each step equals a dense sum over both factors, through a crash and missing values', () => {
  const values = { ...TRUTH, 'intercept[rv]': 1, 'slope[rv]': 0.9, 'noise[rv]': 0.3 };
  const filter = new QuickFilter(quickModels({ ...OPTIONS, measures: ['rv'] })(values));
  for (const [value, range, measure] of [
    [0.8, 0.9, NaN],
    [-1.9, NaN, 1.7],
    [0, -0.5, NaN],
    [NaN, NaN, 0.4],
    [-23, 6.4, NaN],
    [5, NaN, NaN],
  ]) {
    const period = { value, range, measures: [measure] };
    const expected = plainStep({ ...filter }, period, values);
    const found = { logDensity: filter.update(period), ...filter };
    for (const [name, figure] of Object.entries(expected))
      expect(found[name], `${name} at ${value}`).toBeCloseTo(figure, 3);
  }
});

describe('on data from the model', () => {
  const { sample, volatility } = simulated(4000);
  const problem = buildProblem({ model, options: OPTIONS }, sample);
  const fit = fitInProcess(problem);

  test('is the default, and finds each parameter within four standard errors', () => {
    expect([problem.method, fit.verdict.level]).toEqual(['quick', 'good']);
    for (const { name, estimate, sd } of fit.parameters)
      expect(Math.abs(estimate - TRUTH[name]) / sd, name).toBeLessThan(4);
    expect(buildProblem({ model }, sampleOf(sample.values[0])).method).toBe('grid');
  });

  test('has bands that cover, and the smoothed ones are narrower', () => {
    const known = fitInProcess(buildProblem({ model, options: OPTIONS, fixed: TRUTH }, sample));
    const [smoothed, filtered] = ['smoothed', 'filtered'].map((wanted) => {
      const { lower, upper } = known.series.find(({ timing }) => timing === wanted);
      expect(
        Math.abs(mean(volatility.map((value, t) => value > lower[t] && value < upper[t])) - 0.9),
      ).toBeLessThan(0.03);
      return mean(upper.map((value, t) => Math.log(value / lower[t])));
    });
    expect(smoothed).toBeLessThan(0.95 * filtered);
  });

  test('simulates a first period that has the law which it predicts', () => {
    const forecaster = findModel(model).forecaster(problem, fit);
    const law = forecaster.predict().portfolio([1]);
    const [fill, future] = [forecaster.futures(Random.from('futures')), emptyFuture(1, 1)];
    const draws = Array.from({ length: 100_000 }, () => (fill(future), future.returns[0][0]));
    for (const level of [0.01, 0.5, 0.99]) {
      const share = mean(draws.map((draw) => Number(draw < law.quantile(level))));
      expect(Math.abs(share - level)).toBeLessThan(4 * Math.sqrt((level * (1 - level)) / draws.length));
    }
  });
});

test('gives the same forecast in decimals as in percent', () => {
  const { sample } = simulated(300);
  const [percent, decimal] = [1, 0.01].map((scale) => {
    const values = [sample.values[0].map((value) => scale * value)];
    const covariates = {
      names: ['range'],
      values: [sample.covariates.values[0].map((range) => scale ** 2 * range)],
    };
    const problem = buildProblem({ model, options: OPTIONS }, { ...sample, values, covariates });
    return (
      findModel(model).forecaster(problem, fitInProcess(problem)).predict().portfolio([1]).quantile(0.01) /
      scale
    );
  });
  expect(decimal / percent).toBeCloseTo(1, 3);
});
