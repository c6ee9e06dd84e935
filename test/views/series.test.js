import fc from 'fast-check';
import * as echarts from 'echarts';
import { describe, expect, test } from 'vitest';
import { chartCsv } from '../../src/views/charts/csv.ts';
import { extremeRows } from '../../src/data/decimate.ts';
import { palettes } from '../../src/views/charts/palette.ts';
import { estimateChart, observedChart } from '../../src/views/fit/results.ts';
import { seriesChart } from '../../src/views/charts/series-chart.ts';

const DAY = 86_400_000;
const days = (length) => Float64Array.from({ length }, (_, day) => Date.UTC(1950, 0, 1) + day * DAY);
const drawn = (chart, zoom) => chart.option(palettes.light, zoom).series.map((series) => series.data);

describe('decimation', () => {
  test('keeps the ends and both extremes of any stretch, in order and within its budget', () => {
    const values = fc.array(fc.oneof(fc.integer(), fc.constant(NaN)), {
      minLength: 12,
      maxLength: 300,
      size: 'max',
    });
    fc.assert(
      fc.property(values, fc.nat(10), fc.integer({ min: 1, max: 20 }), (series, start, buckets) => {
        const rows = extremeRows(series, series, { start, end: series.length }, buckets);
        const range = (list) =>
          [Math.min, Math.max].map((extreme) => extreme(...list.filter(Number.isFinite)));
        expect(range(rows.map((row) => series[row]))).toEqual(range(series.slice(start)));
        expect([rows[0], rows.at(-1)]).toEqual([start, series.length - 1]);
        expect(rows.every((row, index) => index === 0 || row > rows[index - 1])).toBe(true);
        expect(rows.length).toBeLessThanOrEqual(2 * buckets + 2);
      }),
    );
  });

  test('a long series keeps its crash, shows every point when zoomed in, and saves in full', () => {
    const times = days(25_000);
    const values = times.map((_, day) => (day === 13_801 ? -22.9 : Math.sin(day)));
    const chart = seriesChart({ title: 'Returns', times, layers: [{ name: 'r', colour: 0, values }] });
    const [whole] = drawn(chart);
    expect(whole.length).toBeLessThanOrEqual(2002);
    expect(whole).toContainEqual([times[13_801], -22.9]);
    const [zoomed] = drawn(chart, [times[5000], times[6000]]);
    expect(zoomed.map(([, value]) => value)).toEqual([...values.subarray(4999, 6001)]);
    const [moving] = chart.option(palettes.light, undefined, 0.25).series;
    expect(moving.data.length).toBeLessThanOrEqual(502);
    expect(moving.data).toContainEqual([times[13_801], -22.9]);
    expect(chart.data().rows).toHaveLength(25_000);
  });
});

describe('volatility', () => {
  const of = (...values) => Float64Array.from(values);
  const series = {
    quantity: 'volatility',
    subject: 'X',
    timing: 'filtered',
    mean: of(1, 2),
    lower: of(0.5, 1),
    upper: of(2, 4),
  };
  const sample = { names: ['X'], values: [of(-1, NaN)], unit: 'percent', periodsPerYear: 256 };
  const observed = { sample, times: days(2) };

  test('is annualised, band included, by the square root of time, and says so', () => {
    const chart = estimateChart(series, observed, true);
    expect(chart.subtitle).toBe('Filtered · annualised (256 periods a year) · percent');
    expect(chart.data().rows).toEqual([
      ['1950-01-01', 8, 32, 16],
      ['1950-01-02', 16, 64, 32],
    ]);
    expect(chart.data().columns[3]).toBe('Volatility [filtered; annualised (256 periods a year); percent]');
    const [floor, width] = drawn(chart);
    expect(floor.map(([, value], row) => value + width[row][1])).toEqual([32, 64]);
  });

  test('stays per period without dates, and other quantities are never scaled', () => {
    const undated = estimateChart(series, { sample: { ...sample, periodsPerYear: undefined } }, true);
    expect(undated.subtitle).toBe('Filtered · per period · percent');
    expect(undated.data().rows[0]).toEqual([1, 0.5, 2, 1]);
    expect(estimateChart({ ...series, quantity: 'beta' }, observed, true).data().rows[0]).toEqual([
      '1950-01-01',
      0.5,
      2,
      1,
    ]);
  });

  test('a missing return is a gap, an empty cell and a dash', () => {
    const chart = observedChart(0, observed, series);
    expect(drawn(chart).at(-1)[1][1]).toBeNull();
    expect(chartCsv(chart.data()).split('\n')[2]).toBe('1950-01-02,-4,4,');
    expect(chart.option(palettes.dark).tooltip.formatter([{ value: [observed.times[1]] }])).toContain(
      '<b>–</b>',
    );
  });
});

test('names stay text in tooltips and CSV, while negative numbers stay numbers', () => {
  const names = ['<img src=x>', '=1+1', 'a,"b"'];
  const chart = seriesChart({
    title: 'T',
    layers: names.map((name) => ({ name, colour: 0, values: Float64Array.of(-1) })),
  });
  const tooltip = chart.option(palettes.light).tooltip.formatter([{ value: [1] }]);
  expect(tooltip).toContain('&lt;img src=x&gt;');
  expect(tooltip).not.toContain('<img');
  expect(chartCsv(chart.data())).toBe(`Observation,<img src=x>,'=1+1,"a,""b"""\n1,-1,-1,-1\n`);
});

test('an axis holds its data and never passes the limit of what is possible', () => {
  const value = fc.integer({ min: -1000, max: 1000 }).map((thousandths) => thousandths / 1000);
  fc.assert(
    fc.property(fc.uniqueArray(value, { minLength: 2, maxLength: 4 }), (values) => {
      const layers = [{ name: 'a', colour: 0, values: Float64Array.from(values) }];
      const chart = echarts.init(null, null, { renderer: 'svg', ssr: true, width: 300, height: 200 });
      chart.setOption(seriesChart({ title: '', layers, limit: 1 }).option(palettes.light));
      const [low, high] = chart.getModel().getComponent('yAxis').axis.scale.getExtent();
      chart.dispose();
      expect(low >= -1 && low <= Math.min(...values)).toBe(true);
      expect(high <= 1 && high >= Math.max(...values)).toBe(true);
    }),
    { numRuns: 40, examples: [[[-0.95, 0.2]], [[0.1, 0.93]]] },
  );
});
