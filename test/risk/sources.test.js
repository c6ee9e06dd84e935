import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fitInProcess, fitParameters } from '../../src/engine/fitting/fit.ts';
import { Empirical } from '../../src/engine/laws/empirical.ts';
import { Mixture } from '../../src/engine/laws/mixture.ts';
import { paretoTailedLaw } from '../../src/engine/laws/pareto-tailed.ts';
import { pooledLaw } from '../../src/engine/laws/pooled.ts';
import { skewedStudent } from '../../src/engine/laws/skew-t/law.ts';
import { negated, rescaled } from '../../src/engine/laws/transformed.ts';
import { models } from '../../src/engine/models/catalogue.ts';
import { emptyFuture, unitWeights } from '../../src/engine/models/forecaster.ts';
import { buildProblem, requestOf } from '../../src/engine/models/problem.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { forecastFan } from '../../src/engine/risk/forecast.ts';
import { fittedSource, requestedSource } from '../../src/engine/risk/sources/fitted.ts';
import { flagged } from '../support/messages.js';
import { sampleOf } from '../support/samples.js';
import { backtest, dccReturns, GARCH, garchReturns } from './support.js';

const LEVELS = [0.0001, 0.01, 0.025, 0.1, 0.37, 0.5, 0.93, 0.9999];
const FIXED_GARCH = 'garch+omega=0.05+alpha=0.1+beta=0.85';
const poolOf = (members, more) => ({ model: 'pool', options: { members, ...more } });
const skewedReturns = (length, seed) =>
  garchReturns(length, { seed, options: { errors: 'skew-t' }, fixed: { nu: 6, skew: -0.3 } });

/** The integral of f(quantile(p)) up to `end`, by the tanh-sinh rule on each of many pieces. */
function overQuantiles(law, f, end) {
  const cuts = [0, ...Array.from({ length: 10 }, (_, i) => (i + 1) / 10).filter((cut) => cut < end), end];
  let sum = 0;
  for (let piece = 1; piece < cuts.length; piece++) {
    const width = cuts[piece] - cuts[piece - 1];
    for (let t = -2.75; t <= 2.75; t += 1 / 8) {
      const share = 1 / (1 + Math.exp(-Math.PI * Math.sinh(t)));
      const weight = (width * Math.PI * Math.cosh(t) * share * (1 - share)) / 8;
      sum += weight * f(law.quantile(cuts[piece - 1] + width * share));
    }
  }
  return sum;
}

/** Quantiles, probabilities and the density agree, and a PIT is below a level exactly when the VaR is breached. */
function expectInvertible(law) {
  const quantiles = LEVELS.map((level) => law.quantile(level));
  expect(quantiles).toEqual(quantiles.toSorted((a, b) => a - b));
  LEVELS.forEach((level, i) => {
    const step = 1e-6 * law.sd;
    const [below, above] = [law.cdf(quantiles[i] - step), law.cdf(quantiles[i] + step)];
    expect([below < level, above < level]).toEqual([true, false]);
    expect(law.tailMean(level)).toBeLessThanOrEqual(quantiles[i]);
    // The cubic pieces of a fitted law may meet its tails at a kink.
    if (law.logDensity && level !== 0.1)
      expect(Math.log((above - below) / (2 * step))).toBeCloseTo(law.logDensity(quantiles[i]), 3);
  });
}

/** So do the moments and tail means, to this share of the deviation. */
function expectCoherent(law, tolerance) {
  expectInvertible(law);
  const gap = (a, b) => Math.abs(a - b) / law.sd;
  const identity = (x) => x;
  expect(gap(overQuantiles(law, identity, 1), law.mean)).toBeLessThan(tolerance);
  expect(gap(Math.sqrt(overQuantiles(law, (x) => (x - law.mean) ** 2, 1)), law.sd)).toBeLessThan(
    10 * tolerance,
  );
  for (const level of [0.0001, 0.025, 0.37, 0.93])
    expect(gap(overQuantiles(law, identity, level) / level, law.tailMean(level))).toBeLessThan(tolerance);
}

