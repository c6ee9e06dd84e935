import { describe, expect, test } from 'vitest';
import { findModel } from '../../src/engine/models/catalogue.ts';
import { fitInProcess } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { simulateModel } from '../../src/engine/models/simulate.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { mean, variance } from '../../src/engine/numerics/statistics.ts';
import { evenPoints } from '../support/dense-filter.js';
import { hasReference, referenceCases } from '../support/reference.js';
import { realSample, sampleOf } from '../support/samples.js';

const model = findModel('sv-state-dependent');
const TRUTH = { mu: 0.5, phi: 0.93, sigma: 0.2, rho: -0.6 };
const REQUEST = { model: model.name, options: { leverage: true, mean: 'zero' } };
const simulated = (length) => simulateModel({ ...REQUEST, fixed: TRUTH }, length).map(({ values }) => values);
const onGrid = (returns, request) =>
  buildProblem({ ...REQUEST, method: 'grid', ...request }, sampleOf(returns));

/** Every pair of points on one fixed grid. */
function denseLogLikelihood(returns, { mu, phi, sigma, rho }) {
  const points = evenPoints(-10, 18, 280);
  const step = points[1] - points[0];
  const normal = (x, sd) => Math.exp(-0.5 * (x / sd) ** 2) / (sd * Math.sqrt(2 * Math.PI));
  let law = points.map((h) => step * normal(h - mu, Math.sqrt(0.1)));
  for (const value of returns) {
    const next = new Float64Array(points.length);
    points.forEach((h, j) => {
      const isSeen = !Number.isNaN(value);
      const sd = sigma * (1 + 1 / (1 + Math.exp(mu - h)));
      const centre = mu + phi * (h - mu) + (isSeen ? sd * rho * value * Math.exp(-h / 2) : 0);
      const weight = step * law[j] * (isSeen ? normal(value, Math.exp(h / 2)) : 1);
      const spread = isSeen ? sd * Math.sqrt(1 - rho * rho) : sd;
      for (let i = 0; i < points.length; i++) next[i] += weight * normal(points[i] - centre, spread);
    });
    law = next;
  }
  return Math.log(law.reduce((sum, weight) => sum + weight));
}

describe('the likelihood', () => {
  const returns = simulated(40)[0].map((value, t) => ({ 0: NaN, 7: 0, 12: NaN, 25: -20 })[t] ?? value);

  test.each([TRUTH, { mu: -0.5, phi: -0.4, sigma: 0.5, rho: 0.3 }])(
    'equals a dense filter’s at %j',
    (fixed) => {
      const problem = onGrid(returns, { fixed });
      const expected = denseLogLikelihood(returns, fixed);
      expect(fitInProcess(problem).logLikelihood).toBeCloseTo(expected, 3);
      expect(model.likelihood(problem).at(fixed).value).toBeCloseTo(expected, 3);
    },
  );

  test('is the product of the forecasts’ densities', () => {
    const [before, after] = [returns.slice(0, 22), returns.slice(22)];
    const problem = onGrid(before, { fixed: TRUTH });
    const fit = fitInProcess(problem);
    const forecaster = model.forecaster(problem, fit, Random.from('forecaster'));
    let sum = fit.logLikelihood;
    for (const value of after) {
      sum += forecaster.predict().portfolio([1]).logDensity(value);
      forecaster.update([value]);
    }
    expect(sum).toBeCloseTo(denseLogLikelihood(returns, TRUTH), 2);
  });

  test('is near on a fine forced grid, and a coarse one is flagged', () => {
    const [fine, coarse] = [
      { gridPoints: 300, gridWidth: 9 },
      { gridPoints: 12, gridWidth: 2 },
    ].map((settings) => fitInProcess(onGrid(returns, { fixed: TRUTH, settings })));
    expect(fine.logLikelihood).toBeCloseTo(denseLogLikelihood(returns, TRUTH), 2);
    expect(coarse.verdict.headline).toBe('The forced grid is not accurate');
  });

  test.skipIf(!hasReference)('equals the reference', async () => {
    const { data, args, expected } = referenceCases('reference', 'likelihood.json').find((entry) =>
      entry.args.includes(model.name),
    );
    const flag = (name) => new RegExp(`--${name} (\\S+)`).exec(args)[1];
    const sample = await realSample(data, { columns: [flag('columns')], from: flag('from'), to: flag('to') });
    const pairs = flag('fix')
      .split(',')
      .map((pair) => pair.split('='));
    const fixed = Object.fromEntries(pairs.map(([name, value]) => [name, Number(value)]));
    const problem = buildProblem(
      { model: model.name, method: 'grid', options: { leverage: true }, fixed },
      sample,
    );
    expect(fitInProcess(problem).logLikelihood).toBeCloseTo(expected.logLikelihood, 3);
  });
});

test('simulated shocks are standard normal once their scale is taken out', () => {
  const { mu, phi, sigma, rho } = TRUTH;
  const [returns, h] = simulated(40_000);
  const shocks = h
    .slice(1)
    .map((next, t) => (next - mu - phi * (h[t] - mu)) / (sigma * (1 + 1 / (1 + Math.exp(mu - h[t])))));
  for (const isHigh of [false, true])
    expect(variance(shocks.filter((_, t) => h[t] > mu === isHigh))).toBeCloseTo(1, 1);
  expect(mean(shocks.map((shock, t) => shock * returns[t] * Math.exp(-h[t] / 2)))).toBeCloseTo(rho, 1);
});

test('maximum likelihood recovers simulated parameters', () => {
  const { parameters, verdict } = fitInProcess(onGrid(simulated(1000)[0]));
  expect(verdict.level).toBe('good');
  for (const { name, estimate, sd } of parameters)
    expect(Math.abs(estimate - TRUTH[name]) / sd, name).toBeLessThan(3);
});

test('it nests itself without leverage, and no other model', () => {
  const [larger, smaller, other] = [{}, { options: { mean: 'zero' } }, { model: 'sv' }].map((request) =>
    onGrid(simulated(30)[0], request),
  );
  expect(model.nests(larger, smaller)).toEqual({ values: { rho: 0 } });
  expect(model.nests(smaller, larger)).toBeUndefined();
  expect(model.nests(larger, other)).toBeUndefined();
});
