// A forecast's covariance, joint density and portfolio laws are computed apart, and must describe one law.
import { describe, expect, test } from 'vitest';
import { findModel } from '../../src/engine/models/catalogue.ts';
import { fitParameters } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { simulateModel } from '../../src/engine/models/simulate.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { DESIGNS } from '../support/ccc-sv.js';
import { copulaValues } from '../support/copula.js';
import { sampleOf } from '../support/samples.js';
import { longRun, starts } from '../support/wishart.js';

const FAMILIES = {
  mu: [-0.5, 0.2, -1],
  phi: [0.95, 0.97],
  total: [0.97, 0.98],
  sigma: [0.2, 0.15],
  common: [0.8, 0.5],
  nu: [7, 15, 9],
  loading: [0.8, 0.6, -0.4],
};

function copula(factors) {
  const options = { factors, dynamics: 'var' };
  const fixed = copulaValues(options, ['y1', 'y2', 'y3'], FAMILIES, (i, j) => (i + j === 1 ? 0.7 : 0.2));
  return { model: 'copula-sv', options, fixed };
}

// The last figure is how far a simulated log density, or a share of a moment, may be out.
const CASES = [
  [copula(0), 0.03],
  [copula(1), 0.1],
  [DESIGNS.stationary, 0.03],
  [DESIGNS['two factors'], 0.03],
  [{ model: 'wishart-uhlig', options: { correlation: 0.5 }, fixed: { nu: 30, ...starts(3) } }, 0.002],
  [{ model: 'wishart-pg', fixed: { nu: 40, d: 0.9, ...longRun(3) } }, 0.002],
  [{ model: 'wishart-ar', fixed: { nu: 12, phi: 0.97, ...longRun(3) } }, 0.002],
  [
    { model: 'wishart-ar', options: { process: 'covariance' }, fixed: { nu: 7, phi: 0.97, ...longRun(3) } },
    0.002,
  ],
].map(([request, tolerance]) => [request.model, request.options ?? {}, request, tolerance]);

const LATER = [
  [0.4, NaN, -1],
  [NaN, NaN, NaN],
  [-3, -2.5, 0],
];

/** After a sample and `LATER`, with every return changed to `unit` times it, plus `shift`. */
function predictionOf(request, unit = 1, shift = 0) {
  const change = (value) => unit * value + shift;
  const series = simulateModel(request, 100).slice(0, 3);
  const inUnit = (name, value) => {
    if (name.startsWith('mu[')) return value + 2 * Math.log(unit);
    const isSize =
      /^(scale|start)/.test(name) || (request.model === 'copula-sv' && name.startsWith('loading'));
    return isSize ? unit * value : value;
  };
  const fixed = Object.fromEntries(
    Object.entries(request.fixed).map(([name, value]) => [name, inUnit(name, value)]),
  );
  const problem = buildProblem(
    { ...request, fixed },
    sampleOf(...series.map(({ values }) => values.map(change))),
  );
  const forecaster = findModel(request.model).forecaster(problem, fitParameters(problem), Random.from(1));
  for (const returns of LATER) forecaster.update(returns.map(change));
  const prediction = forecaster.predict();
  // A prediction must outlive its period.
  forecaster.update([9, -9, 9].map(change));
  return prediction;
}

/** Nodes and weights for the whole line, which thin out in the tails. */
const quadrature = (centre, sd) =>
  Array.from({ length: 33 }, (_, node) => (node - 16) / 4).map((u) => ({
    at: centre + sd * Math.sinh(u),
    weight: (sd * Math.cosh(u)) / 4,
  }));

describe.each(CASES)('%s %o', (_model, _options, request, tolerance) => {
  test('gives a series that is seen alone the density of its portfolio', () => {
    const { logDensity, portfolio } = predictionOf(request);
    const law = portfolio([0, 1, 0]);
    for (const value of [-2.3, -1, 0.4].map((score) => law.mean + score * law.sd))
      expect(Math.abs(logDensity([NaN, value, NaN]) - law.logDensity(value))).toBeLessThan(tolerance);
  });

  test('integrates a missing return out', () => {
    const { logDensity, mean, covariance } = predictionOf(request);
    const total = quadrature(mean[1], Math.sqrt(covariance[4]) / 2).reduce(
      (sum, { at, weight }) => sum + weight * Math.exp(logDensity([0.5, at, -0.7])),
      0,
    );
    expect(Math.abs(Math.log(total) - logDensity([0.5, NaN, -0.7]))).toBeLessThan(tolerance);
  });

  test('has the covariance of its joint density', () => {
    const { logDensity, mean, covariance } = predictionOf(request);
    const slope = covariance[1] / covariance[0];
    const moments = [0, 0, 0, 0];
    for (const first of quadrature(0, Math.sqrt(covariance[0]))) {
      for (const second of quadrature(slope * first.at, Math.sqrt(covariance[4] - slope * covariance[1]))) {
        const [a, b] = [first.at, second.at];
        const mass = first.weight * second.weight * Math.exp(logDensity([mean[0] + a, mean[1] + b, NaN]));
        [1, a * a, a * b, b * b].forEach((term, k) => (moments[k] += mass * term));
      }
    }
    [1, covariance[0], covariance[1], covariance[4]].forEach((expected, k) =>
      expect(Math.abs(moments[k] / expected - 1), `moment ${k}`).toBeLessThan(tolerance),
    );
  });

  test('follows a change of unit and mean', () => {
    const [usual, changed] = [predictionOf(request), predictionOf(request, 0.01, 0.02)];
    usual.covariance.forEach((value, cell) =>
      expect((1e4 * changed.covariance[cell]) / value).toBeCloseTo(1, 4),
    );
    expect(changed.logDensity([0.03, 0.01, 0.02])).toBeCloseTo(
      usual.logDensity([1, -1, 0]) + 3 * Math.log(100),
      4,
    );
    const risk = (prediction) => prediction.portfolio([0.7, 0.6, -0.3]).quantile(0.01);
    expect(100 * (risk(changed) - 0.02)).toBeCloseTo(risk(usual), 4);
  });
});
