import { describe, expect, test, vi } from 'vitest';
import { diagnosticColumns } from '../../src/views/fit/parameters.ts';
import { advanceChain } from '../../src/engine/fitting/driver.ts';
import { fitInProcess, fitParameters } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { Learner } from '../../src/engine/models/sv/particle/learner.ts';
import { StateMove } from '../../src/engine/models/sv/particle/state-move.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { GEWEKE_LIMIT } from '../support/geweke.js';
import { sampleWithColumns } from '../support/measures.js';
import { flagged } from '../support/messages.js';
import { calibration, learned, learningProblem, wrongPrior } from '../support/particles.js';
import { simulatedSample } from '../support/samples.js';

const TRUTH = { mu: 0, phi: 0.6, sigma: 0.4, 'exog[x]': 0.3 };
const options = { exog: ['x'], mean: 'zero' };
const drawn = (length) => sampleWithColumns(length, { options, fixed: TRUTH });
const seriesOf = (fit, quantity, timing = 'filtered') =>
  fit.series.filter((one) => one.quantity === quantity && one.timing === timing);
const SMALL = { chains: 2, particles: 300, draws: 100, warmup: 10 };

describe('the move through one return', () => {
  test.each([0, 1e-5, 0.002, 0.3, 1.5, 3.4, 3.6, 20])('is exact at a return of %d', (value) => {
    const [variance, count] = [0.5, 20_000];
    const exact = [0, 0];
    for (let h = -10; h < 12; h += 0.01) {
      const density = Math.exp(-0.5 * ((h * h) / variance + h + value ** 2 * Math.exp(-h)));
      exact[0] += (0.01 * density) / (2 * Math.PI * Math.sqrt(variance));
      exact[1] += (0.01 * h * density) / (2 * Math.PI * Math.sqrt(variance));
    }
    const move = new StateMove(1);
    move.variances[0] = variance;
    const random = Random.from('state move');
    const first = move.foresee(0, 2 * Math.log(value));
    const sums = [0, 0];
    for (let i = 0; i < count; i++) {
      const h = move.draw(0, 2 * Math.log(value), random);
      sums[0] += Math.exp(first + move.correction) / count;
      sums[1] += (h * Math.exp(first + move.correction)) / count;
    }
    // About four Monte Carlo errors.
    expect(Math.abs(sums[0] / exact[0] - 1)).toBeLessThan(0.03);
    expect(Math.abs(sums[1] / sums[0] - exact[1] / exact[0])).toBeLessThan(0.02);
  });
});

describe('calibration', () => {
  const design = { samples: 150, length: 24, settings: { particles: 200, refresh: 'never' } };
  test('holds for Model 1 under priors that are not conjugate', () => {
    expect(calibration(design).z).toBeLessThan(GEWEKE_LIMIT);
  });
  test('fails with a wrong prior', () => {
    expect(calibration({ ...design, plant: wrongPrior }).z).toBeGreaterThan(GEWEKE_LIMIT);
  });
});

test('at fixed parameters it has the grid’s likelihood and filtered volatility, with zeros, gaps and a crash', () => {
  const sample = drawn(80);
  Object.assign(sample.values[0], { 10: 0, 30: 0, 31: 0, 40: NaN, 41: NaN, 60: -7 });
  sample.covariates.values[0][50] = NaN;
  const problem = learningProblem({ options, fixed: TRUTH, settings: { ...SMALL, particles: 3000 } }, sample);
  const exact = fitInProcess(buildProblem({ options, fixed: TRUTH, method: 'grid' }, sample));
  expect(Math.abs(learned(problem, Random.from('fixed')).logEvidence - exact.logLikelihood)).toBeLessThan(
    0.3,
  );
  const [ours, ...others] = seriesOf(fitInProcess(problem), 'volatility');
  const [grid] = seriesOf(exact, 'volatility');
  expect(others).toEqual([]);
  for (const [part, limit] of Object.entries({ mean: 0.03, lower: 0.08, upper: 0.08 })) {
    const gaps = ours[part].map((value, t) => Math.abs(value / grid[part][t] - 1));
    expect(Math.max(...gaps.subarray(19))).toBeLessThan(limit);
  }
});

test('the last posterior and odds are those of the joint sampler under the same priors', () => {
  const sample = drawn(120);
  const priors = { phi: 'beta(8,3)', 'exog[x]': 'normal(0,0.4)' };
  const fit = fitInProcess(learningProblem({ options, priors, settings: { particles: 1200 } }, sample));
  const chains = fitInProcess(
    buildProblem({ options, priors, settings: { chains: 2, draws: 4000 } }, sample),
  );
  fit.parameters.forEach(({ estimate, mcse }, i) => {
    const other = chains.parameters[i];
    expect(Math.abs(estimate - other.estimate)).toBeLessThan(4 * Math.hypot(mcse, other.mcse));
  });
  const rowOf = ({ tables }, name) => tables.find((table) => table.name === name).rows[0];
  const [[, odds], [, factor]] = [rowOf(fit, 'last-odds'), rowOf(chains, 'bayes-factors')];
  expect(Math.abs(odds - factor)).toBeLessThan(0.4);
  expect(seriesOf(fit, 'log odds')[0].mean.at(-1)).toBe(odds);
  expect(seriesOf(fit, 'sequential posterior').map(({ subject }) => subject)).toEqual(Object.keys(TRUTH));
  expect(seriesOf(fit, 'volatility', 'smoothed')).toHaveLength(1);
  expect(fit.verdict.level).toBe('good');
});

