import { expect, test } from 'vitest';
import { fitParameters } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { returnWarnings } from '../../src/engine/models/shared/returns/warnings.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { forecastFan } from '../../src/engine/risk/forecast.ts';
import { hasReference } from '../support/reference.js';
import { realSample, sampleOf } from '../support/samples.js';
import { backtest, garchReturns } from './support.js';

const zeros = (count) => new Array(count).fill(0);

function tomorrow(request, returns, side) {
  const problem = buildProblem(request, sampleOf(returns));
  const { series, warnings } = forecastFan(problem, fitParameters(problem), {
    returns: 'log',
    levels: [0.01],
    side,
  });
  const {
    var: [quantile],
    es: [shortfall],
  } = series[0].periods[0].cumulativeReturn;
  return { quantile, shortfall, warnings: warnings.join(' ') };
}

test('a forecast after stale prices says so, and one long after them does not', () => {
  const returns = [...garchReturns(300)];
  expect(tomorrow({ model: 'ewma' }, [...returns, ...zeros(30)]).warnings).toMatch(
    'stood still for 30 periods',
  );
  expect(tomorrow({ model: 'ewma' }, [...returns, ...zeros(30), ...returns]).warnings).toBe('');
  const { warnings } = backtest({ model: 'ewma' }, sampleOf([...returns, ...zeros(12), ...returns]), {
    testFrom: 250,
    refitEvery: 'never',
  });
  expect(warnings.join(' ')).toMatch('stood still for 12 periods');
});

test('a suspension years ago hardly moves an empirical calibration', () => {
  const request = { model: 'ewma', options: { calibrate: 'empirical' } };
  const returns = [...garchReturns(3000)];
  const clean = tomorrow(request, returns);
  const suspended = tomorrow(request, returns.toSpliced(1000, 0, ...zeros(250), -3));
  expect(suspended.shortfall / clean.shortfall).toBeLessThan(1.3);
  expect([clean.warnings, suspended.warnings]).toEqual(['', expect.stringMatching('counts it as 15')]);
});

test('calibrated historical simulation keeps its PITs off 0 and 1', () => {
  const random = Random.from('historical');
  const returns = Array.from({ length: 1200 }, () => random.normal());
  const request = { model: 'historical', options: { calibrate: 'adaptive' } };
  const pits = backtest(request, sampleOf(returns), { testFrom: 400, refitEvery: 'never' }).forecasts.map(
    ({ pit }) => pit,
  );
  expect(Math.min(...pits, ...pits.map((pit) => 1 - pit))).toBeCloseTo(0.5 / 251, 10);
});

test('a huge rise raises auto’s risk of a short position, though leverage is strong', () => {
  const returns = [...garchReturns(1000, { options: { leverage: true }, fixed: { alpha: 0, gamma: 0.2 } })];
  const [before, after] = [returns, [...returns, 15]].map((values) =>
    tomorrow({ model: 'auto' }, values, 'short'),
  );
  expect(after.quantile).toBeLessThan(1.5 * before.quantile);
});

test.skipIf(!hasReference)('a long history of an index is not said to alternate', async () => {
  expect(returnWarnings(await realSample('sp500_daily.csv', { from: '1998' }))).toEqual([]);
});
