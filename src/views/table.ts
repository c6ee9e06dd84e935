// A table is defined once, as rows of any type and columns that read them. `displayed` gives what people read
// (terminal, screen, reports), and `exported` what programs read (CSV). No row is made until one of them asks.
import { columnName } from '../data/csv-line.ts';
import type { ResultTable, Verdict } from '../engine/result.ts';
import { absent, columnHeading, formatNumber, tableFormats } from './format.ts';

export type Tone = Verdict['level'] | 'info';
export type Value = string | number | null | undefined;

export interface Cell {
  text: string;
  /** The figure in full precision, for a spreadsheet. */
  value?: number;
  /** The value is a share, and the text is its percentage. */
  isShare?: boolean;
  /** The text is a date or a time, as `formatTime` writes it. */
  isDate?: boolean;
  isTex?: boolean;
  /** A screen sets this TeX before the text. */
  symbol?: string;
  isStrong?: boolean;
  /** The cell is a detail of the row above. */
  isMuted?: boolean;
  /** A verdict in words, or a figure that needs attention. */
  tone?: Tone;
  /** A screen shows this on hover. */
  help?: string;
  /** A remark that follows the text, in smaller type where there is any. */
  note?: string;
  /** A screen gives the note a line of its own. */
  isNoteBelow?: boolean;
}

export interface Heading {
  heading: string;
  help?: string;
  /** Figures are aligned right. */
  isFigure: boolean;
}

export interface Column<Row> extends Heading {
  /** The column's name in exports. By default it is the heading in snake case. */
  key: string;
  /** Keeps the column out of the other use. */
  only?: 'display' | 'export';
  value(row: Row): Value;
  cell(row: Row): Cell;
}

export interface TableWords {
  /** What `--table` calls it. */
  name?: string;
  title: string;
  subtitle?: string;
  /** How many rows a printed page may show. A screen and a workbook have them all. */
  maxRows?: number;
  /** The run's exported table that a screen saves in place of this one, which shows only part of it. */
  savedAs?: string;
  /** A column with nothing in it is displayed all the same. */
  keepsEmptyColumns?: boolean;
}

export interface Table<Row = unknown> extends TableWords {
  kind: 'table';
  columns: Column<Row>[];
  rows(): Iterable<Row>;
}

export type NamedTable = Table & { name: string };

/** A table or a chart as programs read it: names, and values in full precision. */
export interface TableValues<Rows extends Iterable<Value[]> = Value[][]> {
  columns: string[];
  rows: Rows;
}

export interface DisplayedTable extends TableWords {
  columns: Heading[];
  rows: Cell[][];
}

type Format = (value: number) => string;

export const figure = (value: number | null | undefined, format: Format = formatNumber): Cell =>
  typeof value === 'number' && Number.isFinite(value) ? { text: format(value), value } : { text: absent };

export const share = (value: number | null | undefined, format: Format): Cell => ({
  ...figure(value, format),
  isShare: true,
});

export const isTimeText = (value: unknown): boolean =>
  typeof value === 'string' && /^\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\d(\.\d+)?)?$/.test(value);

/** Anything given here replaces the column's default. */
type Overrides<Row> = Partial<Column<Row>>;

/** A column that displays what `cell` gives, and exports that cell's figure, or else its text. */
export function column<Row>(
  heading: string,
  cell: (row: Row) => Cell,
  overrides?: Overrides<Row>,
): Column<Row> {
  function value(row: Row): Value {
    const { value, text } = cell(row);
    return value ?? (text === absent ? null : text);
  }
  return { heading, key: columnName(heading), isFigure: false, value, cell, ...overrides };
}

export const textColumn = <Row>(
  heading: string,
  value: (row: Row) => string | undefined,
  overrides?: Overrides<Row>,
): Column<Row> => column(heading, (row) => ({ text: value(row) ?? absent }), { value, ...overrides });

export function figureColumn<Row>(
  heading: string,
  value: (row: Row) => number | null | undefined,
  format: Format = formatNumber,
  {
    isShare,
    isStrong,
    ...overrides
  }: Overrides<Row> & { isShare?: boolean; isStrong?(row: Row): boolean } = {},
): Column<Row> {
  const cell = (row: Row): Cell => ({
    ...figure(value(row), format),
    isShare,
    isStrong: isStrong?.(row),
  });
  return column(heading, cell, { isFigure: true, value, ...overrides });
}

