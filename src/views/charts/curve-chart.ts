import type { SeriesOption } from 'echarts';
import { firstAtLeast } from '../../data/decimate.ts';
import { formatNumber, formatTick } from '../format.ts';
import {
  bandEdges,
  bandSeries,
  baseOption,
  dots,
  finiteOrNull,
  horizontalAxis,
  plainLine,
  positionTooltip,
  tooltipHtml,
  verticalAxis,
  type Chart,
} from './chart.ts';
import { colourOf, type Colour, type Palette } from './palette.ts';
import type { Span } from './zoom.ts';

export interface Curve {
  name: string;
  colour: Colour;
  /** One for each position. */
  values: ArrayLike<number>;
  look?: keyof typeof looks;
}

interface CurveChartSpec {
  title: string;
  subtitle?: string;
  axisName: string;
  /** Ascending. */
  positions: number[];
  curves: Curve[];
  /** Drawn behind the curves. */
  band?: { name: string; lower: number[]; upper: number[] };
  /** The horizontal axis, where it reaches beyond the positions. */
  span?: Span;
  /** The largest value possible, where there is one. */
  ceiling?: number;
}

const looks = {
  line: { lineStyle: { width: 1.4 } },
  steps: { step: 'middle', lineStyle: { width: 1.2 } },
  histogram: { step: 'middle', lineStyle: { width: 1.2 }, areaStyle: { opacity: 0.24 } },
  dots: dots(4),
  bars: { type: 'bar', z: 4, barWidth: '70%', itemStyle: { opacity: 0.85 } },
  reference: { lineStyle: { width: 1.6, type: 'dashed' } },
} satisfies Record<string, SeriesOption>;

/** A few short curves over one numeric axis: densities, histograms, correlograms. */
export function curveChart(spec: CurveChartSpec): Chart {
  const { title, subtitle, axisName, positions, curves, band, ceiling } = spec;
  const { span = [positions[0], positions[positions.length - 1]] } = spec;
  const columns = [...curves, ...bandEdges(band).map((edge): Curve => ({ ...edge, colour: 'context' }))];

  function describe(position: number, palette: Palette): string {
    const row = Math.min(firstAtLeast(positions, position), positions.length - 1);
    return tooltipHtml(
      `${axisName} ${formatTick(Number(positions[row].toPrecision(4)))}`,
      columns.map(({ name, colour, values }) => ({
        label: name,
        colour: colourOf(palette, colour),
        value: formatNumber(values[row], 3),
      })),
    );
  }

  const points = (valueAt: (row: number) => number): (number | null)[][] =>
    positions.map((position, row) => [position, finiteOrNull(valueAt(row))]);

  /** Carried on to both ends of the axis. */
  const edgePoints = (valueAt: (row: number) => number): (number | null)[][] =>
    spec.span
      ? [[span[0], valueAt(0)], ...points(valueAt), [span[1], valueAt(positions.length - 1)]]
      : points(valueAt);

  function series(palette: Palette): SeriesOption[] {
    const behind = band
      ? bandSeries(
          { ...plainLine, name: band.name, color: palette.context },
          edgePoints((row) => band.lower[row]),
          edgePoints((row) => band.upper[row] - band.lower[row]),
          0.25,
        )
      : [];
    const drawn = curves.map(({ name, colour, values, look = 'line' }) => ({
      ...plainLine,
      name,
      color: colourOf(palette, colour),
      ...looks[look],
      data: points((row) => values[row]),
    }));
    return [...behind, ...(drawn as SeriesOption[])];
  }

  return {
    title,
    subtitle,
    option: (palette) => ({
      ...baseOption(palette, [...(band ? [band] : []), ...curves]),
      tooltip: positionTooltip(palette, (position) => describe(position, palette)),
      xAxis: horizontalAxis(palette, span),
      yAxis: {
        ...verticalAxis(palette),
        ...(ceiling !== undefined && { max: ceiling, minInterval: ceiling / 2 }),
      },
      series: series(palette),
    }),
    data: () => ({
      columns: [axisName, ...columns.map((curve) => curve.name)],
      rows: positions.map((position, row) => [
        position,
        ...columns.map((curve) => finiteOrNull(curve.values[row])),
      ]),
    }),
  };
}
