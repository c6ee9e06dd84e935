import { describe, expect, test } from 'vitest';
import { models } from '../../src/engine/models/catalogue.ts';
import { fitInProcess } from '../../src/engine/fitting/fit.ts';
import { buildProblem, requestOf } from '../../src/engine/models/problem.ts';
import { simulateModel } from '../../src/engine/models/simulate.ts';
import { mean, variance } from '../../src/engine/numerics/statistics.ts';
import { flagged } from '../support/messages.js';
import { sampleOf, simulatedSample } from '../support/samples.js';

const sample = simulatedSample(200);
const [returns] = sample.values;
const refusal = (message) =>
  expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message) });

test.each([
  [{ model: 'svv' }, /no model "svv".*sv/],
  [{ method: 'magic' }, /no method "magic".*joint/],
  [{ options: { errors: 'cauchy' } }, /--errors must be one of normal, t/],
  [{ options: { maxPanicking: 2 } }, /no option --max-panicking/],
  [{ settings: { chains: 0 } }, /--chains must be a whole number from 1/],
  [{ settings: { draws: 10.5 } }, /--draws must be a whole number/],
  [{ fixed: { phi: 1 } }, /phi cannot be fixed at 1.*strictly between -1 and 1/],
  [{ fixed: { nu: 5 } }, /no parameter "nu".*mu, phi, sigma/],
  [{ fixed: { phi: 0.9 }, priors: { phi: 'beta(2,2)' } }, /both fixed and given a prior/],
  [{ priors: { sigma: 'gamma(1,1)', 'sigma^2': 'gamma(1,1)' } }, /each have a prior/],
  [{ seed: 1.5 }, /--seed must be a whole number/],
])('the request %j is refused with its cause', (request, message) => {
  expect(flagged(() => buildProblem(request, sample))).toThrow(refusal(message));
});

test.each([
  ['short', sampleOf(returns.slice(0, 10)), /too short: it has 10/],
  ['mostly missing', sampleOf(returns.map((value, t) => (t < 5 ? value : NaN))), /too short: it has 5/],
  ['all zero', sampleOf(returns.map(() => 0)), /constant/],
  ['constant but for rounding', sampleOf(returns.map((value) => 1 + 1e-13 * value)), /constant/],
  ['infinite', sampleOf(returns.with(3, Infinity)), /too large/],
  ['doubled', sampleOf(returns, returns), /takes one series, but the selection has 2/],
  ['of counts', { ...sample, unit: undefined }, /--values prices/],
])('a sample that is %s is refused with its cause', (_name, badSample, message) => {
  expect(flagged(() => buildProblem({}, badSample))).toThrow(refusal(message));
});

test('a problem’s request builds the same problem', () => {
  const request = {
    options: { errors: 't' },
    priors: { 'sigma^2': 'gamma(0.5,1e-7)' },
    fixed: { nu: 6 },
    seed: 7,
  };
  const problem = buildProblem(request, sample);
  expect(buildProblem(JSON.parse(JSON.stringify(requestOf(problem))), sample)).toEqual(problem);
});

describe('zero returns', () => {
  const withZeros = (every) =>
    sampleOf(simulatedSample(600).values[0].map((value, t) => (t % every ? value : 0)));

  test('are data, and many of them earn a warning', () => {
    const fit = (every) => fitInProcess(buildProblem({ options: { mean: 'zero' } }, withZeros(every)));
    expect(fit(50)).toMatchObject({ verdict: { level: 'good' }, warnings: [] });
    expect(fit(15).warnings).toContainEqual(expect.stringMatching(/7% of the returns.*exactly zero/));
  });

  test('a long run of them is refused, though they are few in all', () => {
    const stale = sampleOf(simulatedSample(601).values[0].fill(0, 100, 128));
    expect(() => fitInProcess(buildProblem({ options: { mean: 'zero' } }, stale))).toThrow(
      refusal(/zero returns/),
    );
  });

  test('so many that the posterior does not exist are refused, not reported as a fit', () => {
    const problem = buildProblem({ options: { mean: 'zero' } }, withZeros(2));
    expect(() => fitInProcess(problem)).toThrow(refusal(/zero returns/));
  });
});

describe('simulation', () => {
  test('has the model’s moments, with leverage acting on the next period', () => {
    const fixed = { mu: -1, phi: 0.9, sigma: 0.3, nu: 12, rho: -0.6 };
    const [{ values: y }, { values: h }] = simulateModel(
      { options: { errors: 't', leverage: true }, fixed },
      400_000,
    );
    const errors = y.map((value, t) => value * Math.exp(-h[t] / 2));
    const shocks = h.slice(1).map((next, t) => (next + 1 - 0.9 * (h[t] + 1)) / 0.3);
    expect(mean(h)).toBeCloseTo(-1, 1);
    expect(variance(shocks)).toBeCloseTo(1, 1);
    expect(variance(errors)).toBeCloseTo(1, 1);
    expect(mean(errors.map((error) => error ** 4))).toBeCloseTo(3.75, 0);
    // E sqrt(tau) is 0.9755 for 12 degrees of freedom.
    expect(mean(shocks.map((shock, t) => shock * errors[t]))).toBeCloseTo(-0.6 * 0.9755, 2);
    expect(mean(shocks.map((shock, t) => shock * errors[t + 1]))).toBeCloseTo(0, 2);
  });

  test('names the parameters that it lacks', () => {
    expect(flagged(() => simulateModel({ fixed: { mu: 0 } }, 10))).toThrow(
      refusal(/--fix phi=...,sigma=.../),
    );
  });
});

test('a flag has one meaning: an option of models or a setting of methods, and of one type', () => {
  const roles = models.flatMap(({ options, methods }) => [
    ...options.map((option) => ({ ...option, role: 'option' })),
    ...methods.flatMap(({ settings }) => settings.map((setting) => ({ ...setting, role: 'setting' }))),
  ]);
  for (const [name, alike] of Map.groupBy(roles, (definition) => definition.name)) {
    const meanings = new Set(alike.map(({ role, type }) => `${role} ${type.replace('integer', 'number')}`));
    expect([...meanings], name).toHaveLength(1);
  }
});
