// The exact density of a path, and the expansion that approximates it.
// With t errors, tau is integrated out of p(y | h). Leverage still needs z, which given e = y exp(-h/2) is
// chi e / sqrt(nu - 2 + e^2), where chi^2 is chi-square on nu + 1 degrees of freedom whatever e is.
import {
  addedPrecision,
  at,
  basePrecision,
  covariates,
  end,
  lever,
  noisy,
  nu,
  phi,
  series,
} from './joint-context';
import {
  CENTER,
  CHI,
  CURVATURE,
  DENSITY,
  DRIFT,
  EXCESS,
  INFORMATION,
  LINKED,
  LOG_VARIANCE,
  MEAN_PRECISION,
  MEAN_SCALE,
  OBSERVED,
  PATH_ARRAYS,
  RETURN,
  SCALE,
  SHOCK_LEVEL,
  SHOCK_SLOPE,
  SPREAD,
  STRETCH,
} from './joint-layout';
import { expandAmidNoise, penaliseAmidNoise } from './joint-noise';
import { add, div, halves, mul, ones, splat, sub, sumLanes, sumOfLogs } from './vector';

/** Expands each period around CENTER, with the slope and curvature that it has on average there. */
export function expand(expansion: usize): void {
  if (noisy) return expandAmidNoise(expansion);
  const heavyTailed = isFinite(nu);
  const hasLeverage = lever !== 0;
  const returns = at(series, RETURN);
  const observed = at(series, OBSERVED);
  const centers = at(series, CENTER);
  const spreads = at(series, SPREAD);
  const precisions = at(series, MEAN_PRECISION);
  const scales = at(series, MEAN_SCALE);
  const chi = at(expansion, CHI);
  const curvatures = at(expansion, CURVATURE);
  const information = at(expansion, INFORMATION);
  const shockLevel = at(expansion, SHOCK_LEVEL);
  const shockSlope = at(expansion, SHOCK_SLOPE);
  const one = ones();
  const half = halves();
  const power = splat((nu + 1) / 2);
  const tailScale = splat(nu - 2);
  const last = end;
  for (let t: usize = 0; t < last; t += 16) {
    const y = v128.load(returns + t);
    const center = v128.load(centers + t);
    const square = mul(mul(y, y), v128.load(precisions + t));
    let shock = mul(y, v128.load(scales + t));
    let decay = half;
    let curvature = mul(half, square);
    let rise = curvature;
    if (heavyTailed) {
      const inverse = div(one, add(tailScale, square));
      const share = mul(square, inverse);
      curvature = mul(mul(power, share), sub(one, share));
      // The slope is concave in e^2, so its mean is below its value at the mean of e^2.
      rise = mul(share, sub(power, mul(curvature, v128.load(spreads + t))));
      decay = mul(half, sub(one, share));
      if (hasLeverage) shock = mul(mul(shock, v128.load(chi + t)), f64x2.sqrt(inverse));
    }
    const slope = sub(rise, mul(half, v128.load(observed + t)));
    const fall = mul(shock, decay);
    v128.store(curvatures + t, curvature);
    v128.store(information + t, add(slope, mul(curvature, center)));
    v128.store(shockLevel + t, add(shock, mul(fall, center)));
    v128.store(shockSlope + t, f64x2.neg(fall));
  }
}

/** A spare cell holds the power of STRETCH that divides the density, since a path outlives the parameters in use. */
function powerCell(path: usize): usize {
  return at(path, STRETCH) + end + 8;
}

/** Fills the path's DENSITY, EXCESS and STRETCH from its log-variances and SCALE. */
export function evaluate(expansion: usize, mu: f64, path: usize): void {
  store<f64>(powerCell(path), isFinite(nu) ? (nu + 1) / 2 : noisy ? 0.5 : 0);
  if (noisy) penaliseAmidNoise(path);
  // A copy of the loop for each usual model has no tests in it, and fewer values to hold in registers.
  if (isFinite(nu)) inline.always(evaluateAs(expansion, mu, path, false, true, lever !== 0, false));
  else if (lever !== 0) inline.always(evaluateAs(expansion, mu, path, false, false, true, false));
  else inline.always(evaluateAs(expansion, mu, path, noisy, false, false, false));
}

/** As `evaluate`, for a path whose DENSITY holds each error's log density and whose EXCESS holds its normal score. */
export function evaluateTabulated(expansion: usize, mu: f64, path: usize): void {
  inline.always(evaluateAs(expansion, mu, path, false, false, lever !== 0, true));
}

