import { expect, test } from 'vitest';
import { fitInProcess } from '../../src/engine/fitting/fit.ts';
import { skewedStudentLaw } from '../../src/engine/laws/skew-t/law.ts';
import { findModel } from '../../src/engine/models/catalogue.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { mean, sumOf } from '../../src/engine/numerics/statistics.ts';
import { sampleOf } from '../support/samples.js';
import { garchReturns } from './support.js';

const fixed = { omega: 0.03, alpha: 0.04, beta: 0.82, gamma: 0.2, nu: 7, skew: -0.3 };
const options = { errors: 'skew-t', leverage: true, mean: 'zero' };

test('under a skewed law, the long-run variance is that of a long simulation', () => {
  const calm = { ...fixed, gamma: 0.1, nu: 12, skew: -0.6 };
  const returns = garchReturns(400_000, { options, fixed: calm });
  const fit = fitInProcess(
    buildProblem({ model: 'garch', options, fixed: calm }, sampleOf(returns.slice(0, 100))),
  );
  const [, volatility] = fit.tables[0].rows.at(-1);
  // Taking half of gamma would be 13% off.
  expect(Math.abs(volatility ** 2 / mean(returns.map((value) => value ** 2)) - 1)).toBeLessThan(0.03);
});

test('the range takes the squared shock’s place, and its expectation does where it is missing', () => {
  const returns = garchReturns(120);
  const ranges = returns.map((value, t) => (t % 7 === 3 ? NaN : 1.2 * value ** 2 + 1 + Math.sin(t) ** 2));
  const sample = { ...sampleOf(returns), covariates: { names: ['range'], values: [ranges] } };
  const problem = buildProblem({ model: 'garch', options: { ...options, range: true }, fixed }, sample);
  const fit = fitInProcess(problem);

  const law = skewedStudentLaw(7, -0.3);
  const usual = mean(returns.map((value) => value ** 2));
  const measured = (term) =>
    sumOf(ranges.map((range, t) => (Number.isNaN(range) ? 0 : term(range, returns[t]))));
  const ratio = (measured((range) => range) + 50 * usual) / (measured((_, value) => value ** 2) + 20 * usual);
  const next = (variance, value, range) =>
    0.03 + (value < 0 ? 0.24 : 0.04) * (range / ratio || 0.6 * variance + 0.4 * value ** 2) + 0.82 * variance;
  let variance = 0.03 + (0.86 + 0.2 * (0.6 * law.cdf(0) + 0.4 * law.downsideVariance)) * usual;
  let logLikelihood = 0;
  returns.forEach((value, t) => {
    logLikelihood += law.logDensity(value / Math.sqrt(variance)) - Math.log(variance) / 2;
    variance = next(variance, value, ranges[t]);
  });
  expect(fit.logLikelihood).toBeCloseTo(logLikelihood, 9);

  const forecaster = findModel('garch').forecaster(problem, fit);
  forecaster.update([-1], [9]);
  expect(forecaster.predict().covariance[0]).toBeCloseTo(next(variance, -1, 9), 10);
});
