import { describe, expect, test } from 'vitest';
import { select } from '../../src/data/selection.ts';
import { withFlags } from '../../src/engine/mention.ts';
import { assembleBacktest } from '../../src/engine/risk/assemble.ts';
import { windowTask } from '../../src/engine/risk/plan.ts';
import { portfolioSummary } from '../../src/engine/risk/portfolio/summary.ts';
import { runWindow } from '../../src/engine/risk/run-window.ts';
import { backtestSummary } from '../../src/engine/risk/summary.ts';
import { decode, encode } from '../../src/engine/wire.ts';
import { portfolioExports } from '../../src/views/portfolio/tables.ts';
import { tableValues } from '../../src/views/table.ts';
import { referenceCases } from '../support/reference.js';
import { realSample, sampleOf } from '../support/samples.js';
import { backtest, dccReturns, numbersIn, plan } from './support.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const near = (values, digits = 10) => [...values].map((value) => expect.closeTo(value, digits));
const series = dccReturns(3, 100);
const sample = sampleOf(...series);
const lookBack = { model: 'sample-covariance', options: { lookback: 30 } };

/** Each scored return must be that of the weights in the accounts, and so must its forecast. */
function expectHeldRisk({ forecasts, portfolio }, values) {
  for (const { origin, realized, sd } of forecasts) {
    const { weights, volatility } = portfolio.holdings[origin - portfolio.firstOrigin];
    expect(realized).toBeCloseTo(sum(weights.map((weight, i) => weight * values[i][origin + 1])), 12);
    expect(sd).toBeCloseTo(volatility, 12);
  }
}

describe.each(['log', 'simple'].flatMap((returns) => ['percent', 'decimal'].map((unit) => [returns, unit])))(
  '%s returns in %s',
  (returns, unit) => {
    // The gap of the second asset spans a rebalancing.
    const prices = series.map((values, i) => {
      let price = 20 * (i + 1);
      return Float64Array.from([0, ...values], (value, t) => {
        price *= 1 + value / 30;
        return i === 1 && t >= 66 && t <= 68 ? NaN : price;
      });
    });
    const columns = prices.map((values, i) => ({ name: `y${i + 1}`, kind: 'prices', values }));
    const { sample: priced } = select(
      { columns, frequency: { periodsPerYear: 52 } },
      { columns: ['y1', 'y2', 'y3'], returns, unit },
    );

    function countShares(weightsAt, every) {
      const quotes = (row) =>
        prices.map((values) => values.subarray(0, row + 1).findLast((price) => price > 0));
      let [shares, cash, paid] = [[0, 0, 0], 1, 0];
      const wealth = [];
      for (let row = 60; row <= 100; row++) {
        const worth = quotes(row).map((price, i) => price * shares[i]);
        const total = cash + sum(worth);
        wealth.push(total);
        if (row === 100 || (row - 60) % every > 0) continue;
        const weights = [...weightsAt(row - 60)];
        const fee = 0.0025 * sum(weights.map((weight, i) => Math.abs(weight * total - worth[i])));
        shares = quotes(row).map((price, i) => (weights[i] * (total - fee)) / price);
        cash = (total - fee) * (1 - sum(weights));
        paid += fee;
      }
      return { wealth, paid };
    }

    test.each([
      { portfolio: 'min-variance', rebalanceEvery: 7 },
      { portfolio: 'vol-target', targetVolatility: 30, rebalanceEvery: 1 },
      { weights: { y1: 0.9, y2: 0.4, y3: -0.3 }, rebalanceEvery: 'never' },
    ])('give the wealth of a ledger of shares: %o', (options) => {
      const { portfolio } = backtest(lookBack, priced, {
        testFrom: 60,
        refitEvery: 9,
        costBps: 25,
        returns,
        ...options,
      });
      const every = Number(options.rebalanceEvery) || Infinity;
      const { wealth, paid } = countShares((t) => portfolio.holdings[t].weights, every);
      const { statistics, ...paths } = portfolio.performance;
      expect([...paths.wealth]).toEqual(near(wealth));
      expect([...portfolio.equalWeights.wealth]).toEqual(
        near(countShares(() => [1 / 3, 1 / 3, 1 / 3], every).wealth),
      );
      const gains = wealth.slice(1).map((value, t) => value / wealth[t] - 1);
      const sd = Math.sqrt(sum(gains.map((gain) => (gain - sum(gains) / 40) ** 2)) / 39);
      const falls = wealth.map((value, t) => value / Math.max(...wealth.slice(0, t + 1)) - 1);
      const { costs, returnSd, sharpe, annualReturn, maxDrawdown } = statistics;
      expect([costs, returnSd, sharpe, annualReturn, maxDrawdown]).toEqual(
        near([
          paid,
          sd * (unit === 'percent' ? 100 : 1),
          (sum(gains) / 40 / sd) * Math.sqrt(52),
          wealth[40] ** (52 / 40) - 1,
          Math.min(...falls),
        ]),
      );
      expect(statistics.turnover === 0).toBe(every === Infinity);
    });
  },
);

