import { expect, it } from 'vitest';
import { csvBytes } from '../../src/data/csv-bytes.ts';
import { tasks } from '../../src/workers/exports.ts';
import { viewColumn } from '../../src/workers/table-view.ts';

const text = (bytes) => Buffer.from(bytes).toString();
const of = (...values) => Float64Array.from(values);

it('writes text that no spreadsheet runs, and leaves numbers as numbers', () => {
  const rows = [
    ['=1+1', -1.5, '-x'],
    ['a,"b"', NaN, '@c'],
    [' +d', null, 1e-7],
  ];
  expect(text(csvBytes({ columns: ['=A1', 'n', 'é'], rows }))).toBe(
    `'=A1,n,é\n'=1+1,-1.5,'-x\n"a,""b""",,'@c\n' +d,,1e-7\n`,
  );
});

it.each([0, 9_999, 10_000, 20_001])('writes each of %i rows once', (length) => {
  const numbers = Array.from({ length }, (_, i) => i);
  expect(text(csvBytes({ columns: ['i'], rows: numbers.map((i) => [i]) }))).toBe(
    ['i', ...numbers, ''].join('\n'),
  );
});

it('exports every part of a result under its own name', () => {
  const series = (timing) => ({ quantity: 'volatility', subject: 'x', timing, mean: of(1, 2) });
  const run = {
    sample: { names: ['x'], values: [of(0.5, NaN)] },
    times: of(0, 86_400_000),
    result: {
      verdict: { level: 'good', headline: 'Converged', detail: '' },
      parameters: [{ name: 'mu', estimate: -1, fixed: true }],
      draws: {
        names: ['a', 'b'],
        values: [
          [of(1), of(2)],
          [of(3), of(4)],
        ],
      },
      series: [{ ...series('smoothed'), lower: of(0.5, 1), upper: of(3, 4) }, series('filtered')],
      tables: [{ name: 'extra', title: 'Extra', columns: ['c'], rows: [[7]] }],
    },
  };
  const table = (name, data = run) => text(tasks.table({ kind: 'fit', run: data, name }));
  expect(table('draws')).toBe('chain,draw,a,b\n1,1,1,3\n2,1,2,4\n');
  expect(table('volatility')).toBe(
    'date,series,mean,lower,upper\n1970-01-01,x,1,0.5,3\n1970-01-02,x,2,1,4\n',
  );
  expect(table('filtered-volatility')).toContain('\n1970-01-02,x,2,,\n');
  expect(table('extra')).toBe('c\n7\n');
  expect(table('data', { sample: run.sample })).toBe('date,x\n1,0.5\n2,\n');
  expect(() => table('draws', { sample: run.sample })).toThrow(/not done.*It has data/);
});

it('thins a long series for its chart without losing an extreme', () => {
  const values = Float64Array.from({ length: 200_001 }, (_, i) => (i % 10 === 0 ? NaN : Math.sin(i)));
  [values[77_777], values[77_778]] = [9, -9];
  const table = { columns: [{ name: 'x', kind: 'levels', values }], frequency: { name: 'undated' } };
  const { points } = viewColumn(table, [], 'x');
  expect(points.values.length).toBeLessThanOrEqual(50_000);
  expect(points.positions.every((position, i) => i === 0 || position > points.positions[i - 1])).toBe(true);
  expect([9, -9].map((value) => points.positions[points.values.indexOf(value)])).toEqual([77_778, 77_779]);
});
