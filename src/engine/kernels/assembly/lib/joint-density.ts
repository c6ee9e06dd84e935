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
  RETURN,
  SCALE,
  SHOCK_LEVEL,
  SHOCK_SLOPE,
  SPREAD,
} from './joint-layout';
import { expandAmidNoise, penaliseAmidNoise } from './joint-noise';
import { add, div, mul, splat, sub, sumLanes, vectorExp, vectorLog } from './vector';

/** Expands each period around CENTER, with the slope and curvature that it has on average there. */
export function expand(expansion: usize): void {
  if (noisy) return expandAmidNoise(expansion);
  const heavyTailed = isFinite(nu);
  const one = splat(1);
  const half = splat(0.5);
  const power = splat((nu + 1) / 2);
  const tailScale = splat(nu - 2);
  for (let t: usize = 0; t < end; t += 16) {
    const y = v128.load(at(series, RETURN) + t);
    const center = v128.load(at(series, CENTER) + t);
    const square = mul(mul(y, y), v128.load(at(series, MEAN_PRECISION) + t));
    let shock = mul(y, v128.load(at(series, MEAN_SCALE) + t));
    let decay = half;
    let curvature = mul(half, square);
    let rise = curvature;
    if (heavyTailed) {
      const inverse = div(one, add(tailScale, square));
      const share = mul(square, inverse);
      curvature = mul(mul(power, share), sub(one, share));
      // The slope is concave in e^2, so its mean is below its value at the mean of e^2.
      rise = mul(share, sub(power, mul(curvature, v128.load(at(series, SPREAD) + t))));
      decay = mul(half, sub(one, share));
      if (lever !== 0) shock = mul(mul(shock, v128.load(at(expansion, CHI) + t)), f64x2.sqrt(inverse));
    }
    const slope = sub(rise, mul(half, v128.load(at(series, OBSERVED) + t)));
    const fall = mul(shock, decay);
    v128.store(at(expansion, CURVATURE) + t, curvature);
    v128.store(at(expansion, INFORMATION) + t, add(slope, mul(curvature, center)));
    v128.store(at(expansion, SHOCK_LEVEL) + t, add(shock, mul(fall, center)));
    v128.store(at(expansion, SHOCK_SLOPE) + t, f64x2.neg(fall));
  }
}

/** Fills the path's SCALE from its log-variances. */
export function rescale(path: usize): void {
  const logVariance = at(path, LOG_VARIANCE);
  const scale = at(path, SCALE);
  const minusHalf = splat(-0.5);
  for (let t: usize = 0; t < end; t += 16) {
    v128.store(scale + t, inline.always(vectorExp(mul(minusHalf, v128.load(logVariance + t)))));
  }
}

/** Leaves in DENSITY how far each error lowers the log density: e^2 / 2, or its t counterpart. */
function penalise(path: usize): void {
  if (noisy) return penaliseAmidNoise(path);
  const returns = at(series, RETURN);
  const scale = at(path, SCALE);
  const penalty = at(path, DENSITY);
  const heavyTailed = isFinite(nu);
  const one = splat(1);
  const weight = splat(heavyTailed ? 1 / (nu - 2) : 0.5);
  const power = splat((nu + 1) / 2);
  for (let t: usize = 0; t < end; t += 16) {
    const error = mul(v128.load(returns + t), v128.load(scale + t));
    const square = mul(mul(error, error), weight);
    v128.store(penalty + t, heavyTailed ? mul(power, inline.always(vectorLog(add(one, square)))) : square);
  }
}

/** Fills the path's DENSITY and EXCESS from its log-variances and SCALE. */
export function evaluate(expansion: usize, mu: f64, path: usize): void {
  penalise(path);
  const heavyTailed = isFinite(nu);
  const hasLeverage = lever !== 0;
  const hasDrift = covariates !== 0;
  const logVariance = at(path, LOG_VARIANCE);
  const densities = at(path, DENSITY);
  const excesses = at(path, EXCESS);
  const observations = at(series, OBSERVED);
  const linked = at(series, LINKED);
  const curvature = at(expansion, CURVATURE);
  const information = at(expansion, INFORMATION);
  const minusHalf = splat(-0.5);
  const level = splat(mu);
  const persistence = splat(phi);
  const leverage = splat(lever);
  const tailScale = splat(nu - 2);
  const baseWeight = splat(-0.5 * basePrecision);
  const addedWeight = splat(-0.5 * addedPrecision);
  for (let t: usize = 0; t < end; t += 16) {
    const h = v128.load(logVariance + t);
    const observed = v128.load(observations + t);
    const fromHalf = mul(minusHalf, h);
    const exact = sub(mul(observed, fromHalf), v128.load(densities + t));
    let excess = sub(exact, mul(h, add(v128.load(information + t), mul(fromHalf, v128.load(curvature + t)))));
    const weight = mul(v128.load(linked + t), add(baseWeight, mul(addedWeight, observed)));
    let residual = sub(sub(v128.load(logVariance + t, 8), level), mul(persistence, sub(h, level)));
    if (hasDrift) residual = sub(residual, v128.load(at(covariates, DRIFT) + t));
    if (hasLeverage) {
      let z = mul(v128.load(at(series, RETURN) + t), v128.load(at(path, SCALE) + t));
      if (heavyTailed)
        z = div(mul(z, v128.load(at(expansion, CHI) + t)), f64x2.sqrt(add(tailScale, mul(z, z))));
      const linearZ = add(
        v128.load(at(expansion, SHOCK_LEVEL) + t),
        mul(v128.load(at(expansion, SHOCK_SLOPE) + t), h),
      );
      const approximate = sub(residual, mul(leverage, linearZ));
      residual = sub(residual, mul(leverage, z));
      excess = add(excess, mul(weight, mul(sub(residual, approximate), add(residual, approximate))));
    }
    v128.store(densities + t, add(exact, mul(weight, mul(residual, residual))));
    v128.store(excesses + t, excess);
  }
}

/** The sum of one array of a group, over periods `from` up to `to`. */
export function total(group: usize, array: i32, from: i32, to: i32): f64 {
  let pointer = at(group, array) + 8 * from;
  const stop = at(group, array) + 8 * to;
  let even = splat(0);
  let odd = splat(0);
  for (; pointer + 32 <= stop; pointer += 32) {
    even = add(even, v128.load(pointer));
    odd = add(odd, v128.load(pointer, 16));
  }
  let sum = sumLanes(add(even, odd));
  for (; pointer < stop; pointer += 8) sum += load<f64>(pointer);
  return sum;
}

/** Copies periods `from` up to `to` of a group's first `arrays` arrays. */
export function copyPeriods(target: usize, source: usize, arrays: i32, from: i32, to: i32): void {
  for (let array = 0; array < arrays; array++) {
    memory.copy(at(target, array) + 8 * from, at(source, array) + 8 * from, 8 * (to - from));
  }
}

export function writeVolatility(path: usize, out: usize): void {
  const scale = at(path, SCALE);
  const one = splat(1);
  for (let t: usize = 0; t < end; t += 16) v128.store(out + t, div(one, v128.load(scale + t)));
}
