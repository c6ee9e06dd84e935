import type { Signature } from '../../data/realized/options.ts';
import type { Table } from '../../data/table.ts';
import type { Unit } from '../../engine/models/types.ts';
import { nameAxis } from '../charts/category-chart.ts';
import { baseOption, rowTooltip, tooltipHtml, verticalAxis, type Chart } from '../charts/chart.ts';
import { formatNumber } from '../format.ts';
import { colourOf } from '../charts/palette.ts';
import { seriesChart } from '../charts/series-chart.ts';
import { tableValues } from '../table.ts';
import { signatureTable } from './tables.ts';

/** More lines than the palette has colours cannot be told apart. */
const MAX_LINES = 8;

const suffixOf = (unit: Unit): string => (unit === 'percent' ? '%' : '');
const omitted = (count: number): string =>
  count > MAX_LINES ? `; the first ${MAX_LINES} of ${count} series` : '';

export function signatureChart(signature: Signature, unit: Unit): Chart {
  const { intervals } = signature;
  const series = signature.series.slice(0, MAX_LINES);
  const suffix = suffixOf(unit);
  return {
    title: 'Volatility signature',
    subtitle: `Daily volatility by interval: choose the shortest from which it is level${omitted(signature.series.length)}`,
    option: (palette) => {
      const axis = nameAxis(palette, intervals);
      return {
        ...baseOption(palette, series),
        tooltip: rowTooltip(palette, (row) =>
          tooltipHtml(
            `Every ${intervals[row]}`,
            series.map(({ name, volatility }, colour) => ({
              label: name,
              colour: colourOf(palette, colour),
              value: formatNumber(volatility[row], 3) + suffix,
            })),
          ),
        ),
        xAxis: { ...axis, axisLabel: { ...axis.axisLabel, rotate: 0 } },
        yAxis: { ...verticalAxis(palette, suffix), min: 0 },
        series: series.map(({ name, volatility }, colour) => ({
          type: 'line',
          name,
          color: colourOf(palette, colour),
          symbol: 'circle',
          symbolSize: 5,
          lineStyle: { width: 1.4 },
          emphasis: { disabled: true },
          data: volatility,
        })),
      };
    },
    data: () => tableValues(signatureTable(signature, unit)),
  };
}

/** Counts as they are, or each series' first measure as a volatility. */
export function realizedChart({ times, columns }: Table, unit: Unit): Chart {
  const counts = columns.filter(({ kind }) => kind === 'counts');
  const measures = columns.filter(({ kind }) => kind === 'levels');
  const measureOf = (name: string): string => name.slice(name.lastIndexOf(' ') + 1);
  const shown =
    counts.length > 0
      ? counts
      : measures.filter(({ name }) => measureOf(name) === measureOf(measures[0].name));
  const layers = shown.slice(0, MAX_LINES).map(({ name, kind, values }, colour) => ({
    name,
    colour,
    thin: values.length > 500,
    values: kind === 'counts' ? values : values.map(Math.sqrt),
  }));
  const heading =
    counts.length > 0
      ? { title: 'Trades', subtitle: `In each interval${omitted(shown.length)}` }
      : {
          title: 'Realized volatility',
          subtitle: `Daily: the square root of ${measureOf(shown[0].name)}${omitted(shown.length)}`,
          suffix: suffixOf(unit),
        };
  return seriesChart({ ...heading, times, layers, fromZero: true });
}
