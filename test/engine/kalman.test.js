import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { kalmanFilter, kalmanLogLikelihood } from '../../src/engine/filters/state-space/kalman.ts';
import { kalmanSmoother } from '../../src/engine/filters/state-space/smoother.ts';
import { densePosterior } from '../support/dense-gaussian.js';
import { largestGap, localLevel, periodOf, stateSpaces } from '../support/state-spaces.js';

const models = stateSpaces('nothing', 'shocks', 'start', 'noise');
const check = (property, numRuns) => fc.assert(fc.property(models, property), { numRuns });

describe('the Kalman filter', () => {
  it('has the dense likelihood, and leaves its model alone', () => {
    check(({ model }) => {
      const before = structuredClone(model);
      const expected = densePosterior(model).logLikelihood;
      expect(Math.abs(kalmanLogLikelihood(model) - expected)).toBeLessThan(1e-8);
      expect(Math.abs(kalmanFilter(model).logLikelihood - expected)).toBeLessThan(1e-8);
      expect(model).toEqual(before);
    }, 200);
  });

  it('predicts, filters and smooths as dense conditioning does', () => {
    check(({ model, periods }) => {
      const filter = kalmanFilter(model);
      const smoothed = kalmanSmoother(filter);
      const given = Array.from({ length: periods + 1 }, (_, known) => densePosterior(model, known));
      for (let t = 0; t < periods; t++) {
        const gap = (ours, dense) => largestGap(periodOf(ours, t, model), periodOf(dense, t, model));
        expect(gap(filter.predicted, given[t])).toBeLessThan(1e-8);
        expect(gap(filter.filtered, given[t + 1])).toBeLessThan(1e-8);
        expect(gap(smoothed, given[periods])).toBeLessThan(1e-8);
      }
    }, 100);
  });

  it.each([1e-40, 1e40])('keeps a long likelihood in range in a unit of %d', (unit) => {
    const values = Array.from({ length: 2000 }, (_, t) => Math.sin(t));
    const scaled = localLevel(
      values.map((value) => unit * value),
      unit ** 2,
      unit ** 2,
      unit ** 2,
    );
    const expected = kalmanLogLikelihood(localLevel(values, 1, 1, 1)) - 2000 * Math.log(unit);
    expect(kalmanLogLikelihood(scaled)).toBeCloseTo(expected, 6);
    expect(kalmanFilter(scaled).logLikelihood).toBeCloseTo(expected, 6);
  });

  it('gives no likelihood to data that the model rules out', () => {
    const model = localLevel([1, 2], 0, 0, 1);
    expect([kalmanLogLikelihood(model), kalmanFilter(model).logLikelihood]).toEqual([-Infinity, -Infinity]);
  });

  it('names an array of the wrong size', () => {
    const model = { ...localLevel([1, 2, 3], 1, 1, 1), loadings: Float64Array.of(1, 1) };
    expect(() => kalmanFilter(model)).toThrow(/loadings has 2 values/);
  });
});
