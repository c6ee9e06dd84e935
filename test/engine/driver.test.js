import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { advanceChain } from '../../src/engine/fitting/driver.ts';
import { summariseChains } from '../../src/engine/fitting/summarise.ts';
import { fitInProcess } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { simulateModel } from '../../src/engine/models/simulate.ts';
import { sampleOf, simulatedSample } from '../support/samples.js';

const sample = simulatedSample(101);
const never = () => false;

function runInSlices(problem, chain, lengths) {
  const output = { state: undefined, draws: [], paths: [] };
  for (let index = 0, done = false; !done; index++) {
    let left = lengths[index % lengths.length];
    const slice = advanceChain(problem, chain, structuredClone(output.state), () => --left <= 0);
    output.state = slice.state;
    output.draws.push(slice.draws);
    output.paths.push(...slice.paths);
    done = slice.done;
  }
  return output;
}

test('where a chain pauses changes no bit of the result', () => {
  const options = fc.record({ errors: fc.constantFrom('normal', 't'), leverage: fc.boolean() });
  const lengths = fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 3, maxLength: 6 });
  fc.assert(
    fc.property(options, lengths, fc.nat(), (options, lengths, seed) => {
      const problem = buildProblem(
        { options, seed, settings: { chains: 2, warmup: 200, draws: 60 } },
        sample,
      );
      const chains = [0, 1].map((chain) => runInSlices(problem, chain, lengths));
      expect(summariseChains(problem, chains)).toEqual(fitInProcess(problem));
    }),
    { numRuns: 12 },
  );
});

test('chains start far apart, and the seed changes them', () => {
  const firstDraws = (seed) => {
    const problem = buildProblem({ seed, settings: { chains: 8, warmup: 0, draws: 1 } }, sample);
    return fitInProcess(problem).draws.values[2].map((chain) => chain[0]);
  };
  expect(Math.max(...firstDraws(1)) / Math.min(...firstDraws(1))).toBeGreaterThan(2);
  expect(firstDraws(2)).not.toEqual(firstDraws(1));
});

test('the kept paths are bounded, however many the draws', () => {
  const problem = buildProblem({ settings: { warmup: 0, draws: 7000 } }, sample);
  expect(advanceChain(problem, 0, undefined, never).paths).toHaveLength(250);
});

test('with the true parameters fixed, the 90% band covers the true volatility nine times in ten', () => {
  const request = {
    options: { errors: 't', leverage: true },
    fixed: { mu: -9, phi: 0.8, sigma: 0.5, nu: 7, rho: -0.6 },
  };
  const [returns, , volatility] = simulateModel(request, 6000);
  const settings = { chains: 2, warmup: 200, draws: 500 };
  const options = { ...request.options, mean: 'zero' };
  const result = fitInProcess(buildProblem({ ...request, options, settings }, sampleOf(returns.values)));
  const { mean, lower, upper } = result.series.find(({ timing }) => timing === 'smoothed');
  const covered = volatility.values.filter((value, t) => value > lower[t] && value < upper[t]).length / 6000;
  expect(Math.abs(covered - 0.9)).toBeLessThan(0.025);
  expect(volatility.values.reduce((sum, value, t) => sum + value / mean[t], 0) / 6000).toBeCloseTo(1, 1);
  expect(result.parameters.every(({ fixed }) => fixed)).toBe(true);
  expect(result.verdict.level).toBe('good');
});

test('the unit of the returns moves mu and nothing else', () => {
  const [percent, decimal] = [1, 0.01].map((scale) => {
    const scaled = sampleOf(simulatedSample(400).values[0].map((value) => scale * value));
    return fitInProcess(buildProblem({}, scaled)).parameters;
  });
  [Math.log(1e4), 0, 0].forEach((shift, i) => {
    const error = Math.hypot(percent[i].mcse, decimal[i].mcse);
    expect(Math.abs(percent[i].estimate - decimal[i].estimate - shift)).toBeLessThan(4 * error);
  });
});