test('no period’s figures depend on later returns or on its own regressor', () => {
  const record = (change) => {
    const sample = drawn(60);
    change(sample.values[0], sample.covariates.values[0]);
    const problem = learningProblem({ options, settings: { ...SMALL, draws: 1 } }, sample);
    return advanceChain(problem, 0, undefined, () => false).state.sampler.record;
  };
  const before = record(() => {});
  // Swapping keeps the regressor's mean, which is its centre.
  const after = record((returns, x) => {
    returns[41] = 9;
    [x[40], x[55]] = [x[55], x[40]];
  });
  before.forEach((path, k) => expect(after[k][40]).toBeCloseTo(path[40], 6));
  expect(after[0][41]).toBeGreaterThan(1.5 * before[0][41]);
});

test('neither pauses nor the number of stages change a bit', () => {
  const problemWith = (warmup) =>
    learningProblem({ options, settings: { ...SMALL, draws: 5, warmup } }, drawn(60));
  const whole = advanceChain(problemWith(0), 0, undefined, () => false);
  let slice;
  do slice = advanceChain(problemWith(7), 0, structuredClone(slice?.state), () => true);
  while (!slice.done);
  expect(slice.state.pathSums).toEqual(whole.state.pathSums);
  expect(slice.draws).toEqual(whole.draws.slice(-4));
});

test('a backtest’s fits are judged as particles, and run no filters for odds', () => {
  const plain = learningProblem({ settings: SMALL }, simulatedSample(30));
  expect(fitParameters(plain).verdict).toEqual(fitInProcess(plain).verdict);
  const learn = vi.spyOn(Learner.prototype, 'learn');
  const { verdict } = fitParameters(learningProblem({ options, settings: SMALL }, drawn(30)));
  expect(learn).toHaveBeenCalledTimes(SMALL.chains * 30);
  learn.mockRestore();
  expect(verdict).toMatchObject({ headline: expect.stringMatching(/particles/), limits: { rhat: 1.05 } });
  const [rhat, ess] = diagnosticColumns(verdict.limits);
  expect([1.03, 1.06].map((value) => rhat.cell({ rhat: value }).tone)).toEqual([undefined, 'caution']);
  expect([150, 90].map((essBulk) => ess.cell({ essBulk }).tone)).toEqual([undefined, 'caution']);
});

describe('warnings', () => {
  test.each([
    ['few particles', { particles: 10 }],
    ['no refresh on a long series', { refresh: 'never' }],
    ['one filter that cannot be compared', { refresh: 'never', chains: 1 }],
  ])('say that the particles degenerate with %s', (_, settings) => {
    const fit = fitInProcess(learningProblem({ settings: { ...SMALL, ...settings } }, simulatedSample(500)));
    expect(fit.verdict).toMatchObject({ level: 'bad', headline: expect.stringMatching(/degenerated/) });
    expect(fit.warnings.join()).toMatch(/degenerated in \d+ periods/);
  });

  test('distrust particles that only the refresh keeps alive', () => {
    const request = { fixed: { mu: -9, phi: 0.5, sigma: 0.1 }, settings: { ...SMALL, particles: 600 } };
    const { verdict } = fitInProcess(learningProblem(request, simulatedSample(40)));
    expect(verdict).toMatchObject({
      level: 'bad',
      detail: expect.stringMatching(/collapsed in many periods/),
    });
  });

  test('name zeros that start the data, which leave the estimates sane', () => {
    const sample = simulatedSample(100);
    Object.assign(sample.values[0], [NaN, 0, 0]);
    const fit = fitInProcess(learningProblem({ options: { mean: 'zero' }, settings: SMALL }, sample));
    expect(fit.warnings.join()).toMatch(/starts with 2 zero returns/);
    const [{ mean }] = seriesOf(fit, 'volatility');
    expect(mean.findIndex((value) => !Number.isNaN(value))).toBe(22);
    expect(mean.subarray(22).every((value) => value > 0.1 && value < 10)).toBe(true);
  });
});

test.each([
  [{ errors: 't' }, 't errors'],
  [{ leverage: true }, 'leverage'],
  [{ mean: 'ar1' }, 'an estimated mean'],
  [{ measures: ['x'] }, 'measures'],
])('refuses %j', (given, words) => {
  expect(flagged(() => learningProblem({ options: given }, drawn(30)))).toThrow(
    `does not support ${words}. Use --method joint`,
  );
});
