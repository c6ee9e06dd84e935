import { setImmediate } from 'node:timers/promises';
import type { Column, Frequency, Table } from '../../data/table.ts';
import { formatTime, hasClock } from '../../data/times.ts';
import { fromBlob, toBlob } from '../store/checksums.ts';
import type { Database } from '../store/database.ts';

/** A table without its numbers. */
export interface Layout {
  rows: number;
  columns: Omit<Column, 'values'>[];
  mainColumn: string;
  frequency: Frequency;
  firstDate?: string;
  lastDate?: string;
}

const TIMES_POSITION = -1;
/** Two megabytes. Part of the stored format: `put` finds staged pieces by where they start. */
const PIECE_VALUES = 2 ** 18;

export function dateRange(times: Float64Array | undefined): Pick<Layout, 'firstDate' | 'lastDate'> {
  if (!times) return {};
  const withClock = hasClock(times);
  return {
    firstDate: formatTime(times[0], withClock),
    lastDate: formatTime(times[times.length - 1], withClock),
  };
}

function layoutOf({ times, columns, mainColumn, frequency }: Table): Layout {
  return {
    rows: columns[0].values.length,
    columns: columns.map(({ name, kind, unit }) => ({ name, kind, unit })),
    mainColumn,
    frequency,
    ...dateRange(times),
  };
}

/** A stretch of one column, from row `start`. */
interface Piece {
  position: number;
  start: number;
  values: Float64Array;
}

function piecesOf({ times, columns }: Table): Piece[] {
  const cut = (values: Float64Array, position: number): Piece[] =>
    Array.from({ length: Math.ceil(values.length / PIECE_VALUES) }, (_, index) => {
      const start = index * PIECE_VALUES;
      return { position, start, values: values.subarray(start, start + PIECE_VALUES) };
    });
  return [
    ...(times ? cut(times, TIMES_POSITION) : []),
    ...columns.flatMap(({ values }, position) => cut(values, position)),
  ];
}

/** Tables by the hash of their content, column by column, so that one series loads without the rest. */
export class ContentStore {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  /** Call it inside a write. It adds whatever `stage` has not. */
  put(hash: string, table: Table): void {
    this.#putPieces(hash, table, piecesOf(table));
  }

  /**
   * Writes most of a large table in short steps, so that the server keeps answering and `put` has little left to
   * do. Until a dataset refers to it, nobody sees it and it may be dropped.
   */
  async stage(hash: string, table: Table): Promise<void> {
    let batch: Piece[] = [];
    let batchValues = 0;
    for (const piece of piecesOf(table)) {
      batch.push(piece);
      batchValues += piece.values.length;
      if (batchValues < PIECE_VALUES) continue;
      this.#database.write(() => this.#putPieces(hash, table, batch));
      [batch, batchValues] = [[], 0];
      await setImmediate();
    }
  }

  #putPieces(hash: string, table: Table, pieces: Piece[]): void {
    const database = this.#database;
    if (!database.exists('SELECT 1 FROM contents WHERE hash = ?', hash))
      database.run(
        'INSERT INTO contents (hash, layout) VALUES (?, ?)',
        hash,
        JSON.stringify(layoutOf(table)),
      );
    for (const { position, start, values } of pieces) {
      const key = [hash, position, start];
      if (
        database.exists('SELECT 1 FROM content_columns WHERE hash = ? AND position = ? AND start = ?', ...key)
      )
        continue;
      database.run('INSERT INTO content_columns VALUES (?, ?, ?, ?)', ...key, toBlob(values));
    }
  }

  /** Only the `wanted` columns if each is there by that exact name; otherwise all, for `select` to search. */
  table(hash: string, wanted?: string[]): Table {
    return this.#database.read(() => {
      const [layout] = this.#database.column<string>('SELECT layout FROM contents WHERE hash = ?', hash);
      if (!layout) throw new Error('The dataset was deleted while it was in use.');
      const { rows, columns, mainColumn, frequency, firstDate }: Layout = JSON.parse(layout);
      const isNarrowed =
        wanted?.length && wanted.every((name) => columns.some((column) => column.name === name));
      return {
        ...(firstDate !== undefined && { times: this.#column(hash, TIMES_POSITION, rows) }),
        columns: columns.flatMap((column, position) =>
          !isNarrowed || wanted.includes(column.name)
            ? [{ ...column, values: this.#column(hash, position, rows) }]
            : [],
        ),
        mainColumn,
        frequency,
      };
    });
  }

  #column(hash: string, position: number, rows: number): Float64Array {
    const sql = 'SELECT start, content FROM content_columns WHERE hash = ? AND position = ?';
    const values = new Float64Array(rows);
    const pieces = this.#database.all<{ start: number; content: Uint8Array }>(sql, hash, position);
    for (const { start, content } of pieces)
      values.set(fromBlob<Float64Array>(this.#database, content), start);
    return values;
  }
}
