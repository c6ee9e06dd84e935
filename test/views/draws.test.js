import { expect, test } from 'vitest';
import { autocorrelationChart, posteriorChart, rankChart, traceChart } from '../../src/views/fit/draws.ts';
import { pairChart } from '../../src/views/fit/pairs.ts';
import { palettes } from '../../src/views/charts/palette.ts';

const chainOf = (length, valueAt) => Float64Array.from({ length }, (_, draw) => valueAt(draw));
const column = (chart, index) => chart.data().rows.map((row) => row[index]);
const closeTo = (values) => values.map((value) => expect.closeTo(value, 9));

test('ranks are flat for chains that interleave, and split for chains that do not', () => {
  const mixed = rankChart('x', [chainOf(200, (i) => 2 * i), chainOf(200, (i) => 2 * i + 1)]);
  expect(column(mixed, 1)).toEqual(closeTo(Array(20).fill(1)));
  const apart = rankChart('x', [chainOf(200, (i) => i), chainOf(200, (i) => 1000 + i)]);
  expect(column(apart, 2)).toEqual(closeTo([...Array(10).fill(0), ...Array(10).fill(2)]));
});

test('an alternating chain has autocorrelation (−1)^k (n − k) / n', () => {
  const chart = autocorrelationChart('x', [chainOf(100, (i) => i % 2)]);
  expect(column(chart, 1).slice(0, 3)).toEqual(closeTo([1, -0.99, 0.98]));
});

test('draws from the prior give a density that lies on the prior, inside the parameter’s range', () => {
  // (phi + 1)/2 ~ beta(2, 1) has the density (phi + 1)/2 and the quantile 2 sqrt(p) − 1.
  const phi = { name: 'phi', lower: -1, upper: 1, prior: { law: 'beta', arguments: [2, 1] } };
  const { rows } = posteriorChart(phi, [
    chainOf(40_000, (i) => 2 * Math.sqrt((i + 0.5) / 40_000) - 1),
  ]).data();
  expect(rows).toHaveLength(40);
  for (const [value, posterior, prior] of rows) {
    expect(Math.abs(value)).toBeLessThan(1);
    expect(prior).toBeCloseTo((value + 1) / 2, 10);
    expect(posterior).toBeCloseTo(prior, 2);
  }
});

test('a pair plot thins its picture but not its correlation or data', () => {
  const x = { name: 'x', chains: [chainOf(4000, (i) => i % 2)] };
  const y = { name: 'y', chains: [chainOf(4000, (i) => -(i % 4))] };
  const chart = pairChart(x, y);
  expect(chart.subtitle).toBe('correlation −0.45');
  expect(chart.option(palettes.light).series[0].data).toHaveLength(1200);
  expect(chart.data().rows).toHaveLength(4000);
});

test('running chains of unequal length share a trace', () => {
  expect(traceChart('x', [Float64Array.of(5), Float64Array.of(6, 7)]).data().rows).toEqual([
    [1, 5, 6],
    [2, null, 7],
  ]);
});

test.each([1, 50])('a chain of %i draws that never moved gives no NaN', (length) => {
  const chains = [chainOf(length, () => 0.5)];
  const charts = [
    ...[traceChart, rankChart, autocorrelationChart].map((chartOf) => chartOf('x', chains)),
    posteriorChart({ name: 'x', lower: 0 }, chains),
    pairChart({ name: 'x', chains }, { name: 'y', chains }),
  ];
  for (const chart of charts) {
    const points = chart.option(palettes.light).series.flatMap((series) => series.data);
    expect([chart.subtitle, chart.data().rows, points].join()).not.toContain('NaN');
  }
});
