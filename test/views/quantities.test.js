import { expect, test } from 'vitest';
import { hasValueAtRisk, tablesAbout } from '../../src/engine/quantities.ts';
import { subjectCharts } from '../../src/views/fit/results.ts';
import { topicsOf } from '../../src/views/fit/topics.ts';
import { tableValues } from '../../src/views/table.ts';
import { exportedTables } from '../../src/views/run-views.ts';

const sample = { names: ['any'], values: [Float64Array.of(1, -1)], unit: 'percent' };
const series = (quantity, subject, ...mean) => ({
  quantity,
  subject,
  timing: 'smoothed',
  mean: Float64Array.from(mean),
});
const resultOf = (all, tables = []) => ({ parameters: [], series: all, tables, verdict: {} });
const exported = (result, name) => {
  const { columns, rows } = tableValues(
    exportedTables('fit', { sample, result }).find((table) => table.name === name),
  );
  return [columns, ...rows];
};

test.each(['jump size', 'constructor'])('a series or table called "%s" needs no entry', (name) => {
  const table = { name, title: 'Jumps', columns: ['count'], rows: [[2]] };
  const result = resultOf([series(name, 'any', 0.5, 0.25)], [table]);
  const [chart] = subjectCharts('any', result, { sample }, true).charts;
  expect(chart.title.toLowerCase()).toBe(`${name} of any`);
  expect(chart.subtitle).toBe('Smoothed');
  expect(exported(result, name.replace(' ', '-'))[2].slice(0, 3)).toEqual([2, 'any', 0.25]);
  expect(tablesAbout('overview', result)).toEqual([table]);
  expect(topicsOf(result)).toEqual([]);
  expect(hasValueAtRisk(result)).toBe(true);
});

test('a column called "any" is not taken for the probability of any panic', () => {
  const result = resultOf([
    series('panic probability', 'any', 0.1, 0.2),
    series('panic probability', 'any', 0.8, 0.9),
  ]);
  expect(topicsOf(result)).toEqual(['panics']);
  expect(exported(result, 'panic').slice(0, 2)).toEqual([
    ['date', 'probability', 'any'],
    [1, 0.8, 0.1],
  ]);
});
