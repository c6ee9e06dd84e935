import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { advanceChain } from '../../src/engine/fitting/driver.ts';
import { findModel } from '../../src/engine/models/catalogue.ts';
import { fitInProcess, fitParameters } from '../../src/engine/fitting/fit.ts';
import { emptyFuture } from '../../src/engine/models/forecaster.ts';
import { buildProblem, problemMethod } from '../../src/engine/models/problem.ts';
import { simulateModel } from '../../src/engine/models/simulate.ts';
import { cholesky } from '../../src/engine/numerics/cholesky.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { mean } from '../../src/engine/numerics/statistics.ts';
import { decode, encode } from '../../src/engine/wire.ts';
import { flagged } from '../support/messages.js';
import { sampleOf } from '../support/samples.js';
import { longRun, simulatedPanel, starts } from '../support/wishart.js';

const CASES = [
  { model: 'wishart-uhlig', truth: (size) => ({ nu: 30, ...starts(size) }) },
  { model: 'wishart-pg', truth: (size) => ({ nu: 30, d: 0.9, ...longRun(size) }) },
  { model: 'wishart-ar', truth: (size) => ({ nu: 9, phi: 0.97, ...longRun(size) }) },
  {
    model: 'wishart-ar',
    options: { process: 'covariance' },
    truth: (size) => ({ nu: 7, phi: 0.97, ...longRun(size) }),
  },
].map(({ model, options = {}, ...rest }) => [`${model} ${options.process ?? ''}`, { model, options }, rest]);

const seconds = (problem) => problemMethod(problem).cost(problem).cpuSeconds;
const forecasterOf = (problem) =>
  findModel(problem.model).forecaster(problem, fitParameters(problem), Random.from(1));
const estimates = ({ parameters }) =>
  Object.fromEntries(parameters.map(({ name, estimate }) => [name, estimate]));

function expectPositiveDefinite({ series, correlations }, size) {
  for (let t = 0, cell = 0; t < series[0].mean.length; t++) {
    const covariance = new Float64Array(size * size);
    for (let i = 0; i < size; i++)
      for (let j = i; j < size; j++)
        covariance[j * size + i] =
          (i === j ? 1 : correlations.values[cell++]) * series[i].mean[t] * series[j].mean[t];
    if (!cholesky(covariance, size)?.every(Number.isFinite))
      expect.fail(`Period ${t} is not positive definite.`);
  }
}

describe.each(CASES)('%s', (_, request, { truth }) => {
  const panel = (size, length, seed) =>
    simulatedPanel({ ...request, fixed: truth(size), seed }, length).sample;

  test('keeps every covariance positive definite through gaps, zeros and crashes', () => {
    const blow = fc.record({
      column: fc.nat(4),
      from: fc.nat(79),
      length: fc.integer({ min: 1, max: 12 }),
      value: fc.constantFrom(NaN, 0, -40),
    });
    fc.assert(
      fc.property(
        fc.integer({ min: 2, max: 5 }),
        fc.nat(1000),
        fc.array(blow, { maxLength: 4 }),
        (size, seed, blows) => {
          const sample = panel(size, 80, seed);
          for (const { column, from, length, value } of blows)
            sample.values[column % size].fill(value, from, from + (value < 0 ? 1 : length));
          const problem = buildProblem({ ...request, fixed: truth(size) }, sample);
          expectPositiveDefinite(fitInProcess(problem), size);
          const forecaster = forecasterOf(problem);
          forecaster.update(new Float64Array(size).fill(NaN));
          const { covariance, logDensity } = forecaster.predict();
          expect(cholesky(covariance, size)).toBeDefined();
          expect(logDensity(new Float64Array(size).with(0, NaN))).toBeGreaterThan(-Infinity);
        },
      ),
      { numRuns: 10 },
    );
  });

  test('gives the same fit in decimals', () => {
    const sample = panel(2, 200);
    const decimal = {
      ...sample,
      unit: 'decimal',
      values: sample.values.map((values) => values.map((value) => value / 100)),
    };
    const [inPercent, inDecimals] = [sample, decimal].map((each) =>
      estimates(fitParameters(buildProblem(request, each))),
    );
    for (const [name, value] of Object.entries(inPercent))
      expect((inDecimals[name] * (/^(scale|start)/.test(name) ? 100 : 1)) / value, name).toBeCloseTo(1, 2);
  });

  test('simulates the next period as it predicts it', () => {
    const forecaster = forecasterOf(buildProblem({ ...request, fixed: truth(2) }, panel(2, 100)));
    const [fill, future] = [forecaster.futures(Random.from('futures')), emptyFuture(2, 2)];
    const quantile = forecaster.predict().portfolio([1, -1]).quantile(0.1);
    const below = Array.from(
      { length: 3000 },
      () => (fill(future), Number(future.returns[0][0] - future.returns[1][0] < quantile)),
    );
    expect(Math.abs(mean(below) - 0.1)).toBeLessThan(4 * Math.sqrt(0.09 / 3000));
  });

  test('forecasts a series that was missing for long at about its usual size', () => {
    const sample = panel(2, 100);
    const forecaster = forecasterOf(buildProblem({ ...request, fixed: truth(2) }, sample));
    const before = forecaster.predict().covariance[3];
    for (let t = 0; t < 1000; t++) forecaster.update([sample.values[0][t % 100], NaN]);
    expect(Math.abs(Math.log(forecaster.predict().covariance[3] / before))).toBeLessThan(1.5);
  });

  test('refuses a repeated column, and expects more data to take longer', () => {
    const [a, b] = panel(2, 60).values;
    expect(() => fitInProcess(buildProblem(request, sampleOf(a, b, a)))).toThrow(
      /"y3" moves in lockstep with "y1"/,
    );
    expect(seconds(buildProblem(request, panel(4, 120)))).toBeGreaterThan(
      2 * seconds(buildProblem(request, sampleOf(a, b))),
    );
  });
});

