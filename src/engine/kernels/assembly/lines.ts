// The hot loops of the coupled grid. They work on a matrix of doubles, stored line after line, of even length.
import { decayOf } from './lib/decay';
import { add, halves, mul, splat, straddle, sub, sumLanes } from './lib/vector';

export { transpose } from './lib/grid-table';

export function sumLines(sums: usize, cells: usize, lines: usize, length: usize): void {
  for (const last = sums + 8 * lines; sums < last; sums += 8) {
    let sum = splat(0);
    for (const end = cells + 8 * length; cells < end; cells += 16) sum = add(sum, v128.load(cells));
    store<f64>(sums, sumLanes(sum));
  }
}

export function scaleLines(cells: usize, lines: usize, length: usize, factors: usize): void {
  for (const last = factors + 8 * lines; factors < last; factors += 8) {
    const factor = v128.load64_splat(factors);
    for (const end = cells + 8 * length; cells < end; cells += 16)
      v128.store(cells, mul(factor, v128.load(cells)));
  }
}

// A band is a normal density on consecutive cells, from an even one. As in grid.ts, each pair of its weights follows
// from the pair before by a ratio. Two neighbouring sources share a record of five vectors: both bands' offsets and
// their length, in bytes; then each band's first weights and first ratios.
const RECORD: usize = 80;
// Adding 2^52 rounds to a whole number, and leaves it in the low bits.
const TO_WHOLE = memory.data<f64>([4503599627370496.0]);
let records: usize = 0;
let bandSd: f64 = 0;
let bandDecay: f64 = 0;
let bandDepth: f64 = 0;
let negligible: f64 = 0;

/** Each band ends at exp(-depth) of its peak, or where its weights are negligible. `bands` is room for one line's. */
export function setBands(bands: usize, sd: f64, depth: f64, negligibleWeight: f64): void {
  records = bands;
  bandSd = sd;
  bandDecay = Math.exp(-1 / (sd * sd));
  bandDepth = depth;
  negligible = negligibleWeight;
}

/** Lays the bands of one line, times their sources' weights unless `sources` is null. Returns the records' end. */
function layBands(sources: usize, count: usize, centres: usize, offset: v128): usize {
  const sd = bandSd;
  const depth = bandDepth;
  const floor = negligible;
  const decay = splat(bandDecay);
  const half = halves();
  const height = splat(0.3989422804014327 / sd);
  const slope = splat(-1 / (sd * sd));
  let record = records;
  for (let at: usize = 0; at < 8 * count; at += 16) {
    const paired = at + 8 < 8 * count;
    let peak = height;
    let logSpan = depth;
    if (sources) {
      const mass = paired ? v128.load(sources + at) : v128.load64_zero(sources + at);
      const larger = f64x2.extract_lane(f64x2.pmax(mass, straddle(mass, mass)), 0);
      if (!(larger > floor)) continue;
      // A double's bits are its logarithm, to within 0.06, in units of ln 2 / 2^52.
      const logRatio = <f64>(reinterpret<i64>(larger) - reinterpret<i64>(floor)) * 1.539095918623324e-16;
      logSpan = f64x2.extract_lane(f64x2.pmin(splat(logRatio), splat(depth)), 0);
      peak = mul(mass, height);
    }
    const reach = sd * sqrt(2 * logSpan);
    const centre = add(paired ? v128.load(centres + at) : v128.load64_splat(centres + at), offset);
    const firstPair = f64x2.floor(mul(add(centre, splat(1 - reach)), half));
    const distance = sub(add(firstPair, firstPair), centre);
    const weight = mul(peak, inline.always(decayOf(mul(mul(distance, distance), mul(half, slope)))));
    const step = inline.always(decayOf(mul(add(distance, half), slope)));
    const next = mul(weight, step);
    const ratio = mul(mul(step, decay), step);
    const nextRatio = mul(ratio, mul(decay, decay));
    v128.store(record, i64x2.shl(add(firstPair, v128.load64_splat(TO_WHOLE)), 4));
    store<u32>(record, (<u32>reinterpret<i64>(reach + 1 + load<f64>(TO_WHOLE))) << 4, 12);
    v128.store(record, v128.shuffle<f64>(weight, next, 0, 2), 16);
    v128.store(record, v128.shuffle<f64>(ratio, nextRatio, 0, 2), 32);
    v128.store(record, v128.shuffle<f64>(weight, next, 1, 3), 48);
    v128.store(record, v128.shuffle<f64>(ratio, nextRatio, 1, 3), 64);
    record += RECORD;
  }
  return record;
}

// Both of a record's bands go together, so that one's chain of products fills the waits in the other's.
function spread(targets: usize, last: usize): void {
  const decay = splat(bandDecay * bandDecay * bandDecay * bandDecay);
  for (let record = records; record < last; record += RECORD) {
    let cell = targets + load<u32>(record);
    let otherCell = targets + load<u32>(record, 8);
    let band = v128.load(record, 16);
    let ratio = v128.load(record, 32);
    let other = v128.load(record, 48);
    let otherRatio = v128.load(record, 64);
    const end = cell + load<u32>(record, 12);
    do {
      v128.store(cell, add(v128.load(cell), band));
      v128.store(otherCell, add(v128.load(otherCell), other));
      band = mul(band, ratio);
      other = mul(other, otherRatio);
      ratio = mul(ratio, decay);
      otherRatio = mul(otherRatio, decay);
      cell += 16;
      otherCell += 16;
    } while (cell < end);
  }
}

function gather(sources: usize, count: usize, targets: usize): void {
  const decay = splat(bandDecay * bandDecay * bandDecay * bandDecay);
  for (let at: usize = 0; at < 8 * count; at += 8) {
    const record = records + RECORD * (at >> 4);
    const lane = at & 8;
    let band = v128.load(record + 4 * lane, 16);
    let ratio = v128.load(record + 4 * lane, 32);
    let cell = targets + load<u32>(record + lane);
    let sums = splat(0);
    for (const end = cell + load<u32>(record, 12); cell < end; cell += 16) {
      sums = add(sums, mul(band, v128.load(cell)));
      band = mul(band, ratio);
      ratio = mul(ratio, decay);
    }
    store<f64>(sources + at, load<f64>(sources + at) + sumLanes(sums));
  }
}

/**
 * Source j of line i has a band about centres[j] + offsets[i], on line i of the targets. This adds each source's weight
 * along its band, or going `backward` adds the band's product with the targets to the source. A band stays within
 * 2 cells below and 4 above its reach.
 */
export function moveLines(
  sources: usize,
  sourceLength: usize,
  count: usize,
  targets: usize,
  targetLength: usize,
  lines: usize,
  centres: usize,
  offsets: usize,
  backward: bool,
): void {
  for (let line: usize = 0; line < lines; line++, sources += 8 * sourceLength, targets += 8 * targetLength) {
    const last = layBands(backward ? 0 : sources, count, centres, v128.load64_splat(offsets + 8 * line));
    if (backward) gather(sources, count, targets);
    else spread(targets, last);
  }
}
