// The measures' density on the grid filter's cells.
import { gridMemory } from '../../../filters/grid/memory.ts';
import type { Observation } from '../../../laws/types.ts';
import type { Measure } from './parameters.ts';
import type { Period } from './periods.ts';

const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/** The change in log-variance over which a measure's density changes markedly, for `chooseAxis`. */
export const measureScale = ({ slope, noise }: Measure): number => noise / Math.abs(slope);

/** The density is that of the return and of the measures' logarithms, which add a quadratic in the log-variance. */
export function withMeasures(
  ofReturn: Observation<number>,
  measures: Measure[],
  residualOf: (period: Period) => number,
): Observation<Period> {
  const { kernel } = gridMemory();
  const peaks = measures.map(({ noise }) => -Math.log(noise * ROOT_TWO_PI));
  return (period, start, spacing, count, out) => {
    let top = ofReturn(residualOf(period), start, spacing, count, out);
    for (let k = 0; k < measures.length; k++) {
      const { intercept, slope, noise } = measures[k];
      const error = (period.measures[k] - intercept - slope * start) / noise;
      if (!Number.isNaN(error))
        top = kernel.addNormal(out, count, peaks[k], error, (-slope * spacing) / noise);
    }
    return top;
  };
}