describe('windows', () => {
  const rules = ['min-variance', 'long-only', 'risk-parity', 'vol-target', 'equal'];

  test.each(
    rules.flatMap((portfolio) => [1, 7, 'never'].map((rebalanceEvery) => ({ portfolio, rebalanceEvery }))),
  )('of any spacing hold and forecast the same: %o', (options) => {
    const [whole, ...split] = ['never', 1, 5].map((refitEvery) =>
      backtest(lookBack, sample, { testFrom: 80, refitEvery, ...options }),
    );
    for (const { portfolio, forecasts, next } of split) {
      expect({ portfolio, forecasts, next }).toEqual({
        portfolio: whole.portfolio,
        forecasts: whole.forecasts,
        next: whole.next,
      });
    }
    expectHeldRisk(whole, series);
    expect(whole.portfolio.today.held.volatility).toBeCloseTo(whole.next.sd, 12);
  });

  test('with estimated parameters agree on what is held, in any order and through the wire', () => {
    const given = [{ model: 'dcc' }, sample, { testFrom: 85, refitEvery: 6, window: 80, rebalanceEvery: 4 }];
    const planned = plan(...given);
    const sent = (data) => decode(encode(data));
    const outcomes = [2, 0, 1].map((index) => sent(runWindow(sent(windowTask(planned, index)))));
    expect(outcomes[2].portfolio.rebalancings[0]).toEqual(outcomes[1].portfolio.rebalancings.at(-1));
    const result = assembleBacktest(planned, outcomes);
    expect(result).toEqual(backtest(...given));
    expectHeldRisk(result, series);
  });

  test('that fail hold the last weights, which later ones forecast', () => {
    const stale = series.with(0, series[0].slice().fill(0, 50, 70));
    const result = backtest({ model: 'ewma' }, sampleOf(...stale), {
      testFrom: 50,
      refitEvery: 10,
      window: 20,
      rebalanceEvery: 12,
    });
    expect(result.windows.filter(({ failure }) => failure)).toMatchObject([{ firstOrigin: 69 }]);
    const traded = result.portfolio.holdings.filter(({ rebalanced }) => rebalanced);
    expect(traded.map(({ origin }) => origin)).toEqual([49, 61, 85, 97]);
    expect(result.forecasts).toHaveLength(40);
    expectHeldRisk(result, stale);
    expect(result.warnings.join()).toMatch(/1 of 5 rebalancings had no forecast/);
  });

  test('that are lost leave the later forecasts true to the accounts', () => {
    const planned = plan(lookBack, sample, { testFrom: 70, refitEvery: 10, rebalanceEvery: 4 });
    const outcomes = planned.windows.map((window, index) =>
      index === 0
        ? { report: { ...window, parameters: [], warnings: [], failure: 'Lost' }, forecasts: [] }
        : runWindow(windowTask(planned, index)),
    );
    const result = assembleBacktest(planned, outcomes);
    expect([...result.portfolio.performance.wealth.subarray(0, 9)]).toEqual(Array(9).fill(1));
    expectHeldRisk(result, series);
  });
});

test('a longer horizon holds each origin’s weights, and changes no trade', () => {
  const options = { testFrom: 94, refitEvery: 1, levels: [0.05], returns: 'simple' };
  const [short, long] = [1, 3].map((horizon) => backtest(lookBack, sample, { ...options, horizon }));
  expect(long.portfolio.holdings).toEqual(short.portfolio.holdings);
  const growth = series.map((values) =>
    values.subarray(94, 97).reduce((total, value) => total * (1 + value / 100), 1),
  );
  const { weights, volatility } = long.portfolio.holdings[0];
  expect(long.forecasts[0].realized).toBeCloseTo(
    100 * (sum(weights.map((weight, i) => weight * growth[i])) - 1),
    10,
  );
  expect(long.forecasts[0].sd / volatility / Math.sqrt(3)).toBeCloseTo(1, 1);
});

