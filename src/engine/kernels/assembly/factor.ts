// The hot loops of the factor sampler, two periods at a time. A row says y = loadings . f + N(0, exp(h)): first
// the series, then each factor's own law, written as 0 = f[k] + N(0, exp(h)). Summed over rows, they give the
// precision P and the information b of f in each period.
import { add, div, mul, splat, sub, sumLanes, vectorExp, vectorLog } from './lib/vector';

export { fillNormals, fillUniforms } from './lib/random';

/** A pivot's floor, relative to the factor's own precision. It matters where nothing else bears on a factor. */
const MIN_PIVOT: f64 = 1e-10;

let assets: i32 = 0;
let factors: i32 = 0;
/** Bytes in each array of periods, whose length is even. A spare last period has missing returns. */
let stride: usize = 0;
let returns: usize = 0;
let logVariances: usize = 0;
let weights: usize = 0;
let loadings: usize = 0;
/** The lower triangle of P, row after row, and then b as one more row. */
let sums: usize = 0;
/** As many arrays as `sums`, and one more for each factor. */
let scratch: usize = 0;

export function useShape(assetCount: i32, factorCount: i32, arrayLength: i32): void {
  assets = assetCount;
  factors = factorCount;
  stride = 8 * arrayLength;
}

export function useArrays(y: usize, h: usize, w: usize, lambda: usize, totals: usize, room: usize): void {
  returns = y;
  logVariances = h;
  weights = w;
  loadings = lambda;
  sums = totals;
  scratch = room;
}

function rowStart(row: i32): i32 {
  return (row * (row + 1)) >> 1;
}

function loading(row: i32, factor: i32): f64 {
  return load<f64>(loadings + 8 * (row * factors + factor));
}

function whereObserved(values: v128, y: v128): v128 {
  return v128.and(values, f64x2.eq(y, y));
}

/** Sets a row's weights to exp(-h) but at most `largest`, or 0 where its return is missing. */
export function weigh(row: i32, largest: f64): void {
  for (let t = row * stride, stop = t + stride; t < stop; t += 16) {
    const weight = inline.always(vectorExp(f64x2.neg(v128.load(logVariances + t))));
    v128.store(weights + t, whereObserved(f64x2.pmin(weight, splat(largest)), v128.load(returns + t)));
  }
}

/** Adds a row to P and b, or takes it out with a sign of -1. */
export function addRow(row: i32, sign: f64): void {
  const w = weights + row * stride;
  const y = returns + row * stride;
  const end = stride;
  for (let j = 0; j < factors; j++) {
    for (let k = 0; k <= j; k++) {
      const total = sums + (rowStart(j) + k) * stride;
      if (loading(row, j) * loading(row, k) === 0) continue;
      const product = splat(sign * loading(row, j) * loading(row, k));
      for (let t: usize = 0; t < end; t += 16)
        v128.store(total + t, add(v128.load(total + t), mul(product, v128.load(w + t))));
    }
    if (row >= assets) continue;
    const total = sums + (rowStart(factors) + j) * stride;
    const own = splat(sign * loading(row, j));
    for (let t: usize = 0; t < end; t += 16) {
      const value = v128.load(y + t);
      const term = whereObserved(mul(mul(own, value), v128.load(w + t)), value);
      v128.store(total + t, add(v128.load(total + t), term));
    }
  }
}

/** target = source - a b, over all periods. */
function subtractProduct(target: usize, source: usize, a: usize, b: usize): void {
  for (let t: usize = 0, end = stride; t < end; t += 16)
    v128.store(target + t, sub(v128.load(source + t), mul(v128.load(a + t), v128.load(b + t))));
}

function multiply(target: usize, a: usize, b: usize): void {
  for (let t: usize = 0, end = stride; t < end; t += 16)
    v128.store(target + t, mul(v128.load(a + t), v128.load(b + t)));
}

function fill(target: usize, value: f64): void {
  for (let t: usize = 0, end = stride; t < end; t += 16) v128.store(target + t, splat(value));
}

/** An array of `scratch`, laid out like `sums`. */
function entry(row: i32, column: i32): usize {
  return scratch + (rowStart(row) + column) * stride;
}

/**
 * Writes P = L D L' with a unit diagonal in L. Leaves in `scratch` L D below the diagonal, 1 / D on it, and
 * inverse(L) b in the last row.
 */
