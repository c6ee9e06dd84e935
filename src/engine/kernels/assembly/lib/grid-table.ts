// A transition that does not depend on the data, tabulated. Its targets are grouped in blocks of eight cells. The
// table starts with a header for each block: the first and last source that reach it, and where their weights are.
import { add, mul, splat, sub, vectorExp } from './vector';

const HEADER: usize = 16;
const BLOCK: usize = 64;

/** Source j, of `count`, leads to a normal law about start + j slope. Cells count from the first block's first. */
export function tabulate(
  table: usize,
  blocks: usize,
  count: i32,
  start: f64,
  slope: f64,
  sd: f64,
  reach: f64,
): void {
  const height = splat(0.3989422804014327 / sd);
  const factor = splat(-0.5 / (sd * sd));
  let out = table + HEADER * blocks;
  for (let block: usize = 0; block < blocks; block++) {
    const first = <f64>(8 * block);
    // Without a slope every source reaches every block, and the quotients are infinite.
    const near = (first - reach - start) / slope;
    const far = (first + 7 + reach - start) / slope;
    const from = <i32>min(max(ceil(min(near, far)), 0), <f64>count);
    const to = <i32>max(min(floor(max(near, far)) + 1, <f64>count), <f64>from);
    store<i32>(table + HEADER * block, from);
    store<i32>(table + HEADER * block, to, 4);
    store<usize>(table + HEADER * block, out - BLOCK * from, 8);
    for (let source = from; source < to; source++) {
      let distance = sub(f64x2.replace_lane(splat(first), 1, first + 1), splat(start + slope * source));
      for (const end = out + BLOCK; out < end; out += 16) {
        v128.store(out, mul(height, inline.always(vectorExp(mul(factor, mul(distance, distance))))));
        distance = add(distance, splat(2));
      }
    }
  }
}

/** Moves `count` weights, which start at source `first`, into `blocks` blocks from `firstBlock`. */
export function applyTable(
  out: usize,
  table: usize,
  firstBlock: usize,
  blocks: usize,
  weights: usize,
  first: i32,
  count: i32,
): void {
  let header = table + HEADER * firstBlock;
  for (const last = out + BLOCK * blocks; out < last; out += BLOCK, header += HEADER) {
    const from = max(load<i32>(header), first);
    const to = min(load<i32>(header, 4), first + count);
    let entry = load<usize>(header, 8) + BLOCK * from;
    let at = weights + 8 * (from - first);
    let a = splat(0);
    let b = a;
    let c = a;
    let d = a;
    // Two sources at a time, which halves the loop's own cost.
    let left = to - from;
    for (; left > 1; left -= 2, at += 16, entry += 2 * BLOCK) {
      const one = v128.load64_splat(at);
      const other = v128.load64_splat(at, 8);
      a = add(a, add(mul(one, v128.load(entry)), mul(other, v128.load(entry, 64))));
      b = add(b, add(mul(one, v128.load(entry, 16)), mul(other, v128.load(entry, 80))));
      c = add(c, add(mul(one, v128.load(entry, 32)), mul(other, v128.load(entry, 96))));
      d = add(d, add(mul(one, v128.load(entry, 48)), mul(other, v128.load(entry, 112))));
    }
    if (left > 0) {
      const weight = v128.load64_splat(at);
      a = add(a, mul(weight, v128.load(entry)));
      b = add(b, mul(weight, v128.load(entry, 16)));
      c = add(c, mul(weight, v128.load(entry, 32)));
      d = add(d, mul(weight, v128.load(entry, 48)));
    }
    v128.store(out, a);
    v128.store(out, b, 16);
    v128.store(out, c, 32);
    v128.store(out, d, 48);
  }
}

/** Writes the transpose of a matrix whose rows lie `stride` doubles apart. Both its sizes are even. */
export function transpose(out: usize, values: usize, rows: usize, columns: usize, stride: usize): void {
  for (let row: usize = 0; row < rows; row += 2) {
    let from = values + 8 * stride * row;
    let to = out + 8 * row;
    for (const end = from + 8 * columns; from < end; from += 16, to += 16 * rows) {
      const upper = v128.load(from);
      const lower = v128.load(from + 8 * stride);
      v128.store(to, v128.shuffle<f64>(upper, lower, 0, 2));
      v128.store(to + 8 * rows, v128.shuffle<f64>(upper, lower, 1, 3));
    }
  }
}
