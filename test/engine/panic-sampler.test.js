import { afterEach, describe, expect, test, vi } from 'vitest';
import { advanceChain } from '../../src/engine/fitting/driver.ts';
import { panicParameters, slotsOf } from '../../src/engine/models/panic-factor-sv/parameters.ts';
import { ParticleFilter } from '../../src/engine/models/panic-factor-sv/particle-filter.ts';
import { Gibbs } from '../../src/engine/models/panic-factor-sv/pmmh/gibbs.ts';
import { LogVariancePath } from '../../src/engine/models/panic-factor-sv/pmmh/log-variance-path.ts';
import { pmmh } from '../../src/engine/models/panic-factor-sv/pmmh/method.ts';
import { FIRST_PARTICLES } from '../../src/engine/models/panic-factor-sv/pmmh/plan.ts';
import { shapeOf } from '../../src/engine/models/panic-factor-sv/shape.ts';
import { simulatePanics } from '../../src/engine/models/panic-factor-sv/simulate.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { variance } from '../../src/engine/numerics/statistics.ts';
import { decode, encode } from '../../src/engine/wire.ts';
import { GEWEKE_LIMIT, jointDistributionTest } from '../support/geweke.js';
import { MODEL, panicCase } from '../support/panics.js';
import { sampleOf } from '../support/samples.js';

const beta = (a, b, random) => 1 / (1 + random.gamma(b) / random.gamma(a));

/** Each family's prior, and a draw from it. */
const PRIORS = {
  loadings: [{ law: 'normal', arguments: [0.8, 0.5] }, (random) => 0.8 + 0.5 * random.normal()],
  noise: [
    { law: 'inverse-gamma', arguments: [5, 2], squared: true },
    (random) => Math.sqrt(2 / random.gamma(5)),
  ],
  mu: [{ law: 'normal', arguments: [0.5, 0.7] }, (random) => 0.5 + 0.7 * random.normal()],
  phi: [{ law: 'uniform', arguments: [0.2, 0.9] }, (random) => 0.2 + 0.7 * random.uniform()],
  sigma: [{ law: 'gamma', arguments: [6, 8] }, (random) => random.gamma(6) / 8],
  premium: [{ law: 'normal', arguments: [0.2, 0.5] }, (random) => 0.2 + 0.5 * random.normal()],
  stay: [{ law: 'beta', arguments: [4, 2] }, (random) => beta(4, 2, random)],
};
const PERIODS = 6;

/** The largest |z| of Geweke's test, on a short sample with gaps. */
function jointScore({ series, factors = 1, maxPanicking, fixed = {}, settings, chains = 60, sweeps = 40 }) {
  const options = { factors, maxPanicking };
  const shape = shapeOf(options, series);
  const sample = sampleOf(...Array.from({ length: series }, () => Array(PERIODS).fill(1)));
  const slots = slotsOf(options, sample.names);
  const free = slots.filter(({ name }) => !(name in fixed));
  const priors = Object.fromEntries(free.map(({ name, family }) => [name, PRIORS[family][0]]));
  const problem = {
    options,
    sample,
    priors,
    fixed,
    settings: { particles: 4, filters: 2, particleEvery: 1, ...settings },
  };

  /** Regimes and returns given the rest, which is all that a chain carries. */
  function withReturns({ parameters, logVariances }, random) {
    const { loadings, noise, premium, stay } = parameters;
    const count = shape.regimes.length;
    const returns = sample.values.map(() => new Float64Array(PERIODS));
    for (let t = 0, regime = random.integer(count); t < PERIODS; t++) {
      if (random.uniform() > stay[0]) regime = (regime + 1 + random.integer(count - 1)) % count;
      const shocks = logVariances.map((path) => Math.exp(path[t] / 2) * random.normal());
      returns.forEach((values, i) => {
        const factor = (k) =>
          premium[k] + shocks[k] + (shape.regimes[regime].includes(i) ? shocks[factors + k] : 0);
        values[t] = premium.reduce(
          (sum, _, k) => sum + loadings[i * factors + k] * factor(k),
          noise[i] * random.normal(),
        );
      });
    }
    returns[1][2] = NaN;
    for (const values of returns) values[4] = NaN;
    return { parameters, logVariances, returns };
  }

  return jointDistributionTest({
    name: JSON.stringify([options, fixed]),
    chains,
    sweeps,
    directDraws: 6000,
    draw(random) {
      const parameters = panicParameters(
        shape,
        slots,
        ({ name, family }) => fixed[name] ?? PRIORS[family][1](random),
      );
      return withReturns(
        { parameters, logVariances: simulatePanics(shape, parameters, PERIODS, random).logVariances },
        random,
      );
    },
    chain({ parameters, logVariances, returns }, random) {
      const saved = {
        position: { parameters, logVariances },
        particles: problem.settings.particles,
        wait: 1,
        moves: {},
      };
      const sampler = pmmh.createSampler(
        { ...problem, sample: { ...sample, values: returns } },
        random,
        saved,
      );
      // The approximations must not know the path that the chain starts from.
      for (const centre of sampler.gibbs.tuning.centres) centre.fill(0.5);
      return () => {
        sampler.step(0, 0);
        const { position } = sampler.state;
        const before = returns.map((values) => values.slice());
        withReturns(position, random).returns.forEach((values, i) => returns[i].set(values));
        return { ...position, returns: before };
      };
    },
    statistics({ parameters, logVariances, returns }) {
      const { loadings, noise, mu, phi, sigma } = parameters;
      const entries = free.flatMap(({ name, family, index }) => [
        [name, parameters[family][index]],
        [`${name} squared`, parameters[family][index] ** 2],
      ]);
      logVariances.forEach((h, k) => {
        const shocks = h.slice(1).map((value, t) => (value - mu[k] - phi[k] * (h[t] - mu[k])) / sigma[k]);
        entries.push(
          [`first h${k}`, h[0]],
          [`last h${k}`, h.at(-1)],
          [`shocks ${k}`, shocks.reduce((sum, shock) => sum + shock * shock, 0)],
          [
            `fit ${k}`,
            [0, 1, 3, 5].reduce((sum, t) => sum + Math.abs(Math.log(1 + returns[0][t] ** 2) - h[t]), 0),
          ],
        );
      });
      entries.push([
        'residual',
        Math.log(Math.abs(returns[2][0] - loadings[2 * factors] * returns[0][0]) / noise[2]),
      ]);
      return Object.fromEntries(entries);
    },
  });
}