function decompose(): void {
  const multiplier = entry(factors, factors);
  memory.copy(scratch, sums, multiplier - scratch);
  const minShare = splat(MIN_PIVOT);
  const one = splat(1);
  for (let k = 0; k < factors; k++) {
    const pivot = entry(k, k);
    const own = weights + (assets + k) * stride;
    for (let t: usize = 0, end = stride; t < end; t += 16)
      v128.store(pivot + t, div(one, f64x2.pmax(v128.load(pivot + t), mul(minShare, v128.load(own + t)))));
    for (let j = k + 1; j < factors; j++) {
      multiply(multiplier, entry(j, k), pivot);
      for (let i = j; i <= factors; i++) subtractProduct(entry(i, j), entry(i, j), entry(i, k), multiplier);
    }
  }
}

/** For a row that is out of the sums: its returns less what the others predict, and that prediction's variance. */
export function predictRow(row: i32, residuals: usize, variances: usize): void {
  decompose();
  // Becomes inverse(L D) times the row's loadings.
  const solved = entry(factors, factors);
  memory.copy(residuals, returns + row * stride, stride);
  fill(variances, 0);
  for (let k = 0; k < factors; k++) {
    const own = solved + k * stride;
    const pivot = entry(k, k);
    const information = entry(factors, k);
    fill(own, loading(row, k));
    for (let m = 0; m < k; m++) subtractProduct(own, own, entry(k, m), solved + m * stride);
    for (let t: usize = 0, end = stride; t < end; t += 16) {
      const value = v128.load(own + t);
      const scaled = mul(value, v128.load(pivot + t));
      v128.store(own + t, scaled);
      v128.store(variances + t, add(v128.load(variances + t), mul(value, scaled)));
      v128.store(residuals + t, sub(v128.load(residuals + t), mul(scaled, v128.load(information + t))));
    }
  }
}

/** Replaces standard normals, an array for each factor, by a draw of the factors. */
export function drawFactors(values: usize): void {
  decompose();
  for (let k = factors - 1; k >= 0; k--) {
    const own = values + k * stride;
    const pivot = entry(k, k);
    const information = entry(factors, k);
    for (let j = k + 1; j < factors; j++)
      subtractProduct(information, information, entry(j, k), values + j * stride);
    for (let t: usize = 0, end = stride; t < end; t += 16) {
      const variance = v128.load(pivot + t);
      v128.store(
        own + t,
        add(mul(variance, v128.load(information + t)), mul(f64x2.sqrt(variance), v128.load(own + t))),
      );
    }
  }
}

/** The sum of weight x a x b over the periods where b is not missing. */
export function weightedProduct(row: i32, a: usize, b: usize): f64 {
  const w = weights + row * stride;
  let sum = splat(0);
  for (let t: usize = 0; t < stride; t += 16) {
    const value = v128.load(b + t);
    sum = add(sum, whereObserved(mul(mul(v128.load(w + t), v128.load(a + t)), value), value));
  }
  return sumLanes(sum);
}

/** The log density of `predictRow`'s residuals when the row's own variance is constant, less a constant. */
export function residualLogDensity(residuals: usize, variances: usize, own: f64): f64 {
  let sum = splat(0);
  for (let t: usize = 0; t < stride; t += 16) {
    const residual = v128.load(residuals + t);
    const variance = add(v128.load(variances + t), splat(own));
    const term = add(inline.always(vectorLog(variance)), div(mul(residual, residual), variance));
    sum = add(sum, whereObserved(term, residual));
  }
  return -0.5 * sumLanes(sum);
}

/** Writes each row's total deviation. */
export function writePaths(out: usize): void {
  for (let row = assets + factors - 1; row >= 0; row--) {
    for (let t: usize = 0; t < stride; t += 16) {
      const own = inline.always(vectorExp(v128.load(logVariances + row * stride + t)));
      let common = splat(0);
      if (row < assets) {
        for (let k = 0; k < factors; k++) {
          const part = mul(splat(loading(row, k)), v128.load(out + (assets + k) * stride + t));
          common = add(common, mul(part, part));
        }
      }
      v128.store(out + row * stride + t, f64x2.sqrt(add(common, own)));
    }
  }
}
