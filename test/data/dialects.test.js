import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeReading } from '../../src/data/describe.ts';
import { iso, read, walk, weekdays, workbookParts, zip } from './support.js';

const months = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const spellings = [
  (y, m, d) => `${y}-${m}-${d}`,
  (y, m, d) => `${d}.${m}.${y}`,
  (y, m, d) => `${Number(m)}/${Number(d)}/${y}`,
  (y, m, d) => `${d}/${m}/${y.slice(2)}`,
  (y, m, d) => `${y.slice(2)}/${m}/${d}`,
  (y, m, d) => `${y}${m}${d}`,
  (y, m, d) => `${d}-${months[m - 1]}-${y.slice(2)}`,
  (y, m, d) => `${months[m - 1]} ${d}, ${y}`,
  (y, m, d) => `${y}年${m}月${d}日`,
  (y, m, d) => `${y}-${m}-${d} 00:00:00+09:00`,
  (y, m, d) => String(Date.UTC(y, m - 1, d) / 86_400_000 + 25_569),
  (y, m, d) => String(Date.UTC(y, m - 1, d)),
];

const dialects = fc.record({
  first: fc.date({ min: new Date('1975-01-01'), max: new Date('2023-01-01'), noInvalidDate: true }),
  length: fc.integer({ min: 30, max: 70 }),
  level: fc.constantFrom(20, 990, 45_000, 2_000_000),
  spelling: fc.nat(spellings.length - 1),
  delimiter: fc.constantFrom(',', ';', '\t', '|', ' ', '~'),
  marks: fc.constantFrom(
    ['.', ''],
    ['.', ','],
    [',', ''],
    [',', '.'],
    [',', ' '],
    ['.', "'"],
    [',', '\u00a0'],
  ),
  currency: fc.constantFrom('#', '$#', '# €'),
  missing: fc.constantFrom('', 'NA', 'null', '#N/A', '.'),
  hole: fc.nat(29),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  encoding: fc.constantFrom('utf8', 'utf16le'),
  title: fc.constantFrom([], ['Prices of 2 funds, daily', ''], ['Exported 2024-01-05', 'Currency: USD']),
  footer: fc.constantFrom([], [''], ['', 'Copyright 2024, a vendor']),
  quotesAll: fc.boolean(),
  hasHeader: fc.boolean(),
  newestFirst: fc.boolean(),
});

function write(dialect) {
  const { delimiter, marks } = dialect;
  const dates = weekdays(iso(dialect.first), dialect.length).map(iso);
  const values = walk(dialect.length, dialect.level).with(dialect.hole, NaN);
  const number = (value) => {
    if (Number.isNaN(value)) return dialect.missing;
    const [whole, cents] = value.toFixed(2).split('.');
    return dialect.currency.split('#').join(whole.replace(/\B(?=(\d{3})+$)/g, marks[1]) + marks[0] + cents);
  };
  const quote = (cell) => (dialect.quotesAll || cell.includes(delimiter) || cell === '' ? `"${cell}"` : cell);
  const rows = dates.map((date, i) => [
    spellings[dialect.spelling](...date.split('-')),
    number(values[i]),
    `${1 + ((i * i) % 7)}00`,
  ]);
  if (dialect.newestFirst) rows.reverse();
  const table = [...(dialect.hasHeader ? [['Date', 'Close', 'Volume']] : []), ...rows];
  const title = dialect.hasHeader ? dialect.title : [];
  const text = [...title, ...table.map((cells) => cells.map(quote).join(delimiter)), ...dialect.footer].join(
    dialect.lineEnd,
  );
  return { dates, values, bytes: Buffer.from(`\ufeff${text}`, dialect.encoding) };
}

test('a table written in any dialect reads back, with or without the guesses as options', () =>
  fc.assert(
    fc.asyncProperty(dialects, async (dialect) => {
      const { bytes, dates, values } = write(dialect);
      const reading = await read(bytes);
      expect({ dates: reading.dates, values: reading.values }).toEqual({ dates, values });
      expect((await read(bytes, reading.guesses)).table).toEqual(reading.table);
    }),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 250) },
  ));

/** A sound table or a refusal in words; never another error. */
async function expectSoundOrRefused(content) {
  const reading = await read(content).catch((error) => {
    if (error.name !== 'InputError') throw error;
    expect(error.message).toMatch(/^test: \S.{20,}\.$/s);
  });
  if (!reading) return;
  const { times, columns } = reading.table;
  expect(times?.every((time, i) => Number.isFinite(time) && !(time < times[i - 1])) ?? true).toBe(true);
  for (const { values } of columns) {
    expect(values.length).toBe((times ?? columns[0].values).length);
    expect(values.some(Number.isFinite) && !values.includes(Infinity) && !values.includes(-Infinity)).toBe(
      true,
    );
  }
  expect(JSON.stringify(describeReading(reading))).not.toMatch(/:null\b/);
}

const pieces = fc.constantFrom(
  ...[
    '"',
    ',',
    ';',
    '\t',
    '\n',
    '\n',
    '\r',
    ' ',
    '.',
    '-',
    '%',
    '(',
    ')',
    '/',
    ':',
    '0',
    '1',
    '12',
    '2024',
    '99999999999',
    '1e999',
  ],
  ...[
    'Date',
    'Time',
    'Year',
    'Month',
    'Ticker',
    'Close',
    'Jan',
    'NA',
    '-99.99',
    '2024-01-02',
    '01/02/03',
    '09:30',
    '1.5',
    'é',
    '<',
    '>',
  ],
);
const edits = fc.array(fc.tuple(fc.nat(5000), fc.nat(12), pieces), { minLength: 1, maxLength: 6 });
const damage = (text, changes) =>
  changes.reduce(
    (damaged, [at, cut, piece]) =>
      damaged.slice(0, at % text.length) + piece + damaged.slice((at % text.length) + cut),
    text,
  );
const runs = { numRuns: Number(process.env.FUZZ_RUNS ?? 400) };

test('damaged tables', () =>
  fc.assert(
    fc.asyncProperty(dialects, edits, (dialect, changes) =>
      expectSoundOrRefused(damage(write({ ...dialect, encoding: 'utf8' }).bytes.toString(), changes)),
    ),
    runs,
  ));

test('scraps of tables', () =>
  fc.assert(
    fc.asyncProperty(fc.array(pieces, { maxLength: 60, size: 'max' }), (scraps) =>
      expectSoundOrRefused(scraps.join('')),
    ),
    runs,
  ));

test('random bytes', () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom('', 'PK\x03\x04', 'PAR1', 'a,b\n1,'),
      fc.uint8Array({ maxLength: 200, size: 'max' }),
      (start, bytes) => expectSoundOrRefused(Buffer.concat([Buffer.from(start), bytes])),
    ),
    runs,
  ));

test('damaged workbooks', () => {
  const parts = workbookParts({ a: [['Date', 'Close'], ...walk(6).map((value, i) => [45_000 + i, value])] });
  return fc.assert(
    fc.asyncProperty(fc.constantFrom(...Object.keys(parts)), edits, (path, changes) =>
      expectSoundOrRefused(zip({ ...parts, [path]: damage(parts[path], changes.slice(0, 1)) })),
    ),
    runs,
  );
});
