import { expect } from 'vitest';

const STEP = 1e-4;

/** Holds each of a measurement's five derivatives to a central difference of the one before. */
export function expectDerivatives(measurement, path, digits = 6) {
  const orders = (t, step) => {
    const moved = path.with(t, path[t] + step);
    const derivatives = new Float64Array(5 * path.length).fill(NaN);
    measurement.differentiate(moved, derivatives);
    return [measurement.logDensity(moved), ...derivatives.subarray(5 * t, 5 * t + 5)];
  };
  path.forEach((_, t) => {
    const [below, at, above] = [-STEP, 0, STEP].map((step) => orders(t, step));
    for (let order = 1; order <= 5; order++) {
      const difference = (above[order - 1] - below[order - 1]) / (2 * STEP);
      expect(at[order], `order ${order} in period ${t}`).toBeCloseTo(difference, digits);
    }
  });
}
