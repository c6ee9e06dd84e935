// The bytes of a run file. docs/reference/workspace.md describes the format:
//
//   "VOLSCOPE RUN" | version (uint32) | length of the body (uint32) | SHA-256 of the body | body
//
// The body is the gzip of the contents, encoded by engine/wire.ts. Integers are little-endian.
import { createHash } from 'node:crypto';
import { gunzipSync, gzipSync } from 'node:zlib';
import { limits } from '../../data/limits.ts';
import { InputError } from '../../engine/input-error.ts';
import { optionFlag } from '../../engine/mention.ts';
import { decode, encode } from '../../engine/wire.ts';

export const SIGNATURE = 'VOLSCOPE RUN';
const FORMAT_VERSION = 1;
const [VERSION_AT, LENGTH_AT, HASH_AT, BODY_AT] = [12, 16, 20, 52];

const megabytes = (bytes: number): string => `${bytes / 2 ** 20} MB`;
const checksum = (bytes: Uint8Array): Buffer => createHash('sha256').update(bytes).digest();

export const tooLarge = (subject: string): InputError =>
  new InputError(
    `${subject} is beyond the limit for a run file: ${megabytes(limits.bytes)}, or ${megabytes(limits.unpackedBytes)} ` +
      'unpacked. Send the data and the spec instead, and fit it again.',
  );

export function pack(contents: unknown): Uint8Array<ArrayBuffer> {
  const encoded = encode(contents);
  if (encoded.length > limits.unpackedBytes) throw tooLarge('This run');
  // Draws hardly compress, so more effort would buy nothing.
  const body = gzipSync(encoded, { level: 1 });
  if (BODY_AT + body.length > limits.bytes) throw tooLarge('This run');
  const head = Buffer.alloc(HASH_AT, SIGNATURE);
  head.writeUInt32LE(FORMAT_VERSION, VERSION_AT);
  head.writeUInt32LE(body.length, LENGTH_AT);
  return Buffer.concat([head, checksum(body), body]);
}

/** Each array is decoded into memory of its own, so arrays that overlap could fill any machine from a small file. */
function checkArraysFit(encoded: Buffer): void {
  let claimed = 0;
  JSON.parse(encoded.toString('utf8', 8, 8 + encoded.readUInt32LE(4)), (_, item) => {
    const bits = item?.$ === undefined ? undefined : /^[fiu](\d+)$/.exec(item.$)?.[1];
    if (bits) claimed += (Math.abs(item.length) * Number(bits)) / 8;
    return item;
  });
  if (!(claimed <= encoded.length)) throw new Error('The arrays overlap.');
}

/** What it returns is whole, but not yet known to be a run. */
export function unpack(bytes: Buffer, name: string): unknown {
  const broken = (how: string): InputError => new InputError(`${name} is ${how}. Ask for another copy.`);
  if (bytes.length === 0 || !SIGNATURE.startsWith(bytes.toString('latin1', 0, VERSION_AT))) {
    throw new InputError(
      `${name} is not a Volscope run file. Make one with "volscope export RUN ${optionFlag('out')} NAME.volrun", or from a run's Export menu.`,
    );
  }
  if (bytes.length < BODY_AT) throw broken('cut short');
  const version = bytes.readUInt32LE(VERSION_AT);
  if (version > FORMAT_VERSION) {
    throw new InputError(
      `${name} was written by a newer Volscope (format ${version}; this one reads up to ${FORMAT_VERSION}). Update Volscope.`,
    );
  }
  const body = bytes.subarray(BODY_AT);
  const length = bytes.readUInt32LE(LENGTH_AT);
  if (body.length < length) throw broken(`cut short: it has ${bytes.length} of ${BODY_AT + length} bytes`);
  if (version === 0 || body.length > length || !checksum(body).equals(bytes.subarray(HASH_AT, BODY_AT)))
    throw broken('damaged: it does not match its checksum');
  try {
    const encoded = gunzipSync(body, { maxOutputLength: limits.unpackedBytes });
    checkArraysFit(encoded);
    return decode(encoded);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(name);
    throw broken('damaged: its contents cannot be unpacked');
  }
}
