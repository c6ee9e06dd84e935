// The hot loops of the panic model's particle filter. Their plain twin is in test/support/plain-panics.js.
import { add, mul, splat, sub, sumLanes, vectorExp, vectorLog } from './lib/vector';

export { updateSystems, useSystems } from './lib/panic-factors';
export { fillNormals, fillUniforms } from './lib/random';

// 1; the least power of two that is kept, which stays clear of subnormals; 1.5 * 2^23 + 127, which rounds and biases.
const SINGLES = memory.data<f32>([1.0, -72.0, 12583039.0]);
// The Taylor coefficients of 2^x, (ln 2)^n / n!, from n = 1.
const POWER_SERIES = memory.data<f32>([
  0.69314718, 0.24022651, 0.05550411, 0.00961813, 0.00133336, 0.00015404,
]);
/** Keeps a variance, in units of the noise, within single precision. */
const MAX_VARIANCE: f64 = 1e30;
/** Four regimes' entries in the table: five vectors. */
const TABLE_BLOCK: usize = 80;

function single(table: usize, index: usize): v128 {
  return v128.load32_splat(table + 4 * index);
}

function linear(index: usize, x: v128): v128 {
  return f32x4.add(single(POWER_SERIES, index), f32x4.mul(single(POWER_SERIES, index + 1), x));
}

/** 2^x of four singles that are not positive. */
function powerOfTwo(argument: v128): v128 {
  const x = f32x4.pmax(argument, single(SINGLES, 1));
  const biased = f32x4.add(x, single(SINGLES, 2));
  const r = f32x4.sub(x, f32x4.sub(biased, single(SINGLES, 2)));
  const r2 = f32x4.mul(r, r);
  const high = f32x4.add(inline.always(linear(2, r)), f32x4.mul(inline.always(linear(4, r)), r2));
  const series = f32x4.add(inline.always(linear(0, r)), f32x4.mul(high, r2));
  return f32x4.mul(f32x4.add(single(SINGLES, 0), f32x4.mul(series, r)), i32x4.shl(biased, 23));
}

function swapHalves(x: v128): v128 {
  return v128.shuffle<f32>(x, x, 2, 3, 0, 1);
}

function swapNeighbours(x: v128): v128 {
  return v128.shuffle<f32>(x, x, 1, 0, 3, 2);
}

/** out = exp(values - shift). Returns the sum. Both arrays have room for an even count. */
export function exponentiate(values: usize, shift: f64, out: usize, count: i32): f64 {
  let sums = splat(0);
  for (let i = 0; i < count; i += 2) {
    let pair = inline.always(vectorExp(sub(v128.load(values + 8 * i), splat(shift))));
    if (i + 1 === count) pair = f64x2.replace_lane(pair, 1, 0);
    v128.store(out + 8 * i, pair);
    sums = add(sums, pair);
  }
  return sumLanes(sums);
}

let table: usize = 0;
let scratch: usize = 0;
let rowBytes: usize = 0;

/** `width` is the number of regimes, rounded up to a multiple of four. `room` holds that many singles. */
export function useRegimes(regimeTable: usize, room: usize, width: i32): void {
  table = regimeTable;
  scratch = room;
  rowBytes = 4 * width;
}

/**
 * For each particle, carries its ancestor's regime probabilities from `before` through one transition and one
 * observation into `after`. With one factor the covariance is diagonal plus rank two, so a regime's density relative
 * to the calm one is exp(v w^2 / 2d) / sqrt(d) with d = 1 + v c, where c and w are linear in the table's entries.
 *
 * `market` and `panic` come in as the two variances times the period's precision, and are used up. `evidence` gets
 * the log density of the returns, relative to that of noise alone. `square` is the squared standardised score.
 */
export function updateRegimes(
  market: usize,
  panic: usize,
  ancestors: usize,
  before: usize,
  after: usize,
  evidence: usize,
  count: i32,
  stay: f32,
  move: f32,
  square: f64,
): void {
  const stays = f32x4.splat(stay);
  const moves = f32x4.splat(move);
  const bytes = rowBytes;
  const exponents = scratch;
  for (let i = 0; i < count; i++) {
    const marketVariance = load<f64>(market + 8 * i);
    const unexplained = 1 / (1 + marketVariance);
    const explained = marketVariance * unexplained;
    const variance = min(load<f64>(panic + 8 * i), MAX_VARIANCE);
    const root = sqrt(0.5 * Math.LOG2E * variance);
    const c0 = f32x4.splat(f32(variance * unexplained));
    const c1 = f32x4.splat(f32(variance * explained));
    const w0 = f32x4.splat(f32(root * unexplained));
    const w1 = f32x4.splat(f32(root * explained));
    const source = before + bytes * load<i32>(ancestors + 4 * i);
    const target = after + bytes * i;

    let largest = f32x4.splat(0);
    for (let at: usize = 0, entry = table; at < bytes; at += 16, entry += TABLE_BLOCK) {
      const c = f32x4.add(f32x4.mul(c0, v128.load(entry)), f32x4.mul(c1, v128.load(entry, 16)));
      const w = f32x4.add(f32x4.mul(w0, v128.load(entry, 32)), f32x4.mul(w1, v128.load(entry, 48)));
      const scale = f32x4.div(single(SINGLES, 0), f32x4.sqrt(f32x4.add(single(SINGLES, 0), c)));
      const scaled = f32x4.mul(w, scale);
      const exponent = f32x4.mul(scaled, scaled);
      largest = f32x4.pmax(largest, exponent);
      v128.store(exponents + at, exponent);
      const own = v128.load(source + at);
      const others = f32x4.sub(v128.load(entry, 64), own);
      v128.store(target + at, f32x4.mul(scale, f32x4.add(f32x4.mul(stays, own), f32x4.mul(moves, others))));
    }
    largest = f32x4.pmax(largest, inline.always(swapHalves(largest)));
    largest = f32x4.pmax(largest, inline.always(swapNeighbours(largest)));

    let total = f32x4.splat(0);
    for (let at: usize = 0; at < bytes; at += 16) {
      const power = inline.always(powerOfTwo(f32x4.sub(v128.load(exponents + at), largest)));
      const joint = f32x4.mul(v128.load(target + at), power);
      v128.store(target + at, joint);
      total = f32x4.add(total, joint);
    }
    total = f32x4.add(total, inline.always(swapHalves(total)));
    total = f32x4.add(total, inline.always(swapNeighbours(total)));
    // A true division, so that no probability rounds to above 1.
    for (let at: usize = 0; at < bytes; at += 16) {
      v128.store(target + at, f32x4.div(v128.load(target + at), total));
    }

    const sum = f64(f32x4.extract_lane(total, 0));
    store<f64>(market + 8 * i, sum * sum * unexplained);
    store<f64>(evidence + 8 * i, 0.5 * explained * square + Math.LN2 * f64(f32x4.extract_lane(largest, 0)));
  }
  for (let i = 0; i < count; i += 2) {
    const rest = mul(splat(0.5), inline.always(vectorLog(v128.load(market + 8 * i))));
    v128.store(evidence + 8 * i, add(v128.load(evidence + 8 * i), rest));
  }
}
