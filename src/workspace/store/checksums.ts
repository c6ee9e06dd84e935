// SQLite checks its own structure, but not the values in it: a flipped bit there would read as another number.
import { crc32 } from 'node:zlib';
import { decode, encode } from '../../engine/wire.ts';
import type { Database } from './database.ts';
import { failedChecksum } from './faults.ts';

const CHECKSUM_BYTES = 4;

/** A stored format: the bytes of engine/wire.ts, and then their CRC-32 as a little-endian uint32. */
export function toBlob(value: unknown): Uint8Array {
  const bytes = encode(value);
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32LE(crc32(bytes));
  return Buffer.concat([bytes, checksum]);
}

export function fromBlob<T>({ file }: Database, blob: Uint8Array): T {
  const bytes = blob.subarray(0, -CHECKSUM_BYTES);
  const stored = Buffer.from(blob.subarray(bytes.length));
  if (bytes.length === 0 || stored.readUInt32LE() !== crc32(bytes)) throw failedChecksum(file);
  return decode(bytes);
}

export const checksumOf = (text: string | null): number | null => (text === null ? null : crc32(text));

/** A migration that rewrites a text in SQL sets its checksum to NULL, which passes. */
export const isIntact = (text: string | null, checksum: number | null): boolean =>
  checksum === null || checksum === checksumOf(text);
