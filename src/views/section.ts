// What a comparison is shown as. The screen, the command and the reports all draw these, and compute nothing.
import type { Verdict } from '../engine/result.ts';
import type { Chart, ChartData } from './charts/chart.ts';
import { absent } from './format.ts';

export interface SectionCell {
  /** In full precision, for CSV and spreadsheets. */
  value: string | number | null;
  text: string;
  /** The best of its column. */
  strong?: true;
  /** A detail of the row above. */
  muted?: true;
}

export interface SectionColumn {
  heading: string;
  help?: string;
  kind: 'text' | 'figure';
}

export interface SectionTable {
  /** What `compare --table` calls it. */
  name: string;
  title: string;
  columns: SectionColumn[];
  rows: SectionCell[][];
}

export interface Section {
  name: string;
  title: string;
  /** Comes before the sentences. */
  verdict?: Pick<Verdict, 'level' | 'headline'>;
  sentences: string[];
  tables: SectionTable[];
  /** `name` is what `compare --table` calls a chart's data. */
  charts: (Chart & { name: string })[];
}

export const textCell = (value: string | null | undefined): SectionCell => ({
  value: value ?? null,
  text: value ?? absent,
});

export function figureCell(
  value: number | undefined,
  format: (value: number) => string,
  isBest = false,
): SectionCell {
  return value === undefined
    ? textCell(null)
    : { value, text: format(value), ...(isBest && { strong: true }) };
}

export type ColumnOf<Row> = SectionColumn & { cell(row: Row): SectionCell };

export function textColumn<Row>(
  heading: string,
  valueOf: (row: Row) => string | undefined,
  help?: string,
): ColumnOf<Row> {
  return { heading, help, kind: 'text', cell: (row) => textCell(valueOf(row)) };
}

export function figureColumn<Row>(
  heading: string,
  valueOf: (row: Row) => number | undefined,
  format: (value: number) => string,
  help?: string,
  isBest?: (row: Row) => boolean,
): ColumnOf<Row> {
  return { heading, help, kind: 'figure', cell: (row) => figureCell(valueOf(row), format, isBest?.(row)) };
}

/** Without the columns that are empty, and nothing at all if there are no rows. */
export function tableOf<Row>(
  name: string,
  title: string,
  rows: Row[],
  columns: ColumnOf<Row>[],
): SectionTable[] {
  const used = columns.filter(({ cell }) => rows.some((row) => cell(row).value !== null));
  if (used.length === 0) return [];
  return [
    {
      name,
      title,
      columns: used.map(({ heading, help, kind }) => ({ heading, help, kind })),
      rows: rows.map((row) => used.map(({ cell }) => cell(row))),
    },
  ];
}

export const tableData = ({ columns, rows }: SectionTable): ChartData => ({
  columns: columns.map(({ heading }) => heading),
  rows: rows.map((row) => row.map(({ value }) => value)),
});
