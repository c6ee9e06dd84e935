// What every chart is, and the styling that they share.
import type { EChartsOption, LineSeriesOption, XAXisComponentOption, YAXisComponentOption } from 'echarts';
import { formatTick } from '../format.ts';
import type { TableValues } from '../table.ts';
import type { Palette } from './palette.ts';
import type { Span, ZoomAxis } from './zoom.ts';

export interface Chart {
  title: string;
  /** What the figures are: timing, period and unit. */
  subtitle?: string;
  /** The horizontal axis, in charts that can be zoomed. */
  axis?: ZoomAxis;
  /** A `detail` below 1 draws that share of a long series' points. Its highs and lows are always among them. */
  option(palette: Palette, zoom?: Span, detail?: number): EChartsOption;
  /** Every value, never decimated. */
  data(): TableValues;
}

export const finiteOrNull = (value: number): number | null => (Number.isFinite(value) ? value : null);

const entities: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};
export const escapeHtml = (text: string): string => text.replace(/[&<>"']/g, (mark) => entities[mark]);

export interface TooltipLine {
  label: string;
  value: string;
  colour?: string;
}

/** ECharts inserts this as HTML, so all text is escaped. */
export function tooltipHtml(heading: string, lines: TooltipLine[]): string {
  const cells = lines.map(({ label, value, colour }) => {
    const key = colour
      ? `<svg width="14" height="8"><circle cx="4" cy="4" r="4" fill="${colour}"/></svg>`
      : '';
    return `<span>${key}${escapeHtml(label)}</span><b>${escapeHtml(value)}</b>`;
  });
  return `<div class="chart-tooltip"><strong>${escapeHtml(heading)}</strong>${cells.join('')}</div>`;
}

export function tooltipStyle(palette: Palette): NonNullable<EChartsOption['tooltip']> {
  return {
    confine: true,
    transitionDuration: 0,
    padding: [6, 9],
    backgroundColor: palette.background,
    borderColor: palette.axisLine,
    textStyle: { color: palette.text, fontSize: 12, fontFamily: palette.font },
    axisPointer: { lineStyle: { color: palette.muted, type: 'solid' } },
  };
}

/** A tooltip that describes the position under the pointer. */
export function positionTooltip(
  palette: Palette,
  describe: (position: number) => string,
): EChartsOption['tooltip'] {
  return {
    ...tooltipStyle(palette),
    trigger: 'axis',
    formatter: (points) => describe(([points].flat()[0].value as number[])[0]),
  };
}

/** The same for an axis of names, by the place of the name. */
export const rowTooltip = (
  palette: Palette,
  describe: (row: number) => string,
): EChartsOption['tooltip'] => ({
  ...tooltipStyle(palette),
  trigger: 'axis',
  formatter: (points) => describe([points].flat()[0].dataIndex),
});

export function baseOption(palette: Palette, legend: { name: string }[]): EChartsOption {
  const hasLegend = legend.length > 1;
  return {
    animation: false,
    useUTC: true,
    textStyle: { fontFamily: palette.font },
    // Fixed margins keep the axes of stacked charts in line.
    grid: { left: 54, right: 18, top: hasLegend ? 26 : 10, bottom: 28 },
    legend: {
      type: 'scroll',
      show: hasLegend,
      data: legend.map(({ name }) => name),
      top: 0,
      right: 12,
      icon: 'roundRect',
      itemWidth: 10,
      itemHeight: 4,
      itemGap: 10,
      selectedMode: false,
      pageIconSize: 9,
      pageIconColor: palette.muted,
      pageIconInactiveColor: palette.axisLine,
      pageTextStyle: { color: palette.muted, fontSize: 11 },
      textStyle: { color: palette.muted, fontSize: 11, lineHeight: 14 },
    },
  };
}

/** What all lines share: no symbols, and no response to the pointer. */
export const plainLine = {
  type: 'line',
  symbol: 'none',
  silent: true,
  emphasis: { disabled: true },
} as const;

/** Turns a line into its points. */
export function dots(symbolSize: number): LineSeriesOption {
  return { symbol: 'circle', symbolSize, showAllSymbol: true, lineStyle: { width: 0 } };
}

/** A band as two columns of a chart's data. */
export function bandEdges<Values>(band?: {
  name: string;
  lower: Values;
  upper: Values;
}): { name: string; values: Values }[] {
  return band
    ? (['lower', 'upper'] as const).map((end) => ({ name: `${band.name}, ${end}`, values: band[end] }))
    : [];
}

type Points = (number | null)[][];

/** ECharts draws a band as its width stacked on an invisible lower edge. */
export function bandSeries(
  line: LineSeriesOption & { name: string },
  floor: Points,
  width: Points,
  opacity = 0.3,
): LineSeriesOption[] {
  const stacked: LineSeriesOption = {
    ...line,
    stack: line.name,
    stackStrategy: 'all',
    lineStyle: { width: 0 },
    itemStyle: { opacity: opacity + 0.05 },
  };
  return [
    { ...stacked, data: floor },
    { ...stacked, data: width, areaStyle: { opacity } },
  ];
}

export function horizontalAxis(palette: Palette, span?: Span): XAXisComponentOption & { type: 'value' } {
  return {
    type: 'value',
    scale: true,
    min: span?.[0],
    max: span?.[1],
    splitNumber: 4,
    axisLine: { show: true, onZero: false, lineStyle: { color: palette.axisLine } },
    axisTick: { show: false },
    splitLine: { show: false },
    axisLabel: {
      color: palette.muted,
      fontSize: 11,
      hideOverlap: true,
      // Ends that we set are not round numbers.
      showMinLabel: span ? false : undefined,
      showMaxLabel: span ? false : undefined,
      formatter: formatTick,
    },
  };
}

/** From zero to the largest value possible, in even steps. */
export const boundedAxis = (ceiling: number): { min: number; max: number; interval: number } => ({
  min: 0,
  max: ceiling,
  interval: ceiling / 4,
});

/** ECharts documents null as "choose this end yourself", but its types leave null out. */
const AUTOMATIC = null as unknown as number;

/** Rounding an axis outward can add half the data's range, so an end that near the limit stops at it. */
export const limitedAxis = (limit: number): Pick<YAXisComponentOption, 'min' | 'max'> => ({
  min: ({ min, max }) => (min >= -limit && min < 0 && min - (max - min) / 2 < -limit ? -limit : AUTOMATIC),
  max: ({ min, max }) => (max <= limit && max > 0 && max + (max - min) / 2 > limit ? limit : AUTOMATIC),
});

export function verticalAxis(palette: Palette, suffix = ''): YAXisComponentOption & { type: 'value' } {
  return {
    type: 'value',
    splitNumber: 4,
    axisLine: { show: false },
    axisTick: { show: false },
    splitLine: { lineStyle: { color: palette.gridLine } },
    axisLabel: {
      color: palette.muted,
      fontSize: 11,
      hideOverlap: true,
      formatter: (value: number) => formatTick(value) + suffix,
    },
  };
}