afterEach(() => vi.restoreAllMocks());

describe('the joint distribution of parameters, paths and returns', () => {
  test.each([
    { series: 3, maxPanicking: 2 },
    { series: 3, maxPanicking: 0, fixed: { phi1: 0.8, 'loading[y2]': -1 } },
    { series: 4, factors: 2, maxPanicking: 1 },
  ])('is kept by the whole sampler: %o', (design) => {
    expect(jointScore(design).z).toBeLessThan(GEWEKE_LIMIT);
  });

  const particlesOnly = { series: 3, maxPanicking: 1, chains: 150, sweeps: 40 };
  const skipSweeps = () => vi.spyOn(Gibbs.prototype, 'sweep').mockImplementation(() => {});

  test.each([1, 2])('is kept by particle moves alone, with %i filters', (filters) => {
    skipSweeps();
    const settings = { filters, particles: 2 + filters };
    expect(jointScore({ ...particlesOnly, settings }).z).toBeLessThan(GEWEKE_LIMIT);
  });

  test('is lost if no filter is pinned to the current path', () => {
    skipSweeps();
    const { step } = ParticleFilter.prototype;
    vi.spyOn(ParticleFilter.prototype, 'step').mockImplementation(function (values, t, random) {
      return step.call(this, values, t, random);
    });
    expect(jointScore({ ...particlesOnly, settings: { filters: 1, particles: 2 } }).z).toBeGreaterThan(
      GEWEKE_LIMIT,
    );
  });

  test('is lost if the path follows its dynamics without a Jacobian', () => {
    const { logJoint } = LogVariancePath.prototype;
    vi.spyOn(LogVariancePath.prototype, 'logJoint').mockImplementation(function (path, dynamics) {
      return logJoint.call(this, path, dynamics) + this.logDeterminant;
    });
    expect(jointScore({ series: 3, maxPanicking: 2, chains: 20, sweeps: 20 }).z).toBeGreaterThan(
      GEWEKE_LIMIT,
    );
  });
});

describe('a chain', () => {
  const { sample } = panicCase({ series: 4, length: 40 });
  const problemWith = (settings) =>
    buildProblem({ model: MODEL, settings: { warmup: 30, draws: 12, ...settings } }, sample);

  test('gives the same bits paused at every step, with its filters run elsewhere', () => {
    const problem = problemWith({ particleEvery: 3 });
    const whole = advanceChain(problem, 0, undefined, () => false);
    const { waiting, run, withOutcomes } = pmmh.sharedJobs;
    const sent = (data) => decode(encode(data));
    const draws = [];
    let slice;
    let jobs = 0;
    while (!slice?.done) {
      const state = slice && sent(slice.state);
      if (state) {
        const outcomes = waiting(state.sampler).map((job) => sent(run(problem, sent(job))));
        jobs += outcomes.length;
        state.sampler = withOutcomes(state.sampler, outcomes);
      }
      slice = advanceChain(problem, 0, state, () => true);
      draws.push(...slice.draws);
    }
    expect(jobs).toBe(14 * 8);
    expect(draws).toEqual([...whole.draws]);
    expect(slice.state.pathSums).toEqual(whole.state.pathSums);
  });

  const finalState = (problem) => advanceChain(problem, 0, undefined, () => false).state.sampler;

  test('tunes in warm-up only, and keeps a given number of particles', () => {
    const [short, long] = [1, 12].map((draws) => finalState(problemWith({ draws, particles: 7 })));
    for (const part of ['tuning', 'proposal']) expect(long[part]).toEqual(short[part]);
    expect(long.particles).toBe(7);
  });

  test('takes as many particles as give the log-likelihood a variance near 1', () => {
    const given = panicCase({ series: 4, length: 400 });
    const fixed = { ...given.fixed, phi1: 0.2, sigma1: 0.2, phi2: 0.2, sigma2: 0.2 };
    // Bursts that these fixed values do not expect make the estimate noisy.
    const values = given.sample.values.map((series) => series.map((x, t) => (t % 80 < 6 ? 4 * x : x)));
    delete fixed.premium;
    const settings = { warmup: 5, draws: 1, filters: 1 };
    const problem = buildProblem({ model: MODEL, fixed, settings }, sampleOf(...values));
    const { particles, position } = finalState(problem);
    const job = (i) => ({ parameters: position.parameters, particles, stream: [i] });
    const spread = variance(
      Array.from({ length: 30 }, (_, i) => pmmh.sharedJobs.run(problem, job(i)).logLikelihood),
    );
    expect(particles).toBeGreaterThan(FIRST_PARTICLES);
    expect(Math.abs(Math.log(spread))).toBeLessThan(Math.log(3));
  });
});
