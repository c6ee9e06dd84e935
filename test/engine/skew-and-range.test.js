import { describe, expect, test } from 'vitest';
import { fitInProcess, fitParameters } from '../../src/engine/fitting/fit.ts';
import * as layout from '../../src/engine/kernels/assembly/lib/joint-layout.ts';
import { lawOf } from '../../src/engine/laws/catalogue.ts';
import { normalScore } from '../../src/engine/laws/tails.ts';
import { findModel } from '../../src/engine/models/catalogue.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { periodFeed } from '../../src/engine/models/shared/covariates/periods.ts';
import { JointArrays } from '../../src/engine/models/shared/joint-sampler/arrays.ts';
import { simulateModel } from '../../src/engine/models/simulate.ts';
import { ExtendedPath } from '../../src/engine/models/sv/covariates/path.ts';
import { TabulatedErrors } from '../../src/engine/models/sv/covariates/tabulated-errors.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { logGamma } from '../../src/engine/numerics/special.ts';
import { mean, variance } from '../../src/engine/numerics/statistics.ts';
import { planStudy } from '../../src/engine/study/plan.ts';
import { replicate } from '../../src/engine/study/replicate.ts';
import { denseFilter, evenPoints } from '../support/dense-filter.js';
import { sampleWithColumns } from '../support/measures.js';

const sv = findModel('sv');
const PLAIN = { mu: -0.3, phi: 0.9, sigma: 0.35 };
const RANGE = { 'intercept[range]': 0.4, 'own[range]': 0.8, 'noise[range]': 0.45 };
const FULL = {
  options: { errors: 'skew-t', leverage: true, range: true, mean: 'zero' },
  fixed: { ...PLAIN, nu: 7, skew: -0.3, rho: -0.6, ...RANGE },
};

const logRangeMiss = (range, h, error) => Math.log(range) - 0.4 - h - 0.8 * Math.log(0.5 + error ** 2);

describe('the range on the grid', () => {
  const height = Math.exp(logGamma(6) - logGamma(5.5)) / (Math.sqrt(9 * Math.PI) * 0.45);

  test.each([
    [{ mean: 'zero' }, {}],
    [
      { errors: 't', mean: 'constant' },
      { nu: 6, mean: 0.3 },
    ],
    [
      { errors: 'ged', leverage: true, mean: 'zero' },
      { nu: 1.5, rho: -0.5 },
    ],
  ])('with %j has the likelihood and filtered volatility of dense quadrature', (options, values) => {
    const request = {
      method: 'grid',
      options: { ...options, range: true },
      fixed: { ...PLAIN, ...values, ...RANGE },
    };
    const sample = sampleWithColumns(25, request);
    const [[returns], [ranges]] = [sample.values, sample.covariates.values];
    returns[4] = ranges[9] = NaN;
    returns[12] = 0;
    // A misprinted high.
    ranges[17] *= 400;
    const residuals = returns.map((value) => value - (values.mean ?? 0));
    const beside = (t, h) => {
      const miss = logRangeMiss(ranges[t], h, residuals[t] * Math.exp(-h / 2));
      return Number.isNaN(miss) ? 1 : height * (1 + (miss / 0.45) ** 2 / 9) ** -6;
    };
    const dense = denseFilter(residuals, { ...options, ...request.fixed }, evenPoints(-7, 7, 100), {
      beside,
    });
    const fit = fitInProcess(buildProblem(request, sample));
    expect(fit.logLikelihood).toBeCloseTo(dense.logLikelihood, 6);
    const filtered = fit.series.find(
      ({ quantity, timing }) => quantity === 'volatility' && timing === 'filtered',
    );
    dense.filtered.forEach((value, t) => expect(filtered.mean[t]).toBeCloseTo(value, 5));
  });

  test('is simulated as the model states', () => {
    const columns = simulateModel(FULL, 20_000);
    expect(columns.map(({ name }) => name)).toEqual(['return', 'range', 'log_variance', 'volatility']);
    const [returns, ranges, h, volatility] = columns.map(({ values }) => values);
    const misses = ranges.map((range, t) => logRangeMiss(range, h[t], returns[t] / volatility[t]));
    expect(Math.abs(mean(misses))).toBeLessThan(0.013);
    expect(Math.abs(Math.sqrt(variance(misses)) - 0.45)).toBeLessThan(0.011);
  });

  test('moves the next forecast, unless it is missing', () => {
    const problem = buildProblem({ ...FULL, method: 'grid' }, sampleWithColumns(40, FULL));
    const fit = fitParameters(problem);
    const [narrow, missing, wide] = [0.2, NaN, 9].map((range) => {
      const forecaster = sv.forecaster(problem, fit);
      forecaster.update([0.3], [range]);
      return forecaster.predict().covariance[0];
    });
    expect(narrow).toBeLessThan(missing);
    expect(missing).toBeLessThan(wide);
  });
});

