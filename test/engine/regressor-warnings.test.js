import { expect, test } from 'vitest';
import { fitParameters } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { forecastFan } from '../../src/engine/risk/forecast.ts';
import { sampleWithColumns } from '../support/measures.js';

const PLAIN = { mu: 0, phi: 0.95, sigma: 0.3 };

test.each([
  ['a variance', 1, 0.2, 2, false],
  ['an index a little calmer than the variance', 0.8, 0.2, 2, false],
  ['a volatility', 0.5, 0.2, 2, true],
  ['a column that falls as the variance rises', -1, -0.2, 2, true],
  ['a volatility, one period ahead', 0.5, 0.2, 1, false],
  ['a volatility without effect', 0.5, 0, 2, false],
])('forecasts say whether the log-variance can stand in for %s', (_, slope, effect, horizon, warns) => {
  const measured = { ...PLAIN, 'intercept[x]': 3, 'slope[x]': slope, 'noise[x]': 0.2 };
  const sample = sampleWithColumns(2000, { options: { measures: ['x'] }, fixed: measured });
  Object.assign(sample.values[0], { 5: 0, 9: NaN });
  sample.covariates.values[0][20] = NaN;
  const fixed = { ...PLAIN, phi: 0.7, 'exog[x]': effect };
  const problem = buildProblem({ method: 'grid', options: { exog: ['x'], mean: 'zero' }, fixed }, sample);
  const { warnings } = forecastFan(problem, fitParameters(problem), { horizon, returns: 'log' });
  expect(/"x" to move in proportion/.test(warnings.join())).toBe(warns);
});
