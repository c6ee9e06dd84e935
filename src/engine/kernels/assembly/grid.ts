// The hot loops of the grid filter. Arrays are pointers to doubles, and every count of cells is even.
import { decayOf } from './lib/decay';
import { add, div, mul, splat, sub, sumLanes, vectorExp, vectorLog } from './lib/vector';

export { applyTable, tabulate, transpose } from './lib/grid-table';

function pair(first: f64, second: f64): v128 {
  return f64x2.replace_lane(splat(first), 1, second);
}

function largerLane(values: v128): f64 {
  return max(f64x2.extract_lane(values, 0), f64x2.extract_lane(values, 1));
}

/** out[k] = start + k step */
export function fillLine(out: usize, count: usize, start: f64, step: f64): void {
  const two = splat(2);
  let index = pair(0, 1);
  for (let at: usize = 0; at < 8 * count; at += 16) {
    v128.store(out + at, add(splat(start), mul(index, splat(step))));
    index = add(index, two);
  }
}

/** out[k] = value exp(-h / 2), at h = start + k step */
export function standardise(out: usize, count: usize, value: f64, start: f64, step: f64): void {
  const powers = vectorExp(pair(-0.5 * start, -0.5 * step));
  const first = value * f64x2.extract_lane(powers, 0);
  const ratio = f64x2.extract_lane(powers, 1);
  const stride = splat(ratio * ratio);
  let errors = pair(first, first * ratio);
  for (let at: usize = 0; at < 8 * count; at += 16) {
    v128.store(out + at, errors);
    errors = mul(errors, stride);
  }
}

/** out += factor values */
export function addScaled(out: usize, count: usize, values: usize, factor: f64): void {
  const scale = splat(factor);
  for (let at: usize = 0; at < 8 * count; at += 16)
    v128.store(out + at, add(v128.load(out + at), mul(scale, v128.load(values + at))));
}

/** out[k] = peak - h / 2 - value^2 exp(-h) / 2, at h = start + k step. Returns the largest. */
export function normalDensities(out: usize, count: usize, peak: f64, value: f64, start: f64, step: f64): f64 {
  const powers = inline.always(vectorExp(pair(-start, -step)));
  const first = 0.5 * value * value * f64x2.extract_lane(powers, 0);
  const ratio = f64x2.extract_lane(powers, 1);
  const stride = splat(ratio * ratio);
  const twoStrides = mul(stride, stride);
  const fall = splat(step);
  const twoFalls = add(fall, fall);
  let halfSquares = pair(first, first * ratio);
  let line = pair(peak - 0.5 * start, peak - 0.5 * (start + step));
  let maximum = splat(-Infinity);
  // Two pairs at a time, since each step waits for the one before.
  for (; count > 2; count -= 4, out += 32) {
    const near = sub(line, halfSquares);
    const far = sub(sub(line, fall), mul(halfSquares, stride));
    v128.store(out, near);
    v128.store(out, far, 16);
    maximum = f64x2.pmax(maximum, f64x2.pmax(near, far));
    halfSquares = mul(halfSquares, twoStrides);
    line = sub(line, twoFalls);
  }
  if (count === 0) return largerLane(maximum);
  const last = sub(line, halfSquares);
  v128.store(out, last);
  return largerLane(f64x2.pmax(maximum, last));
}

/** out[k] += peak - (start + k step)^2 / 2. Returns the largest. */
export function addNormal(out: usize, count: usize, peak: f64, start: f64, step: f64): f64 {
  const two = splat(2);
  const half = splat(0.5);
  let index = pair(0, 1);
  let maximum = splat(-Infinity);
  for (const end = out + 8 * count; out < end; out += 16) {
    const error = add(splat(start), mul(index, splat(step)));
    const sum = add(v128.load(out), sub(splat(peak), mul(half, mul(error, error))));
    v128.store(out, sum);
    maximum = f64x2.pmax(maximum, sum);
    index = add(index, two);
  }
  return largerLane(maximum);
}

/** out += factor log(1 + values^2 / width), with the sum's rounding error restored for a large width. */
export function addLogSquares(out: usize, count: usize, values: usize, factor: f64, width: f64): void {
  const one = splat(1);
  const ceiling = splat(1e300);
  const inverse = splat(1 / width);
  for (let at: usize = 0; at < 8 * count; at += 16) {
    const value = v128.load(values + at);
    const share = f64x2.pmin(mul(mul(value, value), inverse), ceiling);
    const sum = add(one, share);
    const logarithm = add(inline.always(vectorLog(sum)), div(sub(share, sub(sum, one)), sum));
    v128.store(out + at, add(v128.load(out + at), mul(splat(factor), logarithm)));
  }
}

/** out -= exp(exponents) */
export function subtractExp(out: usize, count: usize, exponents: usize): void {
  for (let at: usize = 0; at < 8 * count; at += 16)
    v128.store(out + at, sub(v128.load(out + at), vectorExp(v128.load(exponents + at))));
}

/** out = values / sqrt(width + values^2) */
export function squash(out: usize, count: usize, values: usize, width: f64): void {
  for (let at: usize = 0; at < 8 * count; at += 16) {
    const value = v128.load(values + at);
    v128.store(out + at, div(value, f64x2.sqrt(add(splat(width), mul(value, value)))));
  }
}

export function largest(values: usize, count: usize): f64 {
  let maximum = v128.load(values);
  for (let at: usize = 16; at < 8 * count; at += 16) maximum = f64x2.pmax(maximum, v128.load(values + at));
  return largerLane(maximum);
}

export function smallest(values: usize, count: usize): f64 {
  let minimum = v128.load(values);
  for (let at: usize = 16; at < 8 * count; at += 16) minimum = f64x2.pmin(minimum, v128.load(values + at));
  return -largerLane(f64x2.neg(minimum));
}

