import { add, mul, sub } from './vector';

// The polynomial through 2^r at the nine Chebyshev points of [-1/2, 1/2], which is right to 1e-12.
const POWER_SERIES = memory.data<f64>([
  1.0, 0.6931471805459335, 0.2402265069581299, 0.05550410941205933, 0.009618129159402558,
  0.0013333450568000645, 0.00015403455852453838, 1.5310079402249296e-5, 1.3255224878668817e-6,
]);
// The least exponent, 1 / ln 2, and 1.5 * 2^52 + 1023, which rounds a sum to an integer and biases it.
const POWER_REDUCTION = memory.data<f64>([-708.0, 1.4426950408889634, 6755399441056767.0]);

function term(index: usize, r: v128): v128 {
  return add(
    v128.load64_splat(POWER_SERIES + 8 * index),
    mul(v128.load64_splat(POWER_SERIES + 8 * index + 8), r),
  );
}

/** exp of arguments up to 709. It gives up four digits of vectorExp, whose cost would be a third of the filter's. */
export function decayOf(argument: v128): v128 {
  const x = mul(
    f64x2.pmax(argument, v128.load64_splat(POWER_REDUCTION)),
    v128.load64_splat(POWER_REDUCTION + 8),
  );
  const rounder = v128.load64_splat(POWER_REDUCTION + 16);
  const biased = add(x, rounder);
  const r = sub(x, sub(biased, rounder));
  const r2 = mul(r, r);
  const r4 = mul(r2, r2);
  const low = add(term(0, r), mul(term(2, r), r2));
  const high = add(add(term(4, r), mul(term(6, r), r2)), mul(v128.load64_splat(POWER_SERIES + 64), r4));
  return mul(add(low, mul(high, r4)), i64x2.shl(biased, 52));
}
