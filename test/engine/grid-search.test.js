import { expect, test } from 'vitest';
import { studentLaw } from '../../src/engine/laws/t/law.ts';
import { fitOnGrid, maximiseOnGrid } from '../../src/engine/models/shared/grid/estimate.ts';
import { fitInProcess } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { svGridProblem } from '../../src/engine/models/sv/grid/method.ts';
import { simulateSv } from '../../src/engine/models/sv/simulate.ts';
import { normalLaw } from '../../src/engine/laws/normal/law.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { sampleOf } from '../support/samples.js';

const problemOf = (returns, request) => buildProblem({ method: 'grid', ...request }, sampleOf(returns));
const simulated = (length, sigma, seed = 0) =>
  simulateSv({ mu: 0, phi: 0.95, sigma, nu: Infinity, rho: 0 }, length, Random.from('search', seed)).returns;

test('white noise is seldom said to have a moving volatility, and a moving one is', () => {
  const headlines = Array.from(
    { length: 12 },
    (_, seed) => fitInProcess(problemOf(simulated(200, 0, seed))).verdict.headline,
  );
  expect(headlines.filter((text) => text !== 'No clear sign that volatility moves').length).toBeLessThan(4);
  expect(fitInProcess(problemOf(simulated(500, 0.35))).verdict.headline).toBe('Converged');
});

test('one factor is not reported as two', () => {
  const { verdict } = fitInProcess(problemOf(simulated(80, 0.35), { model: 'sv-two-factor' }));
  expect(verdict).toMatchObject({ level: 'caution', headline: 'No clear sign of a second factor' });
});

test('where calm and wild periods take turns, the maximum at a negative phi is found', () => {
  const problem = svGridProblem(problemOf(simulated(1000, 0.2).map((y, t) => (t % 2 ? 2.1 * y : y))));
  const { values, logLikelihood } = maximiseOnGrid(problem);
  const persistent = maximiseOnGrid({ ...problem, starts: problem.starts.slice(0, 1) });
  expect(values.phi).toBeLessThan(-0.9);
  expect(logLikelihood).toBeGreaterThan(persistent.logLikelihood + 10);
});

test('a search that spends its allowance says so, and keeps its best values', () => {
  const returns = simulated(300, 0.35);
  const problem = svGridProblem(problemOf(returns, { fixed: { mu: 0 } }));
  const { verdict, parameters, logLikelihood } = fitOnGrid({ ...problem, allowance: 150 }, 'y');
  const at = (fixed) => fitInProcess(problemOf(returns, { fixed })).logLikelihood;
  expect(verdict).toMatchObject({ level: 'bad', headline: 'No maximum found' });
  expect(parameters[0]).toEqual({ name: 'mu', estimate: 0, fixed: true });
  expect(parameters.filter(({ sd }) => sd !== undefined)).toEqual([]);
  expect(logLikelihood).toBe(
    at(Object.fromEntries(parameters.map(({ name, estimate }) => [name, estimate]))),
  );
  expect(logLikelihood).toBeGreaterThan(at({ ...problem.starts[0], mu: 0 }));
});

test('fixed values may need more room than a search usually takes', () => {
  const { logLikelihood } = fitInProcess(
    problemOf(simulated(20, 0.2), { fixed: { phi: 0.99999995, sigma: 0.001 } }),
  );
  expect(logLikelihood).toBeLessThan(0);
});

test.each([1e5, 0.99e7, 1.01e7, 1e9])('the t density nears the normal smoothly, at nu = %d', (nu) => {
  // The first term of the difference is (x^4 - 6 x^2 + 3) / (4 nu).
  expect(nu * (studentLaw(nu).logDensity(2) - normalLaw.logDensity(2))).toBeCloseTo(-1.25, 3);
});
