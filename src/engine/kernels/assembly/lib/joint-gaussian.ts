// The Gaussian approximation to (h, mu) given the other parameters, by eliminating h[0], h[1], ... in turn
// (Miller Lira 2012, Result 1.2.1). Its transition is h[t+1] = slope h[t] + level + (1 - phi) mu + noise.
// Only the recursion itself must go period by period, so each tile is prepared and finished two periods at a time.
import {
  addedPrecision,
  at,
  basePrecision,
  covariates,
  end,
  firstWidening,
  lever,
  phi,
  series,
} from './joint-context';
import {
  BASE,
  CURVATURE,
  DEVIATION,
  DRIFT,
  INFORMATION,
  LINKED,
  MEASURED_CURVATURE,
  MEASURED_INFORMATION,
  OBSERVED,
  PULL,
  SHIFT,
  SHOCK_LEVEL,
  SHOCK_SLOPE,
} from './joint-layout';
import { add, mul, ones, splat, straddle, sub, sumLanes, sumOfLogs } from './vector';

/** Bytes of periods in a tile, whose arrays stay in the first cache. */
const TILE: usize = 1024;
/** Bytes of periods between two divisions of the recursion's fraction. It overflows, to NaN, only at pivots of 1e38. */
const SPAN: usize = 64;

// A tile's arrays. Precisions are in units of basePrecision.
const ARRAYS = memory.data(6 * 1024, 16);
const WEIGHT: usize = 0; // of the transition to the next period
const WEIGHTED_OWN: usize = TILE; // that times the period's own curvature
const COUPLING: usize = 2 * TILE; // that times the transition's slope
const PIVOT: usize = 3 * TILE; // what the period adds to its pivot, and then one over the whole pivot
const LINEAR: usize = 4 * TILE; // what it adds to its coefficient of h, and then the whole coefficient
const LINEAR_IN_MU: usize = 5 * TILE; // the same for h mu

// The log density (linear + linearInMu mu) h - precision h^2 / 2 that eliminated periods pass to the next.
let passedPrecision: f64 = 0;
let passedLinear: f64 = 0;
let passedLinearInMu: f64 = 0;
// The terms that the last transition of one tile gives to the first period of the next.
let enteringLinear: f64 = 0;
let enteringLinearInMu: f64 = 0;

let muPrecision: f64 = 0;
let muInformation: f64 = 0;

/** What the last `factorPath` learned of mu: its log density is information mu - precision mu^2 / 2. */
export function levelPrecision(): f64 {
  return muPrecision;
}

export function levelInformation(): f64 {
  return muInformation;
}

function prepareTile(expansion: usize, start: usize, bytes: usize): void {
  const observed = at(series, OBSERVED) + start;
  const linked = at(series, LINKED) + start;
  const curvature = at(expansion, CURVATURE) + start;
  const information = at(expansion, INFORMATION) + start;
  const shockLevel = at(expansion, SHOCK_LEVEL) + start;
  const shockSlope = at(expansion, SHOCK_SLOPE) + start;
  const extras = covariates ? covariates + start : 0;
  const one = ones();
  const unit = splat(basePrecision);
  const perUnit = splat(1 / basePrecision);
  const added = splat(addedPrecision / basePrecision);
  const reversion = splat(basePrecision * (1 - phi));
  const persistence = splat(phi);
  const leverage = splat(lever);
  let lastLeaving = splat(enteringLinear);
  let lastLeavingInMu = splat(enteringLinearInMu);
  let weights = splat(0);
  let weightedLevels = splat(0);
  for (let t: usize = 0; t < bytes; t += 16) {
    const weight = mul(v128.load(linked + t), add(one, mul(added, v128.load(observed + t))));
    const slope = add(persistence, mul(leverage, v128.load(shockSlope + t)));
    let level = mul(leverage, v128.load(shockLevel + t));
    let own = v128.load(curvature + t);
    let ownInformation = v128.load(information + t);
    if (extras) {
      level = add(level, v128.load(at(extras, DRIFT) + t));
      own = add(own, v128.load(at(extras, MEASURED_CURVATURE) + t));
      ownInformation = add(ownInformation, v128.load(at(extras, MEASURED_INFORMATION) + t));
    }
    own = mul(own, perUnit);
    const coupling = mul(weight, slope);
    const leaving = mul(mul(weight, unit), level);
    const leavingInMu = mul(weight, reversion);
    const linear = add(straddle(lastLeaving, leaving), sub(ownInformation, mul(slope, leaving)));
    v128.store(ARRAYS + t, weight, WEIGHT);
    v128.store(ARRAYS + t, mul(weight, own), WEIGHTED_OWN);
    v128.store(ARRAYS + t, coupling, COUPLING);
    v128.store(ARRAYS + t, add(own, mul(coupling, slope)), PIVOT);
    v128.store(ARRAYS + t, linear, LINEAR);
    v128.store(
      ARRAYS + t,
      sub(straddle(lastLeavingInMu, leavingInMu), mul(slope, leavingInMu)),
      LINEAR_IN_MU,
    );
    lastLeaving = leaving;
    lastLeavingInMu = leavingInMu;
    weights = add(weights, leavingInMu);
    weightedLevels = add(weightedLevels, leaving);
  }
  enteringLinear = f64x2.extract_lane(lastLeaving, 1);
  enteringLinearInMu = f64x2.extract_lane(lastLeavingInMu, 1);
  muPrecision += (1 - phi) * sumLanes(weights);
  muInformation -= (1 - phi) * sumLanes(weightedLevels);
}

