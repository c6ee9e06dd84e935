import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { HessianApproximation } from '../../src/engine/filters/hessian/approximation.ts';
import { initialWalk, RobustWalk } from '../../src/engine/filters/hessian/robust-walk.ts';
import { StudentMeasurement } from '../../src/engine/filters/hessian/student-measurement.ts';
import { advanceChain } from '../../src/engine/fitting/driver.ts';
import { studentLaw } from '../../src/engine/laws/t/law.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { pathLogDensity, writePathPrior } from '../../src/engine/models/sv/hessian/autoregression.ts';
import { HessianSampler } from '../../src/engine/models/sv/hessian/sampler.ts';
import { svParameterDefinitions, svParameters } from '../../src/engine/models/shared/sv-parameters.ts';
import { simulateSv } from '../../src/engine/models/sv/simulate.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { mean, variance } from '../../src/engine/numerics/statistics.ts';
import { expectDerivatives } from '../support/derivatives.js';
import { GEWEKE_LIMIT, jointDistributionTest } from '../support/geweke.js';
import { simulatedSample } from '../support/samples.js';

const normals = (length, random) => Float64Array.from({ length }, () => random.normal());

function approximate(parameters, measurement, periods) {
  const prior = { diagonal: new Float64Array(periods), link: 0, covector: new Float64Array(periods) };
  writePathPrior(parameters, prior);
  const approximation = new HessianApproximation(periods);
  approximation.build(prior, measurement, new Float64Array(periods));
  return approximation;
}

describe.each([Infinity, 30, 2.5])('returns with nu = %s', (nu) => {
  const returns = Float64Array.of(0.7, 0, NaN, -6);
  const path = Float64Array.of(0.2, -1, 3, 1.5);

  test('have the density of the error law', () => {
    const terms = [0, 1, 3].map(
      (t) => studentLaw(nu).logDensity(returns[t] * Math.exp(-path[t] / 2)) - path[t] / 2,
    );
    expect(new StudentMeasurement(returns, nu).logDensity(path)).toBeCloseTo(3 * mean(terms), 11);
  });

  test('and its five derivatives', () => expectDerivatives(new StudentMeasurement(returns, nu), path));
});

describe('the approximation', () => {
  test('has the density of its draws, and inverts them, however wild the problem', () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    const problems = fc.record({
      parameters: fc.record({ mu: between(-4, 4), phi: between(-0.99, 0.999), sigma: between(0.02, 3) }),
      nu: fc.constantFrom(Infinity, 2.2, 8),
      returns: fc.array(fc.oneof(between(-3, 3), fc.constantFrom(0, NaN, 40)), {
        minLength: 2,
        maxLength: 20,
      }),
      seed: fc.nat(),
    });
    fc.assert(
      fc.property(problems, ({ parameters, nu, returns, seed }) => {
        const { length } = returns;
        const approximation = approximate(
          parameters,
          new StudentMeasurement(Float64Array.from(returns), nu),
          length,
        );
        const innovations = normals(length, Random.from(seed)).map((z) => 2 * z);
        const [path, other] = [new Float64Array(length), new Float64Array(length)];
        const logDensity = approximation.toPath(innovations, path);
        // The map is triangular, so its determinant is the product of these slopes.
        const moved = (t, step) => (
          approximation.toPath(innovations.with(t, innovations[t] + step), other),
          other[t]
        );
        const terms = innovations.map(
          (z, t) =>
            -0.5 * (z * z + Math.log(2 * Math.PI)) - Math.log((moved(t, 1e-4) - moved(t, -1e-4)) / 2e-4),
        );
        expect(logDensity).toBeCloseTo(length * mean(terms), 5);
        expect(approximation.toInnovations(path, other)).toBeCloseTo(logDensity, 6);
        other.forEach((z, t) => expect(z).toBeCloseTo(innovations[t], 6));
      }),
      { numRuns: 200 },
    );
  });

  test('ends when a derivative overflows', () => {
    const measurement = { differentiate: (_path, derivatives) => derivatives.set([0.1, -1, 1, Infinity, 0]) };
    const approximation = approximate({ mu: 0, phi: 0.5, sigma: 1 }, measurement, 2);
    expect(approximation.toPath(new Float64Array(2), new Float64Array(2))).toBeNaN();
  });

  test('integrates to one where it is far from normal', () => {
    const parameters = { mu: 0, phi: 0.6, sigma: 1.5 };
    const approximation = approximate(
      parameters,
      new StudentMeasurement(Float64Array.of(4, 0.1), Infinity),
      2,
    );
    const [spacing, innovations] = [0.1, new Float64Array(2)];
    let mass = 0;
    for (let a = -12; a < 14; a += spacing)
      for (let b = -12; b < 14; b += spacing)
        mass += spacing ** 2 * Math.exp(approximation.toInnovations(Float64Array.of(a, b), innovations));
    expect(mass).toBeCloseTo(1, 4);
  });

  test('is close for another measurement, Poisson counts, and owes that to the higher derivatives', () => {
    const random = Random.from('counts');
    const parameters = svParameters({ mu: 0.5, phi: 0.95, sigma: 0.2 });
    const counts = simulateSv(parameters, 1000, random).logVariance.map((h) => {
      let count = 0;
      for (let time = random.gamma(1); time < Math.exp(h); time += random.gamma(1)) count++;
      return count;
    });
    const weightVariance = (orders) => {
      const measurement = {
        logDensity: (path) => path.reduce((sum, h, t) => sum + counts[t] * h - Math.exp(h), 0),
        differentiate(path, derivatives) {
          path.forEach((h, t) => {
            derivatives.fill(-Math.exp(h), 5 * t, 5 * t + orders);
            derivatives[5 * t] += counts[t];
          });
        },
      };
      const approximation = approximate(parameters, measurement, counts.length);
      const path = new Float64Array(counts.length);
      const logWeights = Array.from({ length: 100 }, () => {
        const logProposal = approximation.toPath(normals(path.length, random), path);
        return pathLogDensity(parameters, path) + measurement.logDensity(path) - logProposal;
      });
      return variance(logWeights);
    };
    expect(weightVariance(5)).toBeLessThan(0.01);
    expect(weightVariance(2)).toBeGreaterThan(1);
  });
});

