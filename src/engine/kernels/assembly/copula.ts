// The density of the copula model's returns and factors given the log-variances, and its gradient, two periods at
// a time. A row is a series or a factor. Arrays of periods hold one period's rows after another's.
//
// Were the errors normal, a period's factors would have precision P = L L' and mean inverse(L') w. They are written
// as f = inverse(L') (w + innovations), so that with the innovations held they follow every other unknown.
import { add, div, mul, splat, sub, vectorExp, vectorLog } from './lib/vector';

// These must equal the constants of models/copula-sv/scores.ts.
const TERMS = 14;
const LOG_SCALE: f64 = 6;
const MAX_LOG: f64 = 30;
/** Keeps log(1 + a) / a from being 0 / 0. */
const MIN_SQUARE: f64 = 1e-15;

let assets: i32 = 0;
let factors: i32 = 0;
let rows: i32 = 0;

// Inputs.
let returns: usize = 0;
let logVariances: usize = 0;
let loadings: usize = 0;
let precision: usize = 0;
/** For each row: nu, the log of its density's constant, the scores’ polynomial, its derivative in nu, and 1 / (nu - 2). */
let margins: usize = 0;
// Inputs or outputs: a missing return's score is read, and either of the other two gives the other.
let scores: usize = 0;
let factorValues: usize = 0;
let innovations: usize = 0;
// Outputs. Those of parameters are pairs of partial sums, to which each call adds.
let logDensities: usize = 0;
let logVarianceSlopes: usize = 0;
let innovationSlopes: usize = 0;
let nuSlopes: usize = 0;
let loadingSlopes: usize = 0;
/** The lower triangle of twice the symmetric gradient, in a square matrix. */
let precisionSlopes: usize = 0;

// Scratch, a pair for each row: exp(-h/2); the standardised return u; the error, and the slope in it; its normal
// score x, with derivatives in the error and in nu.
let scales: usize = 0;
let standard: usize = 0;
let errors: usize = 0;
let errorSlopes: usize = 0;
let x: usize = 0;
let xByError: usize = 0;
let xByNu: usize = 0;
// For each factor and series: b = loading exp(-h/2); precision times b; and what the slope in the precision pairs b with.
let b: usize = 0;
let qb: usize = 0;
let partners: usize = 0;
// For each factor: f; w; the innovation; the slopes in it and in the information. Then L, and the slope in P.
let f: usize = 0;
let w: usize = 0;
let z: usize = 0;
let zSlopes: usize = 0;
let pulls: usize = 0;
let root: usize = 0;
let pSlopes: usize = 0;

/** Sets the sizes and lays out the scratch, which needs at most rows * (12 + 5 factors) pairs of doubles. */
export function useShape(assetCount: i32, factorCount: i32, scratch: usize): void {
  assets = assetCount;
  factors = factorCount;
  rows = assets + factors;
  scales = scratch;
  standard = scales + 16 * rows;
  errors = standard + 16 * rows;
  errorSlopes = errors + 16 * rows;
  x = errorSlopes + 16 * rows;
  xByError = x + 16 * rows;
  xByNu = xByError + 16 * rows;
  b = xByNu + 16 * rows;
  qb = b + 16 * factors * assets;
  partners = qb + 16 * factors * assets;
  f = partners + 16 * factors * assets;
  w = f + 16 * factors;
  z = w + 16 * factors;
  zSlopes = z + 16 * factors;
  pulls = zSlopes + 16 * factors;
  root = pulls + 16 * factors;
  pSlopes = root + 16 * factors * factors;
}

export function useParameters(lambda: usize, inverseCorrelation: usize, marginTable: usize): void {
  loadings = lambda;
  precision = inverseCorrelation;
  margins = marginTable;
}

export function usePeriods(y: usize, h: usize, normalScores: usize, values: usize, whitened: usize): void {
  returns = y;
  logVariances = h;
  scores = normalScores;
  factorValues = values;
  innovations = whitened;
}

export function useOutputs(values: usize, byH: usize, byZ: usize, byNu: usize, byB: usize, byQ: usize): void {
  logDensities = values;
  logVarianceSlopes = byH;
  innovationSlopes = byZ;
  nuSlopes = byNu;
  loadingSlopes = byB;
  precisionSlopes = byQ;
}

