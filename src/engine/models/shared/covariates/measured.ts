// The equations and simulation of the measures and the range, which are the same for one factor and for two.
import type { Random } from '../../../numerics/random.ts';
import type { Options, SimulatedColumn } from '../../types.ts';
import { measureNames } from './options.ts';
import type { Extensions } from './parameters.ts';
import { expectedLogRange, RANGE, RANGE_EQUATION, rangeNoiseLaw } from './range.ts';

const MEASURE_EQUATION =
  '\\log v_{k,t} = a_k + b_k\\,h_t + s_k\\,u_{k,t}, \\quad u_{k,t} \\sim \\mathrm{N}(0, 1)';

export const measuredEquations = (options: Options): string[] => [
  ...(measureNames(options).length > 0 ? [MEASURE_EQUATION] : []),
  ...(options.range ? [RANGE_EQUATION] : []),
];

/** Draws each measure and then the range, given each period's log-variance and error. */
export function measuredColumns(
  options: Options,
  { measures, range }: Extensions,
  { logVariance, errors }: { logVariance: Float64Array; errors: Float64Array },
  random: Random,
): SimulatedColumn[] {
  const logs = measures.map(({ intercept, slope, noise }) =>
    logVariance.map((h) => intercept + slope * h + noise * random.normal()),
  );
  if (range)
    logs.push(
      logVariance.map(
        (h, t) => expectedLogRange(range, h, errors[t]) + range.noise * rangeNoiseLaw.draw(random),
      ),
    );
  const names = [...measureNames(options), RANGE];
  return logs.map((values, k) => ({ name: names[k], values: values.map(Math.exp) }));
}
