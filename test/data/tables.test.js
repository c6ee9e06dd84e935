import { describe, expect, test } from 'vitest';
import { describeReturns } from '../../src/data/describe.ts';
import { joinTables } from '../../src/data/join.ts';
import { checkQuality } from '../../src/data/quality.ts';
import { resample } from '../../src/data/resample.ts';
import { select } from '../../src/data/selection.ts';
import { formatTimes } from '../../src/data/times.ts';
import { flagged } from '../support/messages.js';
import { iso, tableOf, walk, weekdays } from './support.js';

const close = (values) => values.map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 10)));

describe('select', () => {
  const table = tableOf({ A: [100, 110, NaN, 121, 121], B: [10, 20, 10, NaN, 5] });
  const simple = { returns: 'simple' };

  test('defaults to percent log returns, and spans a missing price', () => {
    const { selection, sample, times } = select(table, {});
    expect(selection).toEqual({ columns: ['A'], values: 'prices', returns: 'log', unit: 'percent' });
    expect([...sample.values[0]]).toEqual(close([100 * Math.log(1.1), 100 * Math.log(1.1), 0]));
    expect(formatTimes(times)).toEqual(['2024-01-02', '2024-01-04', '2024-01-05']);
    expect(sample.periodsPerYear).toBe(252);
  });

  test('keeps a row where any column has a return', () => {
    const { values } = select(table, { ...simple, unit: 'decimal', columns: ['a', 'B'] }).sample;
    expect(values.map((series) => [...series])).toEqual([close([0.1, NaN, 0.1, 0]), [1, -0.5, NaN, -0.5]]);
  });

  test('dates are inclusive, and the first return uses the price before', () => {
    const { sample } = select(table, { ...simple, from: '2024-01-04', to: '2024-01-04' });
    expect([...sample.values[0]]).toEqual(close([10]));
  });

  test('--to covers its whole day', () => {
    const times = ['01T10:00', '01T23:59', '02T00:00'].map((time) => Date.parse(`2024-01-${time}Z`));
    const { sample } = select(tableOf({ A: [1, 2, 8] }, times), { ...simple, to: '2024-01-01' });
    expect([...sample.values[0]]).toEqual([100]);
  });

  test('returns pass as they are, missing ones included', () => {
    const returns = tableOf(
      { r: { kind: 'returns', unit: 'decimal', values: [NaN, 0, 0.01] } },
      weekdays('2024-01-01', 3),
    );
    expect(select(returns, {}).sample).toMatchObject({
      unit: 'decimal',
      values: [Float64Array.of(NaN, 0, 0.01)],
    });
    expect(select(returns, { unit: 'percent' }).sample).toMatchObject({
      unit: 'percent',
      values: [Float64Array.of(NaN, 0, 0.01)],
    });
  });

  test('a weekly price in a daily table is annualised as weekly', () => {
    const weekly = tableOf({ A: walk(50).map((price, i) => (i % 5 === 4 ? price : NaN)) });
    expect(select(weekly, {}).sample.periodsPerYear).toBe(52);
  });

  test('only the selected range has to be valid', () => {
    const broken = tableOf({ A: [0, 1, 2, -3] });
    expect(flagged(() => select(broken, {}))).toThrow(/"A" on 2024-01-01 is 0.*--values returns/);
    expect([...select(broken, { ...simple, from: '2024-01-03', to: '2024-01-03' }).sample.values[0]]).toEqual(
      [100],
    );
  });

  test.each([
    [{ columns: ['BB'] }, /no column "BB". Choose from "B", "A"/],
    [{ columns: ['A', 'a'] }, /named twice/],
    [{ from: '2025' }, /No rows lie between.*2024-01-01 to 2024-01-05/],
    [{ from: '2024-02-30' }, /--from "2024-02-30" is not a date/],
    [{ from: '2024-01-04', to: '2024-01-02' }, /is after/],
    [{ to: '2024-01-01' }, /no returns/],
  ])('refuses %j', (partial, message) => expect(flagged(() => select(table, partial))).toThrow(message));
});