function get(array: usize, i: i32): v128 {
  return v128.load(array + 16 * i);
}

function set(array: usize, i: i32, value: v128): void {
  v128.store(array + 16 * i, value);
}

function increase(array: usize, i: i32, value: v128): void {
  set(array, i, add(get(array, i), value));
}

function shared(array: usize, i: i32): v128 {
  return v128.load64_splat(array + 8 * i);
}

/** Entry i of periods t and t + 1. */
function read(array: usize, width: i32, t: i32, i: i32): v128 {
  const at = array + 8 * (t * width + i);
  return v128.load64_lane(at + 8 * width, v128.load64_zero(at), 1);
}

function write(array: usize, width: i32, t: i32, i: i32, value: v128): void {
  const at = array + 8 * (t * width + i);
  v128.store64_lane(at, value, 0);
  v128.store64_lane(at + 8 * width, value, 1);
}

function observed(t: i32, i: i32): v128 {
  const y = read(returns, assets, t, i);
  return f64x2.eq(y, y);
}

/** Row i of the precision, times a vector over the series. Two sums run side by side. */
function precisionTimes(i: i32, vector: usize): v128 {
  let row = precision + 8 * i * assets;
  let even = assets & 1 ? mul(shared(row, assets - 1), get(vector, assets - 1)) : splat(0);
  let odd = splat(0);
  for (let left = assets >> 1; left > 0; left--, row += 16, vector += 32) {
    even = add(even, mul(v128.load64_splat(row), v128.load(vector)));
    odd = add(odd, mul(v128.load64_splat(row, 8), v128.load(vector, 16)));
  }
  return add(even, odd);
}

function seriesDot(left: usize, right: usize): v128 {
  let sum = splat(0);
  for (let i = 0; i < assets; i++) sum = add(sum, mul(get(left, i), get(right, i)));
  return sum;
}

function column(array: usize, k: i32): usize {
  return array + 16 * k * assets;
}

/** Replaces a vector over the factors by inverse(L) times it. */
function solveLower(vector: usize): void {
  for (let k = 0; k < factors; k++) {
    let value = get(vector, k);
    for (let j = 0; j < k; j++) value = sub(value, mul(get(root, k * factors + j), get(vector, j)));
    set(vector, k, div(value, get(root, k * factors + k)));
  }
}

/** Replaces a vector over the factors, whose entries lie `step` apart, by inverse(L') times it. */
function solveUpper(vector: usize, step: i32): void {
  for (let k = factors - 1; k >= 0; k--) {
    let value = get(vector, k * step);
    for (let j = k + 1; j < factors; j++)
      value = sub(value, mul(get(root, j * factors + k), get(vector, j * step)));
    set(vector, k * step, div(value, get(root, k * factors + k)));
  }
}

/** Divides the returns of periods t and t + 1 by their deviations. A missing one gets a scale of zero. */
function standardise(t: i32): void {
  for (let i = 0; i < rows; i++) set(scales, i, vectorExp(mul(splat(-0.5), read(logVariances, rows, t, i))));
  for (let i = 0; i < assets; i++) {
    const seen = observed(t, i);
    const scale = v128.and(get(scales, i), seen);
    const u = v128.bitselect(mul(read(returns, assets, t, i), scale), read(scores, assets, t, i), seen);
    set(scales, i, scale);
    set(standard, i, u);
    set(errors, i, u);
    for (let k = 0; k < factors; k++) set(column(b, k), i, mul(shared(loadings, i * factors + k), scale));
  }
}

