import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createPanicHeap } from '../../src/engine/kernels/panic.ts';
import { logMeanExp, standardErrorOfLogMean } from '../../src/engine/mcmc/pseudo-marginal.ts';
import { FactorSystem } from '../../src/engine/models/panic-factor-sv/factor-system.ts';
import { ParticleFilter, runFilter } from '../../src/engine/models/panic-factor-sv/particle-filter.ts';
import { Period } from '../../src/engine/models/panic-factor-sv/period.ts';
import {
  batchDoubles,
  createBatch,
  regimeUpdate,
} from '../../src/engine/models/panic-factor-sv/regime-update.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { brownCase, brownEstimates, brownSample, firstPeriods, TRAINING_WEEKS } from '../support/brown.js';
import { panicCase, panicModel } from '../support/panics.js';
import {
  denseCovariance,
  denseLogDensity,
  plainLogLikelihood,
  plainRegimeStep,
  residualsOf,
  subsets,
} from '../support/plain-panics.js';

function estimates({ shape, parameters }, values, particles, filters) {
  const filter = new ParticleFilter(shape, particles);
  return Array.from({ length: filters }, (_, i) =>
    runFilter(filter, parameters, values, Random.from('unbiased', i)),
  );
}

test('the kernels agree with dense matrices, through crashes, gaps and any unit', () => {
  const given = fc.record({
    series: fc.integer({ min: 4, max: 6 }),
    factors: fc.integer({ min: 1, max: 3 }),
    maxPanicking: fc.integer({ min: 0, max: 3 }),
    seed: fc.nat(),
    crash: fc.constantFrom(1, 1, 8, 200),
    unit: fc.constantFrom(1, 1e-4, 1e12),
    missing: fc.constantFrom(0, 0.3, 1),
    stay: fc.constantFrom(1e-6, 0.8, 1 - 1e-6),
  });
  fc.assert(
    fc.property(given, ({ crash, unit, missing, stay, ...sizes }) => {
      const { shape, parameters, truth } = panicCase({ ...sizes, length: 1 });
      const random = Random.from(sizes.seed);
      const returns = truth.returns.map(([value]) =>
        random.uniform() < missing ? NaN : value * crash * unit,
      );
      for (const family of ['noise', 'premium']) parameters[family] = parameters[family].map((x) => x * unit);
      if (sizes.maxPanicking > 0) parameters.stay[0] = stay;
      const regimes = subsets(sizes.series, sizes.maxPanicking);
      expect(shape.regimes).toEqual(regimes);

      const heap = createPanicHeap(batchDoubles(shape, 3));
      const period = new Period(shape);
      const update = regimeUpdate(heap, shape, period, 3);
      const batch = createBatch(heap, shape, 3);
      const rows = [0, 1, 2].map((i) => {
        const row = regimes.map(() => random.uniform() ** 4);
        batch.before.set(
          row.map((x) => x / row.reduce((a, b) => a + b)),
          i * shape.width,
        );
        for (const values of batch.logVariances) values[i] = 2 * (Math.log(unit) + random.normal());
        return batch.before.slice(i * shape.width, i * shape.width + regimes.length);
      });
      batch.ancestors.set([2, 0, 0]);
      period.use(parameters);
      period.observe(
        returns.map((value) => [value]),
        0,
      );
      update.prepare();
      update.apply(batch, parameters.stay[0]);

      const residuals = residualsOf(parameters, returns);
      // Single precision, on exponents that grow with the square of the returns.
      const tolerance = 2e-5 * crash ** 2;
      batch.ancestors.forEach((ancestor, i) => {
        const h = batch.logVariances.map((values) => values[i]);
        const { after, logDensity } = plainRegimeStep(parameters, regimes, rows[ancestor], h, residuals);
        expect(Math.abs(period.logNoiseDensity + batch.evidence[i] - logDensity)).toBeLessThan(tolerance);
        after.forEach((p, s) =>
          expect(Math.abs(batch.after[i * shape.width + s] - p)).toBeLessThan(Math.min(tolerance, 0.02)),
        );
        const last = regimes.length - 1;
        const variances = Float64Array.from(h, Math.exp);
        const exact = denseLogDensity(denseCovariance(parameters, regimes[last], variances), residuals);
        expect(
          period.logNoiseDensity + new FactorSystem(shape).logEvidence(period, last, variances),
        ).toBeCloseTo(exact, 5);
      });
    }),
    { numRuns: 150 },
  );
});

test.each([
  { series: 3, maxPanicking: 0 },
  { series: 3, maxPanicking: 1 },
  { series: 4, maxPanicking: 3 },
  { series: 5, factors: 2, maxPanicking: 1 },
  { series: 5, factors: 2, maxPanicking: 0 },
])('five particles are unbiased for the likelihood of the plain Algorithm 1: %o', (sizes) => {
  const model = panicCase({ ...sizes, length: 8 });
  const { values } = model.sample;
  values[1][2] = NaN;
  values.forEach((series) => (series[4] = NaN));
  const random = Random.from('plain');
  const plain = Array.from({ length: 30 }, () =>
    plainLogLikelihood(model.parameters, sizes.maxPanicking, values, 100, random),
  );
  const ours = estimates(model, values, 5, 3000);
  const error = Math.hypot(standardErrorOfLogMean(plain), standardErrorOfLogMean(ours));
  expect(error).toBeLessThan(0.05);
  expect(Math.abs(logMeanExp(ours) - logMeanExp(plain))).toBeLessThan(4 * error);
});

test('a crash far beyond any blind particle has the density that quadrature gives', () => {
  const model = panicCase({ series: 3, maxPanicking: 1, length: 1 });
  const { parameters } = model;
  const { mu, phi, sigma } = parameters;
  const regimes = subsets(3, 1);
  const returns = Array.from(parameters.loadings, (loading, i) => -60 * loading - (i === 0 ? 50 : 0));
  const [residuals, even, STEP] = [residualsOf(parameters, returns), regimes.map(() => 0.25), 0.25];
  const nodes = Array.from({ length: 80 }, (_, i) => -5 + STEP * i);
  const terms = nodes.flatMap((a) =>
    nodes.map((b) => {
      const h = [a, b].map((z, k) => mu[k] + (z * sigma[k]) / Math.sqrt(1 - phi[k] ** 2));
      return plainRegimeStep(parameters, regimes, even, h, residuals).logDensity - (a * a + b * b) / 2;
    }),
  );
  const exact = logMeanExp(terms) + Math.log((terms.length * STEP ** 2) / (2 * Math.PI));
  expect(
    logMeanExp(
      estimates(
        model,
        returns.map((value) => [value]),
        500,
        20,
      ),
    ),
  ).toBeCloseTo(exact, 1);
});

describe.skipIf(!brownCase)('at Brown’s Table 1', () => {
  test.each([
    {
      weeks: TRAINING_WEEKS,
      answer: 'logLikelihoodBeforeTest',
      particles: 32,
      filters: 600,
      largestError: 0.04,
    },
    { weeks: 436, answer: 'logLikelihood', particles: 1000, filters: 30, largestError: 0.15 },
  ])(
    'the filter is unbiased over $weeks weeks',
    async ({ weeks, answer, particles, filters, largestError }) => {
      const { names, values } = firstPeriods(await brownSample(), weeks);
      const model = panicModel({ factors: 1, maxPanicking: 2 }, names, brownEstimates());
      const logs = estimates(model, values, particles, filters);
      const error = standardErrorOfLogMean(logs);
      expect(error).toBeLessThan(largestError);
      expect(Math.abs(logMeanExp(logs) - brownCase.expected[answer])).toBeLessThan(4 * error);
    },
  );
});
