// The expansion of terms that have no derivatives of their own here: a tabulated error law, and the range. They are
// evaluated on three paths, at the nodes of the Gauss-Hermite rule for each h's law, and differences between those give
// the slope and curvature that they have on average.
import { at, end, series } from './joint-context';
import {
  CENTER,
  CURVATURE,
  DENSITY,
  EXCESS,
  INFORMATION,
  LOG_VARIANCE,
  OBSERVED,
  SHOCK_LEVEL,
  SHOCK_SLOPE,
  SPREAD,
} from './joint-layout';
import { rescale } from './joint-scale';
import { add, div, halves, mul, ones, splat, sub } from './vector';

/** Warm-up starts with no spread, and the nodes must not coincide. */
const MIN_SPREAD: f64 = 0.01;

function nodeGap(t: usize): v128 {
  return f64x2.sqrt(mul(splat(3), f64x2.pmax(v128.load(at(series, SPREAD) + t), splat(MIN_SPREAD))));
}

/** Makes the path that of the node on this side of CENTER: -1, 0 or 1. */
export function placeNode(path: usize, side: f64): void {
  for (let t: usize = 0; t < end; t += 16)
    v128.store(
      at(path, LOG_VARIANCE) + t,
      add(v128.load(at(series, CENTER) + t), mul(splat(side), nodeGap(t))),
    );
  rescale(path);
}

/**
 * Adds the nodes' DENSITY to an expansion. With `holdsLaw` that has the error's log density in it, and their EXCESS is
 * its normal score, so they make up the whole expansion.
 */
export function expandAtNodes(
  expansion: usize,
  low: usize,
  middle: usize,
  high: usize,
  holdsLaw: bool,
): void {
  const curvatures = at(expansion, CURVATURE);
  const information = at(expansion, INFORMATION);
  const half = halves();
  const zero = splat(0);
  for (let t: usize = 0; t < end; t += 16) {
    const center = v128.load(at(series, CENTER) + t);
    const perGap = div(ones(), nodeGap(t));
    const atCenter = v128.load(at(middle, DENSITY) + t);
    const riseTo = sub(atCenter, v128.load(at(low, DENSITY) + t));
    const riseFrom = sub(v128.load(at(high, DENSITY) + t), atCenter);
    let slope = mul(mul(half, perGap), add(riseTo, riseFrom));
    let curvature = mul(mul(perGap, perGap), sub(riseTo, riseFrom));
    if (holdsLaw) {
      slope = sub(slope, mul(half, v128.load(at(series, OBSERVED) + t)));
      const below = v128.load(at(low, EXCESS) + t);
      const above = v128.load(at(high, EXCESS) + t);
      const shock = mul(
        add(add(below, above), mul(splat(4), v128.load(at(middle, EXCESS) + t))),
        splat(1.0 / 6),
      );
      const shockSlope = mul(mul(half, perGap), sub(above, below));
      v128.store(at(expansion, SHOCK_LEVEL) + t, sub(shock, mul(shockSlope, center)));
      v128.store(at(expansion, SHOCK_SLOPE) + t, shockSlope);
    } else {
      const own = v128.load(curvatures + t);
      slope = add(slope, sub(v128.load(information + t), mul(own, center)));
      curvature = add(curvature, own);
    }
    // An outlier's log density is convex, and could leave the approximation without a mode.
    curvature = f64x2.pmax(curvature, zero);
    v128.store(curvatures + t, curvature);
    v128.store(information + t, add(slope, mul(curvature, center)));
  }
}
