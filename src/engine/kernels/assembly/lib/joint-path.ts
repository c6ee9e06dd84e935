// Paths from a factored Gaussian, h[t] = BASE + SHIFT mu + DEVIATION u[t] + PULL h[t+1], and back.
import { at, end } from './joint-context';
import { BASE, DEVIATION, LOG_VARIANCE, PULL, SHIFT } from './joint-layout';
import { add, div, mul, splat, sub } from './vector';

/** A period with less influence than this on a knot cannot change its last digit. */
const NO_INFLUENCE: f64 = 1e-20;

/** Leaves in the path each period's own terms, which are all but the pull of the next. */
export function startPath(gaussian: usize, mu: f64, innovations: usize, path: usize): void {
  const bases = at(gaussian, BASE);
  const shifts = at(gaussian, SHIFT);
  const deviations = at(gaussian, DEVIATION);
  const logVariance = at(path, LOG_VARIANCE);
  const level = splat(mu);
  for (let t: usize = 0; t < end; t += 16) {
    const mean = add(v128.load(bases + t), mul(v128.load(shifts + t), level));
    v128.store(logVariance + t, add(mean, mul(v128.load(deviations + t), v128.load(innovations + t))));
  }
  store<f64>(logVariance + end, 0);
}

/** Adds the pulls from `next`, at byte `to`, down to byte `from`. Each pair waits only once for the pair after it. */
function pullBack(pulls: usize, logVariance: usize, from: usize, to: usize, next: f64): void {
  let t = to;
  while (t >= from + 16) {
    t -= 16;
    const pull = load<f64>(pulls + t);
    const laterPull = load<f64>(pulls + t, 8);
    const later = load<f64>(logVariance + t, 8);
    store<f64>(logVariance + t, later + laterPull * next, 8);
    next = load<f64>(logVariance + t) + pull * later + pull * laterPull * next;
    store<f64>(logVariance + t, next);
  }
  if (t > from)
    store<f64>(logVariance + from, load<f64>(logVariance + from) + load<f64>(pulls + from) * next);
}

/** The path that these standard normal innovations stand for. */
export function unwhiten(gaussian: usize, mu: f64, innovations: usize, path: usize): void {
  startPath(gaussian, mu, innovations, path);
  pullBack(at(gaussian, PULL), at(path, LOG_VARIANCE), 0, end, 0);
}

/**
 * After `startPath`, completes the trial between two knots, at which it equals the current path. A `left` of -1 is no
 * knot. Given the right knot, the left is linear in the block's innovations, so conditioning on it moves each of them in
 * proportion to its influence on that knot. Call it for the blocks in order.
 */
export function bridge(
  gaussian: usize,
  current: usize,
  trial: usize,
  room: usize,
  left: i32,
  right: i32,
): void {
  const pulls = at(gaussian, PULL);
  const deviations = at(gaussian, DEVIATION);
  const held = at(current, LOG_VARIANCE);
  const logVariance = at(trial, LOG_VARIANCE);
  const to: usize = 8 * right;
  if (left >= 0) {
    const knot: usize = 8 * left;
    let gap = load<f64>(held + knot);
    let variance: f64 = 0;
    let influence: f64 = 1;
    let reach = knot;
    for (; reach < to && abs(influence) > NO_INFLUENCE; reach += 8) {
      const deviation = load<f64>(deviations + reach);
      const covariance = influence * (deviation * deviation);
      store<f64>(room + reach, covariance);
      variance += influence * covariance;
      gap -= influence * load<f64>(logVariance + reach);
      influence *= load<f64>(pulls + reach);
    }
    const gain = (gap - influence * load<f64>(held + reach)) / variance;
    for (let t = knot + 8; t < reach; t += 8)
      store<f64>(logVariance + t, load<f64>(logVariance + t) + gain * load<f64>(room + t));
    store<f64>(logVariance + knot, load<f64>(held + knot));
  }
  pullBack(pulls, logVariance, 8 * (left + 1), to, load<f64>(held + to));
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
