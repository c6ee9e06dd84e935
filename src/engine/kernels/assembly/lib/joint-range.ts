// The density of the log squared range given the log-variance. models/shared/covariates/range.ts has the model.
import { at, end, series } from './joint-context';
import { DENSITY, EXCESS, LOG_RANGE, LOG_VARIANCE, RANGE_OBSERVED, RETURN, SCALE } from './joint-layout';
import { add, mul, ones, splat, sub, vectorLog } from './vector';

let ranges: usize = 0;
let intercept: f64 = 0;
let own: f64 = 0;
let ownFloor: f64 = 0;
let power: f64 = 0;
let perWidth: f64 = 0;

/** The log density is -power log(1 + miss^2 / width), where miss is the log squared range less its mean. */
export function useRange(
  group: usize,
  level: f64,
  ownEffect: f64,
  floor: f64,
  exponent: f64,
  width: f64,
): void {
  ranges = group;
  intercept = level;
  own = ownEffect;
  ownFloor = floor;
  power = exponent;
  perWidth = 1 / width;
}

/** Adds the range's log density to the path's DENSITY, and if asked to its EXCESS. `room` is a spare array. */
export function addRange(path: usize, room: usize, addsExcess: bool): void {
  const returns = at(series, RETURN);
  const scales = at(path, SCALE);
  const logVariance = at(path, LOG_VARIANCE);
  const logRanges = at(ranges, LOG_RANGE);
  const observed = at(ranges, RANGE_OBSERVED);
  const densities = at(path, DENSITY);
  const excesses = at(path, EXCESS);
  const last = end;
  // Two short loops overlap better in the processor than one in which a logarithm waits for another.
  for (let t: usize = 0; t < last; t += 16) {
    const error = mul(v128.load(returns + t), v128.load(scales + t));
    const size = inline.always(vectorLog(add(splat(ownFloor), mul(error, error))));
    const mean = add(add(splat(intercept), v128.load(logVariance + t)), mul(splat(own), size));
    const miss = sub(v128.load(logRanges + t), mean);
    v128.store(room + t, add(ones(), mul(mul(miss, miss), splat(perWidth))));
  }
  for (let t: usize = 0; t < last; t += 16) {
    const penalty = mul(
      mul(splat(power), v128.load(observed + t)),
      inline.always(vectorLog(v128.load(room + t))),
    );
    v128.store(densities + t, sub(v128.load(densities + t), penalty));
    if (addsExcess) v128.store(excesses + t, sub(v128.load(excesses + t), penalty));
  }
}
