import type { LineSeriesOption } from 'echarts';
import {
  baseOption,
  finiteOrNull,
  horizontalAxis,
  positionTooltip,
  tooltipHtml,
  verticalAxis,
  type Chart,
} from './chart.ts';
import { firstAtLeast } from '../data/decimate.ts';
import { formatNumber, formatTick } from './format.ts';
import { colourOf, type Colour, type Palette } from './palette.ts';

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
  /** The largest value possible, where there is one. */
  ceiling?: number;
}

const looks = {
  line: { lineStyle: { width: 1.4 } },
  steps: { step: 'middle', lineStyle: { width: 1.2 } },
  histogram: { step: 'middle', lineStyle: { width: 1.2 }, areaStyle: { opacity: 0.24 } },
  reference: { lineStyle: { width: 1.6, type: 'dashed' } },
} satisfies Record<string, LineSeriesOption>;

/** A few short curves over one numeric axis: densities, histograms, correlograms. */
export function curveChart({ title, subtitle, axisName, positions, curves, ceiling }: CurveChartSpec): Chart {
  function describe(position: number, palette: Palette): string {
    const row = firstAtLeast(positions, position);
    return tooltipHtml(
      `${axisName} ${formatTick(Number(position.toPrecision(4)))}`,
      curves.map(({ name, colour, values }) => ({
        label: name,
        colour: colourOf(palette, colour),
        value: formatNumber(values[row], 3),
      })),
    );
  }

  return {
    title,
    subtitle,
    option: (palette) => ({
      ...baseOption(
        palette,
        curves.map((curve) => curve.name),
      ),
      tooltip: positionTooltip(palette, (position) => describe(position, palette)),
      xAxis: horizontalAxis(palette, [positions[0], positions[positions.length - 1]]),
      yAxis: { ...verticalAxis(palette), max: ceiling },
      series: curves.map(({ name, colour, values, look = 'line' }) => ({
        type: 'line',
        name,
        color: colourOf(palette, colour),
        symbol: 'none',
        silent: true,
        emphasis: { disabled: true },
        ...looks[look],
        data: positions.map((position, row) => [position, finiteOrNull(values[row])]),
      })),
    }),
    data: () => ({
      columns: [axisName, ...curves.map((curve) => curve.name)],
      rows: positions.map((position, row) => [
        position,
        ...curves.map((curve) => finiteOrNull(curve.values[row])),
      ]),
    }),
  };
}
