import { describe, expect, test } from 'vitest';
import { advanceChain } from '../../src/engine/fitting/driver.ts';
import { laplaceFit } from '../../src/engine/mcmc/laplace.ts';
import { fitInProcess, fitParameters } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { ordinateFromDraws } from '../../src/engine/models/sv/covariates/ordinate.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { denseFilter, evenPoints } from '../support/dense-filter.js';
import { realizedProblem, sampleWithColumns } from '../support/measures.js';
import { hasReference } from '../support/reference.js';

const PLAIN = { mu: 0, phi: 0.5, sigma: 0.5 };
const MEASURE = { 'intercept[rv]': -0.5, 'slope[rv]': 0.9, 'noise[rv]': 0.05 };
const logNormal = (x, mean, sd) => -0.5 * ((x - mean) / sd) ** 2 - Math.log(sd * Math.sqrt(2 * Math.PI));

test.skipIf(!hasReference)('a default fit converges with the VIX, whose noise may be zero', async () => {
  const options = { leverage: true, measures: ['vix'], annualPercent: ['vix'] };
  const fit = fitParameters(await realizedProblem({ options }, { from: '2012', to: '2012' }));
  expect(fit.verdict.headline).toBe('Converged');
});

test('a measure that falls as volatility rises, and one that says nothing, are both found out', () => {
  const options = { measures: ['rv', 'idle'] };
  const fixed = {
    ...PLAIN,
    phi: 0.9,
    ...MEASURE,
    'slope[rv]': -0.8,
    'noise[rv]': 0.2,
    'intercept[idle]': 1,
    'slope[idle]': 0,
    'noise[idle]': 0.5,
  };
  const fit = fitParameters(
    buildProblem(
      { options, settings: { chains: 2, draws: 2000 } },
      sampleWithColumns(300, { options, fixed }),
    ),
  );
  expect(fit.verdict.headline).toBe('Converged');
  for (const { name, estimate, sd } of fit.parameters)
    expect(Math.abs(estimate - fixed[name]) / sd, name).toBeLessThan(3.5);
});

test('pauses change no draw', () => {
  const options = { errors: 't', leverage: true, mean: 'ar1', exog: ['x'], measures: ['rv'] };
  const fixed = { ...PLAIN, nu: 8, rho: -0.4, mean: 0, ar1: 0.1, 'exog[x]': 0.3, ...MEASURE };
  const problem = buildProblem(
    { options, settings: { warmup: 100, draws: 100 } },
    sampleWithColumns(80, { options, fixed }),
  );
  const draws = [];
  for (let slice; !slice?.done; draws.push(...slice.draws))
    slice = advanceChain(problem, 0, slice?.state, () => true);
  expect(draws).toEqual([...advanceChain(problem, 0, undefined, () => false).draws]);
  expect(new Set(draws).size).toBeGreaterThan(200);
});

test('with every parameter fixed, the sampler’s path is the grid’s', () => {
  const options = { errors: 't', leverage: true, mean: 'ar1', exog: ['x'], measures: ['rv'] };
  const fixed = {
    ...PLAIN,
    nu: 5,
    rho: -0.6,
    mean: 0.3,
    ar1: 0.2,
    'exog[x]': 0.4,
    ...MEASURE,
    'noise[rv]': 0.5,
  };
  const sample = sampleWithColumns(60, { options, fixed });
  for (const column of sample.covariates.values) column.fill(NaN, 20, 24);
  const [sampled, exact] = [{ settings: { draws: 2000 } }, { method: 'grid' }].map(
    (request) => fitInProcess(buildProblem({ ...request, options, fixed }, sample)).series[0].mean,
  );
  exact.forEach((value, t) => expect(Math.abs(sampled[t] / value - 1)).toBeLessThan(0.02));
});