describe('requests', () => {
  const sample = sampleWithColumns(40, FULL);
  const problem = (options, own = sample) => buildProblem({ method: 'grid', options }, own);

  test('without the range keep the options that they had', () => {
    for (const options of [{}, { range: false }])
      expect(problem(options).options).toStrictEqual({ errors: 'normal', leverage: false, mean: 'sample' });
    expect(sv.title(FULL.options)).toBe('SV, skewed t errors, leverage, range');
  });

  test('go to the joint sampler, and only it and the grid take them', () => {
    for (const options of [{ range: true }, { errors: 'skew-t' }]) {
      expect(buildProblem({ options }, sample).method).toBe('joint');
      const able = sv.methods.filter((method) => !method.unsupported?.(options));
      expect(able.map(({ name }) => name)).toEqual(['joint', 'grid']);
    }
    expect(() => buildProblem({ method: 'hessian', options: { range: true } }, sample)).toThrow(
      'does not support the range',
    );
    expect(() => problem({ range: true, measures: ['range'] })).toThrow(
      'no measure or regressor can be called',
    );
  });

  test('nest t errors only without leverage, and other ranges never', () => {
    const restriction = (larger, smaller) => sv.nests(problem(larger), problem(smaller))?.values;
    const [skewed, leverage] = [{ errors: 'skew-t' }, { leverage: true }];
    expect(restriction(skewed, { errors: 't' })).toEqual({ skew: 0 });
    expect(restriction({ ...skewed, ...leverage }, { errors: 't' })).toEqual({ skew: 0, rho: 0 });
    expect(restriction({ ...skewed, ...leverage }, { errors: 't', ...leverage })).toBeUndefined();
    expect(restriction({ ...skewed, ...leverage }, leverage)).toEqual({ nu: Infinity, skew: 0 });
    expect(restriction({ range: true, ...leverage }, { range: true })).toEqual({ rho: 0 });
    expect(restriction({ range: true, ...leverage }, {})).toBeUndefined();

    const other = structuredClone(sample);
    other.covariates.values[0][3] *= 2;
    expect(sv.nests(problem({ range: true, ...leverage }), problem({ range: true }, other))).toBeUndefined();
    expect(sv.likelihood(problem({ range: true })).of).toMatch(/^the returns and log range/);
    expect(sv.likelihood(problem(skewed)).of).toBeUndefined();
  });

  test('can be studied', () => {
    const known = Object.keys(FULL.fixed).filter((name) => name !== 'own[range]');
    const design = planStudy({ ...FULL, length: 200, known, methods: ['grid'] });
    const [{ estimate, sd }] = replicate(design, 0, 0).estimates;
    expect(Math.abs(estimate - 0.8) / sd).toBeLessThan(4);
  });
});