test.each(CASES)('%s recovers its dynamics', (_, request, { truth }) => {
  const { sample } = simulatedPanel({ ...request, fixed: truth(3) }, 1200);
  const searched = fitParameters(buildProblem(request, sample)).parameters.filter(
    ({ name }) => !name.includes('['),
  );
  for (const { name, estimate, sd } of searched)
    expect(Math.abs(estimate - truth(3)[name]) / sd, name).toBeLessThan(3.5);
});

describe.each(CASES.slice(1, 3))('%s by hmc', (_, request, { truth }) => {
  const { sample } = simulatedPanel({ ...request, fixed: truth(3) }, 50);
  sample.values[1].fill(NaN, 10, 14);
  const problemWith = ({ fixed, ...more } = {}) =>
    buildProblem(
      {
        ...request,
        method: 'hmc',
        settings: { chains: 1, warmup: 30, draws: 20 },
        fixed: { nu: truth(3).nu, ...fixed },
        ...more,
      },
      sample,
    );

  test('obeys fixed values and priors that are far from the data', () => {
    const fit = fitInProcess(
      problemWith({
        fixed: { 'corr[y1][y2]': 0.9, 'corr[y1][y3]': 0.9 },
        priors: { 'scale[y1]': 'uniform(5,6)', 'scale[y2]': 'normal(4,0.01)' },
      }),
    );
    const values = estimates(fit);
    expect(values['corr[y2][y3]']).toBeGreaterThan(0.62);
    expect(values['scale[y1]']).toBeGreaterThan(5);
    expect(values['scale[y2]']).toBeCloseTo(4, 1);
    expect(fit.acceptance.trajectories).toBeGreaterThan(0.3);
    expectPositiveDefinite(fit, 3);
  });

  test('carries on from a checkpoint bit for bit', () => {
    const problem = problemWith({ settings: { chains: 1, warmup: 6, draws: 4 } });
    const draws = [];
    for (let slice; !slice?.done; draws.push(...slice.draws))
      slice = advanceChain(problem, 0, slice && decode(encode(slice.state)), () => true);
    expect(draws).toEqual([...advanceChain(problem, 0, undefined, () => false).draws]);
  });

  test('refuses correlations that contradict each other', () => {
    const fixed = { 'corr[y1][y2]': 0.9, 'corr[y1][y3]': 0.9, 'corr[y2][y3]': -0.9 };
    expect(() => fitInProcess(problemWith({ fixed }))).toThrow(/contradict each other/);
  });
});

test('the autoregression asks for a whole number of hidden vectors', () => {
  const request = { model: 'wishart-ar', fixed: { nu: 6.5, phi: 0.9, ...longRun(2) } };
  expect(() => simulateModel(request, 10)).toThrow(/whole number/);
  const { sample } = simulatedPanel({ ...request, fixed: { ...request.fixed, nu: 6 } }, 40);
  expect(flagged(() => buildProblem({ model: 'wishart-ar', method: 'hmc' }, sample))).toThrow(/--fix nu=8/);
});
