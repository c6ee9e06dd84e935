import { InputError } from '../engine/input-error.ts';
import { detectFrequency } from './frequency.ts';
import { guessKind, guessMainColumn, guessUnit } from './kinds.ts';
import { checkQuality, type QualityFlag } from './quality.ts';
import type { ReadOptions } from './read-options.ts';
import type { Table } from './table.ts';

export interface Reading {
  table: Table;
  /** Each guess, and each thing left out, in words. */
  notes: string[];
  /** The value that was used for each option that applies to this file. */
  guesses: ReadOptions;
  /** A workbook's sheets. */
  sheets?: string[];
  quality: QualityFlag[];
}

/** Reads clean comma-separated text with ISO dates. */
export async function readFile(
  bytes: Uint8Array,
  fileName: string,
  options: ReadOptions = {},
): Promise<Reading> {
  const [header, ...rows] = new TextDecoder()
    .decode(bytes)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  if (rows.length === 0) throw new InputError(`${fileName} has no rows of data.`);
  const dated = /^\d{4}-/.test(rows[0][0]);
  const times = dated
    ? Float64Array.from(rows, ([date]) => Date.parse(date.includes('T') ? `${date}Z` : date))
    : undefined;
  const frequency = detectFrequency(times);
  const columns = header.slice(Number(dated)).map((name, i) => {
    const raw = { name, values: Float64Array.from(rows, (row) => Number(row[i + Number(dated)] || NaN)) };
    const kind = options.values ?? guessKind(raw);
    return {
      ...raw,
      kind,
      ...(kind === 'returns' && { unit: options.unit ?? guessUnit(raw, frequency).unit }),
    };
  });
  const table = { times, columns, frequency, mainColumn: guessMainColumn(columns) };
  return { table, notes: [], guesses: {}, quality: checkQuality(table) };
}