/** A column that is exported under exactly this key, and never displayed. */
export const exportColumn = <Row>(key: string, value: (row: Row) => Value): Column<Row> =>
  column(key, (row) => ({ text: String(value(row) ?? '') }), { key, value, only: 'export' });

/** A table that only programs read, from the value under each key. */
export function exportOnly<Row>(
  title: string,
  rows: Row[],
  values: Record<string, (row: Row) => Value>,
): Table {
  const columns = Object.entries(values).map(([key, value]) => exportColumn(key, value));
  return table({ title }, rows, columns);
}

/** Give a long table's rows as a function or a generator, so that they are made only when they are read. */
export function table<Row, Words extends TableWords>(
  words: Words,
  rows: Row[] | (() => Iterable<Row>),
  columns: Column<Row>[],
): Table<Row> & Words {
  return { kind: 'table', ...words, columns, rows: Array.isArray(rows) ? () => rows : rows };
}

/** A table whose export, too, leaves out empty columns. There is none if there are no rows. */
export function compactTable<Row>(
  words: TableWords & { name: string },
  rows: Row[],
  columns: Column<Row>[],
): NamedTable[] {
  const used = columns.filter(({ value }) => rows.some((row) => (value(row) ?? null) !== null));
  return used.length > 0 ? [table(words, rows, used)] : [];
}

/** A table from cells that are already made, a row at a time. There is none if there are no rows. */
export function cellTable(words: TableWords, headings: string[], rows: (Cell | string)[][]): Table[] {
  const columns = headings.map((heading, place) => {
    const cell = ({ [place]: given = '' }: (Cell | string)[]): Cell =>
      typeof given === 'string' ? { text: given } : given;
    return column(heading, cell, { isFigure: rows.some((row) => cell(row).value !== undefined) });
  });
  return rows.length > 0 && columns.length > 0 ? [table(words, rows, columns)] : [];
}

/** The adapter for the tables that methods store in their results. */
export function storedTable(stored: ResultTable): NamedTable {
  const { name, title, rows } = stored;
  const formats = tableFormats(stored);
  const columns = stored.columns.map((key, place) =>
    column<Value[]>(
      columnHeading(key),
      ({ [place]: value }) =>
        typeof value === 'string'
          ? { text: value, isDate: key !== 'series' && isTimeText(value) }
          : figure(value, formats[place]),
      {
        key: columnName(key),
        isFigure: rows.some((row) => typeof row[place] === 'number'),
        value: (row) => row[place],
      },
    ),
  );
  return table({ name, title, keepsEmptyColumns: true }, rows, columns);
}

const isBlank = ({ text }: Cell): boolean => text === '' || text === absent;

/** The first column names the rows. Any other is left out if there is nothing in it, whichever rows are `shown`. */
export function displayed(source: Table, shown?: unknown[]): DisplayedTable {
  const rows = [...source.rows()];
  const columns = source.columns
    .filter(({ only }) => only !== 'export')
    .filter(
      ({ cell }, place) => place === 0 || source.keepsEmptyColumns || rows.some((row) => !isBlank(cell(row))),
    );
  return { ...source, columns, rows: (shown ?? rows).map((row) => columns.map(({ cell }) => cell(row))) };
}

/** The rows are made as they are read, and can be read once. */
export function exported(source: Table): TableValues<Iterable<Value[]>> {
  const columns = source.columns.filter(({ only }) => only !== 'display');
  function* rows(): Iterable<Value[]> {
    for (const row of source.rows()) yield columns.map(({ value }) => value(row));
  }
  return { columns: columns.map(({ key }) => key), rows: rows() };
}

export function tableValues(source: Table): TableValues {
  const { columns, rows } = exported(source);
  return { columns, rows: [...rows] };
}

/** A cell in plain text, for layouts that have no smaller type. */
export const cellText = ({ text, note }: Cell): string => (note ? `${text} (${note})` : text);
