import { expect, test } from 'vitest';
import { tableCsv } from '../../src/documents/csv.ts';
import { blockLines } from '../../src/documents/terminal.ts';
import { formatPercent } from '../../src/views/format.ts';
import { periodColumn } from '../../src/views/periods.ts';
import { exportColumn, exported, figureColumn, table, textColumn } from '../../src/views/table.ts';

test('one definition gives rounded text to people and full precision to programs', () => {
  const rows = [{ series: '=A', share: -0.123456 }, { series: 'Long name' }];
  const shares = table({ title: 'Shares' }, rows, [
    textColumn('Series', ({ series }) => series),
    figureColumn('Share of risk', ({ share }) => share, formatPercent),
    figureColumn('Newer loss', ({ newerLoss }) => newerLoss),
    textColumn('Shown', () => 'yes', { only: 'display' }),
    exportColumn('Raw Key', () => 1),
  ]);
  expect(blockLines([shares, table({ title: 'Empty' }, [], shares.columns)])).toEqual([
    'Shares',
    'Series     Share of risk  Shown',
    '=A                  −12%  yes',
    'Long name              –  yes',
  ]);
  expect(new TextDecoder().decode(tableCsv(shares))).toBe(
    "series,share_of_risk,newer_loss,Raw Key\n'=A,-0.123456,,1\nLong name,,,1\n",
  );
});

test('makes no row until it is read, and exports every date with a clock if any has one', () => {
  let made = 0;
  function* periods() {
    while (made < 2) yield made++;
  }
  const times = Float64Array.of(Date.UTC(2020, 0, 1), Date.UTC(2020, 0, 1, 12));
  const { rows } = exported(table({ title: 'Dates' }, periods, [periodColumn({ times }, 'Date', (t) => t)]));
  expect(made).toBe(0);
  const [first] = rows;
  expect([first, made]).toEqual([['2020-01-01T00:00:00'], 1]);
});
