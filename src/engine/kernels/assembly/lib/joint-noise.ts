// Returns seen through normal noise of known variance s, so that y is N(0, s + exp(h)). Each series of a factor
// model has this form once the factors are integrated out. For normal errors without leverage.
import { at, curvatureShare, end, series } from './joint-context';
import {
  CENTER,
  CURVATURE,
  DENSITY,
  HIGH_VARIANCE,
  INFORMATION,
  LOW_VARIANCE,
  NOISE,
  OBSERVED,
  RETURN,
  SCALE,
  STRETCH,
} from './joint-layout';
import { add, div, halves, mul, ones, splat, sub } from './vector';

/**
 * With w = exp(h) / (s + exp(h)) and q = y^2 / (s + exp(h)), the slope is w (q - 1) / 2 and the curvature is
 * w^2 / 2 + (2w - 1) slope. The second term has mean zero, and is dropped where it could make the sum negative.
 * Both are averaged over one deviation either side of CENTER.
 */
export function expandAmidNoise(expansion: usize): void {
  const zero = splat(0);
  const half = halves();
  const one = ones();
  for (let t: usize = 0; t < end; t += 16) {
    const y = v128.load(at(series, RETURN) + t);
    const noise = v128.load(at(series, NOISE) + t);
    const center = v128.load(at(series, CENTER) + t);
    let slope = zero;
    let curvature = zero;
    for (let side = LOW_VARIANCE; side <= HIGH_VARIANCE; side++) {
      const variance = v128.load(at(series, side) + t);
      const inverse = div(one, add(noise, variance));
      const w = mul(variance, inverse);
      const rise = mul(mul(half, w), sub(mul(mul(y, y), inverse), one));
      slope = add(slope, rise);
      curvature = add(curvature, add(mul(half, mul(w, w)), mul(f64x2.pmax(sub(add(w, w), one), zero), rise)));
    }
    curvature = mul(curvature, splat(curvatureShare));
    const weight = mul(half, v128.load(at(series, OBSERVED) + t));
    v128.store(at(expansion, CURVATURE) + t, mul(weight, curvature));
    v128.store(at(expansion, INFORMATION) + t, mul(weight, add(slope, mul(curvature, center))));
  }
}

/** Each log density is -h / 2 - log(STRETCH) / 2 less what this leaves in DENSITY. */
export function penaliseAmidNoise(path: usize): void {
  const returns = at(series, RETURN);
  const observed = at(series, OBSERVED);
  const noise = at(series, NOISE);
  const scales = at(path, SCALE);
  const penalty = at(path, DENSITY);
  const stretches = at(path, STRETCH);
  const half = halves();
  const one = ones();
  for (let t: usize = 0; t < end; t += 16) {
    const scale = v128.load(scales + t);
    const error = mul(v128.load(returns + t), scale);
    const stretch = add(one, mul(mul(v128.load(observed + t), v128.load(noise + t)), mul(scale, scale)));
    v128.store(stretches + t, stretch);
    v128.store(penalty + t, mul(half, div(mul(error, error), stretch)));
  }
}
