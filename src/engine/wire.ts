// Plain data with typed arrays as bytes, for HTTP and for blobs in a workspace. This is a stored format:
//
//   "VSW1" | header length (uint32, little-endian) | header (JSON, UTF-8) | arrays
//
// The arrays, and each one among them, start at a multiple of eight bytes. In the header, what JSON cannot hold
// is an object with the key "$": {"$": "f64", "at": offset among the arrays, "length": n} or {"$": "NaN"}.
// A key of the data that starts with "$" gains another. Arrays are little-endian, as every supported processor is.

const MAGIC = [0x56, 0x53, 0x57, 0x31];
const PREFIX_BYTES = 8;

const arrayTypes = {
  f64: Float64Array,
  f32: Float32Array,
  i32: Int32Array,
  u32: Uint32Array,
  i16: Int16Array,
  u16: Uint16Array,
  i8: Int8Array,
  u8: Uint8Array,
  i64: BigInt64Array,
  u64: BigUint64Array,
};
type ArrayTag = keyof typeof arrayTypes;
const arrayTags = Object.keys(arrayTypes) as ArrayTag[];

const aligned = (bytes: number): number => Math.ceil(bytes / 8) * 8;

/** Properties that are `undefined` are left out. Anything but plain data, such as a Map, is refused. */
export function encode(value: unknown): Uint8Array<ArrayBuffer> {
  const arrays: { at: number; view: ArrayBufferView }[] = [];
  let arrayBytes = 0;

  function toJson(item: unknown): unknown {
    if (item === undefined) return { $: 'undefined' };
    if (item === null || typeof item === 'string' || typeof item === 'boolean') return item;
    if (typeof item === 'bigint') return { $: 'bigint', digits: String(item) };
    if (typeof item === 'number') {
      if (Object.is(item, -0)) return { $: '-0' };
      return Number.isFinite(item) ? item : { $: String(item) };
    }
    if (Array.isArray(item)) return Array.from(item, toJson);
    const tag = arrayTags.find((name) => item instanceof arrayTypes[name]);
    if (tag) {
      const view = item as Float64Array;
      const at = arrayBytes;
      arrays.push({ at, view });
      arrayBytes = aligned(at + view.byteLength);
      return { $: tag, at, length: view.length };
    }
    const kind = Object.prototype.toString.call(item);
    if (kind !== '[object Object]') throw new TypeError(`Only plain data can be encoded, not ${kind}.`);
    return Object.fromEntries(
      Object.entries(item)
        .filter(([, member]) => member !== undefined)
        .map(([key, member]) => [key.startsWith('$') ? `$${key}` : key, toJson(member)]),
    );
  }

  const header = new TextEncoder().encode(JSON.stringify(toJson(value)));
  const start = aligned(PREFIX_BYTES + header.length);
  const bytes = new Uint8Array(start + arrayBytes);
  bytes.set(MAGIC);
  new DataView(bytes.buffer).setUint32(MAGIC.length, header.length, true);
  bytes.set(header, PREFIX_BYTES);
  for (const { at, view } of arrays) {
    bytes.set(new Uint8Array(view.buffer, view.byteOffset, view.byteLength), start + at);
  }
  return bytes;
}

/** Each decoded array owns its memory, so it can be sent to a worker without dragging the rest along. */
export function decode<T = unknown>(bytes: Uint8Array): T {
  const damaged = (): Error => new Error('The encoded data is damaged or cut short.');
  if (bytes.length < PREFIX_BYTES || MAGIC.some((byte, index) => bytes[index] !== byte)) throw damaged();
  const headerEnd = PREFIX_BYTES + new DataView(bytes.buffer, bytes.byteOffset).getUint32(MAGIC.length, true);
  if (headerEnd > bytes.length) throw damaged();

  function readArray(tag: string, at: number, length: number): ArrayBufferView {
    if (!Object.hasOwn(arrayTypes, tag)) throw damaged();
    const ArrayType = arrayTypes[tag as ArrayTag];
    const from = aligned(headerEnd) + at;
    const to = from + length * ArrayType.BYTES_PER_ELEMENT;
    if (!(at >= 0 && length >= 0 && to <= bytes.length)) throw damaged();
    const array = new ArrayType(length);
    new Uint8Array(array.buffer).set(bytes.subarray(from, to));
    return array;
  }

  function fromJson(item: unknown): unknown {
    if (item === null || typeof item !== 'object') return item;
    if (Array.isArray(item)) return item.map(fromJson);
    const { $: tag, at, length, digits } = item as { $?: string; at: number; length: number; digits: string };
    if (tag === undefined) {
      return Object.fromEntries(
        Object.entries(item).map(([key, member]) => [key.replace(/^\$/, ''), fromJson(member)]),
      );
    }
    if (tag === 'undefined') return undefined;
    if (tag === 'bigint') return BigInt(digits);
    if (['NaN', 'Infinity', '-Infinity', '-0'].includes(tag)) return Number(tag);
    return readArray(tag, at, length);
  }

  return fromJson(JSON.parse(new TextDecoder().decode(bytes.subarray(PREFIX_BYTES, headerEnd)))) as T;
}