/**
 * The precision p goes to weight (p + own) / (p + own + weight slope^2), in which nothing cancels. Held as a fraction,
 * it need not wait for each division.
 */
function eliminateTile(bytes: usize): void {
  let top = passedPrecision;
  let linear = passedLinear;
  let linearInMu = passedLinearInMu;
  for (let start: usize = 0; start < bytes; start += SPAN) {
    const stop = ARRAYS + min(start + SPAN, bytes);
    let bottom: f64 = 1;
    for (let cell = ARRAYS + start; cell < stop; cell += 8) {
      const nextBottom = top + load<f64>(cell, PIVOT) * bottom;
      top = load<f64>(cell, WEIGHT) * top + load<f64>(cell, WEIGHTED_OWN) * bottom;
      const inverse = bottom / nextBottom;
      bottom = nextBottom;
      linear += load<f64>(cell, LINEAR);
      linearInMu += load<f64>(cell, LINEAR_IN_MU);
      store<f64>(cell, inverse, PIVOT);
      store<f64>(cell, linear, LINEAR);
      store<f64>(cell, linearInMu, LINEAR_IN_MU);
      const pull = load<f64>(cell, COUPLING) * inverse;
      linear *= pull;
      linearInMu *= pull;
    }
    top /= bottom;
  }
  passedPrecision = top;
  passedLinear = linear;
  passedLinearInMu = linearInMu;
}

function finishTile(gaussian: usize, start: usize, bytes: usize): void {
  const bases = at(gaussian, BASE) + start;
  const shifts = at(gaussian, SHIFT) + start;
  const pulls = at(gaussian, PULL) + start;
  const deviations = at(gaussian, DEVIATION) + start;
  const perUnit = splat(1 / basePrecision);
  let precision = splat(0);
  let information = splat(0);
  // An odd length leaves a spare lane, which must add nothing.
  if (bytes % 16) {
    store<f64>(ARRAYS + bytes, 1, PIVOT);
    store<f64>(ARRAYS + bytes, 0, LINEAR);
    store<f64>(ARRAYS + bytes, 0, LINEAR_IN_MU);
  }
  for (let t: usize = 0; t < bytes; t += 16) {
    const inverse = v128.load(ARRAYS + t, PIVOT);
    const linear = v128.load(ARRAYS + t, LINEAR);
    const linearInMu = v128.load(ARRAYS + t, LINEAR_IN_MU);
    const variance = mul(inverse, perUnit);
    const shift = mul(linearInMu, variance);
    v128.store(bases + t, mul(linear, variance));
    v128.store(shifts + t, shift);
    v128.store(pulls + t, mul(v128.load(ARRAYS + t, COUPLING), inverse));
    v128.store(deviations + t, f64x2.sqrt(variance));
    precision = add(precision, mul(linearInMu, shift));
    information = add(information, mul(linear, shift));
  }
  muPrecision -= sumLanes(precision);
  muInformation += sumLanes(information);
}

/** Factors the whole path. Returns log |dh / du|. */
export function factorPath(expansion: usize, gaussian: usize): f64 {
  passedPrecision = (1 - phi * phi) / firstWidening;
  passedLinear = passedLinearInMu = enteringLinear = muInformation = 0;
  enteringLinearInMu = muPrecision = basePrecision * passedPrecision;
  for (let start: usize = 0; start < end; start += TILE) {
    const bytes = min(TILE, end - start);
    prepareTile(expansion, start, bytes);
    eliminateTile(bytes);
    finishTile(gaussian, start, bytes);
  }
  return sumOfLogs(at(gaussian, DEVIATION), end);
}
