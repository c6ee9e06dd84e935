// The log density of a return y = exp(h / 2) e, for each law of e. A missing return says nothing.
import { gedLaw, gedWidth, normalLaw, studentLaw } from '../numerics/error-laws.ts';
import type { Observation } from './line.ts';
import { gridMemory } from './memory.ts';

/** `addShape` adds the log density of the error, less its value at zero, which is `peak`. */
function returnDensity(peak: number, addShape: Observation<number>): Observation<number> {
  const { kernel } = gridMemory();
  return (value, start, spacing, count, out) => {
    if (Number.isNaN(value)) return kernel.fillLine(out, count, 0, 0);
    kernel.fillLine(out, count, peak - start / 2, -spacing / 2);
    if (value !== 0) addShape(value, start, spacing, count, out);
  };
}

export function normalObservation(): Observation<number> {
  const { kernel, scratch } = gridMemory();
  return returnDensity(normalLaw.logDensity(0), (value, start, spacing, count, out) => {
    kernel.standardise(scratch.pointer, count, value, start, spacing);
    kernel.addSquares(out, count, scratch.pointer, -0.5);
  });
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