describe('laws', () => {
  const between = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((value) => value / 100);
  const errorsOf = (count, seed) => [...skewedReturns(count, seed)].sort((a, b) => a - b);
  const mixtures = fc
    .record({ mean: between(-1, 1), sd: between(0.5, 3), nu: between(5, 30), skew: between(-0.5, 0.5) })
    .map(
      ({ mean, sd, ...values }) =>
        new Mixture([{ law: skewedStudent.at(values), mean, weights: [1], sds: [sd] }]),
    );
  const samples = fc.tuple(fc.integer({ min: 10, max: 600 }), fc.nat()).map((given) => errorsOf(...given));
  const fitted = samples.map(paretoTailedLaw);
  const historical = samples.map((sorted) => new Empirical(Float64Array.from(sorted)));
  const pools = (first, second) =>
    fc.tuple(first, second, between(0.1, 0.9)).map(([a, b, share]) => pooledLaw([a, b], [share, 1 - share]));

  test.each([
    ['a fitted law of errors', fitted, 1e-3],
    ['a pool of mixtures', pools(mixtures, mixtures), 1e-3],
    ['a pool of other laws', pools(mixtures, fitted), 1e-3],
    // Its quantile function has many kinks, which the quadrature does not follow.
    ['a pool with historical simulation', pools(mixtures, historical), 2e-2],
  ])('%s is coherent on either side, and when stretched', (_name, laws, tolerance) => {
    const property = fc.property(laws, fc.boolean(), (long, isShort) => {
      const stretched = rescaled(long, 0.3, 1.7);
      const law = isShort ? negated(stretched) : stretched;
      expectCoherent(law, tolerance);
      expect(law.cdf(0.4)).toBeCloseTo(isShort ? 1 - stretched.cdf(-0.4) : long.cdf(0.1 / 1.7), 10);
    });
    fc.assert(property, { numRuns: 6 });
  });

  test('a pool has the weighted probabilities of its members', () => {
    const property = fc.property(mixtures, fc.oneof(mixtures, fitted), between(-6, 6), (a, b, x) => {
      expect(pooledLaw([a, b], [0.25, 0.75]).cdf(x)).toBeCloseTo(0.25 * a.cdf(x) + 0.75 * b.cdf(x), 12);
    });
    fc.assert(property, { numRuns: 20 });
  });

  test('a law that cannot negate itself still gives its upper tail at 0.0001', () => {
    const [law] = fc.sample(mixtures, { seed: 1, numRuns: 1 });
    const plain = Object.create(law, { negated: { value: undefined } });
    for (const figure of ['quantile', 'tailMean'])
      expect(negated(plain)[figure](0.0001) / negated(law)[figure](0.0001)).toBeCloseTo(1, 6);
  });

  test('the fitted law finds the tails of a large sample, and survives ties and an outlier', () => {
    const law = skewedStudent.at({ nu: 6, skew: -0.3 });
    const truth = new Mixture([{ law, mean: 0, weights: [1], sds: [1] }]);
    const estimate = paretoTailedLaw(
      Array.from({ length: 2000 }, (_, i) => truth.quantile((i + 0.5) / 2000)),
    );
    for (const level of [0.01, 0.025, 0.99])
      expect(Math.abs(estimate.quantile(level) / truth.quantile(level) - 1)).toBeLessThan(0.03);
    expect(Math.abs(estimate.tailMean(0.025) / truth.tailMean(0.025) - 1)).toBeLessThan(0.03);
    expectInvertible(paretoTailedLaw([-500, ...new Array(40).fill(0), 1, 2]));
  });
});

describe('every model of returns', () => {
  const pooled = models.filter(({ forecaster, members }) => forecaster && !members);

  test.each(pooled)('$name can be pooled and calibrated, on either side', (model) => {
    const count = model.series.min;
    const length = model.minObservations + 10;
    const sample = sampleOf(...Array.from({ length: count }, (_, seed) => garchReturns(length, { seed })));
    const [{ kind, settings }] = model.methods;
    const particles = settings.some(({ name }) => name === 'particles') ? '+particles=10' : '';
    const text = model.name + (kind === 'mcmc' ? `+chains=1+warmup=10+draws=10${particles}` : '');
    const problem = buildProblem(poolOf([text, 'ewma+decay=0.9']), sample, 'backtest');
    const fit = fitParameters(problem);
    const weights = unitWeights(count, 0);
    const laws = ['adaptive', 'empirical'].map((calibrate) => {
      const calibrated = { ...problem, options: { ...problem.options, calibrate } };
      const forecaster = requestedSource(calibrated, fit, { side: 'short', rule: () => weights }).open();
      forecaster.update(new Array(count).fill(1.5));
      const future = emptyFuture(count, 2);
      forecaster.futures(Random.from(1), weights)(future);
      expect([...future.returns[0], ...future.volatility[0]].every(Number.isFinite)).toBe(true);
      return forecaster.predict().portfolio(weights);
    });
    for (const law of laws) expectInvertible(negated(law));
  });
});

