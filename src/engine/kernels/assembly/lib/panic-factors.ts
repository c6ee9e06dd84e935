// The regime update for several factors, two regimes at a time in double precision.
import { add, div, mul, splat, sub, sumLanes, vectorExp } from './vector';

/** A regime this far below the best counts for nothing, and a lower one would be subnormal in single precision. */
const MIN_EXPONENT: f64 = -60;

let table: usize = 0;
let work: usize = 0;
let joint: usize = 0;
let exponents: usize = 0;
let regimes: i32 = 0;
let size: i32 = 0;

/** Where a row of a packed lower triangle of vectors begins. */
function rowStart(row: i32): usize {
  return 8 * row * (row + 1);
}

/**
 * For each pair of regimes the table holds a vector of ones (zeros for padding), then the lower triangle of the gram
 * with the score as one more row, which ends in a zero. `room` holds one such triangle and two doubles a regime.
 */
export function useSystems(systemTable: usize, room: usize, width: i32, components: i32): void {
  table = systemTable;
  joint = room;
  exponents = room + 8 * width;
  work = room + 16 * width;
  regimes = width;
  size = components;
}

/**
 * As `updateRegimes`, by integrating out one factor after another. `variances` has a row of `stride` for each
 * component. The last cell of the triangle collects minus the quadratic form.
 */
export function updateSystems(
  variances: usize,
  stride: i32,
  ancestors: usize,
  before: usize,
  after: usize,
  evidence: usize,
  count: i32,
  stay: f64,
  move: f64,
): void {
  const last = size;
  const width = regimes;
  const scratch = work;
  const triangleBytes = rowStart(last + 1);
  const one = splat(1);
  const zero = splat(0);
  for (let i = 0; i < count; i++) {
    const source = before + 4 * width * load<i32>(ancestors + 4 * i);
    const target = after + 4 * width * i;
    let largest = zero;
    for (let s = 0, entry = table; s < width; s += 2, entry += 16 + triangleBytes) {
      let determinant = one;
      let from = entry + 16;
      for (let k = 0; k < last; k++) {
        const variance = v128.load64_splat(variances + 8 * (k * stride + i));
        const pivot = rowStart(k) + 16 * k;
        const growth = add(one, mul(variance, f64x2.pmax(v128.load(from + pivot), zero)));
        const gain = div(variance, growth);
        determinant = mul(determinant, growth);
        for (let row = k + 1, first = pivot + 16 * row; row <= last; row++, first += 16 * row) {
          const share = mul(gain, v128.load(from + first));
          let cell = first;
          let above = pivot;
          for (let column = k + 1; column <= row; column++) {
            cell += 16;
            above += 16 * column;
            v128.store(scratch + cell, sub(v128.load(from + cell), mul(share, v128.load(from + above))));
          }
        }
        from = scratch;
      }
      const exponent = mul(splat(-0.5), v128.load(scratch + triangleBytes - 16));
      largest = f64x2.pmax(largest, exponent);
      v128.store(exponents + 8 * s, exponent);
      const own = f64x2.promote_low_f32x4(v128.load64_zero(source + 4 * s));
      const predicted = add(mul(splat(stay), own), mul(splat(move), sub(v128.load(entry), own)));
      v128.store(joint + 8 * s, div(predicted, f64x2.sqrt(determinant)));
    }

    const peak = max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
    let sums = zero;
    for (let s = 0; s < width; s += 2) {
      const exponent = f64x2.pmax(sub(v128.load(exponents + 8 * s), splat(peak)), splat(MIN_EXPONENT));
      const pair = mul(v128.load(joint + 8 * s), inline.always(vectorExp(exponent)));
      v128.store(joint + 8 * s, pair);
      sums = add(sums, pair);
    }
    const total = sumLanes(sums);
    for (let s = 0; s < width; s += 2) {
      const pair = f32x4.demote_f64x2_zero(mul(v128.load(joint + 8 * s), splat(1 / total)));
      v128.store64_lane(target + 4 * s, pair, 0);
    }
    store<f64>(evidence + 8 * i, peak + Math.log(total));
  }
}
