import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/engine/numerics/random.ts';
import { mean, variance } from '../../src/engine/numerics/statistics.ts';
import { deJongShephard } from '../../src/engine/filters/state-space/draw/de-jong-shephard.ts';
import { mmp } from '../../src/engine/filters/state-space/draw/mmp.ts';
import { kalmanFilter, kalmanLogLikelihood } from '../../src/engine/filters/state-space/kalman.ts';
import {
  simulationSmoother,
  smootherNames,
} from '../../src/engine/filters/state-space/simulation-smoother.ts';
import { kalmanSmoother } from '../../src/engine/filters/state-space/smoother.ts';
import { densePosterior } from '../support/dense-gaussian.js';
import { flagged } from '../support/messages.js';
import { largestGap, localLevel, periodOf, stateSpaces } from '../support/state-spaces.js';

const BY_PRECISION = ['mmp', 'cfa'];
const BY_KALMAN = smootherNames.filter((name) => !BY_PRECISION.includes(name));

/** A path is linear in the noise, so unit vectors give its covariance exactly. */
function exactLaw(smoother, length) {
  const pathAt = (noise) => {
    const path = new Float64Array(length).fill(NaN);
    smoother.pathFromNoise(noise, path);
    return path;
  };
  const zero = new Float64Array(smoother.noiseLength);
  const centre = pathAt(zero);
  const root = new Matrix(
    Array.from(zero, (_, k) => pathAt(zero.with(k, 1)).map((value, i) => value - centre[i])),
  );
  return { mean: centre, covariance: root.transpose().mmul(root) };
}

function expectDense(model, names) {
  const dense = densePosterior(model);
  for (const name of names) {
    const smoother = simulationSmoother(model, name);
    const law = exactLaw(smoother, dense.mean.length);
    expect(largestGap(law.mean, dense.mean), name).toBeLessThan(1e-8);
    expect(largestGap(law.covariance.to1DArray(), dense.covariance.to1DArray()), name).toBeLessThan(1e-8);
    expect(Math.abs(smoother.logLikelihood() - dense.logLikelihood), name).toBeLessThan(1e-8);
  }
}

const numRuns = 200;
const waves = Array.from({ length: 300 }, (_, t) => (t % 7 === 3 ? NaN : Math.sin(t / 20) + Math.cos(t * t)));

describe('the simulation smoothers', () => {
  it('all have the dense posterior and likelihood', () => {
    expect(smootherNames).toHaveLength(5);
    fc.assert(
      fc.property(stateSpaces('nothing'), ({ model }) => expectDense(model, smootherNames)),
      { numRuns },
    );
  });

  it('have them with singular covariances too, if built on the Kalman filter or left to the default', () => {
    const models = stateSpaces('shocks', 'start');
    fc.assert(
      fc.property(models, ({ model }) => expectDense(model, [...BY_KALMAN, undefined])),
      { numRuns },
    );
  });

  it('have them where a series has no noise, unless they decline', () => {
    fc.assert(
      fc.property(stateSpaces('noise'), ({ model }) =>
        expectDense(model, [
          'durbin-koopman',
          'ffbs',
          undefined,
          ...(deJongShephard(model) ? ['de-jong-shephard'] : []),
        ]),
      ),
      { numRuns },
    );
  });

  it('include one that filters without the Kalman filter', () => {
    fc.assert(
      fc.property(stateSpaces('nothing'), ({ model, periods }) => {
        const filtered = mmp(model).filtered();
        for (let t = 0; t < periods; t++) {
          const dense = periodOf(densePosterior(model, t + 1), t, model);
          expect(largestGap(periodOf(filtered, t, model), dense)).toBeLessThan(1e-8);
        }
      }),
    );
  });

  it.each(smootherNames)('%s draws from that law on a longer series with a vague start', (name) => {
    const model = localLevel(waves, 0.5, 0.01, 1e6);
    const smoothed = kalmanSmoother(kalmanFilter(model));
    const smoother = simulationSmoother(model, name);
    const random = Random.from(1, name);
    const path = new Float64Array(waves.length);
    const [periods, count] = [[0, 150, 299], 2000];
    const draws = Array.from({ length: count }, () => {
      smoother.draw(random, path);
      return periods.map((t) => (path[t] - smoothed.mean[t]) / Math.sqrt(smoothed.covariance[t]));
    });
    for (const i of periods.keys()) {
      const scores = draws.map((draw) => draw[i]);
      expect(Math.abs(mean(scores))).toBeLessThan(4 / Math.sqrt(count));
      expect(Math.abs(variance(scores) - 1)).toBeLessThan(4 * Math.sqrt(2 / count));
    }
    expect(Math.abs(smoother.logLikelihood() - kalmanLogLikelihood(model))).toBeLessThan(1e-8);
  });

  it.each([0, 1e-14])('leave the precision alone where a shock variance is %d', (shockVariance) => {
    const model = localLevel(waves, 0.5, shockVariance, 10);
    for (const name of BY_PRECISION)
      expect(flagged(() => simulationSmoother(model, name))).toThrow(/Use --smoother/);
    expect(BY_KALMAN).toContain(simulationSmoother(model).name);
    expect(simulationSmoother(localLevel(waves, 0.5, 0.01, 10)).name).toBe('mmp');
  });
});
