// The screens' charts as still vector pictures, drawn without a browser.
import type {
  EChartsOption,
  LegendComponentOption,
  XAXisComponentOption,
  YAXisComponentOption,
} from 'echarts';
import { BarChart, HeatmapChart, LineChart, ScatterChart } from 'echarts/charts';
import { GridComponent, LegendComponent, VisualMapContinuousComponent } from 'echarts/components';
import { init, setPlatformAPI, use as register } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import type { Chart } from '../views/charts/chart.ts';
import { palettes } from '../views/charts/palette.ts';
import { printable } from './document.ts';
import { shortened, textWidth } from './fonts.ts';

register([
  BarChart,
  HeatmapChart,
  LineChart,
  ScatterChart,
  GridComponent,
  LegendComponent,
  VisualMapContinuousComponent,
  SVGRenderer,
]);
setPlatformAPI({
  measureText: (text, font = '') => ({ width: textWidth(text, Number(/([\d.]+)px/.exec(font)?.[1] ?? 12)) }),
});

const LEGEND = { fontSize: 10, lineHeight: 18, gap: 4, keyWidth: 13, margin: 10, longestName: 330 };
const NAMES = { fontSize: 10, smallestFont: 6, longest: 96, gap: 6, margins: 112 };

type Reword = (text: string) => string;

function reworded<Value>(value: Value, reword: Reword): Value {
  if (typeof value === 'string') return reword(value) as Value;
  if (Array.isArray(value)) return value.map((member) => reworded(member, reword)) as Value;
  if (value === null || typeof value !== 'object' || ArrayBuffer.isView(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [key, reworded(member, reword)]),
  ) as Value;
}

/** A screen's legend turns pages. On paper it must wrap instead, and the plot makes room. */
function withWholeLegend(option: EChartsOption, width: number): EChartsOption {
  const legend = option.legend as LegendComponentOption | undefined;
  if (!legend?.show) return { ...option, legend: undefined };
  const room = width - LEGEND.margin;
  const label = (name: string): string =>
    `${shortened(name, LEGEND.fontSize, Math.min(room - 2 * LEGEND.keyWidth, LEGEND.longestName))} `;
  let [lines, used] = [1, 0];
  for (const name of legend.data ?? []) {
    const item = LEGEND.keyWidth + textWidth(label(String(name)), LEGEND.fontSize);
    if (used + item > room) [lines, used] = [lines + 1, 0];
    used += item + LEGEND.gap;
  }
  return {
    ...option,
    legend: {
      ...legend,
      type: 'plain',
      width: room,
      right: 0,
      itemWidth: 8,
      textStyle: { ...legend.textStyle, fontSize: LEGEND.fontSize },
      itemGap: LEGEND.gap,
      align: 'left',
      formatter: label,
    },
    grid: { ...option.grid, top: 12 + lines * LEGEND.lineHeight },
  };
}

/** A screen skips names that would crowd, and tells them on hover. Paper needs them all, wherever they can fit. */
function withEveryName(option: EChartsOption, width: number): EChartsOption {
  const axis = option.xAxis as XAXisComponentOption | undefined;
  if (axis?.type !== 'category') return option;
  const names = (axis.data ?? []).map(String);
  const room = (width - NAMES.margins) / names.length;
  if (room < NAMES.smallestFont) return option;
  const fontSize = Math.min(NAMES.fontSize, Math.floor(room));
  const isLevel = names.every((name) => textWidth(name, fontSize) + NAMES.gap < room);
  const label = { interval: 0, fontSize, width: NAMES.longest };
  const rotate = isLevel ? 0 : room > 2 * fontSize ? 45 : 90;
  const other = option.yAxis as YAXisComponentOption;
  return {
    ...option,
    xAxis: { ...axis, axisLabel: { ...axis.axisLabel, ...label, rotate } },
    yAxis: other.type === 'category' ? { ...other, axisLabel: { ...other.axisLabel, ...label } } : other,
  };
}

/** `reword` sees every name before the chart is laid out. */
export function chartSvg(chart: Chart, width: number, height: number, reword: Reword = printable): string {
  const option = reworded(chart.option(palettes.light), reword);
  delete option.tooltip;
  const instance = init(null, null, { renderer: 'svg', ssr: true, width, height });
  try {
    instance.setOption(withWholeLegend(withEveryName(option, width), width));
    // What serves hovering is dropped. Users' text has its angle brackets escaped, so it is never taken for a tag.
    return instance
      .renderToSVGString()
      .replace(/<style[^]*<\/style>/, '')
      .replace(/<[^>]*>/g, (tag) => tag.replace(/ (ecmeta_\w+|class|pointer-events)="[^"]*"/g, ''));
  } finally {
    instance.dispose();
  }
}