/** Finds the factors or their innovations, and takes the factors out of the errors. Returns the log Jacobian. */
function placeFactors(t: i32, givenFactors: bool): v128 {
  let determinant = splat(1);
  for (let k = 0; k < factors; k++) {
    for (let i = 0; i < assets; i++) set(column(qb, k), i, precisionTimes(i, column(b, k)));
    set(w, k, seriesDot(column(qb, k), standard));
    for (let j = 0; j <= k; j++) {
      let value = seriesDot(column(qb, k), column(b, j));
      for (let m = 0; m < j; m++)
        value = sub(value, mul(get(root, k * factors + m), get(root, j * factors + m)));
      const scale = get(scales, assets + k);
      set(
        root,
        k * factors + j,
        j < k ? div(value, get(root, j * factors + j)) : f64x2.sqrt(add(value, mul(scale, scale))),
      );
    }
    determinant = mul(determinant, get(root, k * factors + k));
  }
  solveLower(w);
  for (let k = 0; k < factors; k++) {
    if (givenFactors) {
      let value = f64x2.neg(get(w, k));
      for (let j = k; j < factors; j++)
        value = add(value, mul(get(root, j * factors + k), read(factorValues, factors, t, j)));
      write(innovations, factors, t, k, value);
    }
    set(z, k, read(innovations, factors, t, k));
    set(f, k, add(get(w, k), get(z, k)));
  }
  solveUpper(f, 1);
  for (let k = 0; k < factors; k++) {
    write(factorValues, factors, t, k, get(f, k));
    set(errors, assets + k, mul(get(f, k), get(scales, assets + k)));
    for (let i = 0; i < assets; i++)
      set(errors, i, sub(get(errors, i), mul(get(column(b, k), i), get(f, k))));
  }
  return f64x2.neg(vectorLog(determinant));
}

/** The t densities of the rows, and the normal scores of the series. */
function weighMargins(t: i32): v128 {
  const one = splat(1);
  const half = splat(0.5);
  let sum = splat(0);
  for (let i = 0; i < rows; i++) {
    const margin = margins + 8 * i * (3 + 2 * TERMS);
    const nu = shared(margin, 0);
    const inverse = shared(margin, 2 * TERMS + 2);
    const seen = i < assets ? observed(t, i) : f64x2.eq(one, one);
    const error = get(errors, i);
    const total = add(one, f64x2.pmax(mul(mul(error, error), inverse), splat(MIN_SQUARE)));
    const square = sub(total, one);
    const log = vectorLog(total);
    const damping = div(inverse, total);
    const power = mul(half, add(nu, one));
    const h = read(logVariances, rows, t, i);
    sum = add(sum, v128.and(sub(sub(shared(margin, 1), mul(half, h)), mul(power, log)), seen));
    set(errorSlopes, i, mul(mul(splat(-2), power), mul(error, damping)));
    increase(nuSlopes, i, v128.and(sub(mul(power, mul(square, damping)), mul(half, log)), seen));
    if (i >= assets) continue;

    // x^2 = log (nu + c), where c is a polynomial in s.
    const capped = f64x2.pmin(log, splat(MAX_LOG));
    const near = div(one, add(capped, splat(LOG_SCALE)));
    const span = splat((2 * (MAX_LOG + LOG_SCALE)) / MAX_LOG);
    const s = sub(mul(span, mul(capped, near)), one);
    let c = shared(margin, TERMS + 1);
    let cByS = splat(0);
    let cByNu = shared(margin, 2 * TERMS + 1);
    for (let term = TERMS - 2; term >= 0; term--) {
      cByS = add(mul(cByS, s), c);
      c = add(mul(c, s), shared(margin, 2 + term));
      cByNu = add(mul(cByNu, s), shared(margin, 2 + TERMS + term));
    }
    const level = add(nu, c);
    const stretch = f64x2.sqrt(div(mul(mul(log, level), inverse), square));
    const sByLog = mul(mul(span, splat(LOG_SCALE)), mul(near, near));
    const slope = div(mul(add(level, mul(capped, mul(cByS, sByLog))), damping), stretch);
    const score = v128.bitselect(mul(error, stretch), error, seen);
    set(x, i, score);
    set(xByError, i, slope);
    set(xByNu, i, mul(half, sub(div(mul(score, add(one, cByNu)), level), mul(mul(error, slope), inverse))));
    write(scores, assets, t, i, score);
  }
  return sum;
}

