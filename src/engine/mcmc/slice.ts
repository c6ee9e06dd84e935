import type { Random } from '../numerics/random.ts';

/** Enough halvings to reach the start itself, so only a density that is NaN there uses them all. */
const MAX_TRIALS = 200;

/**
 * One step of Neal's (2003) slice sampler, by shrinking an interval of this width placed at random. It first grows to
 * at most `maxWidths` widths. The width must not depend on the start.
 */
export function sliceStep(
  logDensity: (x: number) => number,
  start: number,
  width: number,
  random: Random,
  maxWidths = 1,
): number {
  const level = logDensity(start) + Math.log(random.uniform());
  let lower = start - width * random.uniform();
  let upper = lower + width;
  let stepsDown = maxWidths > 1 ? random.integer(maxWidths) : 0;
  let stepsUp = maxWidths - 1 - stepsDown;
  while (stepsDown-- > 0 && logDensity(lower) > level) lower -= width;
  while (stepsUp-- > 0 && logDensity(upper) > level) upper += width;
  for (let trial = 0; trial < MAX_TRIALS; trial++) {
    const x = lower + (upper - lower) * random.uniform();
    if (logDensity(x) > level) return x;
    if (x < start) lower = x;
    else upper = x;
  }
  return start;
}
