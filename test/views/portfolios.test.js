import { expect, test } from 'vitest';
import { correlationHeatMap } from '../../src/views/fit/correlations.ts';
import { palettes } from '../../src/views/charts/palette.ts';
import { worstMixingFirst } from '../../src/views/fit/parameter-order.ts';
import { statisticsTable, todayTable } from '../../src/views/portfolio/tables.ts';
import { displayed } from '../../src/views/table.ts';
import { portfolioVolatilityChart } from '../../src/views/portfolio/charts.ts';
import { stackedChart } from '../../src/views/charts/stacked-chart.ts';
import { costWords } from '../../src/views/portfolio/statistics.ts';
import { portfolioVerdict } from '../../src/engine/risk/portfolio/verdict.ts';

/** Returns of plus and minus 0.02, each forecast with this volatility. */
function portfolioOf(volatility, returnSd = 0.02) {
  const statistics = { finalWealth: 1, maxDrawdown: -0.02, returnSd };
  const allocation = { weights: [0.9, 0.6], riskContributions: [0.7, 0.3] };
  return {
    names: ['A', 'B'],
    firstOrigin: 9,
    realizedSpan: 12,
    holdings: Array.from({ length: 60 }, () => ({ volatility })),
    performance: {
      statistics,
      wealth: new Float64Array(61),
      returns: Float64Array.from({ length: 60 }, (_, t) => 0.02 * (-1) ** t),
    },
    equalWeights: { statistics: { ...statistics, returnSd: 0.025 } },
    today: { target: allocation, held: allocation },
  };
}

test('only a portfolio that paid costs is said to be after them', () => {
  const paying = (costs) => costWords({ performance: { statistics: { costs } } });
  expect([0, 0.002].map(paying)).toEqual(['without costs', 'after costs']);
});

test.each([
  [0.02, 0.02, 'good', '20% less volatile than equal weights'],
  [0.01, 0.02, 'caution', '20% less volatile than equal weights; riskier than forecast'],
  [0.03, 0.025, 'caution', 'About as volatile as equal weights; calmer than forecast'],
  [0.02, 0.03, 'caution', '20% more volatile than equal weights'],
])('judges a forecast of %f and a volatility of %f', (forecast, realized, level, headline) => {
  expect(portfolioVerdict(portfolioOf(forecast, realized))).toMatchObject({ level, headline });
});

test('states decimal returns in percent, at the end of the period that they describe, and shows borrowing', () => {
  const portfolio = portfolioOf(0.02);
  const { rows } = portfolioVolatilityChart(portfolio, {
    sample: { unit: 'decimal', periodsPerYear: 49 },
  }).data();
  expect(rows.slice(0, 2)).toEqual([
    [10, null, null],
    [11, null, 14],
  ]);
  const lastRow = (table) =>
    displayed(table)
      .rows.at(-1)
      .slice(0, 2)
      .map(({ text }) => text);
  expect(lastRow(statisticsTable({ sample: { unit: 'decimal' } }, portfolio))).toEqual([
    'Volatility per period',
    '2.000%',
  ]);
  expect(lastRow(todayTable({}, portfolio.names, portfolio.today))).toEqual(['Cash', '−50.00%']);
});

test('stacks shorts below zero, nets the smallest parts, and saves them all', () => {
  const sizes = [1, -40, 2, 10, 11, 12, 13, 14, 15, 59, 3];
  const parts = sizes.map((size, i) => ({ name: `S${i}`, values: Float64Array.of(size, size) }));
  const chart = stackedChart({ title: 'Weights', parts });
  const stacks = Object.values(Object.groupBy(chart.option(palettes.light).series, ({ stack }) => stack));
  expect(stacks.map((areas) => areas.reduce((sum, { data }) => sum + data[0][1], 0))).toEqual([-40, 140]);
  expect(stacks[1].at(-1)).toMatchObject({
    name: '3 others, net',
    data: [
      [1, 6],
      [2, 6],
    ],
  });
  expect(chart.data().rows[0]).toEqual([1, ...sizes]);
});

test('keeps names as text in the heat map’s tooltip', () => {
  const matrix = { timing: 'filtered', period: 0, values: Float32Array.of(0.5) };
  const { tooltip } = correlationHeatMap(matrix, { sample: { names: ['<img>', 'B'] } }).option(palettes.dark);
  expect(tooltip.formatter({ value: [1, 0, 0.5] })).toContain('&lt;img&gt; and B');
});

test('lists stuck parameters first and fixed ones last', () => {
  const parameters = [
    { name: 'fixed', fixed: true },
    { name: 'good', essBulk: 900, essTail: 800 },
    { name: 'tail', essBulk: 2000, essTail: 50 },
    { name: 'stuck' },
  ];
  expect(worstMixingFirst(parameters).map(({ name }) => name)).toEqual(['stuck', 'tail', 'good', 'fixed']);
  const disputed = { name: 'disputed', rhat: 1.03, essBulk: 300 };
  expect(worstMixingFirst([...parameters, disputed])[0]).toBe(disputed);
});