/** The copula's density without its determinant. A missing return adds the density of its score. */
function weighCopula(t: i32): v128 {
  let sum = splat(0);
  for (let i = 0; i < assets; i++) {
    const seen = observed(t, i);
    const score = get(x, i);
    const slope = sub(v128.and(score, seen), precisionTimes(i, x));
    sum = add(sum, mul(score, slope));
    set(errorSlopes, i, v128.and(add(get(errorSlopes, i), mul(slope, get(xByError, i))), seen));
    increase(nuSlopes, i, v128.and(mul(slope, get(xByNu, i)), seen));
    const row = column(precisionSlopes, i);
    for (let j = 0; j <= i; j++) set(row, j, sub(get(row, j), mul(score, get(x, j))));
  }
  return mul(splat(0.5), sum);
}

/** Carries the slope in the factors back to their innovations, their information and P. */
function pullBackFactors(t: i32): void {
  for (let k = 0; k < factors; k++) {
    const own = mul(get(errorSlopes, assets + k), get(scales, assets + k));
    set(zSlopes, k, sub(own, seriesDot(errorSlopes, column(b, k))));
  }
  solveLower(zSlopes);
  for (let k = 0; k < factors; k++) {
    write(innovationSlopes, factors, t, k, get(zSlopes, k));
    set(pulls, k, get(zSlopes, k));
    for (let j = 0; j <= k; j++) {
      const sum = add(mul(get(zSlopes, k), get(w, j)), mul(get(zSlopes, j), add(get(w, k), get(z, k))));
      const slope = mul(splat(-0.5), add(sum, splat(j === k ? 1 : 0)));
      set(pSlopes, k * factors + j, slope);
      set(pSlopes, j * factors + k, slope);
    }
  }
  solveUpper(pulls, 1);
  for (let k = 0; k < factors; k++) solveUpper(pSlopes + 16 * k, factors);
  for (let k = 0; k < factors; k++) solveUpper(pSlopes + 16 * k * factors, 1);

  for (let k = 0; k < factors; k++) {
    const own = column(b, k);
    const partner = column(partners, k);
    for (let i = 0; i < assets; i++) {
      let value = mul(get(pulls, k), get(standard, i));
      for (let j = 0; j < factors; j++)
        value = add(value, mul(get(pSlopes, k * factors + j), get(column(b, j), i)));
      set(partner, i, value);
      const row = column(precisionSlopes, i);
      const loading = get(own, i);
      for (let j = 0; j <= i; j++)
        increase(row, j, add(mul(loading, get(partner, j)), mul(value, get(own, j))));
    }
    const row = assets + k;
    const throughError = mul(splat(-0.5), add(splat(1), mul(get(errorSlopes, row), get(errors, row))));
    const throughP = mul(get(pSlopes, k * factors + k), mul(get(scales, row), get(scales, row)));
    write(logVarianceSlopes, rows, t, row, sub(throughError, throughP));
  }
}

function pullBackSeries(t: i32): void {
  for (let i = 0; i < assets; i++) {
    let byScale = mul(get(errorSlopes, i), get(standard, i));
    for (let k = 0; k < factors; k++) {
      let byB = sub(precisionTimes(i, column(partners, k)), mul(get(errorSlopes, i), get(f, k)));
      for (let j = 0; j < factors; j++)
        byB = add(byB, mul(get(pSlopes, k * factors + j), get(column(qb, j), i)));
      increase(loadingSlopes, i * factors + k, mul(byB, get(scales, i)));
      const throughInformation = mul(mul(get(pulls, k), get(column(qb, k), i)), get(standard, i));
      byScale = add(byScale, add(throughInformation, mul(byB, get(column(b, k), i))));
    }
    write(logVarianceSlopes, rows, t, i, v128.and(mul(splat(-0.5), add(splat(1), byScale)), observed(t, i)));
  }
}

/** Writes each period's log density and all the slopes. The number of periods must be even. */
export function evaluate(periods: i32, givenFactors: bool): void {
  for (let t = 0; t < periods; t += 2) {
    standardise(t);
    const logJacobian = factors > 0 ? placeFactors(t, givenFactors) : splat(0);
    const ofMargins = weighMargins(t);
    write(logDensities, 1, t, 0, add(add(logJacobian, ofMargins), weighCopula(t)));
    pullBackFactors(t);
    pullBackSeries(t);
  }
}