describe('the joint sampler', () => {
  const COUNT = 1001;
  const arrays = new JointArrays(COUNT, false, true);

  test.each([
    ['skew-t', { nu: 8, skew: -0.2 }],
    ['skew-t', { nu: 2.1, skew: 0.4 }],
    ['skew-t', { nu: 4, skew: -0.97 }],
    ['skew-t', { nu: 500, skew: 0.1 }],
    ['ged', { nu: 0.8 }],
  ])('tabulates %s at %j to within 2e-8, out to the farthest errors', (errors, values) => {
    const law = lawOf({ errors }).at(values);
    const random = Random.from('law table');
    const { series, path } = arrays;
    const points = Float64Array.from({ length: COUNT }, (_, t) =>
      t % 4 ? law.draw(random) : Math.sinh((t - 500) / 70),
    );
    series.arrays[layout.RETURN].set(points);
    series.arrays[layout.OBSERVED].fill(1).fill(0, 0, 2);
    path.current.arrays[layout.SCALE].fill(1);
    const table = new TabulatedErrors(lawOf({ errors }), arrays);
    table.use({ ...values, rho: -0.5 });
    table.write(path.current);
    const worst = (array, exact) =>
      Math.max(...points.map((x, t) => Math.abs(path.current.arrays[array][t] - (t < 2 ? 0 : exact(x)))));
    expect(worst(layout.DENSITY, law.logDensity)).toBeLessThan(2e-8);
    expect(worst(layout.EXCESS, (x) => normalScore(law, x))).toBeLessThan(2e-8);
  });

  test('has the path density that the model states, less its constants', () => {
    const sample = sampleWithColumns(61, FULL);
    const [[returns], [ranges]] = [sample.values, sample.covariates.values];
    const h = simulateModel(FULL, 61)[2].values;
    returns[4] = ranges[9] = NaN;
    returns[12] = 0;
    returns[30] = -80;
    const { mu, phi, sigma, rho } = FULL.fixed;
    const law = lawOf(FULL.options).at(FULL.fixed);
    let plain = -0.5 * (1 - phi * phi) * ((h[0] - mu) / sigma) ** 2;
    returns.forEach((value, t) => {
      const error = value * Math.exp(-h[t] / 2);
      const shock = (h[t + 1] - mu - phi * (h[t] - mu)) / sigma;
      const own = Number.isNaN(value)
        ? shock
        : (shock - rho * normalScore(law, error)) / Math.sqrt(1 - rho * rho);
      const miss = logRangeMiss(ranges[t], h[t], error) / 0.45;
      const terms = [
        law.logDensity(error) - h[t] / 2,
        -0.5 * own ** 2,
        -6 * Math.log1p(miss ** 2 / 9) - Math.log(0.45),
      ];
      for (const term of terms) if (!Number.isNaN(term)) plain += term;
    });

    const path = new ExtendedPath(FULL.options, periodFeed({ sample, options: FULL.options }).data, {
      mean: 0,
      sd: 1,
    });
    path.setReturns(returns);
    path.setMoments(new Float64Array(61), new Float64Array(61));
    path.logVariance.set(h);
    path.rebuild(FULL.fixed);
    expect(path.holdInnovations(FULL.fixed)).toBeCloseTo(plain, 7);
  });

  // The other parameters are fixed, so that the posterior is a sum over a small lattice.
  test('has the posterior means that the grid’s likelihood gives', () => {
    const { skew, 'noise[range]': noise, ...fixed } = FULL.fixed;
    const sample = sampleWithColumns(150, FULL);
    const settings = { chains: 2, warmup: 200, draws: 900 };
    const problem = buildProblem({ options: FULL.options, fixed, settings }, sample);
    const surface = sv.likelihood(problem).near(FULL.fixed);
    const lattice = [...evenPoints(skew - 0.6, skew + 0.6, 12)].flatMap((a) =>
      Array.from(evenPoints(noise - 0.25, noise + 0.25, 14), (b) => {
        const values = { skew: a, 'noise[range]': b };
        return {
          ...values,
          logTarget: surface.evaluate({ ...fixed, ...values }) + 3 * Math.log(1 - a * a) - (b * b) / 2,
        };
      }),
    );
    const top = Math.max(...lattice.map(({ logTarget }) => logTarget));
    const sum = (of) =>
      lattice.reduce((total, point) => total + of(point) * Math.exp(point.logTarget - top), 0);
    const free = fitParameters(problem).parameters.filter((parameter) => !parameter.fixed);
    expect(free).toHaveLength(2);
    for (const { name, estimate, mcse } of free)
      expect(Math.abs(estimate - sum((point) => point[name]) / sum(() => 1)) / mcse, name).toBeLessThan(4);
  });
});
