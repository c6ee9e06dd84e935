import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { advanceChain } from '../../src/engine/fitting/driver.ts';
import { fitInProcess, fitParameters } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { stateDependentDynamics } from '../../src/engine/models/sv-state-dependent/dynamics.ts';
import { BlockLaw, emptyPoint } from '../../src/engine/models/sv/gibbs/block-law.ts';
import { drawBounds, linearDynamics } from '../../src/engine/models/sv/gibbs/chain.ts';
import { MIXTURES } from '../../src/engine/models/sv/gibbs/normal-mixtures.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { decode, encode } from '../../src/engine/wire.ts';
import { flagged } from '../support/messages.js';
import { sampleOf, simulatedSample } from '../support/samples.js';

const leverage = { leverage: true };
const SAMPLERS = Object.entries({
  'Jacquier-Polson-Rossi': { method: 'single-move', options: leverage },
  'Jacquier-Polson-Rossi with t errors': { method: 'single-move', options: { ...leverage, errors: 't' } },
  'Shephard-Pitt': { method: 'single-move', settings: { form: 'shephard-pitt' } },
  'Kim-Shephard-Chib': { method: 'single-move', settings: { form: 'kim-shephard-chib' } },
  'a mixture of 7': { method: 'mixture', settings: { components: '7' } },
  'a mixture of 10': { method: 'mixture', settings: { knots: 3 } },
  block: { method: 'block', options: leverage },
  'block, state-dependent': { model: 'sv-state-dependent', method: 'block', options: leverage },
});

/** In decimals, with gaps at both ends, zeros, a return that is all but zero, and a crash. */
const awkward = simulatedSample(50).values[0].map((value, t) => {
  const special = { 0: NaN, 9: NaN, 10: NaN, 15: 0, 16: 0, 17: 0, 22: 1e-12, 33: -25, 49: NaN };
  return (special[t] ?? value) / 100;
});

const problemOf = ({ options, settings, ...request }, more) =>
  buildProblem(
    {
      ...request,
      ...more,
      options: { mean: 'zero', ...options },
      settings: { ...settings, ...more.settings },
    },
    sampleOf(awkward),
  );

describe.each(SAMPLERS)('%s', (_name, request) => {
  const { options = {} } = request;
  const fixed = {
    mu: -9,
    phi: 0.9,
    sigma: 0.25,
    ...(options.errors && { nu: 7 }),
    ...(options.leverage && { rho: -0.5 }),
  };

  test('smooths awkward returns as the grid does', () => {
    const [drawn, exact] = [
      problemOf(request, { fixed, settings: { chains: 2, warmup: 500, draws: 12_000 } }),
      problemOf({ ...request, method: 'grid', settings: {} }, { fixed }),
    ].map((problem) => fitInProcess(problem).series[0].mean);
    drawn.forEach((value, t) => expect(Math.abs(value / exact[t] - 1), `period ${t}`).toBeLessThan(0.04));
  });

  test('gives the same bits wherever it is paused', () => {
    const problem = problemOf(request, { settings: { warmup: 20, draws: 20 } });
    const whole = advanceChain(problem, 0, undefined, () => false);
    const draws = [];
    let slice;
    do {
      slice = advanceChain(problem, 0, slice && decode(encode(slice.state)), () => true);
      draws.push(...slice.draws);
    } while (!slice.done);
    expect(draws).toEqual([...whole.draws]);
    expect(slice.state).toEqual(whole.state);
  });

  test('keeps fixed values, and follows a sharp prior far from its start', () => {
    const priors = { mu: 'normal(-7,0.01)', 'sigma^2': 'uniform(0.64,0.6561)' };
    const settings = { chains: 2, warmup: 200, draws: 300 };
    const [mu, phi, sigma] = fitParameters(
      problemOf(request, { priors, fixed: { phi: 0.5 }, settings }),
    ).parameters;
    expect(mu.estimate).toBeCloseTo(-7, 1);
    expect(Math.abs(mu.sd / 0.01 - 1)).toBeLessThan(0.2);
    expect(phi).toMatchObject({ estimate: 0.5, fixed: true });
    expect(sigma.estimate).toBeCloseTo(0.805, 2);
  });
});

test.each([
  [
    { method: 'single-move', options: leverage, settings: { form: 'shephard-pitt' } },
    /leverage.*--form jacquier/,
  ],
  [
    { method: 'single-move', options: { errors: 't' }, settings: { form: 'kim-shephard-chib' } },
    /t errors.*--form jacquier/,
  ],
  [{ method: 'mixture', options: leverage }, /leverage.*--method joint.*single-move.*block/],
  [{ method: 'block', options: { errors: 't' } }, /t errors.*--method joint.*single-move/],
  [{ method: 'block', settings: { knots: 26 } }, /--knots 25 or fewer/],
])('%j is refused with a remedy', (request, message) => {
  expect(flagged(() => problemOf(request, {}))).toThrow(message);
});

