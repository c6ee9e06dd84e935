import { InputError, isInputError } from '../engine/input-error.ts';
import { openGrid } from './formats/open.ts';
import type { Context } from './grid.ts';
import { interpret } from './interpret.ts';
import { findLayout } from './layout/layout.ts';
import { readBody } from './layout/read-body.ts';
import { checkQuality, type QualityFlag } from './quality.ts';
import type { ReadOptions } from './read-options.ts';
import { resample } from './resample.ts';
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

async function read(bytes: Uint8Array, options: ReadOptions): Promise<Reading> {
  const context: Context = { options, notes: [], guesses: {} };
  const { grid, sheets } = await openGrid(bytes, context);
  const body = await readBody(await findLayout(grid, context), context);
  const table = interpret(body, context);
  const resampled = options.resample && resample(table, options.resample);
  return {
    table: resampled?.table ?? table,
    notes: [...new Set([...context.notes, ...(resampled?.notes ?? [])])],
    guesses: { ...options, ...context.guesses },
    ...(sheets && { sheets }),
    // Before resampling, which would hide a typo without removing it.
    quality: [...body.flags, ...checkQuality(table)],
  };
}

/** Reads delimited text, an XLSX workbook or Parquet. `fileName` only labels errors. */
export async function readFile(
  bytes: Uint8Array,
  fileName: string,
  options: ReadOptions = {},
): Promise<Reading> {
  try {
    return await read(bytes, options);
  } catch (error) {
    throw isInputError(error) ? new InputError(`${fileName}: ${error.message}`) : error;
  }
}
