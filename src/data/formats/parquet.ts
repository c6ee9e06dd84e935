import {
  parquetMetadata,
  parquetRead,
  parquetSchema,
  type FileMetaData,
  type ParquetParsers,
} from 'hyparquet';
import { InputError } from '../../engine/input-error.ts';
import type { Cell, Context, Grid, RowVisitor, Stamp } from '../grid.ts';
import { checkLimit } from '../limits.ts';
import { DAY, formatTime, isPlausibleTime } from '../times.ts';
import { listed } from '../wording.ts';
import { offsetFinder } from './time-zone.ts';

async function orDamaged<Result>(read: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch {
    throw new InputError(
      'The Parquet file is damaged, incomplete or encrypted. Write it again, or export CSV.',
    );
  }
}

/** Parquet keeps instants in UTC, and pandas and Arrow note their zone beside them. Without it, dates would shift. */
function storedZone({ key_value_metadata: entries = [] }: FileMetaData): string | undefined {
  const value = (key: string): string => entries.find((entry) => entry.key === key)?.value ?? '';
  const zone =
    /(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific|Etc|US)\/[\w/+-]+|[+-]\d\d:\d\d(?=\0)/;
  return /"timezone": ?"([^"]+)"/.exec(value('pandas'))?.[1] ?? zone.exec(atob(value('ARROW:schema')))?.[0];
}

// The library's own parsers would round to milliseconds.
const fromTicks =
  (perMillisecond: bigint) =>
  (ticks: bigint): Stamp => ({
    time: Number(ticks / perMillisecond) + Number(ticks % perMillisecond) / Number(perMillisecond),
  });
const parsers: Partial<ParquetParsers> = {
  timestampFromMilliseconds: fromTicks(1n),
  timestampFromMicroseconds: fromTicks(1000n),
  timestampFromNanoseconds: fromTicks(1_000_000n),
  dateFromDays: (days) => ({ time: days * DAY }),
};

type SchemaElement = FileMetaData['schema'][number];

function cellMaker(element: SchemaElement, offsetAt: (time: number) => number): (value: unknown) => Cell {
  const logical = element.logical_type;
  const isInstant = logical?.type === 'TIMESTAMP' && logical.isAdjustedToUTC;
  const isDecimal = element.converted_type === 'DECIMAL' || logical?.type === 'DECIMAL';
  const ticksPerSecond = logical?.type === 'TIME' && { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 }[logical.unit];
  return (value) => {
    if (value === null || value === undefined) return '';
    if (typeof value === 'number' || typeof value === 'bigint') {
      const number = Number(value);
      if (!Number.isFinite(number)) return String(number);
      if (ticksPerSecond) return formatTime(((number / ticksPerSecond) * 1000) % DAY, true).slice(11);
      return isDecimal ? Number(number.toPrecision(15)) : number;
    }
    if (typeof value !== 'object') return String(value).trim();
    const { time } = value as Stamp;
    if (!isPlausibleTime(time)) return 'unreadable value';
    const offset = isInstant ? offsetAt(time) : undefined;
    return { time: time + (offset ?? 0) * 60_000, offset };
  };
}

export async function openParquet(bytes: Uint8Array, { notes }: Context): Promise<Grid> {
  const file = new Uint8Array(bytes).buffer;
  const metadata = await orDamaged(() => parquetMetadata(file));
  const { fields, chunks, zone } = await orDamaged(() => ({
    fields: parquetSchema(metadata).children,
    chunks: metadata.row_groups.flatMap((group) => group.columns.map((column) => column.meta_data)),
    zone: storedZone(metadata),
  }));
  const rows = metadata.row_groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
  checkLimit('rows', rows);
  checkLimit('columns', fields.length);
  checkLimit('cells', rows * fields.length);
  checkLimit(
    'unpackedBytes',
    chunks.reduce((sum, chunk) => sum + Number(chunk?.total_uncompressed_size), 0) || 0,
  );

  const flat = fields.filter((field) => field.children.length === 0).map((field) => field.element);
  const nested = fields.filter((field) => field.children.length > 0).map((field) => field.element.name);
  if (nested.length > 0) notes.push(`Nested columns left out: ${listed(nested)}`);
  if (zone) notes.push(`Times read in the file's zone, ${zone}`);
  const offsetAt = offsetFinder(zone ?? 'UTC');
  const makers = flat.map((element) => cellMaker(element, offsetAt));
  const names = flat.map((element) => element.name);
  const needsCodecs = chunks.some((chunk) => chunk?.codec !== 'SNAPPY' && chunk?.codec !== 'UNCOMPRESSED');
  const compressors = needsCodecs ? (await import('hyparquet-compressors')).compressors : undefined;

  async function readGroup(rowStart: number, rowEnd: number): Promise<unknown[][]> {
    const columns = names.map(() => new Array<unknown>(rowEnd - rowStart));
    await parquetRead({
      ...{ file, metadata, compressors, parsers, columns: names, rowStart, rowEnd },
      onChunk({ columnName, columnData, rowStart: first }) {
        const column = columns[names.indexOf(columnName)];
        for (let i = 0; i < columnData.length; i++) column[first - rowStart + i] = columnData[i];
      },
    });
    return columns;
  }

  async function scan(visit: RowVisitor): Promise<void> {
    if (!visit(names, 1)) return;
    let start = 0;
    for (const group of metadata.row_groups) {
      const length = Number(group.num_rows);
      const columns = await orDamaged(() => readGroup(start, start + length));
      for (let i = 0; i < length; i++) {
        if (
          !visit(
            makers.map((make, j) => make(columns[j][i])),
            start + i + 2,
          )
        )
          return;
      }
      start += length;
    }
  }
  return { maxRows: rows + 1, hasHeader: true, scan };
}
