import { expect, test } from 'vitest';
import { fitInProcess } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { forecastFan } from '../../src/engine/risk/forecast.ts';
import { simulatedSample } from '../support/samples.js';

test.each([
  [8, 'turmoil'],
  [1 / 8, 'a lull'],
  [1, undefined],
])('a first volatility of %d times the usual is said to drag mu to %s', (factor, word) => {
  const sample = simulatedSample(150, { fixed: { phi: 0.5, sigma: 0.1 } });
  sample.values[0] = sample.values[0].map((value, t) => value * factor ** (0.97 ** t));
  const request = { model: 'sv-state-dependent', method: 'grid', fixed: { phi: 0.99, sigma: 0.15 } };
  const problem = buildProblem({ ...request, options: { mean: 'zero' } }, sample);
  const fit = fitInProcess(problem);
  expect(fit.verdict.level).toBe(word ? 'caution' : 'good');
  for (const { warnings } of [fit, forecastFan(problem, fit, { horizon: 1, returns: 'log' })])
    expect(/opens in (turmoil|a lull)/.exec(warnings.join())?.[1]).toBe(word);
});
