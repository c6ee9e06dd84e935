import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { dated, iso, noise, read, walk, weekdays, workbook, workbookParts, zip } from './support.js';

const times = weekdays('2024-03-14', 10);
const dates = times.map(iso);
const values = walk(10);

describe('encodings', () => {
  const body = Buffer.from('\n2024-03-14,1.5,2.5\n2024-03-15,1.6,2.6\n');
  test.each([
    ['windows-1252', '446174652c4f75762e2c436cf4747572652080', 'Clôture €'],
    ['windows-1251', 'c4e0f2e02ccef2eaf02cc7e0eaf0fbf2e8e5', 'Закрытие'],
    ['windows-1250', '446174612c4f747761726369652c5a616d6b6e69ea636965', 'Zamknięcie'],
    ['shift_jis', '93fa95742c8e6e926c2c8f49926c', '終値'],
    ['gbk', 'c8d5c6da2cbfaac5cc2ccad5c5cc', '收盘'],
    ['gbk, by its bytes alone', '446174652c4f70656e2cb9f3d6ddc3a9cca8', '贵州茅台'],
    ['euc-kr, by its bytes alone', '446174652c4f70656e2cbbefbcbac0fcc0da', '삼성전자'],
    ['euc-kr', 'b3afc2a52cbdc3b0a12cc1beb0a1', '종가'],
  ])('%s', async (_, header, name) => {
    const reading = await read(Buffer.concat([Buffer.from(header, 'hex'), body]));
    expect(reading).toMatchObject({ main: { name }, values: [2.5, 2.6] });
  });

  test.each(['\ufeff', ''])('UTF-16 in both byte orders, after %j', async (mark) => {
    const bytes = Buffer.from(`${mark}日付,始値,終値${body}`, 'utf16le');
    expect((await read(bytes)).main.name).toBe('終値');
    expect((await read(bytes.swap16())).main.name).toBe('終値');
  });

  test('an unknown encoding is refused', () =>
    expect(read(body, { encoding: 'x' })).rejects.toThrow(/not known/));
});

describe('workbooks', () => {
  const sheet = (date) => [
    ['Date', 'Close'],
    ...values.map((value, i) => [date(times[i] / 86_400_000), value]),
  ];
  const prices = sheet((day) => dated(day + 25_569));

  test.each([
    ['date cells', prices, false],
    ['a custom date format', sheet((day) => dated(day + 25_569, 2)), false],
    ['the 1904 system', sheet((day) => dated(day + 24_107)), true],
    ['unformatted 1904 days', sheet((day) => day + 24_107), true],
    ['a margin', [[], ...prices.map((row) => [null, ...row])], false],
  ])('%s', async (_, rows, uses1904) => {
    expect(await read(workbook({ rows }, { uses1904 }))).toMatchObject({ dates, values, names: ['Close'] });
  });

  test('the cover sheet is passed over, and --sheet picks by name or number', async () => {
    const bytes = workbook({ Cover: [['Version', 2]], Prices: prices, Other: [['x'], [1.5], [-2]] });
    expect(await read(bytes)).toMatchObject({
      values,
      sheets: ['Cover', 'Prices', 'Other'],
      guesses: { sheet: 'Prices' },
    });
    expect((await read(bytes, { sheet: 'other' })).values).toEqual([1.5, -2]);
    expect((await read(bytes, { sheet: '3' })).values).toEqual([1.5, -2]);
    await expect(read(bytes, { sheet: 'Price' })).rejects.toThrow(/no sheet "Price". Choose from "Prices"/);
  });

  test('formulas, errors, styled numbers and shared text', async () => {
    const cells = [
      { xml: '<f>1+1.5</f><v>2.5</v>' },
      { attributes: 't="e"', xml: '<v>#N/A</v>' },
      dated(45_000, 3),
      { xml: '<f>B2</f>' },
    ];
    const rows = [
      ['Date', { attributes: 't="s"', xml: '<v>0</v>' }],
      ...cells.map((cell, i) => [dates[i], cell]),
    ];
    const strings = '<si><r><t>S&amp;P </t></r><r><t>終値</t></r><rPh><t>オワリネ</t></rPh></si>';
    const reading = await read(workbook({ rows }, { strings }));
    expect(reading).toMatchObject({ names: ['S&P 終値'], values: [2.5, NaN, 45_000, NaN] });
    expect(reading.said).toMatch(/formula without a saved result/);
  });

  test('a sheet that is cut short is refused', async () => {
    const parts = workbookParts({ prices });
    parts['xl/worksheets/0.xml'] = parts['xl/worksheets/0.xml'].replace(/<row r="9".*/, '');
    await expect(read(zip(parts))).rejects.toThrow(/damaged/);
  });

  test('the unpacked size is checked before unpacking', async () => {
    const filler = Array.from({ length: 100_000 }, (_, i) => noise(i)).join();
    const bytes = Buffer.from(zip({ ...workbookParts({ prices }), filler }));
    // The directory's last entry now claims 501 MB.
    bytes.writeUInt32LE(501 * 2 ** 20, bytes.lastIndexOf('PK\x01\x02') + 24);
    await expect(read(bytes)).rejects.toThrow(/unpacks to more than the limit of 500 MB/);
  });
});

describe('Parquet', () => {
  const parquet = (index, data, kvMetadata) =>
    new Uint8Array(
      parquetWriteBuffer({
        columnData: [
          { name: 'close', data: values.with(3, null) },
          { name: '__index_level_0__', data },
        ],
        schema: [
          { name: 'root', num_children: 2 },
          {
            name: 'close',
            type: 'INT64',
            converted_type: 'DECIMAL',
            scale: 2,
            precision: 9,
            repetition_type: 'OPTIONAL',
          },
          { name: '__index_level_0__', repetition_type: 'REQUIRED', ...index },
        ],
        rowGroupSize: 4,
        kvMetadata,
      }),
    );
  const nanoseconds = (isAdjustedToUTC) => ({
    type: 'INT64',
    logical_type: { type: 'TIMESTAMP', unit: 'NANOS', isAdjustedToUTC },
  });
  const expected = { dates, values: values.with(3, NaN), names: ['close'] };

  test('dates, decimals and nulls across row groups', async () => {
    const days = times.map((time) => time / 86_400_000);
    expect(await read(parquet({ type: 'INT32', converted_type: 'DATE' }, days))).toMatchObject(expected);
  });

  test("a pandas index keeps its zone's dates", async () => {
    const ticks = times.map((time) => BigInt(time - 9 * 3_600_000) * 1_000_000n);
    const pandas = [{ key: 'pandas', value: '{"columns": [{"metadata": {"timezone": "Asia/Tokyo"}}]}' }];
    expect(await read(parquet(nanoseconds(true), ticks, pandas))).toMatchObject(expected);
  });

  test('a file that is cut short is refused', async () => {
    const bytes = parquet(nanoseconds(false), times.map(BigInt));
    await expect(read(bytes.subarray(0, 200))).rejects.toThrow(/damaged/);
  });
});
