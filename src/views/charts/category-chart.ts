import type { EChartsOption, SeriesOption, XAXisComponentOption } from 'echarts';
import { formatNumber } from '../format.ts';
import {
  bandEdges,
  baseOption,
  boundedAxis,
  finiteOrNull,
  rowTooltip,
  tooltipHtml,
  verticalAxis,
  type Chart,
  type TooltipLine,
} from './chart.ts';
import { colourOf, type Colour, type Palette } from './palette.ts';

interface Bars {
  name: string;
  colour: Colour;
  /** One for each category. */
  values: number[];
}

interface CategoryChartSpec {
  title: string;
  subtitle?: string;
  categories: string[];
  bars: Bars[];
  /** The bars are parts of this whole, and are stacked up to it. */
  whole?: number;
  /** Drawn over a single set of bars. */
  interval?: { name: string; lower: number[]; upper: number[] };
  suffix?: string;
}

const MAX_LEVEL_LABELS = 10;
const LABEL_WIDTH = 64;

/** An axis of users' names, which are cut short where they are long. */
export function nameAxis(palette: Palette, names: string[]): XAXisComponentOption & { type: 'category' } {
  return {
    type: 'category',
    data: names,
    axisTick: { show: false },
    axisLine: { lineStyle: { color: palette.axisLine } },
    axisLabel: {
      color: palette.muted,
      fontSize: 11,
      width: LABEL_WIDTH,
      overflow: 'truncate',
      rotate: names.length > MAX_LEVEL_LABELS || names.join('').length > 6 * MAX_LEVEL_LABELS ? 45 : 0,
    },
  };
}

/** Bars for each series of a model. */
export function categoryChart(spec: CategoryChartSpec): Chart {
  const { title, subtitle, categories, bars, whole, interval, suffix = '' } = spec;
  const figure = (value: number): string => formatNumber(value, 3) + (Number.isFinite(value) ? suffix : '');

  function describe(row: number, palette: Palette): string {
    const lines: TooltipLine[] = bars.map(({ name, colour, values }) => ({
      label: name,
      colour: colourOf(palette, colour),
      value: figure(values[row]),
    }));
    if (interval)
      lines.push({
        label: interval.name,
        value: `${figure(interval.lower[row])} to ${figure(interval.upper[row])}`,
      });
    return tooltipHtml(categories[row], lines);
  }

  function series(palette: Palette): SeriesOption[] {
    const drawn = bars.map(({ name, colour, values }): SeriesOption => ({
      type: 'bar',
      name,
      color: colourOf(palette, colour),
      stack: whole === undefined ? undefined : 'whole',
      barMaxWidth: 36,
      itemStyle: { opacity: interval || colour === 'context' ? 0.5 : 0.9 },
      data: values.map(finiteOrNull),
    }));
    if (!interval) return drawn;
    // One line, broken after each category's two ends.
    const ends = categories.flatMap((_, row) =>
      [interval.lower[row], interval.upper[row], NaN].map((end) => [row, finiteOrNull(end)]),
    );
    const whiskers: SeriesOption = {
      type: 'line',
      name: interval.name,
      color: palette.text,
      symbol: 'rect',
      symbolSize: [categories.length > 40 ? 3 : 8, 1.5],
      showAllSymbol: true,
      lineStyle: { width: 1.5 },
      emphasis: { disabled: true },
      data: ends,
    };
    return [...drawn, whiskers];
  }

  const option = (palette: Palette): EChartsOption => ({
    ...baseOption(palette, [...bars, ...(interval ? [interval] : [])]),
    tooltip: rowTooltip(palette, (row) => describe(row, palette)),
    xAxis: nameAxis(palette, categories),
    yAxis: { ...verticalAxis(palette, suffix), ...(whole !== undefined && boundedAxis(whole)) },
    series: series(palette),
  });

  const columns = [...bars, ...bandEdges(interval)];
  return {
    title,
    subtitle,
    option,
    data: () => ({
      columns: ['Series', ...columns.map(({ name }) => (suffix ? `${name} [${suffix}]` : name))],
      rows: categories.map((category, row) => [
        category,
        ...columns.map(({ values }) => finiteOrNull(values[row])),
      ]),
    }),
  };
}
