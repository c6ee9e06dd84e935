import { describe, expect, it } from 'vitest';
import { compare } from '../../src/engine/compare/compare.ts';
import { evidenceOf } from '../../src/engine/compare/evidence.ts';
import { integrate } from '../../src/engine/numerics/importance.ts';
import { simulateModel } from '../../src/engine/models/simulate.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { logBeta } from '../../src/engine/numerics/special.ts';
import { denseFilter, evenPoints } from '../support/dense-filter.js';
import { dataOf, fitted, recommended } from './support.js';

const simulated = (length, fixed, seed) =>
  simulateModel({ options: { leverage: 'rho' in fixed }, fixed, seed }, length)[0].values;
const normal = (x, mean, sd) => Math.exp(-0.5 * ((x - mean) / sd) ** 2) / (sd * Math.sqrt(2 * Math.PI));
/** Of x in (-1, 1), where (x + 1)/2 is Beta(a, b). */
const stretchedBeta = (x, a, b) =>
  ((1 + x) / 2) ** (a - 1) * ((1 - x) / 2) ** (b - 1) * Math.exp(-logBeta(a, b)) * 0.5;

/** The midpoint rule, on the plain filter and priors that are written out here. */
function quadrature(returns, fixed, axes, points) {
  let nodes = [{ values: fixed, weight: 1 }];
  for (const [name, [from, to, count, prior]] of Object.entries(axes)) {
    nodes = nodes.flatMap(({ values, weight }) =>
      Array.from(evenPoints(from, to, count), (x) => ({
        values: { ...values, [name]: x },
        weight: (weight * prior(x) * (to - from)) / count,
      })),
    );
  }
  const term = ({ values, weight }) => weight * Math.exp(denseFilter(returns, values, points).logLikelihood);
  return Math.log(nodes.reduce((sum, node) => sum + term(node), 0));
}

function expectAgreement({ evidence: { marginal } }, exact) {
  expect(marginal.error).toBeLessThan(0.07);
  expect(Math.abs(marginal.value - exact)).toBeLessThan(3.5 * marginal.error);
}

describe('the marginal likelihood', () => {
  const returns = simulated(30, { mu: 0, phi: 0.8, sigma: 0.6 }, 1);
  const data = dataOf([returns]);
  const settings = { chains: 2, warmup: 300, draws: 1000 };

  it('agrees with quadrature over mu, phi and sigma, under priors that are cut, stretched and squared', () => {
    const priors = { mu: 'normal(0,1)', phi: 'uniform(0,2)', 'sigma^2': 'inverse-gamma(6,2)' };
    const run = fitted({ options: { mean: 'zero' }, priors, settings }, data);
    const sigmaPrior = (sigma) => 2 * sigma * (2 ** 6 / 120) * sigma ** -14 * Math.exp(-2 / sigma ** 2);
    const axes = {
      mu: [-3, 3, 14, (mu) => normal(mu, 0, 1)],
      phi: [0, 1, 10, () => 1],
      sigma: [0.27, 1.5, 9, sigmaPrior],
    };
    expectAgreement(run, quadrature(returns, {}, axes, evenPoints(-7, 6, 30)));
    expect(evidenceOf(run.problem, run.fit)).toEqual(run.evidence);
  });

  it('agrees with it under the default priors with leverage, from chains and from a maximum', () => {
    const request = { options: { mean: 'zero', leverage: true }, fixed: { phi: 0.8, sigma: 0.6 } };
    const axes = {
      mu: [-3.5, 3.5, 16, (mu) => normal(mu, 0, 100)],
      rho: [-1, 1, 10, (rho) => stretchedBeta(rho, 4, 4)],
    };
    const exact = quadrature(returns, request.fixed, axes, evenPoints(-7, 6, 44));
    expectAgreement(fitted({ ...request, settings }, data), exact);
    expectAgreement(fitted({ ...request, method: 'grid' }, data), exact);
  });

  it('states an error that matches its scatter over seeds', () => {
    // The density of the log of a Gamma(3) variable, times a normal one: skewed, and with integral 1.
    const logDensity = ([x, y]) => 3 * x - Math.exp(x) - Math.LN2 + Math.log(normal(y, x, 1));
    const guess = { mean: Float64Array.of(1, 1), covariance: Float64Array.of(0.4, 0.4, 0.4, 1.4) };
    const scores = Array.from({ length: 200 }, (_, seed) => {
      const { value, error } = integrate(logDensity, guess, Random.from(seed), 600);
      return value / error;
    });
    const rootMeanSquare = Math.hypot(...scores) / Math.sqrt(scores.length);
    expect(rootMeanSquare).toBeGreaterThan(0.85);
    expect(rootMeanSquare).toBeLessThan(1.15);
  });

  it('comes from particles where there is no exact likelihood, and agrees with quadrature on them', () => {
    const fixed = {
      'loading[y2]': 1,
      'loading[y3]': 1,
      'noise[y1]': 1,
      'noise[y2]': 1,
      'noise[y3]': 1,
      mu1: 0,
      phi1: 0.8,
      sigma1: 0.3,
    };
    const model = { model: 'panic-factor-sv', options: { maxPanicking: 0 } };
    const columns = simulateModel({ ...model, fixed: { ...fixed, premium: 0 } }, 30).slice(0, 3);
    const panel = dataOf(columns.map(({ values }) => values));
    const run = fitted(
      {
        ...model,
        fixed,
        priors: { premium: 'uniform(-1,1)' },
        settings: { chains: 1, warmup: 60, draws: 150 },
      },
      panel,
    );
    const likelihoods = Array.from(evenPoints(-1, 1, 10), (premium) => {
      const { fit } = fitted(
        { ...model, fixed: { ...fixed, premium }, settings: { particles: 300, filters: 2 } },
        panel,
      );
      return Math.exp(fit.logLikelihood);
    });
    expectAgreement(run, Math.log(likelihoods.reduce((sum, value) => sum + value) / 10));
    expect(run.evidence.logLikelihood.error).toBeGreaterThan(0);
  });
});

describe('the choice between SV with and without leverage', () => {
  const truth = { mu: 0, phi: 0.93, sigma: 0.35 };
  const both = (fixed, request) => {
    const data = dataOf([simulated(700, fixed, 1)]);
    return [false, true].map((leverage) => fitted({ ...request, options: { leverage } }, data));
  };

  it('is leverage on data that has it', () => {
    const runs = both({ ...truth, rho: -0.7 }, { settings: { chains: 2, warmup: 400, draws: 2000 } });
    const { fits, recommendation } = compare(runs);
    expect(fits.criterion).toBe('marginal-likelihood');
    expect(recommendation).toMatchObject({ outcome: 'clear', run: 1, level: 'good' });
    expect(fits.ratioTests).toEqual([]);
  });

  it('is not on data that has none, in either order', () => {
    const runs = both(truth, { method: 'grid' });
    expect([recommended(runs), recommended(runs.toReversed())]).toEqual(['SV', 'SV']);
    expect(compare(runs).fits.ratioTests).toMatchObject([
      { hypothesis: 'rho = 0', degrees: 1, law: 'chi-square' },
    ]);
  });
});
