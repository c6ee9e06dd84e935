import type { EChartsOption, LineSeriesOption } from 'echarts';
import { formatTime } from '../../data/times.ts';
import { extremeRows, firstAtLeast, rowsWithin, type Rows } from '../../data/decimate.ts';
import { formatFixed, formatNumber } from '../format.ts';
import {
  bandEdges,
  bandSeries,
  baseOption,
  boundedAxis,
  dots,
  finiteOrNull,
  horizontalAxis,
  limitedAxis,
  plainLine,
  positionTooltip,
  tooltipHtml,
  verticalAxis,
  type Chart,
} from './chart.ts';
import { colourOf, type Colour, type Palette } from './palette.ts';
import type { Span } from './zoom.ts';

interface Line {
  name: string;
  colour: Colour;
  values: Float64Array;
  /** For noisy series, which a full line would turn into a block. */
  thin?: boolean;
  /** For prices, whose line runs on across missing days. */
  bridgesGaps?: boolean;
  /** A dot for each value that is not missing, however long the series. */
  marks?: boolean;
}

interface Band {
  name: string;
  colour: Colour;
  lower: Float64Array;
  upper: Float64Array;
  opacity?: number;
}

/** Drawn in order, so the last lies on top. */
export type Layer = Line | Band;

export interface SeriesChartSpec {
  title: string;
  subtitle?: string;
  layers: Layer[];
  /** Without times, rows are counted from 1. */
  times?: Float64Array;
  /** For undated rows that are not consecutive. */
  rowNumbers?: Float64Array;
  /** What a row is called where there are no dates. */
  rowName?: string;
  /** Follows every figure, such as `%`. */
  suffix?: string;
  fromZero?: boolean;
  /** The largest value possible, for values that lie between zero and it. */
  ceiling?: number;
  /** The largest size possible, of either sign, which the axis does not pass. */
  limit?: number;
  /** About the chart's width in pixels: two points are kept for each. */
  resolution?: number;
}

const isLine = (layer: Layer): layer is Line => 'values' in layer;

const dateLabels = {
  year: '{yyyy}',
  month: '{MMM} {yyyy}',
  day: '{d} {MMM}',
  hour: '{HH}:{mm}',
  minute: '{HH}:{mm}',
  second: '{HH}:{mm}:{ss}',
};

function layerSeries(
  layer: Layer,
  positions: Float64Array,
  rows: Rows,
  { resolution, detail }: { resolution: number; detail: number },
  palette: Palette,
): LineSeriesOption[] {
  const common = { ...plainLine, name: layer.name, color: colourOf(palette, layer.colour) };
  if (isLine(layer) && layer.marks) {
    const data: number[][] = [];
    for (let row = rows.start; row < rows.end; row++) {
      if (Number.isFinite(layer.values[row])) data.push([positions[row], layer.values[row]]);
    }
    return [{ ...common, ...dots(7), z: 3, data }];
  }
  const [lows, highs] = isLine(layer) ? [layer.values, layer.values] : [layer.lower, layer.upper];
  const kept = extremeRows(lows, highs, rows, Math.ceil(detail * resolution));
  const points = (valueAt: (row: number) => number): (number | null)[][] =>
    kept.map((row) => [positions[row], finiteOrNull(valueAt(row))]);
  const floor = points((row) => lows[row]);
  if (isLine(layer))
    return [
      {
        ...common,
        data: floor,
        connectNulls: layer.bridgesGaps,
        // A line of one pixel or less is many times cheaper to paint.
        lineStyle: layer.thin ? { width: 0.8, opacity: 0.85 } : { width: detail < 1 ? 1 : 1.3 },
      },
    ];
  const widths = points((row) => highs[row] - lows[row]);
  return bandSeries(common, floor, widths, layer.opacity);
}

/** Lines and bands over time, decimated to the stretch in view. */
export function seriesChart(spec: SeriesChartSpec): Chart {
  const { title, subtitle, layers, times, rowName = 'Observation', suffix = '', resolution = 1000 } = spec;
  const columns = layers.flatMap((layer) => (isLine(layer) ? [layer] : bandEdges(layer)));
  const positions = times ?? spec.rowNumbers ?? columns[0].values.map((_, row) => row + 1);
  const extent: Span = [positions[0] ?? 0, positions.at(-1) ?? 1];
  // A saved file has no subtitle, so its headings must say what the figures are.
  const measure = subtitle ? ` [${subtitle.toLowerCase().replaceAll(' · ', '; ')}]` : '';
  const figure = (value: number): string => formatNumber(value) + (Number.isFinite(value) ? suffix : '');

  function describe(position: number, palette: Palette): string {
    const row = firstAtLeast(positions, position);
    return tooltipHtml(
      times ? formatTime(position) : `${rowName} ${formatFixed(position)}`,
      layers.map((layer) => ({
        label: layer.name,
        colour: colourOf(palette, layer.colour) + (isLine(layer) ? '' : '59'),
        value: isLine(layer)
          ? figure(layer.values[row])
          : `${figure(layer.lower[row])} to ${figure(layer.upper[row])}`,
      })),
    );
  }

  function option(palette: Palette, zoom = extent, detail = 1): EChartsOption {
    const rows = rowsWithin(positions, ...zoom);
    const axis = horizontalAxis(palette, zoom);
    const dateAxis = {
      ...axis,
      type: 'time',
      splitNumber: 5,
      axisLabel: { ...axis.axisLabel, formatter: dateLabels },
    };
    return {
      ...baseOption(palette, layers),
      tooltip: positionTooltip(palette, (position) => describe(position, palette)),
      xAxis: times ? (dateAxis as EChartsOption['xAxis']) : axis,
      yAxis: {
        ...verticalAxis(palette, suffix),
        scale: !spec.fromZero,
        ...(spec.limit !== undefined && limitedAxis(spec.limit)),
        ...(spec.ceiling !== undefined && boundedAxis(spec.ceiling)),
      },
      series: layers.flatMap((layer) => layerSeries(layer, positions, rows, { resolution, detail }, palette)),
    };
  }

  return {
    title,
    subtitle,
    axis: {
      extent,
      dated: times !== undefined,
      spacing: (extent[1] - extent[0]) / Math.max(positions.length - 1, 1),
    },
    option,
    data: () => ({
      columns: [times ? 'Date' : rowName, ...columns.map((column) => column.name + measure)],
      rows: Array.from(positions, (position, row) => [
        times ? formatTime(position) : position,
        ...columns.map((column) => finiteOrNull(column.values[row])),
      ]),
    }),
  };
}
