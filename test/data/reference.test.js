import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { describeReading } from '../../src/data/describe.ts';
import { hasReference, referenceCases, referencePath } from '../support/reference.js';
import { read } from './support.js';

describe.skipIf(!hasReference)('real files, with no options', () => {
  test.each(Object.entries(referenceCases('vendor-files', 'expected.json')))('%s', async (file, expected) => {
    const bytes = readFileSync(referencePath('vendor-files', file));
    const reading = await read(bytes);
    const { mainColumn, columns } = describeReading(reading);
    const { column, ...facts } = expected;
    expect(mainColumn).toBe(column ?? 'Column 5');
    expect(columns.find(({ name }) => name === mainColumn)).toMatchObject(facts);
    // The preview sends the guesses back as options.
    expect((await read(bytes, reading.guesses)).values).toEqual(reading.values);
  });

  test.each([
    ['dem_gbp_returns', 'return_pct', 'returns percent', 'undated', undefined],
    ['fx_h10_daily', 'CHF', 'prices', 'daily', 252],
    ['gbpusd_1981_1985_returns', 'return_pct', 'returns percent', 'daily', 252],
    ['nikkei225_daily', 'close', 'prices', 'daily', 252],
    ['nile', 'flow', 'levels', 'yearly', 1],
    ['oxfordman_v01_ftse100', 'return', 'returns decimal, levels', 'daily', 252],
    ['sector_spdr_weekly', 'XLB', 'prices', 'weekly', 52],
    ['sp500_15min', 'close', 'prices', 'intraday', 27 * 252],
    ['sp500_realized', 'return', 'returns decimal, levels, prices', 'daily', 252],
    ['sp500_returns_with_gaps', 'return_pct', 'returns percent', 'daily', 252],
    ['trade_counts_2min_2014-09-17', 'ETF', 'counts', 'intraday', 195 * 252],
    ['trades_3assets_2014-09-17', 'ETF', 'prices, counts', 'intraday', 43_576 * 252],
    ['vix_daily', 'close', 'prices', 'daily', 252],
  ])('%s', async (file, mainColumn, kinds, name, periodsPerYear) => {
    const { table } = await read(readFileSync(referencePath('data', `${file}.csv`)));
    const found = new Set(table.columns.map(({ kind, unit }) => (unit ? `${kind} ${unit}` : kind)));
    expect([table.mainColumn, [...found].join(', ')]).toEqual([mainColumn, kinds]);
    expect(table.frequency).toEqual({ name, periodsPerYear });
  });
});
