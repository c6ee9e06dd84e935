import { describe, expect, test } from 'vitest';
import { limits } from '../../src/data/limits.ts';
import { flagged } from '../support/messages.js';
import { iso, lines, read, walk, weekdays } from './support.js';

const dates = weekdays('2024-01-15', 12).map(iso);
const values = walk(12);
const rows = dates.map((date, i) => `${date},${values[i]}`);
const header = 'Date,Close';

describe('the same table', () => {
  test.each(
    Object.entries({
      'under a preamble with figures and dates': lines(
        'Prices',
        'From,2024-01-15',
        'Rows,12',
        'Scale,1',
        '',
        header,
        rows,
      ),
      'with a row of units': lines(header, ',USD', rows),
      'with a commented header': lines('# prices', `# ${header}`, rows),
      'with a total below': lines(header, rows, 'Total,1234.5', '', 'Source: a vendor, 2024'),
      'with the day of download below': lines(header, rows, '', '2024-02-01'),
      'with another table below': lines(header, rows, '', 'Date,Dividend', '2024-01-17,0.5'),
      'with a later table right below': lines(header, rows, 'Ex date,Dividend', '2025-01-17,0.5'),
      'with a remark among the rows': lines(header, rows.slice(0, 4), 'Holiday,closed', rows.slice(4)),
      'with a helper column': lines(
        `Month,${header}`,
        rows.map((row) => `1,${row}`),
      ),
      'with a table of the same shape below': lines(
        header,
        rows,
        '',
        'Another fund',
        header,
        rows.map((row) => `${row}1`),
      ),
      'in pages': lines(header, rows.slice(0, 5), '', 'Page 2', header, rows.slice(5)),
      'with blank rows and a comment': lines(header, rows.slice(0, 2), ',', '# halt', '', rows.slice(2)),
      shuffled: lines(header, rows.slice(5), rows.slice(0, 5).reverse()),
      'cut off in its last row': `${lines(header, rows)}2024-01-3`,
      'cut off in its last number': `${lines(header, rows)}2024-01-31,10`,
      'with row numbers': lines(
        `,${header}`,
        rows.map((row, i) => `${i},${row}`),
      ),
      "with R's row names": lines('"Close"', rows),
      'with a separator hint': lines('sep=,', header, rows),
      'with old line ends': lines(header, rows).replaceAll('\n', '\r'),
      'lined up with spaces': lines(
        'Trade Date    Close',
        rows.map((row) => row.replace(',', '    ')),
      ),
      'in Markdown': lines(
        '| Date | Close |',
        '|---|---|',
        rows.map((row) => `| ${row.replace(',', ' | ')} |`),
      ),
      'with a quoted note of two lines': lines(
        `${header},Note`,
        `${rows[0]},"a, ""b""\nc"`,
        rows.slice(1).map((row) => `${row},`),
      ),
      'with the dates across': lines(`Date,${dates}`, `Close,${values}`),
    }),
  )('%s', async (_, text) => expect(await read(text)).toMatchObject({ dates, values, names: ['Close'] }));

  test('--header-row reaches the table below', async () => {
    const text = lines(header, rows, '', 'Date,Dividend', '2024-01-17,0.5');
    expect((await read(text)).said).toMatch(/Another table starts at row 15/);
    expect(await read(text, { headerRow: 15 })).toMatchObject({ names: ['Dividend'], values: [0.5] });
  });
});

describe('headers', () => {
  test('two rows combine where neither tells the columns apart', async () => {
    const text = lines(
      'Price,Open,Open,Close,Close',
      'Ticker,A,B,A,B',
      'Date,,,,',
      rows.map((row) => `${row},1.5,2.5,3.5`),
    );
    expect(await read(text)).toMatchObject({
      names: ['Open A', 'Open B', 'Close A', 'Close B'],
      main: { name: 'Close A' },
    });
  });

  test('merged cells name every column under them', async () => {
    const text = lines(
      ',Open,,Close,',
      'Date,A,B,A,B',
      rows.map((row) => `${row},1.5,2.5,3.5`),
    );
    expect((await read(text)).names).toEqual(['Open A', 'Open B', 'Close A', 'Close B']);
  });

  test('a span of time in a heading does not make prices dates, nor is a constant the main column', async () => {
    const text = lines(
      'Lot,200 Day Average,Day High',
      values.map((value) => `100,${value * 50},${value * 51}`),
    );
    expect(await read(text)).toMatchObject({ dates: undefined, main: { name: '200 Day Average' } });
  });

  test('numbers can be names', async () => {
    expect(await read(lines('Date,7203', rows))).toMatchObject({ names: ['7203'], values });
    expect(await read(lines(',0', rows))).toMatchObject({ names: ['0'], values });
  });

  test('a repeated name is numbered', async () => {
    expect(
      (
        await read(
          lines(
            'Date,P,P',
            rows.map((row) => `${row},1.5`),
          ),
        )
      ).names,
    ).toEqual(['P', 'P (2)']);
  });
});

