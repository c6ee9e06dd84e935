// Charts of the correlations between a fit's series.
import type { EChartsOption, YAXisComponentOption } from 'echarts';
import { formatTime } from '../../data/times.ts';
import type { CorrelationMatrix, CorrelationPath } from '../../workspace/runs/types.ts';
import { nameAxis } from '../charts/category-chart.ts';
import { baseOption, tooltipHtml, tooltipStyle, type Chart } from '../charts/chart.ts';
import { formatFixed } from '../format.ts';
import type { Palette } from '../charts/palette.ts';
import { timingWords, type Observed } from './results.ts';
import { seriesChart, type Layer } from '../charts/series-chart.ts';

/** Beyond this, the cells are too small for their figures. */
const MAX_LABELLED_SERIES = 12;

function squareOf(pairs: Float32Array, size: number): number[][] {
  const square = Array.from({ length: size }, () => new Array<number>(size).fill(1));
  for (let i = 0, next = 0; i < size; i++) {
    for (let j = i + 1; j < size; j++) square[i][j] = square[j][i] = Math.round(pairs[next++] * 1e7) / 1e7;
  }
  return square;
}

/** The colours always span -1 to 1, so that dates can be compared. */
export function correlationHeatMap(
  { timing, period, values }: CorrelationMatrix,
  { sample: { names }, times }: Observed,
): Chart {
  const square = squareOf(values, names.length);
  const isLabelled = names.length <= MAX_LABELLED_SERIES;
  const average = values.reduce((sum, value) => sum + value, 0) / values.length;

  function option(palette: Palette): EChartsOption {
    const axis = { ...nameAxis(palette, names), axisLine: { show: false } };
    return {
      ...baseOption(palette, []),
      grid: { left: 54, right: 58, top: 4, bottom: 28 },
      tooltip: {
        ...tooltipStyle(palette),
        formatter(point) {
          const [j, i, value] = [point].flat()[0].value as number[];
          return tooltipHtml(`${names[i]} and ${names[j]}`, [
            { label: 'Correlation', value: formatFixed(value, 3) },
          ]);
        },
      },
      xAxis: axis,
      yAxis: { ...axis, inverse: true, axisLabel: { ...axis.axisLabel, rotate: 0 } } as YAXisComponentOption,
      visualMap: {
        min: -1,
        max: 1,
        precision: 2,
        right: 8,
        top: 'middle',
        itemWidth: 10,
        text: ['1', '−1'],
        textStyle: { color: palette.muted, fontSize: 11 },
        inRange: { color: palette.diverging },
      },
      series: [
        {
          type: 'heatmap',
          progressive: 0,
          data: square.flatMap((row, i) => row.flatMap((value, j) => (i === j ? [] : [[j, i, value]]))),
          itemStyle: { borderColor: palette.background, borderWidth: isLabelled ? 2 : 0 },
          label: {
            show: isLabelled,
            color: palette.text,
            fontSize: 11,
            formatter: ({ value }) => formatFixed((value as number[])[2], 2),
          },
        },
      ],
    };
  }

  return {
    title: `Correlations ${times ? `on ${formatTime(times[period])}` : `at observation ${period + 1}`}`,
    subtitle: `${timingWords[timing]} · average ${formatFixed(average, 2)}`,
    option,
    data: () => ({ columns: ['Series', ...names], rows: square.map((row, i) => [names[i], ...row]) }),
  };
}

/** `marked` is a period to point out. */
export function correlationPathChart(
  { timing, pair, values, average }: CorrelationPath,
  { times }: Observed,
  marked?: number,
): Chart {
  const layers: Layer[] = [{ name: pair.join(' and '), colour: 0, values }];
  if (average)
    layers.unshift({ name: 'Average of all pairs', colour: 'context', values: average, thin: true });
  const spec = {
    title: `Correlation of ${pair.join(' and ')}`,
    subtitle: timingWords[timing],
    layers,
    times,
    limit: 1,
  };
  const plain = seriesChart(spec);
  if (marked === undefined) return plain;
  const mark = values.map((value, t) => (t === marked ? value : NaN));
  const layer: Layer = { name: 'In the heat map', colour: 1, values: mark, marks: true };
  return { ...seriesChart({ ...spec, layers: [...layers, layer] }), data: plain.data };
}
