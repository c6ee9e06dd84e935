import { InputError } from '../engine/input-error.ts';
import { counted } from './wording.ts';

const MEGABYTE = 2 ** 20;

/** The largest file that is read, by each measure of size. */
export const limits = {
  bytes: 256 * MEGABYTE,
  /** What a workbook or a Parquet file unpacks to. */
  unpackedBytes: 500 * MEGABYTE,
  rows: 6_000_000,
  columns: 2_500,
  cells: 100_000_000,
};

export function checkLimit(what: keyof typeof limits, found: number): void {
  if (found <= limits[what]) return;
  const isSize = what === 'bytes' || what === 'unpackedBytes';
  const limit = isSize ? `${limits[what] / MEGABYTE} MB` : counted(limits[what], what.slice(0, -1));
  throw new InputError(
    `The file ${what === 'unpackedBytes' ? 'unpacks to' : 'holds'} more than the limit of ${limit}. ` +
      'Split it, or keep only the dates and columns that you need.',
  );
}
