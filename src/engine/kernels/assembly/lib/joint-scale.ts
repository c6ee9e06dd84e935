// exp(-h/2) of a whole path, as 2^(n/256) exp(-r/2) with a table for the first factor and r within 0.003 of zero.
// Two short loops overlap better in the processor than one long one: this takes a third of the time of vectorExp.
import { at, end } from './joint-context';
import { LOG_VARIANCE, SCALE } from './joint-layout';
import { add, constant, div, mul, ones, sub } from './vector';

const STEPS = 256;
/** Moves n, at the bottom of a double, to where n / 256 is its exponent. */
const TO_EXPONENT = 44;
// The limits of h; steps for each unit of h; 1.5 * 2^52 + 1023 * 256, which rounds a sum to an integer and biases it;
// and the h of one step in two parts, the first short enough that its product with n is exact.
const REDUCTION = memory.data<f64>([
  -1416.0, 1416.0, -184.6649652337873, 6755399441317632.0, 0.00541521234663378, 1.4907929134926466e-12,
]);
// The Taylor coefficients of exp(-r/2), (-1/2)^k / k!, from k = 1.
const SERIES = memory.data<f64>([-0.5, 0.125, -0.020833333333333332, 0.0026041666666666665]);

/** The bits of 2^(i/256), less those that the shifted n will add. */
const POWERS = memory.data(8 * 256, 16);
for (let i = 0; i < STEPS; i++) {
  const bits = reinterpret<u64>(Math.exp((Math.LN2 * i) / STEPS));
  store<u64>(POWERS + 8 * i, bits - (u64(1023 * STEPS + i) << TO_EXPONENT));
}

const TILE: usize = 2048;
const ROUNDED = memory.data(2048, 16);

function rescaleTile(logVariance: usize, scale: usize, bytes: usize): void {
  const lowest = constant(REDUCTION, 0);
  const highest = constant(REDUCTION, 1);
  const stepsPerUnit = constant(REDUCTION, 2);
  const rounder = constant(REDUCTION, 3);
  const step = constant(REDUCTION, 4);
  const restOfStep = constant(REDUCTION, 5);
  for (let t: usize = 0; t < bytes; t += 16) {
    const h = f64x2.pmin(f64x2.pmax(v128.load(logVariance + t), lowest), highest);
    const rounded = add(mul(h, stepsPerUnit), rounder);
    const n = sub(rounded, rounder);
    v128.store(ROUNDED + t, rounded);
    v128.store(scale + t, add(add(h, mul(n, step)), mul(n, restOfStep)));
  }
  const first = constant(SERIES, 0);
  const second = constant(SERIES, 1);
  const third = constant(SERIES, 2);
  const fourth = constant(SERIES, 3);
  for (let t: usize = 0; t < bytes; t += 16) {
    const entry = v128.load64_zero(POWERS + 8 * usize(load<u8>(ROUNDED + t)));
    const entries = v128.load64_lane(POWERS + 8 * usize(load<u8>(ROUNDED + t, 8)), entry, 1);
    const power = i64x2.add(entries, i64x2.shl(v128.load(ROUNDED + t), TO_EXPONENT));
    const r = v128.load(scale + t);
    const lower = mul(r, add(first, mul(r, second)));
    const higher = mul(mul(mul(r, r), r), add(third, mul(r, fourth)));
    v128.store(scale + t, add(power, mul(power, add(lower, higher))));
  }
}

/** Fills the path's SCALE from its log-variances. */
export function rescale(path: usize): void {
  for (let start: usize = 0; start < end; start += TILE)
    rescaleTile(at(path, LOG_VARIANCE) + start, at(path, SCALE) + start, min(TILE, end - start));
}

export function writeVolatility(path: usize, out: usize): void {
  const scale = at(path, SCALE);
  const one = ones();
  for (let t: usize = 0; t < end; t += 16) v128.store(out + t, div(one, v128.load(scale + t)));
}