describe('a pool', () => {
  const sample = sampleOf(skewedReturns(400));
  const lawOf = (request) => {
    const problem = buildProblem(request, sample);
    return fittedSource(problem, fitParameters(problem)).open().predict().portfolio([1]);
  };

  test('mixes what its members forecast alone, and its futures follow that law', () => {
    const problem = buildProblem(poolOf(['garch+t+weight=3', 'ewma+decay=0.5']), sample);
    const forecaster = fittedSource(problem, fitParameters(problem)).open();
    const law = forecaster.predict().portfolio([1]);
    const garch = lawOf({ model: 'garch', options: { errors: 't' } });
    const ewma = lawOf({ model: 'ewma', fixed: { decay: 0.5 } });
    expect(law.cdf(-1)).toBeCloseTo(0.75 * garch.cdf(-1) + 0.25 * ewma.cdf(-1), 12);

    const [fill, future] = [forecaster.futures(Random.from(1)), emptyFuture(1, 1)];
    const drawn = Array.from({ length: 4000 }, () => (fill(future), future.volatility[0][0]));
    expect(drawn.filter((sd) => Math.abs(sd - garch.sd) < 1e-9).length / 4000).toBeCloseTo(0.75, 1);
  });

  test('is one result, and its request is written out in full', () => {
    const members = ['sv+chains=2+warmup=10+draws=20', 'sv+t+nu=8+chains=1+warmup=10+draws=40', FIXED_GARCH];
    const problem = buildProblem({ ...poolOf(members), priors: { 'm1.phi': 'beta(10,2)' } }, sample);
    const request = requestOf(problem);
    expect(request.options.members[1]).toBe('sv+errors=t+mean=sample+joint+chains=1+warmup=10+draws=40+nu=8');
    expect(request.priors).toMatchObject({ 'm1.phi': 'beta(10,2)', 'm2.phi': expect.any(String) });
    expect(buildProblem(request, sample)).toEqual(problem);

    const { parameters, draws, series, verdict } = fitInProcess(problem);
    expect(parameters.filter(({ fixed }) => fixed).map(({ name }) => name)).toEqual([
      'm2.nu',
      ...Object.keys(GARCH).map((name) => `m3.${name}`),
    ]);
    expect(draws.values.map((chains) => chains.map(({ length }) => length))).toEqual(new Array(6).fill([20]));
    expect(verdict).toMatchObject({ level: 'bad', headline: expect.stringMatching(/^Member [12]: /) });
    expect(series.map(({ quantity }) => quantity)).toEqual(['volatility', 'pit']);
  });

  test('of one member has that member’s one-step series, after the burn-in', () => {
    const [alone, pool] = [{ model: 'garch', fixed: GARCH }, poolOf([FIXED_GARCH])].map(
      (request) => fitInProcess(buildProblem(request, sample)).series,
    );
    for (const index of [0, 1]) {
      expect(pool[index].mean[79]).toBeNaN();
      for (const t of [80, 399]) expect(pool[index].mean[t]).toBeCloseTo(alone[index].mean[t], 4);
    }
  });

  test.each([
    [undefined, /needs --members/],
    [['garch', 'dcc'], /some models take one series and some take several/],
    [['garch', 'garch+normal'], /are the same/],
    [['garch+weight=0'], /must be a positive number/],
    [['garch+phi=0.9'], /no parameter "phi"/],
    [['garch+adaptive'], /calibrated as a whole/],
    [['local-level'], /cannot be among the --members/],
  ])('refuses the members %j', (members, message) => {
    expect(flagged(() => buildProblem(poolOf(members), sample))).toThrow(message);
  });
});

