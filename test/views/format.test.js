import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  columnFormat,
  spreadFormat,
  tableFormats,
  decimalsInUse,
  formatDuration,
  formatFixed,
  formatNumber,
  formatProbability,
  formatTick,
} from '../../src/views/format.ts';
import { dateSpan } from '../../src/views/periods.ts';

const read = (text) => Number(text.replaceAll('−', '-').replaceAll(',', ''));

test('any number reads back to four significant digits, and anything else is a dash', () => {
  fc.assert(
    fc.property(fc.double({ min: -1e300, max: 1e300, noNaN: true }), (value) => {
      expect(Math.abs(read(formatNumber(value)) - value)).toBeLessThanOrEqual(5.001e-4 * Math.abs(value));
    }),
  );
  for (const format of [formatNumber, formatFixed, formatProbability, formatDuration])
    expect([NaN, Infinity, undefined, null].map((value) => format(value))).toEqual(['–', '–', '–', '–']);
});

test('figures are written as an analyst expects', () => {
  expect([0.99996, -1234567.8, 0.00001234].map((value) => formatNumber(value))).toEqual([
    '1.000',
    '−1,234,568',
    '0.00001234',
  ]);
  expect(formatFixed(-0.001, 2)).toBe('0.00');
  expect([0, 100, 2000, 0.1 + 0.2, -2.5].map(formatTick)).toEqual(['0', '100', '2,000', '0.3', '−2.5']);
  expect([0.0004, 0.05].map(formatProbability)).toEqual(['<0.001', '0.050']);
  expect([2.34, 59.7, 3725].map(formatDuration)).toEqual(['2.3 s', '1 min 0 s', '1 h 2 min']);
  expect([[10.5, null, 11.25], [1200], [1 / 3]].map(decimalsInUse)).toEqual([2, 0, 8]);
});

test('figures of like size line up, and none loses its third digit', () => {
  const written = (figures) => figures.map((value) => columnFormat(figures)(value));
  expect(written([0.9997, -1.135, NaN, 0])).toEqual(['1.000', '−1.135', '–', '0.000']);
  expect(written([35.86, 0.004229])).toEqual(['35.86', '0.004229']);
  fc.assert(
    fc.property(fc.array(fc.double({ min: -1e4, max: 1e4, noNaN: true }), { minLength: 1 }), (figures) =>
      written(figures).every(
        (text, row) => Math.abs(read(text) - figures[row]) <= 5.001e-3 * Math.abs(figures[row]),
      ),
    ),
  );
});

test('an estimate and its interval share their decimals, and effective draws are whole', () => {
  const row = ['A', 0.585, 0.4707, 1.7083, 168.93];
  const formats = tableFormats({ columns: ['series', 'estimate', 'lower', 'upper', 'essBulk'], rows: [row] });
  expect([1, 2, 3, 4].map((column) => formats[column](row[column]))).toEqual([
    '0.585',
    '0.471',
    '1.708',
    '168',
  ]);
});

test('a forecast is written to the third digit of its narrowest spread', () => {
  expect([0.0000323, -0.049].map(spreadFormat([0.004564, 0.02]))).toEqual(['0.00003', '−0.04900']);
  expect(spreadFormat([0, 1])(0.12345)).toBe('0.1235');
});

test.each([
  ['2020-01-02', '2021-03-04', '2020-01-02 to 2021-03-04'],
  ['2020-01-02T09:30:00', '2020-01-02T15:58:30', '2020-01-02 09:30 to 15:58:30'],
  ['2020-01-02T09:30:00', '2020-01-03T16:00:00', '2020-01-02 09:30 to 2020-01-03 16:00'],
])('the span from %s to %s reads %s', (firstDate, lastDate, text) =>
  expect(dateSpan({ firstDate, lastDate })).toBe(text),
);
