// The range's density on the grid filter's cells.
import { checkRoom, gridMemory } from '../../../filters/grid/memory.ts';
import type { Observation } from '../../../laws/types.ts';
import { OWN_FLOOR, RANGE_DEGREES, rangeNoiseLaw, type RangeMeasure } from './range.ts';

/** In deviations of the noise. At this spacing, quadrature of its t density is off by about 1e-9. */
const NOISE_SCALE = 0.6;

/** The change in log-variance over which the range's density changes markedly, for `chooseAxis`. */
export const rangeScale = ({ own, noise }: RangeMeasure): number =>
  (NOISE_SCALE * noise) / Math.max(1, Math.abs(1 - own));

/**
 * Adds the density of each period's log squared range to an observation. `residualOf` gives the period's return less
 * its mean. The range of a period without a return is left out, since its law depends on that return.
 */
export function withRange<Datum extends { range: number }>(
  observation: Observation<Datum>,
  { intercept, own, noise }: RangeMeasure,
  residualOf: (datum: Datum) => number,
): Observation<Datum> {
  const { kernel, scratch } = gridMemory();
  const level = intercept + own * Math.log(OWN_FLOOR);
  const peak = rangeNoiseLaw.logDensity(0) - Math.log(noise);
  return (datum, start, spacing, count, out) => {
    const top = observation(datum, start, spacing, count, out);
    const residual = residualOf(datum);
    if (Number.isNaN(datum.range + residual)) return top;
    checkRoom(2 * count);
    const errors = scratch.pointer;
    const misses = errors + 8 * count;
    kernel.standardise(errors, count, residual, start, spacing);
    kernel.fillLine(misses, count, datum.range - level - start, -spacing);
    kernel.addLogSquares(misses, count, errors, -own, OWN_FLOOR);
    kernel.addLogSquares(out, count, misses, -(RANGE_DEGREES + 1) / 2, (RANGE_DEGREES - 2) * noise * noise);
    return kernel.addNormal(out, count, peak, 0, 0);
  };
}