describe('without dates', () => {
  test.each([
    [lines(values), values],
    [lines('r', '0,5', '-1,25', '2'), [0.5, -1.25, 2]],
    [lines('r', '0.5', 'NA', 'oops', '-1'), [0.5, NaN, NaN, -1]],
    [lines('r', 'inf', '0.5', '-1'), [NaN, 0.5, -1]],
    [lines('t,r', '1,0.5', '2,-1', '3,2', 'Mean,0.5'), [0.5, -1, 2]],
    [lines('45010,7.5', '45300,7.1', '44950,7.4', '45120,7.2'), [45010, 45300, 44950, 45120]],
  ])('%j', async (text, expected) =>
    expect(await read(text)).toMatchObject({ dates: undefined, values: expected }),
  );
});

describe('several series', () => {
  const long = (label) =>
    dates.flatMap((date, i) => [`${date},${label[0]},${values[i]},5`, `${date},${label[1]},${i}.5,7`]);

  test.each([
    ['Name', ['A', 'B']],
    ['permno', ['10001', '10002']],
  ])('a long table by %s', async (heading, labels) => {
    const reading = await read(lines(`Date,${heading},Close,Volume`, long(labels)));
    expect(reading).toMatchObject({
      dates,
      values,
      names: [...labels, ...labels.map((name) => `${name} Volume`)],
    });
  });

  test('spellings of one ticker are one series', async () => {
    const text = lines('Date,Ticker,Close,Volume', long(['Ab', 'C'])).replace(
      `${dates[3]},Ab`,
      `${dates[3]},ＡＢ`,
    );
    expect((await read(text)).values).toEqual(values);
  });

  test('unexplained repeats are refused until the ticker is named', async () => {
    const text = lines('Date,Fund,Close,Volume', long([11, 12]));
    await expect(flagged(read(text))).rejects.toThrow(/--series-column/);
    expect((await read(text, { seriesColumn: 'fund' })).values).toEqual(values);
  });

  test('tables side by side keep their own dates', async () => {
    const text = lines(
      'A,,,B,',
      'Date,Last,,Date,Last',
      rows.map((row, i) => `${row},,${rows[i + 2] ?? ','}`),
    );
    const { table, names } = await read(text);
    expect(names).toEqual(['A Last', 'B Last']);
    expect([...table.columns[1].values]).toEqual([NaN, NaN, ...values.slice(2)]);
  });

  test('a repeated date is kept and flagged, unless told otherwise', async () => {
    const text = lines(header, rows, `${dates[11]},7.5`);
    expect((await read(text)).quality[0]).toMatchObject({ kind: 'duplicate', examples: [dates[11]] });
    expect((await read(text)).values).toEqual([...values, 7.5]);
    expect((await read(text, { duplicates: 'first' })).values).toEqual(values);
    expect((await read(text, { duplicates: 'last' })).values).toEqual(values.with(11, 7.5));
  });
});

describe('refusals', () => {
  test.each([
    ['an empty file', '', /empty/],
    ['a header alone', header, /No numbers/],
    ['an unquoted thousands mark', lines(header, rows, '2024-02-01,1,234.5'), /Row 14 has 3 cells/],
    ['unquoted decimal commas', lines(header, rows).replaceAll('.', ','), /names 2 columns.*3 cells/],
    ['an open quotation mark', lines(header, rows, '2024-02-01,"12'), /Row 14, column 2.*never closed/],
    ['one number or two', lines('1,25', '2,50', '3,75'), /--delimiter none/],
    ['scraps', ':Close09:30\r:99999999999', /No rows look like a table/],
    ['a web page', '<!DOCTYPE html><p>Sign in</p>', /web page/],
    ['too many rows', '1\n'.repeat(limits.rows + 1), /limit of 6,000,000 rows/],
    ['too many columns', lines('1.5,'.repeat(limits.columns + 1)), /limit of 2,500 columns/],
    ['too many bytes', new Uint8Array(limits.bytes + 1), /limit of 256 MB/],
  ])('%s', (_, content, message) => expect(flagged(read(content))).rejects.toThrow(message));

  test('2,000 columns are within the limits', async () => {
    const names = Array.from({ length: 2000 }, (_, i) => `S${i}`);
    const text = lines(
      `Date,${names}`,
      dates.slice(0, 3).map((date) => `${date},${names.map((_, i) => i + 0.5)}`),
    );
    expect((await read(text)).table.columns[1999]).toMatchObject({ name: 'S1999', values: { 2: 1999.5 } });
  });
});