function divide(weights: usize, count: usize, sum: f64): void {
  const scale = splat(1 / sum);
  for (const end = weights + 8 * count; weights < end; weights += 16)
    v128.store(weights, mul(v128.load(weights), scale));
}

/** Scales the weights to sum to one. */
export function normalise(weights: usize, count: usize): void {
  let sums = splat(0);
  for (let at: usize = 0; at < 8 * count; at += 16) sums = add(sums, v128.load(weights + at));
  divide(weights, count, sumLanes(sums));
}

/** Bayes' rule, where `top` is the largest log density. Normalises the weights, and returns the log of the evidence. */
export function weigh(weights: usize, count: usize, logDensities: usize, top: f64): f64 {
  const tops = splat(top);
  const end = weights + 8 * count;
  let sums = splat(0);
  let at = weights;
  // Two pairs at a time, so that one's long chain of operations fills the waits in the other's.
  for (; at + 16 < end; at += 32, logDensities += 32) {
    const near = mul(v128.load(at), inline.always(decayOf(sub(v128.load(logDensities), tops))));
    const far = mul(v128.load(at, 16), inline.always(decayOf(sub(v128.load(logDensities, 16), tops))));
    v128.store(at, near);
    v128.store(at, far, 16);
    sums = add(sums, add(near, far));
  }
  if (at < end) {
    const last = mul(v128.load(at), inline.always(decayOf(sub(v128.load(logDensities), tops))));
    v128.store(at, last);
    sums = add(sums, last);
  }
  const sum = sumLanes(sums);
  inline.always(divide(weights, count, sum));
  // Near the smallest double, the densities that were clamped would count.
  return sum > 1e-290 ? top + f64x2.extract_lane(inline.always(vectorLog(splat(sum))), 0) : NaN;
}

// A band is a normal density on consecutive cells, from an even one. Each pair of weights follows from the pair
// before by a ratio, and each ratio from the one before by a constant. Two bands share a record of five vectors:
// both offsets in bytes, then each band's first weights and first ratios.
const RECORD: usize = 80;
let bandPairs: usize = 0;
let bandDecay: f64 = 0;

/** Prepares bands of `pairs` pairs of cells, which start within a cell of `centres - reach`. Cell 0 is `base`. */
export function layBands(
  bands: usize,
  count: usize,
  centres: usize,
  sd: f64,
  reach: f64,
  pairs: usize,
  base: f64,
): void {
  const precision = 1 / (sd * sd);
  const decay = vectorExp(splat(-precision));
  const decay2 = mul(decay, decay);
  const half = splat(0.5);
  const height = splat(0.3989422804014327 / sd);
  bandPairs = pairs;
  bandDecay = f64x2.extract_lane(mul(decay2, decay2), 0);
  for (let at: usize = 0; at < 8 * count; at += 16, bands += RECORD) {
    const centre = sub(v128.load(centres + at), splat(base));
    const firstPair = f64x2.floor(mul(add(centre, splat(1 - reach)), half));
    const distance = sub(add(firstPair, firstPair), centre);
    const weight = mul(
      height,
      inline.always(vectorExp(mul(mul(distance, distance), splat(-0.5 * precision)))),
    );
    const step = inline.always(vectorExp(mul(add(distance, half), splat(-precision))));
    const next = mul(weight, step);
    const ratio = mul(mul(step, decay), step);
    const nextRatio = mul(ratio, decay2);
    // Adding 2^52 leaves a whole number in the low bits.
    v128.store(bands, i64x2.shl(add(firstPair, splat(4503599627370496.0)), 4));
    v128.store(bands, v128.shuffle<f64>(weight, next, 0, 2), 16);
    v128.store(bands, v128.shuffle<f64>(ratio, nextRatio, 0, 2), 32);
    v128.store(bands, v128.shuffle<f64>(weight, next, 1, 3), 48);
    v128.store(bands, v128.shuffle<f64>(ratio, nextRatio, 1, 3), 64);
  }
}

/** out += share weights[j] band[j], summed over j. */
export function spread(out: usize, bands: usize, count: usize, weights: usize, share: f64): void {
  const decay = splat(bandDecay);
  const length = 16 * bandPairs;
  for (let at: usize = 0; at < 8 * count; at += 8) {
    const record = bands + RECORD * (at >> 4);
    const lane = at & 8;
    const mass = splat(share * load<f64>(weights + at));
    let band = v128.load(record + 4 * lane, 16);
    let ratio = v128.load(record + 4 * lane, 32);
    let cell = out + load<u32>(record + lane);
    const end = cell + length;
    do {
      v128.store(cell, add(v128.load(cell), mul(mass, band)));
      band = mul(band, ratio);
      ratio = mul(ratio, decay);
      cell += 16;
    } while (cell < end);
  }
}

/** The transpose of `spread`: out[j] += share (band[j] . values). */
export function gather(out: usize, bands: usize, count: usize, values: usize, share: f64): void {
  const decay = splat(bandDecay);
  for (let at: usize = 0; at < 8 * count; at += 8) {
    const record = bands + RECORD * (at >> 4);
    const lane = at & 8;
    let band = v128.load(record + 4 * lane, 16);
    let ratio = v128.load(record + 4 * lane, 32);
    let cell = values + load<u32>(record + lane);
    let sums = splat(0);
    for (const end = cell + 16 * bandPairs; cell < end; cell += 16) {
      sums = add(sums, mul(band, v128.load(cell)));
      band = mul(band, ratio);
      ratio = mul(ratio, decay);
    }
    store<f64>(out + at, load<f64>(out + at) + share * sumLanes(sums));
  }
}
