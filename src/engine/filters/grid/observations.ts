// The log density of a return y = exp(h / 2) e, for each law of e. A missing return says nothing.
import { gedLaw, gedWidth, normalLaw, studentLaw } from '../../numerics/error-laws.ts';
import type { Observation } from './line.ts';
import { gridMemory } from './memory.ts';

/** At this spacing, quadrature of a normal density over the log-variance is off by about 1e-8. */
export const NORMAL_SCALE = 0.55;

function missing(count: number, out: number): number {
  gridMemory().kernel.fillLine(out, count, 0, 0);
  return 0;
}

/** `addShape` adds the log density of the error, less its value at zero, which is `peak`. */
function returnDensity(
  peak: number,
  addShape: (...cells: Parameters<Observation<number>>) => void,
): Observation<number> {
  const { kernel } = gridMemory();
  return (value, start, spacing, count, out) => {
    if (Number.isNaN(value)) return missing(count, out);
    kernel.fillLine(out, count, peak - start / 2, -spacing / 2);
    if (value !== 0) addShape(value, start, spacing, count, out);
    return kernel.largest(out, count);
  };
}

export function normalObservation(): Observation<number> {
  const { kernel } = gridMemory();
  const peak = normalLaw.logDensity(0);
  return (value, start, spacing, count, out) =>
    Number.isNaN(value)
      ? missing(count, out)
      : kernel.normalDensities(out, count, peak, value, start, spacing);
}

export function studentObservation(nu: number): Observation<number> {
  const { kernel, scratch } = gridMemory();
  return returnDensity(studentLaw(nu).logDensity(0), (value, start, spacing, count, out) => {
    kernel.standardise(scratch.pointer, count, value, start, spacing);
    kernel.addLogSquares(out, count, scratch.pointer, -(nu + 1) / 2, nu - 2);
  });
}

export function gedObservation(shape: number): Observation<number> {
  const { kernel, scratch } = gridMemory();
  const width = gedWidth(shape);
  return returnDensity(gedLaw(shape).logDensity(0), (value, start, spacing, count, out) => {
    const logSize = Math.log(Math.abs(value) / width) - start / 2;
    kernel.fillLine(scratch.pointer, count, shape * logSize, (-shape * spacing) / 2);
    kernel.subtractExp(out, count, scratch.pointer);
  });
}
