import { expect, test } from 'vitest';
import { fitInProcess, fitParameters } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { simulateModel } from '../../src/engine/models/simulate.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { mean } from '../../src/engine/numerics/statistics.ts';
import { realizedProblem, sampleWithColumns } from '../support/measures.js';
import { learned, learningProblem } from '../support/particles.js';
import { hasReference } from '../support/reference.js';

const options = { exog: ['x'], mean: 'zero' };
const PLAIN = { mu: 0, phi: 0.5, sigma: 0.15 };
const fixed = { ...PLAIN, 'exog[x]': 0.6 };
const logLikelihood = (request, sample) =>
  fitInProcess(buildProblem({ method: 'grid', ...request }, sample)).logLikelihood;

test.skipIf(!hasReference)('data that starts in a crisis gives the sigma of a calm start', async () => {
  const request = { method: 'grid', options: { exog: ['rk'] } };
  const sigmaFrom = async (from) =>
    fitParameters(await realizedProblem(request, { from, to: '2010-12-31' })).parameters[2].estimate;
  const [wild, calm] = [await sigmaFrom('2008-10-13'), await sigmaFrom('2008-08-01')];
  expect(wild).toBeCloseTo(0.2, 1);
  expect(Math.abs(wild - calm)).toBeLessThan(0.02);
});

test('a regressor without effect leaves the plain likelihood', () => {
  const sample = sampleWithColumns(40, { options, fixed });
  expect(logLikelihood({ options, fixed: { ...fixed, 'exog[x]': 0 } }, sample)).toBeCloseTo(
    logLikelihood({ options: { mean: 'zero' }, fixed: PLAIN }, sample),
    7,
  );
});

test('particles and the grid agree on a wild first return', () => {
  const sample = sampleWithColumns(25, { options, fixed });
  sample.values[0][0] = 8;
  const problem = learningProblem({ options, fixed, settings: { particles: 3000 } }, sample);
  const { logEvidence } = learned(problem, Random.from('wild start'));
  expect(Math.abs(logEvidence - logLikelihood({ options, fixed }, sample))).toBeLessThan(0.2);
});

test('simulated first states have the variance that the manual gives', () => {
  const squares = Array.from({ length: 500 }, (_, seed) => {
    const [, x, logVariance] = simulateModel({ options, fixed, seed }, 20);
    const d = mean(x.values.map((value) => (0.6 * Math.log(value)) ** 2));
    return logVariance.values[0] ** 2 / (0.15 ** 2 / 0.75 + (4 * d) / (0.25 + d));
  });
  // Four standard errors.
  expect(Math.abs(mean(squares) - 1)).toBeLessThan(0.25);
});

test('where sigma vanishes, the others keep their standard errors', () => {
  const truth = { mu: 0, phi: 0.6, sigma: 0.001, 'exog[x]': 0.4 };
  const sample = sampleWithColumns(500, { options, fixed: truth });
  const { parameters } = fitParameters(buildProblem({ method: 'grid', options: { exog: ['x'] } }, sample));
  expect(parameters.filter(({ sd }) => sd === undefined).map(({ name }) => name)).toEqual(['sigma']);
});
