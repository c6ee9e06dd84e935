import { expect, test } from 'vitest';
import { normalQuantile } from '../../src/engine/numerics/special.ts';
import { meanFisslerZiegel } from '../../src/engine/risk/fissler-ziegel.ts';
import { backtestSummary } from '../../src/engine/risk/summary.ts';
import { backtest, garchReturns, numbersIn } from './support.js';

const meanLoss = (returns, level, v, e) =>
  meanFisslerZiegel(
    returns.map((realized) => ({ realized, var: [v], es: [e] })),
    [level],
    0,
  ).mean;

const sampleOf = (returns) => ({ names: ['y'], values: [returns], unit: 'percent' });

test('the summary has the loss of Fissler and Ziegel (2016), with G1 = 0 and G2(e) = -1/e', () => {
  const result = backtest({ model: 'ewma' }, sampleOf(garchReturns(500)), { testFrom: 100 });
  const { levels } = backtestSummary(result);
  result.options.levels.forEach((level, i) => {
    const losses = result.forecasts.map(({ realized: y, var: { [i]: v }, es: { [i]: e } }) => {
      const [g2, antiderivative] = [-1 / e, -Math.log(-e)];
      return g2 * (e - v + (y <= v ? (v - y) / level : 0)) - antiderivative;
    });
    expect(levels[level].exceedances).toBeGreaterThan(0);
    expect(levels[level].fisslerZiegelLoss).toBeCloseTo(losses.reduce((a, b) => a + b) / 400, 12);
  });
});

test('it is least at the true VaR and ES, where its mean is log(-ES)', () => {
  const returns = Array.from({ length: 20_000 }, (_, i) => normalQuantile((i + 0.5) / 20_000));
  const [v, e] = [-1.959964, -2.337803];
  const atTruth = meanLoss(returns, 0.025, v, e);
  expect(atTruth).toBeCloseTo(Math.log(-e), 3);
  for (const a of [0.97, 1, 1.03])
    for (const b of [0.97, 1, 1.03])
      if (a !== 1 || b !== 1) expect(meanLoss(returns, 0.025, a * v, b * e)).toBeGreaterThan(atTruth);
});

test('it is absent, with the reason, where an ES is not negative', () => {
  const rising = sampleOf(garchReturns(300).map((value) => value + 1.5));
  const summary = backtestSummary(
    backtest({ model: 'historical', options: { lookback: 200 } }, rising, {
      testFrom: 200,
      levels: [0.01, 0.5],
    }),
  );
  expect(summary.levels[0.01]).toHaveProperty('fisslerZiegelLoss');
  expect(summary.levels[0.5]).not.toHaveProperty('fisslerZiegelLoss');
  expect(summary.notes).toContainEqual(expect.stringMatching(/^There is no FZ0 loss at 50%/));
  expect(numbersIn(summary).every(Number.isFinite)).toBe(true);
});
