// The Gaussian approximation to (h, mu) given the other parameters, by eliminating h[0], h[1], ... in turn
// (Miller Lira 2012, Result 1.2.1). Its transition is h[t+1] = slope h[t] + level + (1 - phi) mu + noise.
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
  LOG_VARIANCE,
  MEASURED_CURVATURE,
  MEASURED_INFORMATION,
  OBSERVED,
  PULL,
  SHIFT,
  SHOCK_LEVEL,
  SHOCK_SLOPE,
} from './joint-layout';
import { add, div, mul, splat, sub } from './vector';

/** Bytes of deviations multiplied together between two logarithms: few enough not to underflow. */
const PRODUCT_SPAN: usize = 128;

let muPrecision: f64 = 0;
let muInformation: f64 = 0;

/** What the last `factorPath` learned of mu: its log density is information mu - precision mu^2 / 2. */
export function levelPrecision(): f64 {
  return muPrecision;
}

export function levelInformation(): f64 {
  return muInformation;
}

/**
 * Eliminates the periods at bytes `from` to `to`, starting from the log density (f + g mu) h - p h^2 / 2 of the
 * first. Leaves variances in DEVIATION.
 */
function eliminate(expansion: usize, gaussian: usize, from: usize, to: usize, p: f64, f: f64, g: f64): void {
  const observed = at(series, OBSERVED);
  const linked = at(series, LINKED);
  const curvature = at(expansion, CURVATURE);
  const information = at(expansion, INFORMATION);
  const shockLevel = at(expansion, SHOCK_LEVEL);
  const shockSlope = at(expansion, SHOCK_SLOPE);
  const bases = at(gaussian, BASE);
  const shifts = at(gaussian, SHIFT);
  const pulls = at(gaussian, PULL);
  const variances = at(gaussian, DEVIATION);
  const extras = covariates;
  const reversion = 1 - phi;
  let precisionOfMu = g;
  let informationOfMu: f64 = 0;
  for (let t = from; t < to; t += 8) {
    const weight = load<f64>(linked + t) * (basePrecision + addedPrecision * load<f64>(observed + t));
    const slope = phi + lever * load<f64>(shockSlope + t);
    let level = lever * load<f64>(shockLevel + t);
    let own = load<f64>(curvature + t);
    let ownInformation = load<f64>(information + t);
    if (extras) {
      level += load<f64>(at(extras, DRIFT) + t);
      own += load<f64>(at(extras, MEASURED_CURVATURE) + t);
      ownInformation += load<f64>(at(extras, MEASURED_INFORMATION) + t);
    }
    const coupling = weight * slope;
    const weightOfMu = weight * reversion;
    const pivot = p + (own + coupling * slope);
    // Equal to weight - coupling^2 / pivot, but without its cancellation.
    p = (weight * (p + own)) / pivot;
    const variance = 1 / pivot;
    const pull = coupling * variance;
    const linear = f + (ownInformation - coupling * level);
    const linearInMu = g - coupling * reversion;
    const shift = linearInMu * variance;
    store<f64>(bases + t, linear * variance);
    store<f64>(shifts + t, shift);
    store<f64>(pulls + t, pull);
    store<f64>(variances + t, variance);
    f = pull * linear + weight * level;
    g = pull * linearInMu + weightOfMu;
    precisionOfMu += weightOfMu * reversion - linearInMu * shift;
    informationOfMu += linear * shift - weightOfMu * level;
  }
  muPrecision = precisionOfMu;
  muInformation = informationOfMu;
}

/** Turns the variances into deviations. */
export function takeRoots(gaussian: usize): void {
  const deviations = at(gaussian, DEVIATION);
  store<f64>(deviations + end, 1);
  for (let t: usize = 0; t < end; t += 16) v128.store(deviations + t, f64x2.sqrt(v128.load(deviations + t)));
}

function sumOfLogs(values: usize): f64 {
  let sum: f64 = 0;
  for (let start: usize = 0; start < end; start += PRODUCT_SPAN) {
    const stop = min(start + PRODUCT_SPAN, end);
    let product = splat(1);
    for (let t = start; t < stop; t += 16) product = mul(product, v128.load(values + t));
    sum += Math.log(f64x2.extract_lane(product, 0) * f64x2.extract_lane(product, 1));
  }
  return sum;
}

function eliminateFromStart(expansion: usize, gaussian: usize, to: usize): void {
  const precision = (basePrecision * (1 - phi * phi)) / firstWidening;
  eliminate(expansion, gaussian, 0, to, precision, 0, precision);
}

/** Factors the whole path. Returns log |dh / du|. */
export function factorPath(expansion: usize, gaussian: usize): f64 {
  eliminateFromStart(expansion, gaussian, end);
  takeRoots(gaussian);
  return sumOfLogs(at(gaussian, DEVIATION));
}

/** Factors the periods strictly between two knots, which stay as they are in `path`. A `left` of -1 is no knot. */
export function factorBlock(expansion: usize, gaussian: usize, path: usize, left: i32, right: i32): void {
  if (left < 0) return eliminateFromStart(expansion, gaussian, 8 * right);
  const t: usize = 8 * left;
  const h = load<f64>(at(path, LOG_VARIANCE) + t);
  store<f64>(at(gaussian, BASE) + t, h);
  store<f64>(at(gaussian, SHIFT) + t, 0);
  store<f64>(at(gaussian, PULL) + t, 0);
  store<f64>(at(gaussian, DEVIATION) + t, 0);
  const weight = basePrecision + addedPrecision * load<f64>(at(series, OBSERVED) + t);
  const shock = load<f64>(at(expansion, SHOCK_LEVEL) + t) + load<f64>(at(expansion, SHOCK_SLOPE) + t) * h;
  const drift = covariates ? load<f64>(at(covariates, DRIFT) + t) : 0;
  eliminate(
    expansion,
    gaussian,
    t + 8,
    8 * right,
    weight,
    weight * (phi * h + lever * shock + drift),
    weight * (1 - phi),
  );
}

/** The path that these standard normal innovations stand for. */
export function unwhiten(gaussian: usize, mu: f64, innovations: usize, path: usize): void {
  const bases = at(gaussian, BASE);
  const shifts = at(gaussian, SHIFT);
  const pulls = at(gaussian, PULL);
  const deviations = at(gaussian, DEVIATION);
  const logVariance = at(path, LOG_VARIANCE);
  let h: f64 = 0;
  for (let t = end; t > 0;) {
    t -= 8;
    const noise = load<f64>(deviations + t) * load<f64>(innovations + t);
    h = load<f64>(bases + t) + load<f64>(shifts + t) * mu + noise + load<f64>(pulls + t) * h;
    store<f64>(logVariance + t, h);
  }
}

/** The inverse of `unwhiten`. */
export function whiten(gaussian: usize, mu: f64, path: usize, innovations: usize): void {
  const bases = at(gaussian, BASE);
  const shifts = at(gaussian, SHIFT);
  const pulls = at(gaussian, PULL);
  const deviations = at(gaussian, DEVIATION);
  const logVariance = at(path, LOG_VARIANCE);
  const level = splat(mu);
  for (let t: usize = 0; t < end; t += 16) {
    const own = add(v128.load(bases + t), mul(v128.load(shifts + t), level));
    const mean = add(own, mul(v128.load(pulls + t), v128.load(logVariance + t, 8)));
    v128.store(innovations + t, div(sub(v128.load(logVariance + t), mean), v128.load(deviations + t)));
  }
}
