// Makers of cells and blocks.
import type { Chart } from '../../views/charts/chart.ts';
import { absent, columnHeading, formatFixed, formatNumber, tableFormats } from '../../views/format.ts';
import { formatTime } from '../../data/times.ts';
import type { ResultTable, Verdict } from '../../engine/result.ts';
import type { Block, Cell, TableBlock } from '../document.ts';

type Given = number | null | undefined;

export const figure = (value: Given, format: (value: number) => string = formatNumber): Cell =>
  typeof value === 'number' && Number.isFinite(value) ? { text: format(value), value } : { text: absent };

export const fixed = (value: Given, decimals = 0): Cell => figure(value, (own) => formatFixed(own, decimals));

export const share = (value: Given, format: (value: number) => string): Cell => ({
  ...figure(value, format),
  isShare: true,
});

export const isTimeText = (value: unknown): boolean =>
  typeof value === 'string' && /^\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\d(\.\d+)?)?$/.test(value);

/** A period's date, or its observation number. */
export const periodCell = ({ times }: { times?: Float64Array }, period: number): Cell =>
  times ? { text: formatTime(times[period]), isDate: true } : figure(period + 1, String);

export const asOf = (run: { times?: Float64Array }, period: number): string =>
  `${run.times ? '' : 'observation '}${periodCell(run, period).text}`;

const cellOf = (given: Cell | string): Cell => (typeof given === 'string' ? { text: given } : given);

type Words = Pick<TableBlock, 'title' | 'subtitle' | 'maxRows'>;

/** Nothing where there are no rows. */
export function table(words: Words, headings: string[], given: (Cell | string)[][]): Block[] {
  if (given.length === 0 || headings.length === 0) return [];
  const rows = given.map((row) => headings.map((_, column) => cellOf(row[column] ?? '')));
  const columns = headings.map((heading, column) => ({
    heading,
    isFigure:
      rows.some((row) => row[column].value !== undefined) || rows.every((row) => row[column].text === absent),
  }));
  return [{ kind: 'table', ...words, columns, rows }];
}

export function resultTable(given: ResultTable): Block[] {
  const { title, columns, rows } = given;
  const makers = tableFormats(given).map((format, column) => {
    return (cell: string | Given): Cell =>
      typeof cell === 'string'
        ? { text: cell, isDate: columns[column] !== 'series' && isTimeText(cell) }
        : figure(cell, format);
  });
  return table(
    { title },
    columns.map(columnHeading),
    rows.map((row) => makers.map((make, column) => make(row[column]))),
  );
}

/** Those without a value are left out. */
export const facts = (given: [label: string, value: Cell | string | undefined | false][]): Block => ({
  kind: 'facts',
  facts: given.flatMap(([label, value]): [string, Cell][] => (value ? [[label, cellOf(value)]] : [])),
});

export function charts(given: (Chart | undefined)[], across = 1, height = 172): Block[] {
  const present = given.filter((chart) => chart !== undefined);
  return present.length > 0 ? [{ kind: 'charts', charts: present, across, height }] : [];
}

export const verdictNotice = ({ level, headline, detail }: Verdict): Block => ({
  kind: 'notice',
  tone: level,
  title: headline,
  text: detail,
});

export const heading = (text: string): Block => ({ kind: 'heading', text });
export const remark = (text: string): Block => ({ kind: 'remark', text });
export const list = (items: string[]): Block[] => (items.length > 0 ? [{ kind: 'list', items }] : []);

/** Nothing where there is nothing to head. */
export const headed = (text: string, blocks: Block[]): Block[] =>
  blocks.length > 0 ? [heading(text), ...blocks] : [];

/** Says so where only some of `total` are drawn. */
export const onlySome = (shown: number, total: number, what: string): Block[] =>
  shown < total ? [remark(`Drawn for ${shown} of the ${formatFixed(total)} ${what}.`)] : [];
