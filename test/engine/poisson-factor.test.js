import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withFlags } from '../../src/engine/mention.ts';
import { findModel } from '../../src/engine/models/catalogue.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import {
  countCdf,
  countLaw,
  drawCount,
} from '../../src/engine/models/state-space/poisson-factor/count-law.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { gammaSurvival, logGamma } from '../../src/engine/numerics/special.ts';
import { mean, variance } from '../../src/engine/numerics/statistics.ts';
import { forecastFan } from '../../src/engine/risk/forecast.ts';
import { smootherNames } from '../../src/engine/filters/state-space/simulation-smoother.ts';
import { countQuadrature } from '../support/count-quadrature.js';
import { flagged } from '../support/messages.js';
import { fitted, gappySample, seriesOf, truths } from '../support/state-space-samples.js';

const sample = gappySample(truths.counts, 60);
const exact = countQuadrature(sample, truths.counts.fixed);

function likelihoodOf(request, data = sample) {
  const problem = buildProblem(request, data);
  return findModel(problem.model).likelihood(problem).at(problem.fixed);
}

test.each(smootherNames)('the one-factor likelihood by %s agrees with quadrature', (smoother) => {
  const { value, error } = likelihoodOf({ ...truths.counts, settings: { smoother } });
  expect(error).toBeLessThan(0.01);
  expect(Math.abs(value - exact.logLikelihood)).toBeLessThan(4 * error);
});

test('on small counts, where the weights matter most, it still does', () => {
  const truth = { ...truths.counts, fixed: { ...truths.counts.fixed, mu1: -1, phi1: 0.4, sigma1: 1.2 } };
  const rare = gappySample(truth, 60);
  const { value, error } = likelihoodOf(truth, rare);
  expect(error).toBeLessThan(0.03);
  expect(Math.abs(value - countQuadrature(rare, truth.fixed).logLikelihood)).toBeLessThan(4 * error);
});

test('the simulation error is the spread over seeds', () => {
  const runs = Array.from({ length: 100 }, (_, seed) =>
    likelihoodOf({ ...truths.counts, settings: { draws: 40 }, seed }),
  );
  const ratio = Math.sqrt(
    variance(runs.map(({ value }) => value)) / mean(runs.map(({ error }) => error ** 2)),
  );
  expect(Math.abs(ratio - 1)).toBeLessThan(0.25);
});

test('two factors that each move one series have the sum of two one-factor likelihoods', () => {
  const second = { mu1: 0.3, phi1: -0.4, sigma1: 0.5 };
  const fixed = {
    ...truths.counts.fixed,
    'loading[B]': 0,
    'loading2[B]': 1,
    mu2: 0.3,
    phi2: -0.4,
    sigma2: 0.5,
  };
  const { value, error } = likelihoodOf({ ...truths.counts, options: { factors: 2 }, fixed });
  const [a, b] = [truths.counts.fixed, second].map(
    (own, i) =>
      countQuadrature({ names: ['A'], values: [sample.values[i]] }, { ...own, 'loading[A]': 1 })
        .logLikelihood,
  );
  expect(Math.abs(value - a - b)).toBeLessThan(4 * error);
});

test('the last intensity, the forecast and the PITs agree with quadrature', () => {
  const { problem, fit } = fitted(truths.counts, sample);
  expect(seriesOf(fit, 'intensity', 'A').mean.at(-1) / exact.lastIntensity).toBeCloseTo(1, 1.7);
  const [next] = forecastFan(problem, fit, {}).outlooks[0].periods;
  expect(next.mean / exact.nextIntensity).toBeCloseTo(1, 2);
  seriesOf(fit, 'pit', 'A').mean.forEach((pit, t) => {
    if (Number.isNaN(sample.values[0][t])) return expect(pit).toBeNaN();
    expect(pit).toBeGreaterThan(exact.cdfs[t][0] - 0.01);
    expect(pit).toBeLessThan(exact.cdfs[t][1] + 0.01);
  });
});

test('the law of a count agrees with a fine sum', () => {
  const property = (centre, logSd, probability) => {
    const law = { mean: centre, variance: Math.exp(2 * logSd) };
    const count = countLaw(law).quantile(probability);
    let sum = 0;
    for (let z = -7; z < 7; z += 0.01)
      sum += 0.01 * Math.exp(-0.5 * z * z) * gammaSurvival(Math.exp(centre + Math.exp(logSd) * z), count + 1);
    expect(countCdf(count, law)).toBeCloseTo(sum / Math.sqrt(2 * Math.PI), 6);
    expect([count - 1, count].map((own) => countCdf(own, law) >= probability)).toEqual([false, true]);
  };
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(fc.property(between(-3, 5), between(-4, 0), between(0.01, 0.99), property), { numRuns: 30 });
});

test.each([0.3, 40, 90, 1e6])('counts at intensity %s are Poisson', (intensity) => {
  const random = Random.from('counts', intensity);
  const counts = Float64Array.from({ length: 20_000 }, () => drawCount(intensity, random));
  expect(Math.abs(mean(counts) - intensity)).toBeLessThan(4 * Math.sqrt(intensity / counts.length));
  expect(variance(counts) / intensity).toBeCloseTo(1, 1);
  const mode = Math.floor(intensity);
  const expected = counts.length * Math.exp(mode * Math.log(intensity) - intensity - logGamma(mode + 1));
  expect(Math.abs(counts.filter((count) => count === mode).length - expected)).toBeLessThan(
    4 * Math.sqrt(expected),
  );
});

test('finds two factors and their values', () => {
  const truth = truths.twoFactorCounts;
  const { fit } = fitted({ ...truth, fixed: {}, settings: { draws: 40 } }, gappySample(truth, 100));
  for (const { name, estimate, sd = 0 } of fit.parameters)
    expect(Math.abs(estimate - truth.fixed[name]), name).toBeLessThanOrEqual(4 * sd);
  const [one, two] = fit.tables[0].rows;
  expect([one[1], two[1], two[2]]).toEqual([4 + 1, 6 + 3, fit.logLikelihood]);
  expect(two.at(-1)).toBeCloseTo(-2 * fit.logLikelihood + 9 * Math.log(288), 8);
  expect(withFlags(fit.tables[1].rows.flat().join(' '))).toBe(
    'AIC and SIC both prefer 2 factors, of up to 2. Try --factors 3.',
  );
});

test.each([-1, 2.5])('a count of %s is refused', (value) => {
  const values = [sample.values[0], sample.values[1].with(4, value)];
  expect(() => buildProblem(truths.counts, { ...sample, values })).toThrow(`Value 5 of "B" is ${value}`);
});

test('returns are refused', () => {
  expect(flagged(() => buildProblem(truths.counts, { ...sample, unit: 'percent' }))).toThrow(
    /--values counts/,
  );
});