test('the normal formula keeps only the mean and variance', () => {
  const request = { model: 'garch', options: { errors: 't' }, fixed: { omega: 1, alpha: 0, beta: 0, nu: 3 } };
  const [own, normal] = ['predictive', 'normal'].map(
    (law) => backtest(request, sampleOf(series[0]), { testFrom: 99, var: law }).next,
  );
  expect(normal.var[0] - own.mean).toBeCloseTo(-2.326348, 5);
  expect(own.var[0] - own.mean).toBeCloseTo(-4.540703 / Math.sqrt(3), 5);
});

test('the joint density does not depend on the portfolio, and a gap outside it is no obstacle', () => {
  const gappy = sampleOf(...series.with(2, series[2].with(95, NaN)));
  const [all, two] = [{}, { weights: { y1: 0.5, y2: 0.5 } }].map((options) =>
    backtest({ model: 'ewma' }, gappy, { testFrom: 90, ...options }),
  );
  expect([all.evaluation.forecasts, two.evaluation.forecasts]).toEqual([9, 10]);
  expect(backtestSummary(all).jointLogScore).toBe(sum(two.forecasts.map((row) => row.jointLogDensity)) / 10);
  expect(all.warnings.join()).toMatch(/1 of "y3"/);
});

test.each([1, 4])('ruin ends wealth and forecasts, rebalancing every %i', (rebalanceEvery) => {
  const squeezed = sampleOf(...series.with(1, series[1].with(85, 150)));
  const result = backtest({ model: 'ewma' }, squeezed, {
    testFrom: 80,
    refitEvery: 3,
    rebalanceEvery,
    weights: { y1: 2, y2: -1 },
    returns: 'simple',
  });
  const { performance, today } = result.portfolio;
  expect([...performance.wealth.subarray(6)]).toEqual(Array(15).fill(0));
  expect([performance.ruinedAt, result.forecasts.at(-1).target, today, result.next]).toEqual([
    85,
    85,
    undefined,
    undefined,
  ]);
  expect(portfolioSummary(result)).toMatchObject({ ruined: true, annualReturn: -1, maxDrawdown: -1 });
  expect(result.warnings[0]).toMatch(/lost all/);
  expect(numbersIn(result).every(Number.isFinite)).toBe(true);
});

test('says how far a sum of log returns is from the portfolio’s, where that matters', () => {
  const warningAt = (size) => {
    const apart = series.slice(0, 2).map((values, i) => values.with(99, i === 0 ? -size : 0));
    const { warnings } = backtest({ model: 'ewma' }, sampleOf(...apart), {
      testFrom: 99,
      portfolio: 'equal',
    });
    return warnings.find((warning) => withFlags(warning).includes('--returns simple'));
  };
  expect(warningAt(4)).toBeUndefined();
  // The sum is -20, and the log of (exp(-0.4) + 1) / 2 is -18.01.
  expect(warningAt(40)).toMatch(/by 10% of/);
});

test('tables are rectangular, and one undated period leaves figures absent', () => {
  const result = backtest({ model: 'ewma' }, { ...sample, periodsPerYear: undefined }, { testFrom: 99 });
  const tables = portfolioExports({ sample }, result.portfolio).map(tableValues);
  for (const { columns, rows } of tables)
    expect(rows.every((row) => row.length === columns.length)).toBe(true);
  expect(tables[0].columns).toEqual(['origin', 'target', 'y1', 'y2', 'y3']);
  expect(tables[0].rows).toEqual([[99, 100, ...result.portfolio.holdings[0].weights]]);
  expect(portfolioSummary(result)).not.toHaveProperty('returnSd');
  expect(numbersIn(result).every(Number.isFinite)).toBe(true);
});

test.each(referenceCases('reference', 'panic.json'))(
  'equal weights have the reference deviation: $name',
  async ({ data, args, expected }) => {
    const flag = (name) => args.match(new RegExp(`--${name} (\\S+)`))[1];
    const selection = Object.fromEntries(
      ['values', 'returns', 'unit', 'from', 'to'].map((name) => [name, flag(name)]),
    );
    const sectors = await realSample(data, { ...selection, columns: flag('columns').split(',') });
    const testFrom = sectors.values[0].length - expected.testPeriods;
    const summary = portfolioSummary(
      backtest({ model: 'ewma' }, sectors, { testFrom, refitEvery: 'never', returns: 'simple' }),
    );
    expect(summary.equalWeights.returnSd).toBeCloseTo(expected.equalWeightReturnSd, 7);
    expect(summary.returnSd).toBeLessThan(summary.equalWeights.returnSd);
  },
);
