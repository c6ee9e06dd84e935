import { describe, expect, test } from 'vitest';
import { findBar } from '../../src/data/bars/columns.ts';
import { selectFor } from '../../src/data/model-sample.ts';
import { resample } from '../../src/data/resample.ts';
import { findModel } from '../../src/engine/models/catalogue.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { simulateBars } from '../support/bars.js';
import { flagged } from '../support/messages.js';
import { tableOf } from './support.js';

const DAYS = 300;
const bars = simulateBars(DAYS);
const { Open, High, Low, Close } = bars;
const weekly = { frequency: { name: 'weekly', periodsPerYear: 52 } };
const request = { model: 'garch', options: { range: true } };

/** `ranges` is by row of the table, so its first is missing. */
function rangesOf(columns, selection = {}, layout = {}) {
  const { sample, notes } = selectFor({ ...tableOf(columns), ...layout }, selection, request);
  const ranges = Array.from(sample.covariates.values[0], Math.sqrt);
  return { ranges: selection.values === 'returns' ? ranges : [NaN, ...ranges], said: notes.join('\n') };
}
const near = (values) => values.map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 8)));
const changed = (values, changes) => Object.assign([...values], changes);
const missingRows = ({ ranges }) =>
  ranges.flatMap((range, row) => (row > 0 && Number.isNaN(range) ? row : []));
const scaled = (columns, factorAt) =>
  Object.fromEntries(
    Object.entries(columns).map(([name, values]) => [
      name,
      values.map((value, row) => value * factorAt(row)),
    ]),
  );

const trueRanges = Close.map(
  (_, t) => 100 * Math.log(Math.max(High[t], Close[t - 1]) / Math.min(Low[t], Close[t - 1])),
);
const unwidened = Close.map(
  (close, t) => 100 * Math.max(Math.log(High[t] / Low[t]), Math.abs(Math.log(close / Close[t - 1]))),
);
/** A split at row 100 and a dividend at row 200. */
const traded = scaled(bars, (row) => (row < 100 ? 4 : 1) * (row < 200 ? 1.03 : 1));

test.each([
  ['Open,High,Low,Close,Adj Close', 'Adj Close', { open: 'Open', high: 'High', low: 'Low', close: 'Close' }],
  ['Last,52 Week High,52 Week Low,High,Low', 'Last', { high: 'High', low: 'Low' }],
  ['A,B,A High,B High,A Low,B Low,B Close', 'B', { high: 'B High', low: 'B Low', close: 'B Close' }],
  ['Price,High,Low,Change %', 'Change %', { high: 'High', low: 'Low' }],
  ['o,h,l,c', 'c', { open: 'o', high: 'h', low: 'l' }],
  ['A,C,A High,A Low', 'C', {}],
  ['Close,B,B High,B Low', 'Close', {}],
  ['BRK,BRK B,BRK B High,BRK B Low', 'BRK', {}],
  ['a Close,b Close,High,Low', 'b Close', {}],
  ['Close,High,Low,DEXUSEU', 'DEXUSEU', {}],
  ['A,B,C,D,H,L,O,LOW,SPOT', 'C', {}],
  ['A,B,C,D,H,L,O,LOW,SPOT', 'SPOT', {}],
])('among %s, the bar of %s is found by its headings', (names, series, expected) => {
  expect(findBar(names.split(','), series)).toEqual(expected);
});

