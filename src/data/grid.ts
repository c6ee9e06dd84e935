import type { ReadOptions } from './read-options.ts';

/** A cell that the file's format stores as a date, not as text or a number. */
export interface Stamp {
  /** Clock time, as in a table. */
  time: number;
  /** Minutes ahead of UTC, where known. */
  offset?: number;
}

/** Text is trimmed, and an empty cell is ''. */
export type Cell = string | number | Stamp;

/** Takes a row and its number as the user sees it, from 1. Returns false to stop. */
export type RowVisitor = (cells: Cell[], row: number) => boolean;

/** Any file as rows of cells. Rows are visited, never kept, so a file's size costs only its numbers. */
export interface Grid {
  /** An upper bound on the number of rows that a scan visits. */
  maxRows: number;
  scan(visit: RowVisitor): void | Promise<void>;
  /** For delimited text, where a row with too many or too few cells may have slipped. */
  delimiter?: string;
  /** The text stops without a line end, as a file that was cut short does. */
  endsAbruptly?: boolean;
  /** The format itself names the columns, in the first row. */
  hasHeader?: boolean;
  /** Day numbers count from 1904, not 1900. */
  uses1904?: boolean;
  /** For each column, how many numbers the last scan met that a workbook shows in percent but stores as decimals. */
  fractions?: number[];
}

export interface Row {
  number: number;
  cells: Cell[];
}

/** What the user asked for, and the account of what was decided for them. */
export interface Context {
  options: ReadOptions;
  notes: string[];
  guesses: ReadOptions;
}

const isBlank = (cells: Cell[]): boolean => cells.every((cell) => cell === '');

/** The first `count` rows that are not blank, from row number `from`. */
export async function firstRows(grid: Grid, count: number, from = 1): Promise<Row[]> {
  const rows: Row[] = [];
  await grid.scan((cells, number) => {
    if (number >= from && !isBlank(cells)) rows.push({ number, cells });
    return rows.length < count;
  });
  return rows;
}
