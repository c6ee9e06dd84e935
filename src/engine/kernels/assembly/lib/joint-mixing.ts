// The mixing variables of t errors with leverage. Write chi^2 = 2 d b^3 with b = 1 + w / sqrt(9 d) and
// d = (nu + 1) / 2 - 1 / 3. Then w has log density d (3 log b - b^3) plus a constant, and is nearly standard
// normal for every nu (Marsaglia and Tsang 2000), so it can stay put while nu moves.
import { addedPrecision, at, basePrecision, covariates, end, lever, nu, phi, series } from './joint-context';
import { CHI, DRIFT, LINKED, LOG_VARIANCE, MIXING, OBSERVED, RETURN, SCALE } from './joint-layout';
import { add, div, halves, mul, ones, splat, sub, sumLanes, sumOfLogs, vectorLog } from './vector';

function shape(): f64 {
  return (nu + 1) / 2 - 1.0 / 3;
}

/** Fills CHI for the current nu. Returns the sum of d (3 log b - b^3 + 1), which is NaN if any b is negative. */
export function spreadMixing(expansion: usize): f64 {
  const mixing = at(series, MIXING);
  const chi = at(expansion, CHI);
  const one = ones();
  const step = splat(1 / sqrt(9 * shape()));
  const size = splat(2 * shape());
  let sum = splat(0);
  for (let t: usize = 0; t < end; t += 16) {
    const b = add(one, mul(step, v128.load(mixing + t)));
    const cube = mul(mul(b, b), b);
    v128.store(chi + t, f64x2.sqrt(mul(size, cube)));
    sum = add(sum, sub(one, cube));
  }
  const logCubes = 2 * sumOfLogs(chi, end) - f64(end / 8) * Math.log(2 * shape());
  return shape() * (logCubes + sumLanes(sum));
}

/** Proposes each w from `normals`, accepts by `uniforms`, and returns how many moved. CHI is then out of date. */
export function updateMixing(expansion: usize, mu: f64, path: usize, normals: usize, uniforms: usize): i32 {
  const logVariance = at(path, LOG_VARIANCE);
  const one = ones();
  const half = halves();
  const three = splat(3);
  const d = splat(shape());
  const step = splat(1 / sqrt(9 * shape()));
  const level = splat(mu);
  const persistence = splat(phi);
  const leverage = splat(lever);
  const tailScale = splat(nu - 2);
  const precision = splat(basePrecision + addedPrecision);
  // An odd length leaves a spare lane, whose proposal this refuses.
  store<f64>(normals + end, NaN);
  let moved = 0;
  for (let t: usize = 0; t < end; t += 16) {
    const w = v128.load(at(series, MIXING) + t);
    const newW = v128.load(normals + t);
    const b = add(one, mul(step, w));
    const newB = add(one, mul(step, newW));
    const newCube = mul(mul(newB, newB), newB);
    const logs = mul(three, inline.always(vectorLog(div(newB, b))));
    const priorRatio = mul(d, sub(logs, sub(newCube, mul(mul(b, b), b))));

    const error = mul(v128.load(at(series, RETURN) + t), v128.load(at(path, SCALE) + t));
    const gain = div(mul(leverage, error), f64x2.sqrt(add(tailScale, mul(error, error))));
    const deviation = sub(v128.load(logVariance + t), level);
    let innovation = sub(sub(v128.load(logVariance + t, 8), level), mul(persistence, deviation));
    if (covariates) innovation = sub(innovation, v128.load(at(covariates, DRIFT) + t));
    const residual = sub(innovation, mul(gain, v128.load(at(expansion, CHI) + t)));
    // A negative newB makes this NaN, and so refuses the proposal.
    const newResidual = sub(innovation, mul(gain, f64x2.sqrt(mul(add(d, d), newCube))));
    const weight = mul(
      precision,
      mul(v128.load(at(series, LINKED) + t), v128.load(at(series, OBSERVED) + t)),
    );
    const misfit = mul(weight, sub(mul(newResidual, newResidual), mul(residual, residual)));

    const logRatio = add(priorRatio, mul(half, sub(sub(mul(newW, newW), mul(w, w)), misfit)));
    const accepted = f64x2.lt(inline.always(vectorLog(v128.load(uniforms + t))), logRatio);
    v128.store(at(series, MIXING) + t, v128.bitselect(newW, w, accepted));
    moved += popcnt(i64x2.bitmask(accepted));
  }
  return moved;
}
