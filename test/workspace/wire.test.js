import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decode, encode } from '../../src/engine/wire.ts';

const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(fc.double(), fc.string(), fc.boolean(), fc.bigInt(), fc.constant(null)),
    fc.oneof(fc.float64Array(), fc.float32Array(), fc.int32Array(), fc.uint8Array()),
    fc.array(tie('data')),
    fc.dictionary(fc.oneof(fc.constantFrom('$', '$$', 'at', '__proto__'), fc.string()), tie('data'), {
      noNullPrototype: true,
    }),
  ),
}));

describe('the wire format', () => {
  it('gives back any plain data, wherever its bytes lie in memory', () => {
    fc.assert(
      fc.property(data, fc.nat(7), (value, offset) => {
        const shifted = Buffer.concat([Buffer.alloc(offset), encode(value)]).subarray(offset);
        expect(decode(shifted)).toEqual(value);
      }),
    );
  });

  it('keeps the layout that stored workspaces have', () => {
    const header = '{"a":{"$":"f32","at":0,"length":1},"b":{"$":"NaN"},"c":{"$":"f64","at":8,"length":1}}';
    const stored = Buffer.concat([
      Buffer.from(`VSW1${String.fromCharCode(header.length)}\0\0\0${header}`.padEnd(96, '\0')),
      Buffer.from('0000803f00000000' + '00000000000000c0', 'hex'),
    ]);
    const value = { a: Float32Array.of(1), b: NaN, c: Float64Array.of(7, -2).subarray(1) };
    expect(Buffer.from(encode(value))).toEqual(stored);
    expect(decode(stored)).toEqual(value);
  });

  it('refuses what it would lose, and bytes that are cut short', () => {
    expect(() => encode({ map: new Map() })).toThrow(/plain data/);
    const bytes = encode({ values: new Float64Array(4) });
    for (let length = 0; length < bytes.length; length++)
      expect(() => decode(bytes.subarray(0, length))).toThrow(/damaged/);
  });
});
