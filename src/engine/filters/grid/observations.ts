import type { Observation, SvErrors } from '../../laws/types.ts';
import { gridMemory } from './memory.ts';

/** The log density of a return y = exp(h / 2) e at each cell. A missing return says nothing. */
export function returnObservation(errors: SvErrors): Observation<number> {
  const memory = gridMemory();
  const density = errors.density(memory);
  return (value, start, spacing, count, out) => {
    if (!Number.isNaN(value)) return density(value, start, spacing, count, out);
    memory.kernel.fillLine(out, count, 0, 0);
    return 0;
  };
}
