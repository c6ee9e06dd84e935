import { init } from 'echarts';
import { expect, test } from 'vitest';
import { packed } from '../../src/views/charts/packed.ts';
import { palettes } from '../../src/views/charts/palette.ts';
import { seriesChart } from '../../src/views/charts/series-chart.ts';
import { stackedChart } from '../../src/views/charts/stacked-chart.ts';

const column = (valueAt) => Float64Array.from({ length: 40 }, (_, row) => valueAt(row));
const wave = (shift) => column((row) => (row % 13 === 5 ? NaN : Math.sin(row) + shift));

function drawing(option) {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width: 600, height: 200 });
  chart.setOption(option);
  const svg = chart.renderToSVGString();
  chart.dispose();
  return svg.replace(/zr\d+-[\w-]+/g, 'id');
}

test.each([
  ['dated', column((row) => Date.UTC(2020, 0, row + 1))],
  ['undated', undefined],
])('packing changes nothing that is drawn of %s lines, gaps, bands, marks and stacks', (_, times) => {
  const layers = [
    { name: 'band', colour: 0, lower: wave(-1), upper: wave(1) },
    { name: 'line', colour: 1, values: wave(0) },
    { name: 'bridged', colour: 2, values: wave(2), bridgesGaps: true },
    { name: 'marks', colour: 3, values: wave(3), marks: true },
  ];
  const parts = [0, 1].map((shift) => ({ name: `part ${shift}`, values: wave(shift) }));
  for (const chart of [
    seriesChart({ title: '', times, layers }),
    stackedChart({ title: '', times, parts }),
  ]) {
    const option = chart.option(palettes.light);
    expect(packed(option).series.every(({ data }) => data instanceof Float64Array)).toBe(true);
    expect(drawing(packed(option))).toBe(drawing(option));
  }
});