describe('calibration', () => {
  const returns = skewedReturns(1500);
  const request = (calibrate) => ({ model: 'garch', options: { mean: 'zero', calibrate }, fixed: GARCH });
  const options = { testFrom: 1000, refitEvery: 'never', levels: [0.01, 0.025] };

  test.each(['long', 'short'])('adaptive follows its recursion on the %s side', (side) => {
    const sign = side === 'long' ? 1 : -1;
    const stretches = [];
    let [variance, logStretch] = [1, 0];
    returns.forEach((value, t) => {
      stretches.push(Math.exp(logStretch) * Math.sqrt(variance));
      if (t >= 100) logStretch += 0.01 * (Number(sign * value < -1.959963984540054 * stretches[t]) - 0.025);
      variance = GARCH.omega + GARCH.alpha * value ** 2 + GARCH.beta * variance;
    });
    const { forecasts } = backtest(request('adaptive'), sampleOf(returns), { ...options, side });
    expect(Math.abs(logStretch)).toBeGreaterThan(0.02);
    for (const { target, sd, realized } of forecasts) {
      expect(sd).toBeCloseTo(stretches[target], 6);
      expect(realized).toBe(sign * returns[target]);
    }
  });

  test.each(['adaptive', 'empirical'])('%s gives one forecast, however it is asked for', (calibrate) => {
    const pool = poolOf(['garch', 'historical'], { calibrate });
    const run = (length, more) =>
      backtest(pool, sampleOf(returns.slice(0, length)), {
        ...options,
        testFrom: 300,
        side: 'short',
        ...more,
      });
    const { forecasts } = run(400);
    for (const { pit, realized, var: quantiles } of forecasts)
      expect(options.levels.map((level) => pit < level)).toEqual(quantiles.map((value) => realized < value));
    expect(run(400, { levels: [0.025, 0.2] }).forecasts.map((row) => row.var[0])).toEqual(
      forecasts.map((row) => row.var[1]),
    );

    const problem = buildProblem(pool, sampleOf(returns.slice(0, 300)));
    const fan = forecastFan(problem, fitInProcess(problem), { ...options, side: 'short', returns: 'log' });
    const { mean, sd, var: quantiles, es } = forecasts[0];
    expect(fan.series[0].periods[0].cumulativeReturn).toMatchObject({ mean, sd, var: quantiles, es });
  });

  test.each([
    ['adaptive', 1],
    ['empirical', 1],
    ['adaptive', 2],
    ['empirical', 2],
  ])('%s futures of %i series start from the corrected law', (calibrate, count) => {
    // The model knows nothing of the skew, nor of these returns' size.
    const sample = sampleOf(...[1, 2].slice(0, count).map((seed) => skewedReturns(1000, seed)));
    const problem = buildProblem({ model: 'ewma', options: { calibrate }, fixed: { decay: 0.8 } }, sample);
    const fit = fitParameters(problem);
    const weights = Float64Array.from(count === 1 ? [1] : [0.7, 0.3]);
    const forecaster = requestedSource(problem, fit, { side: 'long', rule: () => weights }).open();
    const [fill, future] = [forecaster.futures(Random.from(1), weights), emptyFuture(count, 1)];
    const held = () => (
      fill(future),
      weights.reduce((sum, weight, i) => sum + weight * future.returns[i][0], 0)
    );
    const drawn = Array.from({ length: 20_000 }, held);
    const shareBelow = (prediction) => {
      const quantile = prediction.portfolio(weights).quantile(0.025);
      return drawn.filter((value) => value < quantile).length / drawn.length;
    };
    // Four standard errors.
    expect(Math.abs(shareBelow(forecaster.predict()) - 0.025)).toBeLessThan(0.0044);
    expect(shareBelow(fittedSource(problem, fit).open().predict())).toBeGreaterThan(0.025 + 0.0044);
  });

  test('mends the coverage of a minimum-variance portfolio, and leaves its weights', () => {
    const sample = sampleOf(...dccReturns(4, 1800));
    const [plain, calibrated] = ['none', 'empirical'].map((calibrate) =>
      backtest({ model: 'ewma', options: { calibrate }, fixed: { decay: 0.8 } }, sample, {
        testFrom: 800,
        refitEvery: 500,
        levels: [0.025],
        portfolio: 'min-variance',
      }),
    );
    expect(plain.evaluation.levels[0].tests.kupiec.outcome.pValue).toBeLessThan(1e-6);
    expect(calibrated.evaluation.levels[0].tests.kupiec.outcome.pValue).toBeGreaterThan(0.01);
    expect(calibrated.portfolio.holdings).toEqual(plain.portfolio.holdings);
  });
});

test('the short side of a longer horizon is minus the compounded return', () => {
  const [long, short] = ['long', 'short'].map(
    (side) =>
      backtest({ model: 'garch', fixed: GARCH }, sampleOf(garchReturns(110)), {
        testFrom: 104,
        horizon: 5,
        returns: 'simple',
        levels: [0.05],
        side,
      }).forecasts[0],
  );
  expect(short.realized).toBe(-long.realized);
  expect(short.mean).toBeCloseTo(-long.mean, 10);
  expect(short.pit).toBeCloseTo(1 - long.pit, 10);
});
