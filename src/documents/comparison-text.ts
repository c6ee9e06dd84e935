// A comparison as the command line shows it: lines of text, or one table's values.
import type { ChartData } from '../views/charts/chart.ts';
import {
  comparisonSections,
  tableData,
  type Section,
  type SectionTable,
} from '../views/comparison/sections.ts';
import { columnName } from '../data/csv-line.ts';
import { InputError } from '../engine/input-error.ts';
import type { Comparison } from '../workspace/compare/api.ts';

export function alignedLines({ columns, rows }: SectionTable): string[] {
  const cells = [
    columns.map(({ heading }) => heading),
    ...rows.map((row) => row.map(({ text }) => text)),
  ].map((row) => row.map((text) => text.replaceAll('\n', ' ')));
  const widths = columns.map((_, column) =>
    cells.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  const padded = (text: string, column: number): string =>
    columns[column].kind === 'figure' ? text.padStart(widths[column]) : text.padEnd(widths[column]);
  return cells.map((row) => row.map(padded).join('  ').trimEnd());
}

const tableLines = (table: SectionTable): string[] => [
  '',
  `${table.title} (--table ${table.name})`,
  ...alignedLines(table),
];

function sectionLines({ title, verdict, sentences, tables }: Section): string[] {
  const remarks = [...(verdict ? [verdict.headline] : []), ...sentences.map((sentence) => `- ${sentence}`)];
  return [
    title.toUpperCase(),
    ...tables.flatMap(tableLines),
    ...(remarks.length > 0 ? ['', ...remarks] : []),
    '',
  ];
}

/** The recommendation comes last, where a terminal leaves the reader. */
export function comparisonLines(comparison: Comparison): string[] {
  const [recommendation, ...others] = comparisonSections(comparison);
  const charts = others.flatMap((section) => section.charts.map(({ name }) => name));
  return [
    ...others.filter(({ name }) => !['volatility', 'states'].includes(name)).flatMap(sectionLines),
    ...(charts.length > 0 ? [`The data of the charts: --table ${charts.join(', ')}`, ''] : []),
    ...sectionLines(recommendation).slice(0, -1),
  ];
}

/** After their first, each column of these is headed by a run's name, which is the user's text. So it is in charts. */
const TABLES_BY_RUN = ['differences', 'parameters'];

export function comparisonTable(comparison: Comparison, name: string): ChartData {
  const offered = comparisonSections(comparison).flatMap(({ tables, charts }) => [
    ...tables.map((table) => ({
      name: table.name,
      data: () => tableData(table),
      isByRun: TABLES_BY_RUN.includes(table.name),
    })),
    ...charts.map((chart) => ({ ...chart, isByRun: true })),
  ]);
  const found = offered.find((table) => table.name === name);
  if (found) {
    const { columns, rows } = found.data();
    return {
      columns: columns.map((heading, at) => (found.isByRun && at > 0 ? heading : columnName(heading))),
      rows,
    };
  }
  throw new InputError(
    `This comparison has no table "${name}". It has ${offered.map((table) => table.name).join(', ')}.`,
  );
}