describe('joinTables', () => {
  const days = weekdays('2024-01-01', 5);
  const a = { name: 'a.csv', table: tableOf({ Close: [1, 2, 3, 4] }) };

  test('keeps shared dates, tells names apart and says what it dropped', () => {
    const b = {
      name: 'b.csv',
      table: tableOf({ Close: [20, 40, 50], Bid: [2, 4, 5] }, [days[1], days[3], days[4]]),
    };
    const { table, notes } = joinTables([a, b]);
    expect(formatTimes(table.times)).toEqual(['2024-01-02', '2024-01-04']);
    expect(table.columns.map(({ name, values }) => [name, ...values])).toEqual([
      ['a Close', 2, 4],
      ['b Close', 20, 40],
      ['Bid', 2, 4],
    ]);
    expect(table.mainColumn).toBe('a Close');
    expect(notes.join('\n')).toMatch(
      /"a.csv": dropped 2 rows of 4.*1 inside it \(2024-01-03\)\n"b.csv": dropped 1 row of 3/,
    );
  });

  test.each([
    [tableOf({ x: [1] }, [days[4]]), /no date in common/],
    [tableOf({ x: [1, 2] }, [days[0], days[0]]), /--duplicates/],
    [{ ...a.table, times: undefined }, /no dates/],
  ])('refusal %#', (table, message) =>
    expect(flagged(() => joinTables([a, { name: 'b', table }]))).toThrow(message),
  );
});

test('resample keeps the last price, compounds or sums returns, and sums counts', () => {
  const returns = { kind: 'returns', unit: 'percent', values: [10, 10, NaN, 5] };
  const daily = tableOf(
    {
      price: [1, 2, NaN, 4],
      simple: returns,
      log_return: returns,
      trades: { kind: 'counts', values: [1, 2, 3, 4] },
    },
    weekdays('2024-01-31', 4),
  );
  const { table } = resample(daily, 'weekly');
  expect(formatTimes(table.times)).toEqual(['2024-02-02', '2024-02-05']);
  expect(table.columns.map(({ values }) => [...values])).toEqual([
    [2, 4],
    [21, 5],
    [20, 5],
    [6, 4],
  ]);
  const monthly = resample(daily, 'monthly').table;
  expect([...monthly.columns[0].values]).toEqual([1, 4]);
  expect(() => resample(monthly, 'weekly')).toThrow(/coarser/);
});

describe('checkQuality', () => {
  const prices = walk(100);
  const days = weekdays('2024-01-01', 110);
  const flags = (table) => checkQuality(table).map(({ kind, examples }) => `${kind} ${examples[0]}`);
  const from = (row, change) => prices.map((price, i) => (i >= row ? change(price, i) : price));

  test('sound prices raise nothing', () => expect(flags(tableOf({ prices }))).toEqual([]));

  test.each([
    ['split', from(50, (price) => price / 2)],
    ['jump', from(50, (price) => price * 0.78)],
    ['spike', prices.with(50, prices[50] * 10)],
    ['non-positive', prices.with(50, 0)],
  ])('%s', (kind, changed) => expect(flags(tableOf({ changed }))).toEqual([`${kind} ${iso(days[50])}`]));

  test('stale prices', () => {
    const stale = from(50, (price, i) => (i < 55 ? prices[49] : price));
    expect(flags(tableOf({ stale }))).toEqual([`stale ${iso(days[50])}`, `zero-returns ${iso(days[50])}`]);
  });

  test('a gap', () =>
    expect(flags(tableOf({ prices }, days.toSpliced(50, 10)))).toEqual([`gap ${iso(days[60])}`]));
});

describe('describeReturns', () => {
  test('agrees with values worked by hand', () => {
    expect(describeReturns(Float64Array.of(0, NaN, 0, 0, 4), 9)).toEqual({
      ...{ n: 4, missing: 1, zeros: 3, mean: 1, sd: 2, annualisedSd: 6, min: 0, max: 4 },
      skewness: expect.closeTo(2 / Math.sqrt(3), 12),
      kurtosis: expect.closeTo(7 / 3, 12),
    });
  });

  test('Ljung-Box agrees with its closed form for an alternating series', () => {
    const { ljungBox, ljungBoxSquares } = describeReturns(
      Float64Array.from({ length: 22 }, (_, t) => (-1) ** t),
    );
    // Each autocorrelation is (n - k) / n in size, and a chi-squared tail with ten degrees is a Poisson sum.
    const statistic = (24 / 22) * (220 - 55);
    const p =
      [1, 1, 2, 6, 24].reduce((sum, factorial, k) => sum + (statistic / 2) ** k / factorial, 0) *
      Math.exp(-statistic / 2);
    expect(ljungBox.statistic).toBeCloseTo(statistic, 10);
    expect(ljungBox.p / p).toBeCloseTo(1, 8);
    expect(ljungBoxSquares).toBeUndefined();
  });

  test('leaves out what it cannot compute', () => {
    expect(describeReturns(Float64Array.of(NaN))).toEqual({ n: 0, missing: 1, zeros: 0 });
    expect(describeReturns(Float64Array.of(0.1, 0.1, 0.1))).not.toHaveProperty('skewness');
  });
});