describe('the range', () => {
  test('is the true range in the unit of the returns, whatever the dates selected', () => {
    expect(rangesOf(bars).ranges).toEqual(near(trueRanges));
    const decimal = rangesOf(bars, { unit: 'decimal', returns: 'simple' });
    expect(decimal.ranges).toEqual(near(trueRanges.map((range) => range / 100)));
    expect(rangesOf(bars, { from: '2024-01-15' }).ranges.slice(1)).toEqual(near(trueRanges.slice(10)));
  });

  test('is not moved by splits and dividends', () => {
    expect(rangesOf({ 'Adj Close': Close, ...traded }).ranges).toEqual(near(trueRanges));
  });

  test('is not widened to a close in another scale', () => {
    const alone = rangesOf({ 'Adj Close': Close, High: traded.High, Low: traded.Low });
    expect(alone.ranges).toEqual(near(unwidened));
    expect(alone.said).toMatch(/No close in the scale of "High" and "Low" in 299 periods/);
    expect(rangesOf({ Close, ...scaled({ High, Low }, () => 100) }).ranges).toEqual(near(unwidened));
  });

  test('stands beside a column of returns', () => {
    const values = Close.map((close, t) => close / Close[t - 1] - 1);
    const selection = { columns: ['Return'], values: 'returns', returns: 'simple', unit: 'decimal' };
    const Return = { kind: 'returns', values };
    const percent = (columns) => rangesOf(columns, selection).ranges.map((range) => 100 * range);
    expect(percent({ ...bars, Return })).toEqual(near(trueRanges));
    expect(percent({ High, Low, Return })).toEqual(near(unwidened));
  });

  test('is left out of bad rows, which are counted', () => {
    const found = rangesOf({
      ...bars,
      High: changed(High, { 20: NaN, 30: Low[30], 40: Low[40], 50: 10 * High[50] }),
      Low: changed(Low, { 21: 0, 22: -1, 40: High[40], 60: Low[60] / 1.5 }),
    });
    expect(missingRows(found)).toEqual([20, 21, 22, 30, 40, 50, 60]);
    expect(found.said).toMatch(/292 periods of 299/);
    expect(found.said).toMatch(
      /3 periods with a high or low that is blank.*1 period.*equal.*1 period.*wrong way/,
    );
    expect(found.said).toMatch(/2 periods with a high or low absurdly far .*2024-03-11, on 2024-03-25/);
  });

  test('is kept in a crash, and in a flash crash', () => {
    const fallen = scaled(bars, (row) => (row < 100 ? 1 : 0.78));
    const Low = changed(fallen.Low, { 200: 0.91 * fallen.Close[200] });
    expect(missingRows(rangesOf({ ...fallen, High: changed(fallen.High, { 100: High[100] }), Low }))).toEqual(
      [],
    );
  });

  test('spans a holiday, but not a day whose close alone is missing', () => {
    const blank = (values) => changed(values, { 50: NaN });
    const holiday = rangesOf({ Close: blank(Close), High: blank(High), Low: blank(Low) });
    expect(holiday.ranges[50]).toBeCloseTo(
      100 * Math.log(Math.max(High[51], Close[49]) / Math.min(Low[51], Close[49])),
    );
    expect(missingRows(rangesOf({ ...bars, Close: blank(Close) }))).toEqual([50]);
  });

  test.each([
    ['open', Open],
    ['previous close', [Close[0], ...Close.slice(0, -1)]],
  ])('is left out where high and low copy the %s and the close', (_, other) => {
    const copied = (values, pick) => values.map((value, t) => (t < 100 ? pick(other[t], Close[t]) : value));
    const found = rangesOf({ ...bars, High: copied(High, Math.max), Low: copied(Low, Math.min) });
    expect(missingRows(found)).toEqual(Array.from({ length: 99 }, (_, row) => row + 1));
  });

  test('is read from swapped columns', () => {
    const found = rangesOf({ ...bars, High: Low, Low: High });
    expect(found.ranges).toEqual(near(trueRanges));
    expect(found.said).toMatch(/swapped in 299 periods/);
  });

  test('of resampled data covers the whole week, across a split', () => {
    const byWeek = (columns) => selectFor(resample(tableOf(columns), 'weekly').table, {}, request);
    const expected = Array.from({ length: DAYS / 5 - 1 }, (_, week) => {
      const start = 5 * (week + 1);
      const prices = [Close[start - 1], ...High.slice(start, start + 5), ...Low.slice(start, start + 5)];
      return (100 * Math.log(Math.max(...prices) / Math.min(...prices))) ** 2;
    });
    const split = scaled(bars, (row) => (row < 102 ? 2 : 1));
    expect([...byWeek({ 'Adj Close': Close, ...split }).sample.covariates.values[0]]).toEqual(near(expected));
  });
});