test('the robust walk learns its target’s shape, and accepts a quarter of its steps', () => {
  const random = Random.from('walk');
  const walk = new RobustWalk(initialWalk([1, 1]));
  const logTarget = ([x, y]) => -0.5 * ((x / 3) ** 2 + ((y - x) / 0.3) ** 2);
  let [point, accepted] = [new Float64Array(2), 0];
  for (let i = 0; i < 20_000; i++) {
    const trial = walk.propose(point, random);
    const logRatio = logTarget(trial) - logTarget(point);
    if (i < 10_000) walk.learn(logRatio);
    if (Math.log(random.uniform()) < logRatio) [point, accepted] = [trial, accepted + Number(i >= 10_000)];
  }
  const [a, , b, c] = walk.state.factor;
  expect(Math.abs(accepted / 10_000 - 0.25)).toBeLessThan(0.04);
  expect(b / a).toBeCloseTo(1, 1);
  expect(c / a).toBeCloseTo(0.1, 1);
});

describe('the joint distribution', () => {
  const PERIODS = 9;
  const beta = (random, a, b) => 1 / (1 + random.gamma(b) / random.gamma(a));
  const LAWS = {
    mu: [{ law: 'uniform', arguments: [-1, 1.5] }, (random) => 2.5 * random.uniform() - 1],
    phi: [{ law: 'beta', arguments: [8, 3] }, (random) => 2 * beta(random, 8, 3) - 1],
    sigma: [{ law: 'half-normal', arguments: [1] }, (random) => Math.abs(random.normal())],
    nu: [{ law: 'gamma', arguments: [2, 0.5] }, (random) => 2 + random.gamma(2) / 0.5],
  };

  function statistics({ parameters: { mu, phi, sigma, nu }, logVariance: h, returns }) {
    const values = {
      mu,
      mu2: mu ** 2,
      phi,
      sigma,
      logSigma: Math.log(sigma),
      tails: 1 / nu,
      phiSigma: phi * sigma,
    };
    const path = {
      first: ((h[0] - mu) ** 2 * (1 - phi ** 2)) / sigma ** 2,
      shocks: 0,
      shockSize: 0,
      errorSize: 0,
    };
    for (let t = 1; t < PERIODS; t++) {
      const shock = (h[t] - mu - phi * (h[t - 1] - mu)) / sigma;
      path.shocks += shock;
      path.shockSize += shock ** 2;
      path.errorSize += Math.log1p(returns[t] ** 2 * Math.exp(-h[t])) || 0;
    }
    return Object.assign(values, path);
  }

  function worstStatistic({ errors, fixed = {}, freshShare = 1, chains = 250 }) {
    const definitions = svParameterDefinitions({ errors });
    const free = definitions.map(({ name }) => name).filter((name) => !(name in fixed));
    const priors = Object.fromEntries(free.map((name) => [name, LAWS[name][0]]));
    function drawReturns({ nu }, logVariance, random) {
      const law = studentLaw(nu);
      return logVariance.map((h, t) => (t === 3 ? NaN : Math.exp(h / 2) * law.draw(random)));
    }
    function draw(random) {
      const drawn = Object.fromEntries(free.map((name) => [name, LAWS[name][1](random)]));
      const parameters = svParameters({ ...drawn, ...fixed });
      const { logVariance } = simulateSv(parameters, PERIODS, random);
      return { parameters, logVariance, returns: drawReturns(parameters, logVariance, random) };
    }
    function chain({ parameters, logVariance, returns }, random) {
      const sampler = new HessianSampler({ returns, definitions, priors, fixed }, random, {
        parameters,
        tuning: { typicalPath: new Float64Array(PERIODS).fill(0.8), freshShare },
        walk: initialWalk(free.map((name) => (name === 'sigma' ? 0.25 : 0.7))),
      });
      let state = { parameters, logVariance };
      return () => {
        returns.set(drawReturns(state.parameters, state.logVariance, random));
        sampler.setPath(state.logVariance);
        sampler.step(0, 0);
        return (state = { parameters: sampler.current, logVariance: sampler.draw.logVariance, returns });
      };
    }
    const name = JSON.stringify(['hessian', errors, fixed]);
    return jointDistributionTest({
      name,
      draw,
      chain,
      statistics,
      chains,
      sweeps: 120,
      directDraws: 60 * chains,
    });
  }

  test.each([
    { errors: 'normal' },
    { errors: 't', freshShare: 0.5 },
    { errors: 'normal', fixed: { mu: 0, phi: 0.5, sigma: 2.5 } },
  ])('is left unchanged with %j', (design) => {
    const worst = worstStatistic(design);
    expect(worst.z, worst.statistic).toBeLessThan(GEWEKE_LIMIT);
  });

  afterEach(() => vi.restoreAllMocks());

  test('is changed by the thesis’s upside-down proposal ratio', () => {
    const { toPath } = HessianApproximation.prototype;
    vi.spyOn(HessianApproximation.prototype, 'toPath').mockImplementation(function (...values) {
      return -toPath.apply(this, values);
    });
    expect(worstStatistic({ errors: 't', chains: 40 }).z).toBeGreaterThan(GEWEKE_LIMIT);
  });

  test('is changed by leaving out the Jacobian of mu', () => {
    const { logPrior } = HessianSampler.prototype;
    vi.spyOn(HessianSampler.prototype, 'logPrior').mockImplementation(function (point, values, level) {
      return logPrior.call(this, point, values, { ...level, sd: 1 });
    });
    expect(worstStatistic({ errors: 'normal' }).z).toBeGreaterThan(GEWEKE_LIMIT);
  });
});