test('draws keep inside a uniform prior, and follow a tight one', () => {
  const priors = { mu: 'uniform(2,3)', phi: 'uniform(0.2,0.3)', 'sigma^2': 'inverse-gamma(40000,10000)' };
  const { draws, parameters } = fitInProcess(buildProblem({ priors, settings: { draws: 500 } }, sample));
  const inside = (chains, lower, upper) =>
    chains.every((chain) => chain.every((x) => x > lower && x < upper));
  expect([inside(draws.values[0], 2, 3), inside(draws.values[1], 0.2, 0.3)]).toEqual([true, true]);
  expect(parameters[2].estimate).toBeCloseTo(0.5, 2);
});

describe('the verdict', () => {
  const problem = buildProblem({ settings: { draws: 3000 } }, sample);
  const chains = () => [0, 1, 2, 3].map((chain) => runInSlices(problem, chain, [Infinity]));

  test('is good for chains that agree', () => {
    expect(summariseChains(problem, chains()).verdict).toMatchObject({
      level: 'good',
      headline: 'Converged',
    });
  });

  test('names the parameter that chains disagree on, and offers a longer run', () => {
    const outputs = chains();
    outputs[0].draws[0] = outputs[0].draws[0].map((value, i) => (i % 3 === 2 ? value + 1 : value));
    const { verdict, warnings } = summariseChains(problem, outputs);
    expect(verdict).toMatchObject({ level: 'bad', headline: 'Chains disagree on sigma: run longer' });
    expect(verdict.betterSettings.draws).toBeGreaterThan(3000);
    expect(warnings[0]).toMatch(/sigma/);
  });

  test('notices one chain stuck in one period of the path', () => {
    const outputs = chains();
    for (const path of outputs[1].paths) path[40] = 9;
    expect(summariseChains(problem, outputs).verdict.headline).toMatch(/disagree on the volatility of y1/);
  });

  test.each([1, 3, 30])('is not good with %d draws, and no figure is NaN', (draws) => {
    const result = fitInProcess(buildProblem({ settings: { chains: 1, warmup: 10, draws } }, sample));
    expect(result.verdict.level).not.toBe('good');
    expect(result.parameters.flatMap(Object.values)).not.toContain(NaN);
  });
});

test.each([
  ['normal(0,0.001)', 1, 0],
  ['normal(-3,0.01)', 1, -3],
  ['uniform(-5,5)', 0.01, -5],
])('the prior mu ~ %s converges though the data disagree with it', (prior, scale, near) => {
  const scaled = sampleOf(
    simulatedSample(300, { fixed: { mu: 0.5 } }).values[0].map((value) => scale * value),
  );
  const { verdict, parameters } = fitInProcess(buildProblem({ priors: { mu: prior } }, scaled));
  expect(verdict.headline).toBe('Converged');
  expect(Math.abs(parameters[0].estimate - near)).toBeLessThan(2.5);
});

test('alternating calm and wild periods never pass for persistent volatility', () => {
  const sessions = simulatedSample(2000, { fixed: { sigma: 0.12 } }).values[0].map((y, t) =>
    t % 2 ? 2.1 * y : y,
  );
  const { verdict, parameters, warnings } = fitInProcess(
    buildProblem({ settings: { draws: 1000 } }, sampleOf(sessions)),
  );
  expect(parameters[1].estimate < 0 || verdict.level === 'bad').toBe(true);
  expect(warnings).toContainEqual(expect.stringMatching(/take turns/));
});

test.each([1, 24])('%d chains without warm-up are not trusted across a mistyped price', (chains) => {
  const mistyped = sampleOf(sample.values[0].with(50, 230).with(51, -230));
  const request = { fixed: { mu: 0, phi: 0.95, sigma: 0.25 }, settings: { chains, warmup: 0, draws: 500 } };
  const { verdict, warnings } = fitInProcess(buildProblem(request, mistyped));
  expect(verdict.level).not.toBe('good');
  expect(warnings).toContainEqual(expect.stringMatching(/Return 51 of "y1" is 230, .* typo or a split/));
});
