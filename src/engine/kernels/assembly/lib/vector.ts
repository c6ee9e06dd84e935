// Arithmetic on two doubles at once. No fused multiply-add, so every machine gives the same bits.

export function splat(value: f64): v128 {
  return f64x2.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

export function sumLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** The second of one pair, then the first of the next. */
export function straddle(earlier: v128, later: v128): v128 {
  return v128.shuffle<f64>(earlier, later, 1, 2);
}

// V8 rebuilds a vector literal at each use inside a loop, but loads a constant from memory in one instruction.
export function constant(table: usize, index: usize): v128 {
  return v128.load64_splat(table + 8 * index);
}

const COMMON = memory.data<f64>([1.0, 0.5]);

export function ones(): v128 {
  return constant(COMMON, 0);
}

export function halves(): v128 {
  return constant(COMMON, 1);
}

/** table[index] + table[index + 1] x */
function linear(table: usize, index: usize, x: v128): v128 {
  return add(constant(table, index), mul(constant(table, index + 1), x));
}

/** A cubic with coefficients from table[index], by Estrin's scheme. */
function cubic(table: usize, index: usize, x: v128, square: v128): v128 {
  return add(linear(table, index, x), mul(linear(table, index + 2, x), square));
}

// ln 2 in two parts, the first short enough that its product with an exponent is exact.
const LN2 = memory.data<f64>([0.6931471803691238, 1.9082149292705877e-10]);
// The argument's limits, 1 / ln 2, and 1.5 * 2^52 + 1023, which rounds a sum to an integer and biases it.
const EXP_REDUCTION = memory.data<f64>([-708.0, 709.0, 1.4426950408889634, 6755399441056767.0]);
// The Taylor coefficients of exp, 1 / n!, from n = 0.
const EXP_SERIES = memory.data<f64>([
  1.0, 1.0, 0.5, 0.16666666666666666, 0.041666666666666664, 0.008333333333333333, 0.001388888888888889,
  1.984126984126984e-4, 2.48015873015873e-5, 2.7557319223985893e-6, 2.755731922398589e-7,
  2.505210838544172e-8, 2.08767569878681e-9,
]);

/** exp, to a few units in the last place. Arguments are clamped to the range of normal doubles. */
export function vectorExp(argument: v128): v128 {
  const x = f64x2.pmin(f64x2.pmax(argument, constant(EXP_REDUCTION, 0)), constant(EXP_REDUCTION, 1));
  const biased = add(mul(x, constant(EXP_REDUCTION, 2)), constant(EXP_REDUCTION, 3));
  const exponent = sub(biased, constant(EXP_REDUCTION, 3));
  const r = sub(sub(x, mul(exponent, constant(LN2, 0))), mul(exponent, constant(LN2, 1)));
  const r2 = mul(r, r);
  const r4 = mul(r2, r2);
  const low = add(cubic(EXP_SERIES, 0, r, r2), mul(cubic(EXP_SERIES, 4, r, r2), r4));
  const high = add(cubic(EXP_SERIES, 8, r, r2), mul(constant(EXP_SERIES, 12), r4));
  return mul(add(low, mul(high, mul(r4, r4))), i64x2.shl(biased, 52));
}

// The bits of 1 less those of sqrt(1/2); a mantissa mask; the bits of sqrt(1/2); the bits of 2^52.
const LOG_BITS = memory.data<u32>([0, 0x00095f62, 0xffffffff, 0x000fffff, 0, 0x3fe6a09e, 0, 0x43300000]);
// The number 1, and 2^52 + 1023, whose subtraction leaves the unbiased exponent.
const LOG_REDUCTION = memory.data<f64>([1.0, 4503599627371519.0]);
// 2 / (2n + 1), from n = 0: log m = 2 atanh(s) with s = (m - 1) / (m + 1).
const LOG_SERIES = memory.data<f64>([
  2.0, 0.6666666666666666, 0.4, 0.2857142857142857, 0.2222222222222222, 0.18181818181818182,
  0.15384615384615385, 0.13333333333333333, 0.11764705882352941, 0.10526315789473684,
]);

/** log of positive normal doubles, to a few units in the last place. */
export function vectorLog(x: v128): v128 {
  const shifted = i64x2.add(x, constant(LOG_BITS, 0));
  const exponent = sub(v128.or(i64x2.shr_u(shifted, 52), constant(LOG_BITS, 3)), constant(LOG_REDUCTION, 1));
  const mantissa = i64x2.add(v128.and(shifted, constant(LOG_BITS, 1)), constant(LOG_BITS, 2));
  const s = div(sub(mantissa, constant(LOG_REDUCTION, 0)), add(mantissa, constant(LOG_REDUCTION, 0)));
  const z = mul(s, s);
  const z2 = mul(z, z);
  const z4 = mul(z2, z2);
  const tail = add(cubic(LOG_SERIES, 4, z, z2), mul(linear(LOG_SERIES, 8, z), z4));
  const series = mul(s, add(cubic(LOG_SERIES, 0, z, z2), mul(tail, z4)));
  return add(mul(exponent, constant(LN2, 0)), add(series, mul(exponent, constant(LN2, 1))));
}

/** Bytes of mantissas, each below 2, whose product cannot overflow. */
const PRODUCT_SPAN: usize = 8000;

/**
 * The sum of the logs of so many bytes of doubles. It multiplies their mantissas and adds their exponents, so it takes
 * one log for a thousand. NaN unless every value is positive, normal and finite.
 */
export function sumOfLogs(values: usize, bytes: usize): f64 {
  const mask = constant(LOG_BITS, 1);
  const one = ones();
  const pairs = bytes & ~15;
  let sum = pairs < bytes ? Math.log(load<f64>(values + pairs)) : 0;
  let exponents = i64x2.splat(0);
  // An exponent field of 0 or 2047, or a set sign bit, exceeds 2045 once one is subtracted.
  let largest = i64x2.splat(0);
  const unit = i64x2.shr_u(mask, 51);
  for (let start: usize = 0; start < pairs; start += PRODUCT_SPAN) {
    const stop = values + min(start + PRODUCT_SPAN, pairs);
    let product = one;
    for (let pointer = values + start; pointer < stop; pointer += 16) {
      const pair = v128.load(pointer);
      const exponent = i64x2.sub(i64x2.shr_u(pair, 52), unit);
      exponents = i64x2.add(exponents, exponent);
      largest = i32x4.max_u(largest, exponent);
      product = mul(product, v128.or(v128.and(pair, mask), one));
    }
    sum += Math.log(f64x2.extract_lane(product, 0) * f64x2.extract_lane(product, 1));
  }
  if (!isFinite(sum) || v128.any_true(i32x4.gt_u(largest, i32x4.splat(2045)))) return NaN;
  const biased = i64x2.extract_lane(exponents, 0) + i64x2.extract_lane(exponents, 1);
  return sum + Math.LN2 * f64(biased - 1022 * i64(pairs / 8));
}
