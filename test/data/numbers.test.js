import { describe, expect, test } from 'vitest';
import { withFlags } from '../../src/engine/mention.ts';
import { flagged } from '../support/messages.js';
import { iso, lines, noise, read, walk, weekdays } from './support.js';

function column(cells, heading = 'Close', delimiter = ';') {
  const times = weekdays('2024-01-01', cells.length);
  return lines(
    `Date${delimiter}${heading}`,
    cells.map((cell, i) => iso(times[i]) + delimiter + cell),
  );
}
const valuesOf = async (cells, options) => (await read(column(cells), options)).values;

describe('numbers', () => {
  test.each([
    ...[
      '1,234.5',
      '1.234,5',
      '1 234,5',
      '1\u202f234,5',
      "1'234.5",
      '1’234.50',
      '1.2345e3',
      '1,2345E+03',
      '１２３４．５',
    ].map((text) => [text, 1234.5]),
    ...[
      '$1,234.50',
      '1.234,50 €',
      'US$ 1234.5',
      'CHF 1234.5',
      '1234,5 zł',
      'R$ 1.234,50',
      '+1234.5',
      '1.2345K',
    ].map((text) => [text, 1234.5]),
    ...['−12.5', '–12.5', '(12.5)', '($12.50)', '$(12.50)', '-$12.5', '12.5-', '- 12,5', '-12.5%'].map(
      (text) => [text, -12.5],
    ),
    ['12,34,567.5', 1234567.5],
    ['1.234.567', 1234567],
    ['.5', 0.5],
    ['0,123', 0.123],
  ])('%s', async (text, value) => expect(await valuesOf([text, text])).toEqual([value, value]));

  test.each([
    '',
    'NA',
    'n/a',
    '#N/A',
    '#N/A N/A',
    '#DIV/0!',
    'null',
    'NaN',
    '.',
    '-',
    '—',
    'ND',
    '-99.99',
    '-999',
  ])('the missing mark %j', async (mark) => {
    const { values, quality } = await read(column(['1.5', mark, '1.6']));
    expect(values).toEqual([1.5, NaN, 1.6]);
    expect(quality.map((flag) => flag.kind)).toEqual(['missing']);
  });

  test('-999 among losses of its size is a number', async () => {
    expect(await valuesOf(['-800', '-999', '650'])).toEqual([-800, -999, 650]);
  });

  test('--missing names further marks', async () => {
    expect(await valuesOf(['1.5', '0.00', 'x1', '1.6'], { missing: '0|x1' })).toEqual([1.5, NaN, NaN, 1.6]);
  });

  test('a word among numbers is missing, and flagged with its row', async () => {
    const { values, quality, said } = await read(column(['1.5', 'closed', '1.6']));
    expect(values).toEqual([1.5, NaN, 1.6]);
    expect(quality[0]).toMatchObject({ kind: 'unreadable', column: 'Close', examples: ['row 3'] });
    expect(said).toMatch(/Row 3.*"closed"/);
  });

  test.each([
    [['1.5', '1.6.1', '1.7'], /Row 3, column "Close": "1.6.1" is not a number/],
    [['1.5', '1O.6', '1.7'], /Row 3.*not a number/],
    [['1.5', '1,6', '1.7'], /Row 3.*decimal comma/],
    [['1.5%', '0.016', '1.7%'], /Row 3.*no percent sign/],
    [['1.234', '1.245'], /--decimal point or --decimal comma/],
    [['1,234', '1,245'], /--decimal point or --decimal comma/],
  ])('refuses %j', (cells, message) => expect(flagged(valuesOf(cells))).rejects.toThrow(message));
});

describe('1.234', () => {
  test('is settled by the option', async () => {
    expect(await valuesOf(['1.234', '1.245'], { decimal: 'comma' })).toEqual([1234, 1245]);
    expect(await valuesOf(['1.234', '1.245'], { decimal: 'point' })).toEqual([1.234, 1.245]);
  });

  test('by a row far down', async () => {
    expect((await valuesOf([...Array(600).fill('1.234'), '1.234,5']))[0]).toBe(1234);
  });

  test('by another column', async () => {
    expect((await read(column(['1.234;0,5%', '1.245;0,9%'], 'Close;Change'))).values).toEqual([1234, 1245]);
  });

  test('by its neighbours', async () => {
    expect(await valuesOf(['998', '1.002'])).toEqual([998, 1002]);
    expect(await valuesOf(['2', '2,125'])).toEqual([2, 2.125]);
    expect((await read(column(['998', '1.002'], 'Close', ','))).values).toEqual([998, 1002]);
  });

  test('by an East Asian heading', async () => {
    expect((await read(column(['"18,910"', '"19,007"'], '終値', ','))).values).toEqual([18_910, 19_007]);
  });

  test('is a decimal in a comma-separated file', async () => {
    expect((await read(column(['1.234', '1.245'], 'Close', ','))).values).toEqual([1.234, 1.245]);
  });
});

describe('what a column holds', () => {
  const returns = (size) => Array.from({ length: 200 }, (_, i) => (size * noise(i)).toFixed(7));
  test.each([
    ['x', 'returns', 'percent', returns(2)],
    ['x', 'returns', 'decimal', returns(0.02)],
    ['BTC', 'returns', 'decimal', returns(0.08)],
    ['pct_change', 'returns', 'decimal', returns(0.02)],
    ['x', 'returns', 'percent', returns(0.02).map((value) => `${value}%`)],
    ['Total Return', 'prices', undefined, walk(200)],
    ['x', 'prices', undefined, walk(200, 50_000).map(Math.round)],
    ['x', 'prices', undefined, walk(200).with(90, -37.63)],
    ['x', 'counts', undefined, returns(9).map((value) => Math.abs(Math.round(value)))],
    ['gross', 'levels', undefined, returns(0.02).map((value) => 1 + Number(value))],
  ])('%s: %s %s', async (heading, kind, unit, cells) => {
    const { main } = await read(column(cells, heading));
    expect([main.kind, main.unit]).toEqual([kind, unit]);
  });

  test('a unit near the line is called doubtful, and the option overrides it', async () => {
    expect(withFlags((await read(column(returns(0.17), 'x'))).said)).toMatch(/doubt.*--unit/);
    expect((await read(column(returns(2), 'x'), { unit: 'decimal' })).main.unit).toBe('decimal');
  });

  test.each([
    ['Open;Close;Adj Close', 'Adj Close'],
    ['Prev Close;Open;Close', 'Close'],
    ['Eröffnung;Hoch;Schlusskurs', 'Schlusskurs'],
    ['Ouverture;Clôture;Clôture ajustée', 'Clôture ajustée'],
    ['Otwarcie;Najwyższy;Zamknięcie', 'Zamknięcie'],
    ['Открытие;Максимум;Закрытие', 'Закрытие'],
    ['始値;終値;調整後終値', '調整後終値'],
    ['开盘价;前收盘;收盘价', '收盘价'],
    ['시가;고가;종가', '종가'],
  ])('the main column of %s', async (headings, name) => {
    expect((await read(column(['1.5;1.6;1.7', '1.6;1.7;1.8'], headings))).main.name).toBe(name);
  });

  test('prices that cannot be read do not give way to another column', async () => {
    await expect(read(column(['1.5 pts;100', '1.6 pts;200'], 'Close;Volume'))).rejects.toThrow(
      /"Close" should hold/,
    );
  });
});
