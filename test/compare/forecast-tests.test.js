import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { confidenceSet, SET_SIGNIFICANCE } from '../../src/engine/compare/confidence-set.ts';
import { dieboldMariano, holm } from '../../src/engine/compare/diebold-mariano.ts';
import { Random } from '../../src/engine/numerics/random.ts';

/** Sums of `horizon` successive shocks, as the errors of overlapping forecasts are. */
function overlapping(random, length, horizon, shift = 0) {
  const shocks = Float64Array.from({ length: length + horizon }, () => random.normal() / Math.sqrt(horizon));
  return Float64Array.from({ length }, (_, t) => {
    let sum = shift;
    for (let lag = 0; lag < horizon; lag++) sum += shocks[t + lag];
    return sum;
  });
}

const shareOf = (trials, holds) =>
  Array.from({ length: trials }, (_, seed) => holds(Random.from(seed))).filter(Boolean).length / trials;

describe('the Diebold-Mariano test', () => {
  const rejections = (length, horizon, told, shift) =>
    shareOf(
      1000,
      (random) => dieboldMariano(overlapping(random, length, horizon, shift), told).pValue < 0.05,
    );

  it.each([
    [30, 1],
    [250, 1],
    [100, 5],
    [250, 10],
  ])('has about its nominal size on %i forecasts at horizon %i', (length, horizon) => {
    const size = rejections(length, horizon, horizon);
    expect(size).toBeGreaterThan(0.025);
    expect(size).toBeLessThan(0.075);
  });

  it('would not if it ignored the overlap, and finds a real difference', () => {
    expect(rejections(250, 10, 1)).toBeGreaterThan(0.15);
    expect(rejections(250, 1, 1, 0.25)).toBeGreaterThan(0.9);
  });

  it('gives finite figures for any losses, and only changes sign when the runs swap', () => {
    const losses = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 40, maxLength: 60 });
    fc.assert(
      fc.property(
        fc.oneof(
          losses,
          fc.integer({ min: 0, max: 2 }).map((value) => Array(40).fill(value)),
        ),
        fc.constantFrom(1, 2),
        (values, horizon) => {
          const [own, swapped] = [1, -1].map((sign) =>
            dieboldMariano(
              Float64Array.from(values, (value) => sign * value),
              horizon,
            ),
          );
          expect(own.statistic + swapped.statistic).toBe(0);
          expect(own.pValue).toBe(swapped.pValue);
          expect(own.pValue >= 0 && own.pValue <= 1).toBe(true);
        },
      ),
    );
  });

  it('adjusts p-values as Holm does', () => {
    expect(holm([0.25, 0.0625, 0.3125, 0.5])).toEqual([0.75, 0.25, 0.75, 0.75]);
  });
});

describe('the model confidence set', () => {
  const members = (random, shifts, horizon) =>
    confidenceSet(
      shifts.map((shift) => overlapping(random, 400, horizon, shift)),
      horizon,
      random,
      200,
    ).map((p) => p >= SET_SIGNIFICANCE);

  it.each([1, 5])('keeps all of three equals about nine times in ten at horizon %i', (horizon) => {
    const kept = shareOf(250, (random) => members(random, [0, 0, 0], horizon).every(Boolean));
    expect(kept).toBeGreaterThan(0.8);
    expect(kept).toBeLessThan(0.95);
  });

  it('keeps the best and drops the clearly bad', () => {
    const isRight = (random) => {
      const [, best, bad] = members(random, [0.1, 0, 0.6], 1);
      return best && !bad;
    };
    expect(shareOf(100, isRight)).toBeGreaterThan(0.97);
  });

  it('keeps runs whose losses are the same', () => {
    const losses = overlapping(Random.from(1), 100, 1);
    expect(confidenceSet([losses, losses], 1, Random.from(2))).toEqual([1, 1]);
  });
});
