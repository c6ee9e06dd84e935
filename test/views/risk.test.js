import { describe, expect, it } from 'vitest';
import { exceedanceChart } from '../../src/views/backtest/charts.ts';
import { palettes } from '../../src/views/charts/palette.ts';
import { residualChecks, residualsOf, residualVerdict } from '../../src/views/fit/residual-checks.ts';
import { profitAt } from '../../src/views/backtest/risk-figures.ts';
import { Random } from '../../src/engine/numerics/random.ts';

const normals = (seed, length = 500) => {
  const random = Random.from(seed, 'residuals');
  return Float64Array.from({ length }, () => random.normal());
};

describe('money', () => {
  it('follows the unit and the kind of return', () => {
    expect(profitAt(100 * Math.log(0.9), 1000, { unit: 'percent', returns: 'log' })).toBeCloseTo(-100, 9);
    expect(profitAt(Math.log(0.9), 1000, { unit: 'decimal', returns: 'log' })).toBeCloseTo(-100, 9);
    expect(profitAt(-10, 1000, { unit: 'percent', returns: 'simple' })).toBeCloseTo(-100, 9);
    expect(profitAt(-1.5, 1000, { unit: 'decimal', returns: 'simple' })).toBe(-1000);
  });
});

describe('residuals', () => {
  it('are finite at the ends of the PIT, and missing where it is', () => {
    const [low, middle, high, missing] = residualsOf(Float64Array.of(0, 0.975, 1, NaN));
    expect([low < -7, high > 7, Number.isFinite(low + high), missing]).toEqual([true, true, true, NaN]);
    expect(middle).toBeCloseTo(1.959964, 5);
  });

  it('of a right model are faulted about once in twenty', () => {
    const verdicts = Array.from({ length: 600 }, (_, seed) => residualVerdict(residualChecks(normals(seed))));
    const share = verdicts.filter(({ level }) => level !== 'good').length / verdicts.length;
    expect(share).toBeGreaterThan(0.02);
    expect(share).toBeLessThan(0.09);
  });

  it.each([
    ['understates the size', (z) => 1.3 * z],
    ['tails are heavier', (z, t) => (t % 97 === 0 ? (t % 2 ? 5 : -5) : z)],
    ['correlated over time', (z, t, all) => (z + all.at(t - 1)) / Math.SQRT2],
    ['movement of volatility', (z, t) => z * (t % 200 < 100 ? 0.4 : 1.35)],
  ])('name their fault: %s', (words, spoil) => {
    expect(residualVerdict(residualChecks(normals(1, 1000).map(spoil))).detail).toContain(words);
  });
});

it('marks every exceedance of a long backtest, and leaves a gap for a failed window', () => {
  const forecasts = Array.from({ length: 20_000 }, (_, target) => ({
    target,
    realized: target % 3 ? 0 : -3,
    var: [-2],
    es: [-4],
  })).toSpliced(5, 2);
  const breaches = forecasts.filter(({ realized }) => realized < -2);
  const result = { forecasts, options: { levels: [0.01], horizon: 1 } };
  const chart = exceedanceChart(result, { level: 0.01, breaches }, { sample: { unit: 'percent' } });
  expect(chart.option(palettes.light).series.at(-1).data).toEqual(
    breaches.map(({ target }) => [target + 1, -3]),
  );
  expect(chart.data().rows[5]).toEqual([6, null, null, null, null]);
});
