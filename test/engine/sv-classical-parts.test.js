import { CholeskyDecomposition, Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { fuller, fullerLine, matchedLine } from '../../src/engine/numerics/fuller.ts';
import { IndicatorChain } from '../../src/engine/models/sv/classical/indicators.ts';
import { stationaryForm } from '../../src/engine/models/sv/classical/linear-form.ts';
import {
  expectedMoments,
  modelMoments,
  sampleMoments,
} from '../../src/engine/models/sv/classical/moments.ts';
import { svReturnModel } from '../../src/engine/models/sv/return-model.ts';
import { gridLogLikelihood, RESOLUTIONS } from '../../src/engine/filters/grid/grid.ts';
import {
  cosineProjections,
  meanProducts,
  tCriticalValue,
} from '../../src/engine/numerics/long-run-covariance.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { mean, variance } from '../../src/engine/numerics/statistics.ts';
import { kalmanLogLikelihood } from '../../src/engine/filters/state-space/kalman.ts';
import { simulatedSample } from '../support/samples.js';

const VALUES = { mu: -0.7, phi: 0.9, sigma: 0.35 };
const withGaps = (returns) => returns.map((value, t) => (t % 11 === 4 || t % 17 === 0 ? NaN : value));
const simulated = (length) => withGaps(simulatedSample(length, { fixed: VALUES }).values[0]);
const longRunError = (series) =>
  Math.sqrt(meanProducts(cosineProjections([series], 40))[0][0] / series.length);

/** Of f(z) for a standard normal z, by the midpoint rule. */
function expectation(f, step = 0.05) {
  let sum = 0;
  for (let z = -10 + step / 2; z < 10; z += step) sum += f(z) * Math.exp(-0.5 * z * z);
  return (sum * step) / Math.sqrt(2 * Math.PI);
}

describe('the moments of GMM', () => {
  const bands = [
    [1, 1],
    [2, 5],
  ];

  it.each([0.5, 1, 2])('are those of numerical integration at power %d', (power) => {
    const { mu, phi, sigma } = VALUES;
    const scale = (z) => Math.exp((power * (mu + (sigma / Math.sqrt(1 - phi * phi)) * z)) / 2);
    const ofError = (p) => expectation((z) => Math.abs(z) ** p, 1e-4);
    const level = expectation(scale) * ofError(power);
    const atLag = (lag) =>
      expectation(
        (z) => scale(z) * expectation((e) => scale(phi ** lag * z + Math.sqrt(1 - phi ** (2 * lag)) * e)),
      ) /
        expectation(scale) ** 2 -
      1;
    const expected = [
      Math.log(level),
      (expectation((z) => scale(z) ** 2) * ofError(2 * power)) / level ** 2 - 1,
      (3 * atLag(2) + atLag(3)) / 4,
    ];
    const autocovariances = [
      { band: [0, 0], pairs: [5] },
      { band: [2, 3], pairs: [3, 1] },
    ];
    modelMoments({ power, autocovariances }, VALUES).forEach((value, i) =>
      expect(value).toBeCloseTo(expected[i], 5),
    );
  });

  it('allow for the variance of the sample’s mean', () => {
    const moments = sampleMoments(simulatedSample(200).values[0], 1, bands);
    const atLag = (lag) =>
      modelMoments({ power: 1, autocovariances: [{ band: [lag, lag], pairs: [1] }] }, VALUES)[1];
    let sum = 0;
    for (let s = 0; s < 200; s++) for (let t = 0; t < 200; t++) sum += atLag(Math.abs(s - t));
    expect(modelMoments(moments, VALUES)[2] - expectedMoments(moments, VALUES)[2]).toBeCloseTo(
      sum / 200 ** 2,
      10,
    );
  });

  it('count only the pairs that are there', () => {
    const { values, autocovariances } = sampleMoments(Float64Array.of(1, -3, NaN, 0, 4), 1, [
      [1, 1],
      [2, 3],
      [7, 9],
    ]);
    // Over their mean of 2, less 1, the sizes are -0.5, 0.5, missing, -1 and 1.
    expect(values).toEqual(
      [Math.log(2), 2.5 / 4, -1.25 / 2, 0.5 / 3].map((value) => expect.closeTo(value, 12)),
    );
    expect(autocovariances.map(({ pairs }) => pairs)).toEqual([[4], [2], [1, 2]]);
  });

  it('of a long series with gaps are the model’s, within their own errors', () => {
    const moments = sampleMoments(simulated(200_000), 0.5, bands);
    modelMoments(moments, VALUES).forEach((value, i) => {
      const error = longRunError(moments.influences[i]);
      expect(Math.abs(moments.values[i] - value)).toBeLessThan(4 * error);
      expect(error).toBeLessThan(0.03 * Math.abs(value));
    });
  });
});

describe('the HAC estimator', () => {
  it('finds the long-run variance of an autoregression', () => {
    const random = Random.from('hac');
    let x = 0;
    const series = Float64Array.from({ length: 50_000 }, () => (x = 0.5 * x + random.normal()));
    const [[estimate]] = meanProducts(cosineProjections([series.map((value) => value + 100)], 800));
    expect(Math.abs(estimate / 4 - 1)).toBeLessThan(4 * Math.sqrt(2 / 800));
  });

  it('has the tabled critical values', () => {
    expect(tCriticalValue(0.05, 10)).toBeCloseTo(2.228139, 5);
  });
});

describe('the linear form of QML', () => {
  it('is the textbook’s without an offset', () => {
    const line = fullerLine(0, 0.3, 1.2);
    expect([line.mean, line.slope, line.noiseVariance]).toEqual(
      [0.3 - 1.270363, 1, Math.PI ** 2 / 2].map((value) => expect.closeTo(value, 4)),
    );
  });

  it('is the regression of Fuller’s transformation on the log-variance', () => {
    const random = Random.from('fuller');
    const states = Float64Array.from({ length: 400_000 }, () => random.normal());
    const transformed = states.map((state) => fuller(Math.exp(state - 0.5) * random.normal() ** 2, 0.02));
    const slope = mean(transformed.map((value, i) => value * states[i])) - mean(transformed) * mean(states);
    for (const line of [fullerLine(0.02, -0.5, 1), matchedLine(transformed, 0.02)]) {
      expect(Math.abs(line.centre + 0.5)).toBeLessThan(0.015);
      expect(Math.abs(line.mean - mean(transformed))).toBeLessThan(0.015);
      expect(Math.abs(line.slope - slope)).toBeLessThan(0.015);
      expect(
        Math.abs(line.noiseVariance - variance(transformed.map((value, i) => value - slope * states[i]))),
      ).toBeLessThan(0.03);
    }
  });

  it('has the dense Gaussian likelihood of the log squared returns', () => {
    const { mu, phi, sigma } = VALUES;
    const returns = simulated(60);
    const seen = [...returns.keys()].filter((t) => !Number.isNaN(returns[t]));
    const covariance = new Matrix(
      seen.map((s) =>
        seen.map(
          (t) => (sigma ** 2 * phi ** Math.abs(s - t)) / (1 - phi ** 2) + (s === t ? Math.PI ** 2 / 2 : 0),
        ),
      ),
    );
    const errors = Matrix.columnVector(seen.map((t) => Math.log(returns[t] ** 2) + 1.270363 - mu));
    const roots = new CholeskyDecomposition(covariance).lowerTriangularMatrix.diag();
    const dense =
      -0.5 * errors.dot(solve(covariance, errors)) -
      roots.reduce((sum, root) => sum + Math.log(root * Math.sqrt(2 * Math.PI)), 0);
    expect(kalmanLogLikelihood(stationaryForm(returns, 0)(VALUES))).toBeCloseTo(dense, 4);
  });
});

describe('the E-step of simulated EM', () => {
  // Fisher's identity: it holds only if the indicators are drawn from their law given the returns.
  it.each(Object.keys(VALUES))(
    'has on average the exact likelihood’s slope in %s, with zeros and gaps',
    (name) => {
      const returns = simulated(150).map((value, t) => (t % 25 === 7 ? 0 : value));
      const slopeOf = (logLikelihood) =>
        (logLikelihood({ ...VALUES, [name]: VALUES[name] + 1e-3 }) -
          logLikelihood({ ...VALUES, [name]: VALUES[name] - 1e-3 })) /
        2e-3;
      const exact = slopeOf((values) =>
        gridLogLikelihood(svReturnModel({ errors: 'normal' }, values).family(RESOLUTIONS[2]), returns),
      );
      const chain = new IndicatorChain(returns, Random.from('e-step', name));
      const slopes = Float64Array.from({ length: 5000 }, () => {
        const form = chain.sweep(VALUES);
        return slopeOf((values) => kalmanLogLikelihood(form(values)));
      }).subarray(50);
      expect(Math.abs(mean(slopes) - exact)).toBeLessThan(4 * longRunError(slopes));
    },
  );
});
