// Factors, panics and the like: the series and tables that the catalogue of quantities gathers under one topic.
import {
  describeQuantity,
  describeTable,
  isOverall,
  isVolatility,
  seriesAbout,
  tablesAbout,
  topics,
  type TableDescription,
  type TopicDescription,
} from '../../engine/quantities.ts';
import type { FitResult, ResultTable, TimeSeries } from '../../engine/result.ts';
import { categoryChart } from '../charts/category-chart.ts';
import type { Chart } from '../charts/chart.ts';
import { capitalise, formatPercent } from '../format.ts';
import { charts, onlySome, remark, type Block } from '../section.ts';
import { storedTable } from '../table.ts';
import { estimateChart, probabilityChart, withFiltered, type Observed } from './results.ts';

const figuresOf = (rows: ResultTable['rows'], column: number, scale = 1): number[] =>
  rows.map((row) => scale * Number(row[column] ?? NaN));

const tableCharts: Record<
  Required<TableDescription>['chart'],
  (table: ResultTable, result: FitResult) => Chart[]
> = {
  loadings: (table, { draws }) =>
    Array.from(
      Map.groupBy(table.rows, ([, factor]) => factor),
      ([factor, rows]) => {
        const [means, lower, upper] = [2, 3, 4].map((column) => figuresOf(rows, column));
        const isEstimated = lower.some((value, i) => value < upper[i]);
        return categoryChart({
          title: `Loadings on ${factor}`,
          subtitle: 'How far each series moves with the factor',
          categories: rows.map(([series]) => String(series)),
          bars: [{ name: isEstimated ? (draws ? 'Mean' : 'Estimate') : 'Loading', colour: 0, values: means }],
          interval: isEstimated ? { name: '95% interval', lower, upper } : undefined,
        });
      },
    ),

  shares({ title, columns, rows }) {
    const bars = columns.slice(1).map((name, k) => ({
      name: capitalise(name),
      colour: k === columns.length - 2 ? ('context' as const) : k,
      values: figuresOf(rows, k + 1, 100),
    }));
    const own = figuresOf(rows, columns.length - 1).reduce((sum, share) => sum + share) / rows.length;
    const subtitle = `Factors: ${formatPercent(1 - own)} on average`;
    const categories = rows.map(([series]) => String(series));
    return [categoryChart({ title, subtitle, categories, bars, whole: 100, suffix: '%' })];
  },
};

export type TopicName = keyof typeof topics;

export const topicsOf = (result: FitResult): TopicName[] =>
  (Object.keys(topics) as TopicName[]).filter((topic) => seriesAbout(topic, result).length > 0);

export const MAX_SMALL_CHARTS = 12;

/**
 * Bar charts of more than `maxSeriesSideBySide` series take the whole width. Of the `subjects` that have a small
 * chart, those `chosen` are drawn, or else the first few. The `tables` follow the `blocks`.
 */
export function topicBlocks(
  topic: TopicName,
  result: FitResult,
  observed: Observed,
  maxSeriesSideBySide: number,
  chosen?: string[],
): { blocks: Block[]; tables: Block[]; subjects: string[] } {
  const description: TopicDescription = topics[topic];
  const own = seriesAbout(topic, result);
  const leading = result.series.filter(
    (one) => description.leadsWithFilteredVolatility && one.timing === 'filtered' && isVolatility(one),
  );
  const { wide = [], small = [] } = Object.groupBy(withFiltered([...leading, ...own]), ([series]) =>
    describeQuantity(series).isSmall && !isOverall(series, own) ? 'small' : 'wide',
  );
  const drawn = chosen
    ? small.filter(([{ subject }]) => chosen.includes(subject))
    : small.slice(0, MAX_SMALL_CHARTS);
  const chartOf = ([series, filtered]: [TimeSeries, TimeSeries?]): Chart =>
    describeQuantity(series).probability
      ? probabilityChart(series, result, observed)
      : estimateChart(series, observed, true, filtered);

  const tables = tablesAbout(topic, result).filter(({ rows }) => rows.length > 0);
  const {
    advice = [],
    evidence = [],
    plain = [],
  } = Object.groupBy(tables, (table) => describeTable(table).role ?? 'plain');
  const bars = tables.flatMap((table) => {
    const { chart } = describeTable(table);
    return chart ? tableCharts[chart](table, result) : [];
  });
  const remarks = [description, ...own.map(describeQuantity)].flatMap((one) => one.remark ?? []);
  return {
    blocks: [
      ...(remarks.length > 0 ? [remark([...new Set(remarks)].join(' '))] : []),
      ...advice.map(({ title, rows }): Block => ({
        kind: 'notice',
        tone: 'info',
        title,
        text: rows.join(' '),
      })),
      ...evidence.map(storedTable),
      ...charts(bars, observed.sample.names.length > maxSeriesSideBySide ? 1 : 2, 220),
      ...charts(wide.map(chartOf), 1, 150),
      ...charts(drawn.map(chartOf), 2, 150),
      ...(chosen ? [] : onlySome(drawn.length, small.length, 'series')),
    ],
    tables: plain.map(storedTable),
    subjects: small.map(([{ subject }]) => subject),
  };
}
