import type { EChartsOption, SeriesOption } from 'echarts';

type Point = [position: number, value: number | null];

const isPoint = (item: unknown): item is Point =>
  Array.isArray(item) &&
  item.length === 2 &&
  typeof item[0] === 'number' &&
  typeof (item[1] ?? 0) === 'number';

function packSeries(series: SeriesOption): SeriesOption {
  const points: unknown = series.data;
  if (series.type !== 'line' || !Array.isArray(points) || points.length === 0 || !points.every(isPoint))
    return series;
  const data = new Float64Array(2 * points.length);
  points.forEach(([position, value], row) => {
    data[2 * row] = position;
    data[2 * row + 1] = value ?? NaN;
  });
  // Symbols of the shape `none` would still be matched one by one with those of the last frame.
  const symbols = series.symbol === 'none' && { showSymbol: false };
  // ECharts takes typed arrays for any series, and its types forget it for lines.
  return { ...series, ...symbols, dimensions: ['x', 'y'], data: data as unknown as number[] };
}

/** The same chart with its lines in typed arrays, which ECharts need not copy and inspect point by point at each zoom. */
export const packed = (option: EChartsOption): EChartsOption => ({
  ...option,
  series: [option.series ?? []].flat().map(packSeries),
});