describe('the method', () => {
  const run = (request, sample) =>
    advanceChain(buildProblem({ method: 'hessian', ...request }, sample), 0, undefined, () => false);

  test('accepts at least 70% of whole new paths of 2,500 returns', () => {
    const fixed = { mu: 0, phi: 0.98, sigma: 0.2 };
    const { state } = run({ fixed, settings: { warmup: 0, draws: 200 } }, simulatedSample(2500, { fixed }));
    expect(state.sampler.tuning.freshShare).toBe(1);
    expect(state.moves['whole path'].accepted).toBeGreaterThan(0.7 * 200);
  });

  test('still moves a path whose approximation is poor', () => {
    const fixed = { mu: 0, phi: 0.3, sigma: 2 };
    const { state } = run({ fixed, settings: { warmup: 200, draws: 200 } }, simulatedSample(1000, { fixed }));
    expect(state.sampler.tuning.freshShare).toBeLessThan(0.5);
    expect(state.moves['whole path'].accepted).toBeGreaterThan(0.25 * 200);
  });

  test('resumes bit for bit after every iteration, with zero and missing returns', () => {
    const sample = simulatedSample(60);
    sample.values[0].fill(0, 5, 8).fill(NaN, 55);
    const request = { options: { errors: 't', mean: 'zero' }, settings: { warmup: 40, draws: 20 } };
    const problem = buildProblem({ method: 'hessian', ...request }, sample);
    const draws = [];
    let slice;
    while (!slice?.done) {
      slice = advanceChain(problem, 0, structuredClone(slice?.state), () => true);
      draws.push(...slice.draws);
    }
    const whole = run(request, sample);
    expect(draws).toEqual([...whole.draws]);
    expect(slice.state).toEqual(whole.state);
    expect(new Set(draws).size).toBeGreaterThan(4);
  });

  test('names the methods that have leverage', () => {
    expect(() => run({ options: { leverage: true } }, simulatedSample(60))).toThrow(
      /not support leverage.*joint/,
    );
  });
});
