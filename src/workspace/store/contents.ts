import type { Column, Frequency, Table } from '../../data/table.ts';
import { formatTime, hasClock } from '../../data/times.ts';
import { decode, encode } from '../../engine/wire.ts';
import type { Database } from './database.ts';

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

export function dateRange(times: Float64Array | undefined): Pick<Layout, 'firstDate' | 'lastDate'> {
  if (!times) return {};
  const withClock = hasClock(times);
  return {
    firstDate: formatTime(times[0], withClock),
    lastDate: formatTime(times[times.length - 1], withClock),
  };
}

/** Tables by the hash of their content, a column to a row, so that one series loads without the rest. */
export class ContentStore {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  /** Call it inside a write. */
  put(hash: string, { times, columns, mainColumn, frequency }: Table): void {
    const layout: Layout = {
      rows: columns[0].values.length,
      columns: columns.map(({ name, kind, unit }) => ({ name, kind, unit })),
      mainColumn,
      frequency,
      ...dateRange(times),
    };
    const sql = 'INSERT INTO contents (hash, layout) VALUES (?, ?) ON CONFLICT DO NOTHING';
    if (this.#database.run(sql, hash, JSON.stringify(layout)) === 0) return;
    const putColumn = (position: number, values: Float64Array): number =>
      this.#database.run('INSERT INTO content_columns VALUES (?, ?, ?)', hash, position, encode(values));
    if (times) putColumn(TIMES_POSITION, times);
    columns.forEach(({ values }, position) => putColumn(position, values));
  }

  /** Only the `wanted` columns if each is there by that exact name; otherwise all, for `select` to search. */
  table(hash: string, wanted?: string[]): Table {
    return this.#database.read(() => {
      const [row] = this.#database.all<{ layout: string }>(
        'SELECT layout FROM contents WHERE hash = ?',
        hash,
      );
      if (!row) throw new Error('The dataset was deleted while it was in use.');
      const { columns, mainColumn, frequency, firstDate }: Layout = JSON.parse(row.layout);
      const isNarrowed =
        wanted?.length && wanted.every((name) => columns.some((column) => column.name === name));
      return {
        ...(firstDate !== undefined && { times: this.#column(hash, TIMES_POSITION) }),
        columns: columns.flatMap((column, position) =>
          !isNarrowed || wanted.includes(column.name)
            ? [{ ...column, values: this.#column(hash, position) }]
            : [],
        ),
        mainColumn,
        frequency,
      };
    });
  }

  #column(hash: string, position: number): Float64Array {
    const sql = 'SELECT content FROM content_columns WHERE hash = ? AND position = ?';
    return decode(this.#database.all<{ content: Uint8Array }>(sql, hash, position)[0].content);
  }
}
