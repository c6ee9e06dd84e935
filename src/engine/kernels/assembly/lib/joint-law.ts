// The log density and normal score of any error law, from the table that law-table.ts builds.
import { at, end, series } from './joint-context';
import { DENSITY, EXCESS, LAW_CELLS, LAW_TERMS, OBSERVED, RETURN, SCALE } from './joint-layout';
import { add, mul, splat } from './vector';

const CELL_BYTES: usize = 16 * LAW_TERMS;
const SIDE_BYTES: usize = CELL_BYTES * (LAW_CELLS + 1);
/** The exponent and first two binary digits of a double, which name its cell, lie above this bit. */
const CELL_SHIFT = 50;
const ONE_BITS: u64 = u64(1023) << 52;

function linear(terms: usize, x: v128): v128 {
  return add(v128.load(terms), mul(v128.load(terms, 16), x));
}

/**
 * Writes each error's log density to the path's DENSITY and its normal score to EXCESS, or zeros where the return is
 * missing. Lists in `gaps` the periods that the table does not cover, and returns their number.
 */
export function lookUpLaw(table: usize, kink: f64, scale: f64, path: usize, gaps: usize): i32 {
  const returns = at(series, RETURN);
  const observed = at(series, OBSERVED);
  const scales = at(path, SCALE);
  const densities = at(path, DENSITY);
  const scores = at(path, EXCESS);
  const last = end;
  let count = 0;
  for (let t: usize = 0; t < last; t += 8) {
    const offset = load<f64>(returns + t) * load<f64>(scales + t) - kink;
    // Errors fall on either side at random, so a branch would be mispredicted half of the time.
    const isLeft = reinterpret<i64>(offset) >> 63;
    const bits = reinterpret<u64>(1 + abs(offset) * scale) - ONE_BITS;
    const cell = usize(min<u64>(bits >> CELL_SHIFT, LAW_CELLS));
    const terms = table + (SIDE_BYTES & ~usize(isLeft)) + CELL_BYTES * cell;
    const x = splat(2 * reinterpret<f64>(((bits << (64 - CELL_SHIFT)) >> 12) | ONE_BITS) - 3);
    const square = mul(x, x);
    const low = add(linear(terms, x), mul(linear(terms + 32, x), square));
    const high = add(linear(terms + 64, x), mul(linear(terms + 96, x), square));
    const pair = mul(add(low, mul(high, mul(square, square))), v128.load64_splat(observed + t));
    v128.store64_lane(densities + t, pair, 0);
    v128.store64_lane(scores + t, pair, 1);
    if (isNaN(f64x2.extract_lane(pair, 0))) store<f64>(gaps + 8 * count++, f64(t / 8));
  }
  return count;
}