describe('no look-ahead', () => {
  /** Each column gets single bad cells and long bad stretches, from row `start` on. */
  function spoiled(columns, random, start) {
    const faults = [() => NaN, () => 0, (v) => 10 * v, (v) => 0.99 * v, (v) => 1.2 * v, (_, t) => Close[t]];
    const pick = (count) => Math.floor(count * random.uniform());
    const entries = Object.entries(columns).map(([name, original]) => {
      const values = [...original];
      const usable = name === 'Adj Close' || name === 'Close' ? faults.slice(2) : faults;
      for (let stretch = 0; stretch < 4; stretch++) {
        const [fault, from] = [usable[pick(usable.length)], start + pick(DAYS - start)];
        const end = Math.min(DAYS, from + (stretch === 0 ? pick(120) : 1));
        for (let t = from; t < end; t++) values[t] = fault(values[t], t);
      }
      return [name, values];
    });
    return Object.fromEntries(entries);
  }
  const layouts = [bars, { 'Adj Close': Close, ...traded }, { 'Adj Close': Close, High, Low }];
  const cases = Array.from({ length: 90 }, (_, seed) => {
    const random = Random.from(seed, 'spoil');
    return { random, columns: spoiled(layouts[seed % layouts.length], random, 60) };
  });

  test('changing later rows changes no earlier range', () => {
    let changedLater = 0;
    for (const { random, columns } of cases) {
      const cut = 60 + Math.floor(200 * random.uniform());
      const layout = random.uniform() < 0.5 ? weekly : {};
      const { ranges } = rangesOf(columns, {}, layout);
      const later = spoiled(columns, random, cut);
      if (random.uniform() < 0.3) {
        for (let t = cut; t < DAYS; t++) [later.High[t], later.Low[t]] = [later.Low[t], later.High[t]];
      }
      const other = rangesOf(later, {}, layout).ranges;
      expect(other.slice(0, cut)).toEqual(ranges.slice(0, cut));
      if (other.some((range, row) => !Object.is(range, ranges[row]))) changedLater++;
    }
    expect(changedLater).toBeGreaterThan(cases.length / 2);
  });

  test('rescaling all prices, or the adjusted close alone, changes no range', () => {
    for (const { columns } of cases) {
      const expected = near(rangesOf(columns).ranges);
      expect(rangesOf(scaled(columns, () => 0.037)).ranges).toEqual(expected);
      const adjusted = columns['Adj Close']?.map((price) => 0.993 * price);
      if (adjusted) expect(rangesOf({ ...columns, 'Adj Close': adjusted }).ranges).toEqual(expected);
    }
  });
});

describe('without a usable range', () => {
  const long = simulateBars(1500);
  const lastDays = Object.entries(long).map(([name, values]) => [name, values.filter((_, t) => t % 5 === 4)]);
  const other = simulateBars(DAYS, 2);
  const cases = [
    [tableOf({ Close }), {}, /no high and low were found beside "Close"/],
    [tableOf({ Close, High: Close, Low: Close }), {}, /in 0 of 299 periods.*high equal to the low/],
    [tableOf({ Close, High: other.High, Low: other.Low }), {}, /do not move with the series/],
    [tableOf(bars), { columns: ['Close', 'Open'] }, /belongs to one series/],
    [{ ...tableOf(Object.fromEntries(lastDays)), ...weekly }, {}, /cover only part of the period/],
  ];

  test.each(cases)('the option is refused with the cause: %#', (table, selection, cause) => {
    expect(flagged(() => selectFor(table, selection, request))).toThrow(cause);
    expect(flagged(() => selectFor(table, selection, request))).toThrow(/, or leave out --range\.$/);
  });

  test('a model that takes it if present goes without, and says why', ({ onTestFinished }) => {
    const model = findModel('ewma');
    model.rangeUse = () => 'if-present';
    onTestFinished(() => delete model.rangeUse);
    for (const [table, selection, cause] of cases) {
      const { sample, notes } = selectFor(table, selection, { model: 'ewma' });
      expect(sample.covariates).toBeUndefined();
      expect(notes.at(-1)).toMatch(cause);
    }
    expect(selectFor(tableOf(bars), {}, { model: 'ewma' }).sample.covariates.names).toEqual(['range']);
    // Ranges that begin after a backtest's first fit must not decide its model.
    const late = tableOf({ ...bars, High: High.map((high, t) => (t < 200 ? NaN : high)) });
    expect(selectFor(late, {}, { model: 'ewma' }, () => [0, 220]).sample.covariates).toBeUndefined();
  });

  test('a high without a low is refused', () => {
    const select = () => selectFor(tableOf({ Close, Top: High }), { high: 'Top' }, { model: 'garch' });
    expect(flagged(select)).toThrow(/no low was found beside "Close". Name it with --low\.$/);
  });

  test('a measure called range is refused beside the range, and only there', () => {
    const table = tableOf({ ...bars, range: High });
    const options = { measures: ['range'] };
    expect(() => selectFor(table, {}, { options: { ...options, range: true } })).toThrow(
      /Rename that column/,
    );
    expect([...selectFor(table, {}, { options }).sample.covariates.values[0]]).toEqual(High.slice(1));
  });
});
