import { expect, test } from 'vitest';
import { fitParameters } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { forecastFan } from '../../src/engine/risk/forecast.ts';
import { portfolioTitle } from '../../src/engine/risk/portfolio/options.ts';
import { portfolioVerdict } from '../../src/engine/risk/portfolio/verdict.ts';
import { panicCase, MODEL } from '../support/panics.js';
import { sampleOf } from '../support/samples.js';

test('the figures of equal weights are not set against themselves', () => {
  const performance = {
    statistics: { finalWealth: 1.1, maxDrawdown: -0.01, returnSd: 1, annualVolatility: 0.16 },
    returns: Float64Array.from({ length: 60 }, (_, t) => (-1) ** t),
  };
  const verdict = portfolioVerdict({
    title: portfolioTitle({ portfolio: 'equal' }),
    holdings: Array.from({ length: 60 }, () => ({ volatility: 1 })),
    performance,
    equalWeights: performance,
  });
  expect(verdict.detail).toMatch(
    /^Without costs, 1 became 1.10. Volatility was 16.0% a year. The deepest fall was 1.0%. /,
  );
});

test('DCC names each margin that has a fault, and explains it once', () => {
  const random = Random.from('growing');
  const growing = () => Array.from({ length: 150 }, (_, t) => 1.04 ** t * random.normal());
  const problem = buildProblem({ model: 'dcc', fixed: { a: 0.02, b: 0.9 } }, sampleOf(growing(), growing()));
  const text = fitParameters(problem).warnings.join(' ');
  expect(text.match(/": Persistence is 1\./g)).toHaveLength(2);
  expect(text.match(/Do not rely on long horizons/g)).toHaveLength(1);
});

test('a fan warns where a few paths decide its moments, and starts the same at any horizon', () => {
  const { options, fixed, sample } = panicCase({ series: 3, maxPanicking: 1, length: 20 });
  function fanOf(changes, horizon) {
    const settings = { particles: 200, filters: 1 };
    const problem = buildProblem(
      { model: MODEL, options, settings, fixed: { ...fixed, ...changes } },
      sample,
    );
    return forecastFan(problem, fitParameters(problem), { horizon, returns: 'log' });
  }
  const [short, long] = [2, 3].map((horizon) => fanOf({}, horizon));
  expect(long.series[2].periods.slice(0, 2)).toEqual(short.series[2].periods);
  expect(long.warnings).toEqual([]);
  expect(fanOf({ phi2: 0.9, sigma2: 3 }, 3).warnings).toEqual([
    expect.stringMatching(/^From 2 periods ahead, a few/),
  ]);
});