function evaluateAs(
  expansion: usize,
  mu: f64,
  path: usize,
  isPenalised: bool,
  heavyTailed: bool,
  hasLeverage: bool,
  isTabulated: bool,
): void {
  const drifts = covariates ? at(covariates, DRIFT) : 0;
  const logVariance = at(path, LOG_VARIANCE);
  const scales = at(path, SCALE);
  const densities = at(path, DENSITY);
  const excesses = at(path, EXCESS);
  const stretches = at(path, STRETCH);
  const returns = at(series, RETURN);
  const observations = at(series, OBSERVED);
  const linked = at(series, LINKED);
  const curvature = at(expansion, CURVATURE);
  const information = at(expansion, INFORMATION);
  const shockLevel = at(expansion, SHOCK_LEVEL);
  const shockSlope = at(expansion, SHOCK_SLOPE);
  const chi = at(expansion, CHI);
  const minusHalf = f64x2.neg(halves());
  const level = splat(mu);
  const persistence = splat(phi);
  const leverage = splat(lever);
  const tailScale = splat(nu - 2);
  const perTailScale = splat(1 / (nu - 2));
  const baseWeight = splat(-0.5 * basePrecision);
  const addedWeight = splat(-0.5 * addedPrecision);
  const last = end;
  for (let t: usize = 0; t < last; t += 16) {
    const h = v128.load(logVariance + t);
    const observed = v128.load(observations + t);
    const error = mul(v128.load(returns + t), v128.load(scales + t));
    const square = mul(error, error);
    const fromHalf = mul(minusHalf, h);
    let exact = mul(observed, fromHalf);
    if (heavyTailed) v128.store(stretches + t, mul(add(tailScale, square), perTailScale));
    else if (isTabulated) exact = add(exact, v128.load(densities + t));
    else if (isPenalised) exact = sub(exact, v128.load(densities + t));
    else exact = add(exact, mul(minusHalf, square));
    let excess = sub(exact, mul(h, add(v128.load(information + t), mul(fromHalf, v128.load(curvature + t)))));
    const weight = mul(v128.load(linked + t), add(baseWeight, mul(addedWeight, observed)));
    let residual = sub(sub(v128.load(logVariance + t, 8), level), mul(persistence, sub(h, level)));
    if (drifts) residual = sub(residual, v128.load(drifts + t));
    if (hasLeverage) {
      let z = isTabulated ? v128.load(excesses + t) : error;
      if (heavyTailed) z = div(mul(error, v128.load(chi + t)), f64x2.sqrt(add(tailScale, square)));
      const linearZ = add(v128.load(shockLevel + t), mul(v128.load(shockSlope + t), h));
      const approximate = sub(residual, mul(leverage, linearZ));
      residual = sub(residual, mul(leverage, z));
      excess = add(excess, mul(weight, mul(sub(residual, approximate), add(residual, approximate))));
    }
    v128.store(densities + t, add(exact, mul(weight, mul(residual, residual))));
    v128.store(excesses + t, excess);
  }
}

/** A path's DENSITY or EXCESS over periods `from` up to `to`, with the part that STRETCH holds. */
export function total(path: usize, array: i32, from: i32, to: i32): f64 {
  let pointer = at(path, array) + 8 * from;
  const stop = at(path, array) + 8 * to;
  let even = splat(0);
  let odd = splat(0);
  for (; pointer + 32 <= stop; pointer += 32) {
    even = add(even, v128.load(pointer));
    odd = add(odd, v128.load(pointer, 16));
  }
  let sum = sumLanes(add(even, odd));
  for (; pointer < stop; pointer += 8) sum += load<f64>(pointer);
  const power = load<f64>(powerCell(path));
  return power > 0 ? sum - power * sumOfLogs(at(path, STRETCH) + 8 * from, 8 * (to - from)) : sum;
}

/** Copies periods `from` up to `to` of one path to another. */
export function copyPeriods(target: usize, source: usize, from: i32, to: i32): void {
  const arrays = load<f64>(powerCell(source)) > 0 ? PATH_ARRAYS : STRETCH;
  for (let array = 0; array < arrays; array++) {
    memory.copy(at(target, array) + 8 * from, at(source, array) + 8 * from, 8 * (to - from));
  }
}