test('a Laplace fit finds a normal law from a poor guess', () => {
  // Mean (3, -40), deviations 1 and 10, correlation 0.9.
  const logDensity = ([x, y]) => logNormal(x, 3, 1) + logNormal(y, -40 + 9 * (x - 3), Math.sqrt(19));
  const fit = laplaceFit(logDensity, {
    center: Float64Array.of(0, 0),
    factor: Float64Array.of(0.1, 0, -0.3, 0.2),
  });
  [3, -40].forEach((value, i) => expect(fit.center[i]).toBeCloseTo(value, 1));
  [1, 9, 9, 100].forEach((value, i) => expect(fit.covariance[i]).toBeCloseTo(value, 3));
});

describe('Savage-Dickey', () => {
  test('the density at zero is right in a tail, normal or skewed, and is not guessed beyond the draws', () => {
    const random = Random.from('ordinates');
    const drawn = (draw) => ordinateFromDraws(Float64Array.from({ length: 40_000 }, draw));
    expect(Math.abs(drawn(() => 2.4 + random.normal()).value - logNormal(0, 2.4, 1))).toBeLessThan(0.12);
    expect(
      Math.abs(drawn(() => random.gamma(4) - 9).value - (3 * Math.log(9) - 9 - Math.log(6))),
    ).toBeLessThan(0.12);
    expect(drawn(() => 4 + random.normal())).toBeUndefined();
  });

  /** Both marginal likelihoods by the midpoint rule over mu and the effect, on the dense filter. */
  function byQuadrature({ values: [returns], covariates }) {
    const logs = covariates.values[0].map(Math.log);
    const states = evenPoints(-6.5, 6.5, 26);
    const spread = logs.reduce((sum, x) => sum + x * x, 0) / logs.length;
    const added = (d) => (4 * d) / ((1 - PLAIN.phi) ** 2 + d);
    const density = (mu, effect) =>
      Math.exp(
        denseFilter(returns, { ...PLAIN, mu }, states, {
          drift: logs.map((x) => effect * x),
          addedAtFirst: added(spread * effect ** 2),
        }).logLikelihood + logNormal(mu, 0, 100),
      );
    const over = (from, to, count, f) =>
      (evenPoints(from, to, count).reduce((sum, x) => sum + f(x), 0) * (to - from)) / count;
    const given = (effect) => over(-1.2, 1.5, 12, (mu) => density(mu, effect));
    return Math.log(
      over(-0.9, 1.8, 16, (effect) => given(effect) * Math.exp(logNormal(effect, 0, 1))) / given(0),
    );
  }

  test.each([
    [0.05, 'draws'],
    [0.9, 'integrals'],
  ])(
    'with an effect of %f, the Bayes factor comes from the %s and agrees with quadrature',
    (effect, source) => {
      const options = { mean: 'zero', exog: ['x'] };
      const sample = sampleWithColumns(120, { options, fixed: { ...PLAIN, 'exog[x]': effect } });
      const problem = buildProblem(
        { options, fixed: { phi: 0.5, sigma: 0.5 }, settings: { draws: 2500 } },
        sample,
      );
      const fit = fitInProcess(problem);
      const [[, value, error, , from]] = fit.tables.find(({ name }) => name === 'bayes-factors').rows;
      const exact = byQuadrature(sample);
      expect(from).toBe(source);
      expect(error).toBeLessThan(0.08);
      expect(Math.abs(value - exact)).toBeLessThan(4 * error);
    },
  );

  test('a prior that rules out zero gives none, and a fixed effect no table', () => {
    const options = { exog: ['x'] };
    const sample = sampleWithColumns(60, { options, fixed: { ...PLAIN, 'exog[x]': 0.3 } });
    const tableOf = (request) =>
      fitInProcess(
        buildProblem({ options, settings: { warmup: 100, draws: 100 }, ...request }, sample),
      ).tables.find(({ name }) => name === 'bayes-factors');
    expect(tableOf({ priors: { 'exog[x]': 'uniform(0.1,1)' } }).rows).toEqual([
      ['x', null, null, 'its prior rules out zero', null],
    ]);
    expect(tableOf({ fixed: { 'exog[x]': 0.3 } })).toBeUndefined();
  });
});