test('warm-up shortens blocks that are refused, unless their number was given', () => {
  const sample = simulatedSample(200, { fixed: { phi: 0.5, sigma: 2 } });
  const knotsAfter = (knots) => {
    const request = {
      method: 'block',
      fixed: { phi: 0.5, sigma: 2 },
      settings: { warmup: 100, draws: 1, knots },
    };
    return advanceChain(buildProblem(request, sample), 0, undefined, () => false).state.sampler.knots;
  };
  expect(knotsAfter(5)).toBe(5);
  expect(knotsAfter(undefined)).toBeGreaterThan(20);
});

test.each(['sv', 'sv-state-dependent'])(
  'no block of %s is left where it started, far above a calm stretch',
  (model) => {
    const sample = sampleOf(simulatedSample(200).values[0].map((value, t) => (t < 120 ? value : 30 * value)));
    const request = {
      model,
      method: 'block',
      options: { mean: 'zero' },
      fixed: { mu: 2, phi: 0.98, sigma: 0.3 },
    };
    const [drawn, exact] = [
      { settings: { chains: 2, warmup: 200, draws: 2000, knots: 4 } },
      { method: 'grid' },
    ].map((more) => fitInProcess(buildProblem({ ...request, ...more }, sample)).series[0].mean);
    drawn.forEach((value, t) => expect(Math.abs(value / exact[t] - 1), `period ${t}`).toBeLessThan(0.15));
  },
);

test('knots cut the path into blocks that are never empty', () => {
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 300 }), fc.nat(150), fc.nat(), (periods, knots, seed) => {
      const bounds = drawBounds(periods, knots, Random.from(seed));
      expect([bounds[0], bounds.at(-1)]).toEqual([0, periods]);
      expect(bounds.every((bound, i) => i === 0 || bound > bounds[i - 1])).toBe(true);
    }),
  );
});

test.each([
  [7, 0.012],
  [10, 0.001],
])('the mixture of %i is within %f of the density of log z^2', (count, tolerance) => {
  const { weights, means, variances } = MIXTURES[count];
  for (let x = -20; x < 5; x += 0.1) {
    const parts = weights.map(
      (w, j) => (w / Math.sqrt(variances[j])) * Math.exp(-((x - means[j]) ** 2) / (2 * variances[j])),
    );
    const gap = parts.reduce((sum, part) => sum + part) - Math.exp((x - Math.exp(x)) / 2);
    expect(Math.abs(gap) / Math.sqrt(2 * Math.PI)).toBeLessThan(tolerance);
  }
});

describe.each([
  ['linear', linearDynamics],
  ['state-dependent', stateDependentDynamics],
])('with a %s state equation, a block', (_name, dynamics) => {
  const returns = Float64Array.of(0.4, -1.5, NaN, 0, 2.5, -0.3, 1.1, -0.8);
  const periods = returns.length;

  test.each([
    [0, 3],
    [2, 6],
    [5, 8],
    [0, 8],
    [4, 5],
  ])('from %i to %i has the slopes of its density, and shifts that can be undone', (from, to) => {
    const random = Random.from('block', from, to);
    const [point, moved] = [emptyPoint(periods), emptyPoint(periods)];
    for (let t = 0; t < periods; t++) {
      point.logVariance[t] = moved.logVariance[t] = random.normal();
      point.volatility[t] = moved.volatility[t] = Math.exp(point.logVariance[t] / 2);
    }
    const law = new BlockLaw(dynamics, periods);
    law.focus({ mu: 0.2, phi: 0.9, sigma: 0.5, rho: -0.6 }, returns, from, to);
    law.findShocks(point);
    law.expand(point);
    for (let t = from; t < to; t++) {
      const unit = returns.map((_, s) => Number(s === t));
      const [above, below] = [1e-5, -1e-5].map(
        (step) => (law.follow(unit, step, moved), law.logDensity(moved)),
      );
      expect(law.gaussian.linear[t]).toBeCloseTo((above - below) / 2e-5, 5);
    }

    const shift = returns.map(() => random.normal());
    const recovered = shift.slice().fill(NaN, from, to);
    law.follow(shift, 1, moved);
    law.findShocks(moved);
    law.shiftOf(moved, recovered);
    shift.forEach((value, t) => expect(recovered[t]).toBeCloseTo(value, 10));
  });
});
