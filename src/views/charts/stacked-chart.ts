import type { LineSeriesOption } from 'echarts';
import { extremeRows, rowsWithin } from '../../data/decimate.ts';
import { finiteOrNull, plainLine, type Chart } from './chart.ts';
import { colourOf, type Colour, type Palette } from './palette.ts';
import { seriesChart, type SeriesChartSpec } from './series-chart.ts';
import type { Span } from './zoom.ts';

interface Part {
  name: string;
  values: Float64Array;
}

type StackedChartSpec = Omit<SeriesChartSpec, 'layers' | 'suffix'> & { parts: Part[] };

/** The palette, with its grey, can tell this many layers apart. */
const MAX_PARTS = 9;
const RESOLUTION = 400;

const sumOf = (parts: Part[], term: (value: number) => number): Float64Array =>
  parts[0].values.map((_, row) => parts.reduce((sum, { values }) => sum + term(values[row]), 0));

/** The largest keep their places, and the rest are netted into one. */
function withinPalette(parts: Part[]): Part[] {
  if (parts.length <= MAX_PARTS) return parts;
  const sizes = new Map(
    parts.map((part) => [part, part.values.reduce((sum, value) => sum + Math.abs(value || 0), 0)]),
  );
  const rest = parts.toSorted((a, b) => Number(sizes.get(b)) - Number(sizes.get(a))).slice(MAX_PARTS - 1);
  return [
    ...parts.filter((part) => !rest.includes(part)),
    { name: `${rest.length} others, net`, values: sumOf(rest, (value) => value) },
  ];
}

/** Percentages over time: positive ones stack up from zero, and negative ones down. */
export function stackedChart({ parts, ...spec }: StackedChartSpec): Chart {
  const coloured = (some: Part[]): (Part & { colour: Colour })[] =>
    some.map((part, index) => ({ ...part, colour: index === MAX_PARTS - 1 ? 'context' : index }));
  const layers = coloured(withinPalette(parts));
  const sides = [(value: number) => Math.min(value, 0), (value: number) => Math.max(value, 0)];
  const [floor, top] = sides.map((side) => sumOf(layers, side));
  // Rounding must not add a stretch of axis above a fully invested portfolio.
  const ceiling = top.some((value, row) => value > 100.001 || floor[row] < -0.001) ? undefined : 100;
  const lines = seriesChart({ ...spec, layers, suffix: '%', fromZero: true, ceiling });
  const positions = spec.times ?? spec.rowNumbers ?? top.map((_, row) => row + 1);

  function areas(palette: Palette, zoom: Span, detail = 1): LineSeriesOption[] {
    const kept = extremeRows(floor, top, rowsWithin(positions, ...zoom), Math.ceil(detail * RESOLUTION));
    return sides.flatMap((side, stack) =>
      layers.map(({ name, colour, values }) => ({
        ...plainLine,
        name,
        color: colourOf(palette, colour),
        stack: String(stack),
        stackStrategy: 'all',
        lineStyle: { width: 0 },
        areaStyle: { opacity: 0.85 },
        data: kept.map((row) => [positions[row], finiteOrNull(side(values[row]))]),
      })),
    );
  }

  return {
    ...lines,
    option: (palette, zoom, detail) => ({
      ...lines.option(palette, zoom, detail),
      series: areas(palette, zoom ?? [-Infinity, Infinity], detail),
    }),
    data: seriesChart({ ...spec, layers: coloured(parts) }).data,
  };
}
