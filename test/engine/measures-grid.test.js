import { describe, expect, test } from 'vitest';
import { select } from '../../src/data/selection.ts';
import { withFlags } from '../../src/engine/mention.ts';
import { findModel, models } from '../../src/engine/models/catalogue.ts';
import { fitInProcess, fitParameters } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { forecastFan } from '../../src/engine/risk/forecast.ts';
import { planBacktest, windowTask } from '../../src/engine/risk/plan.ts';
import { runWindow } from '../../src/engine/risk/run-window.ts';
import { denseFilter, evenPoints } from '../support/dense-filter.js';
import { realizedProblem, sampleWithColumns } from '../support/measures.js';
import { flagged } from '../support/messages.js';
import { hasReference } from '../support/reference.js';

const sv = findModel('sv');
const PLAIN = { mu: -0.3, phi: 0.7, sigma: 0.35 };
const MEAN = { mean: 0.2, ar1: -0.3 };
const EXOG = { 'exog[x]': 0.25, 'exog[w]': -0.1 };
const measure = (name, intercept, slope, noise) => ({
  [`intercept[${name}]`]: intercept,
  [`slope[${name}]`]: slope,
  [`noise[${name}]`]: noise,
});
const MEASURES = { ...measure('rv', -0.5, 0.9, 0.4), ...measure('iv', 2, -0.6, 0.2) };
const EVERYTHING = {
  method: 'grid',
  options: { leverage: true, mean: 'ar1', exog: ['x', 'w'], measures: ['rv', 'iv'] },
  fixed: { ...PLAIN, rho: -0.5, ...MEAN, ...EXOG, ...MEASURES },
};
const columnOf = ({ covariates }, name) => covariates.values[covariates.names.indexOf(name)];
const estimatesOf = (fit) => Object.fromEntries(fit.parameters.map((one) => [one.name, one]));

/** The model as the manual states it. */
function plainly(sample, { options, fixed }) {
  const y = sample.values[0];
  const { mean = 0, ar1 = 0 } = fixed;
  const residuals = y.map((value, t) => value - mean - ar1 * (y[t - 1] - mean || 0));
  const drift = y.map(() => 0);
  for (const name of options.exog ?? []) {
    const logs = columnOf(sample, name).map(Math.log);
    const seen = logs.filter(Number.isFinite);
    const centre = seen.reduce((sum, value) => sum + value) / seen.length;
    y.forEach((_, t) => {
      drift[t] +=
        fixed[`exog[${name}]`] * ((logs.slice(0, t + 1).findLast(Number.isFinite) ?? centre) - centre);
    });
  }
  const beside = (t, h) =>
    (options.measures ?? []).reduce((product, name) => {
      const [a, b, s] = ['intercept', 'slope', 'noise'].map((kind) => fixed[`${kind}[${name}]`]);
      const error = (Math.log(columnOf(sample, name)[t]) - a - b * h) / s;
      return Number.isNaN(error)
        ? product
        : (product * Math.exp(-0.5 * error ** 2)) / (s * Math.sqrt(2 * Math.PI));
    }, 1);
  const d = drift.reduce((sum, value) => sum + value ** 2, 0) / y.length;
  return denseFilter(residuals, { errors: options.errors, ...fixed }, evenPoints(-7, 6.5, 108), {
    drift,
    addedAtFirst: (4 * d) / ((1 - fixed.phi) ** 2 + d),
    beside,
  });
}

test.each([
  ['an AR(1) mean', { mean: 'ar1' }, MEAN],
  ['regressors', { mean: 'zero', exog: ['x', 'w'] }, EXOG],
  ['measures', { mean: 'zero', measures: ['rv', 'iv'] }, MEASURES],
  ['everything and t errors', { ...EVERYTHING.options, errors: 't' }, { ...EVERYTHING.fixed, nu: 6 }],
])('with %s and gaps, the filter and smoother agree with a dense grid', (_name, options, values) => {
  const request = { method: 'grid', options, fixed: { ...PLAIN, ...values } };
  const sample = sampleWithColumns(24, request);
  sample.values[0][7] = NaN;
  sample.covariates?.values.forEach((column, k) => [0, 7, 10 + k, 11 + k].forEach((t) => (column[t] = NaN)));
  const fit = fitInProcess(buildProblem(request, sample));
  const dense = plainly(sample, request);
  expect(fit.logLikelihood).toBeCloseTo(dense.logLikelihood, 4);
  const series = (timing) => fit.series.find((one) => one.timing === timing).mean;
  dense.smoothed().forEach((value, t) => expect(series('smoothed')[t]).toBeCloseTo(value, 4));
  dense.filtered.forEach((value, t) => expect(series('filtered')[t]).toBeCloseTo(value, 4));
});

test('maximum likelihood recovers what was simulated', () => {
  const request = { ...EVERYTHING, options: { ...EVERYTHING.options, exog: ['x'], measures: ['rv'] } };
  const truth = Object.fromEntries(Object.entries(request.fixed).filter(([name]) => !/\[(w|iv)/.test(name)));
  const sample = sampleWithColumns(700, { ...request, fixed: truth });
  const fit = fitParameters(buildProblem({ ...request, fixed: {} }, sample));
  expect(fit.verdict.level).toBe('good');
  for (const { name, estimate, sd } of fit.parameters)
    expect(Math.abs(estimate - truth[name]) / sd, name).toBeLessThan(3.5);
});

test.skipIf(!hasReference)('the realized kernel gives the reference estimates', async () => {
  const options = { mean: 'zero', leverage: true, measures: ['rk'] };
  const found = estimatesOf(fitParameters(await realizedProblem({ method: 'grid', options })));
  expect(found.phi.estimate).toBeCloseTo(0.965, 3);
  for (const [name, value] of Object.entries({
    sigma: 0.3,
    rho: -0.53,
    'slope[rk]': 0.92,
    'noise[rk]': 0.36,
  }))
    expect(found[name].estimate, name).toBeCloseTo(value, 2);
});

describe('a backtest', () => {
  function forecastsOf(request, sample) {
    const problem = buildProblem(request, sample, 'backtest');
    const plan = planBacktest(problem, { refitEvery: 4 }, { testFrom: 50, returns: 'log' });
    return plan.windows.flatMap((_, index) => runWindow(windowTask(plan, index)).forecasts);
  }

  // Periods 54 and 56 start a window and lie within one.
  test.each(['x', 'rv'].flatMap((name) => [54, 56].map((t) => [name, t])))(
    'uses %s of period %i for the next forecast, and for none before',
    (name, period) => {
      const sample = sampleWithColumns(60, EVERYTHING);
      const before = forecastsOf(EVERYTHING, sample);
      columnOf(sample, name)[period] *= 5;
      const after = forecastsOf(EVERYTHING, sample);
      const next = before.findIndex(({ target }) => target === period + 1);
      expect(next).toBeGreaterThan(3);
      expect(after.slice(0, next)).toEqual(before.slice(0, next));
      expect(after[next].sd).toBeGreaterThan(1.05 * before[next].sd);
    },
  );

  test('scores the returns alone, by densities that add up to their likelihood', () => {
    const request = {
      method: 'grid',
      options: { mean: 'ar1', leverage: true },
      fixed: { ...PLAIN, rho: -0.5, ...MEAN },
    };
    const sample = sampleWithColumns(60, request);
    const upTo = (end) =>
      fitInProcess(buildProblem(request, { ...sample, values: [sample.values[0].slice(0, end)] }))
        .logLikelihood;
    const total = (forecasts) => forecasts.reduce((sum, { logDensity }) => sum + logDensity, 0);
    expect(total(forecastsOf(request, sample))).toBeCloseTo(upTo(60) - upTo(50), 5);
    // A measure with no slope says nothing of the returns, whatever its own density.
    const idle = {
      ...request,
      options: { ...request.options, measures: ['rv'] },
      fixed: { ...request.fixed, ...measure('rv', 0, 0, 3) },
    };
    const covariates = { names: ['rv'], values: [sample.values[0].map(Math.exp)] };
    expect(total(forecastsOf(idle, { ...sample, covariates }))).toBeCloseTo(upTo(60) - upTo(50), 5);
  });
});

describe('forecasts further ahead', () => {
  const requestWith = (effect) => ({
    method: 'grid',
    options: { mean: 'ar1', exog: ['x'] },
    fixed: { ...PLAIN, ...MEAN, 'exog[x]': effect },
  });

  test('decay at phi plus the regressor’s effect, about a mean that decays at ar1', () => {
    const request = requestWith(0.2);
    const sample = sampleWithColumns(60, request);
    columnOf(sample, 'x')[59] = 1e4;
    sample.values[0][59] = 6;
    const problem = buildProblem(request, sample);
    const fill = sv.forecaster(problem, fitParameters(problem)).futures(Random.from('futures'));
    const future = { returns: [new Float64Array(4)], volatility: [new Float64Array(4)] };
    const [levels, returns] = [0, 1].map(() => [0, 0, 0, 0]);
    const paths = 40_000;
    for (let path = 0; path < paths; path++) {
      fill(future);
      future.volatility[0].forEach((sd, t) => (levels[t] += (2 * Math.log(sd) - PLAIN.mu) / paths));
      future.returns[0].forEach((value, t) => (returns[t] += value / paths));
    }
    expect(levels[0]).toBeGreaterThan(1.5);
    expect(Math.abs(levels[3] - 0.9 ** 3 * levels[0])).toBeLessThan(0.015);
    returns.forEach((value, t) => expect(Math.abs(value - 0.2 - (-0.3) ** (t + 1) * 5.8)).toBeLessThan(0.08));
  });

  test('that overflow say why', () => {
    const problem = buildProblem(requestWith(3), sampleWithColumns(60, requestWith(0.2)));
    expect(() => forecastFan(problem, fitParameters(problem), { horizon: 8, returns: 'log' })).toThrow(
      /not a finite.*explosive/,
    );
  });

  test.each([
    [0.29, 2, false],
    [0.31, 2, true],
    [0.31, 1, false],
  ])('with an effect of %f and a horizon of %i, are called explosive: %s', (effect, horizon, warns) => {
    const problem = buildProblem(requestWith(effect), sampleWithColumns(60, requestWith(effect)), 'backtest');
    const fan = forecastFan(problem, fitParameters(problem), { horizon, returns: 'log' });
    const plan = planBacktest(problem, { horizon }, { testFrom: 58, returns: 'log' });
    for (const { warnings } of [fan, runWindow(windowTask(plan, 0)).report])
      expect(/explosive.*1\.010/.test(warnings.join())).toBe(warns);
  });
});

describe('columns', () => {
  const request = {
    method: 'grid',
    options: { measures: ['rv'] },
    fixed: { ...PLAIN, ...measure('rv', 0, 1, 0.4) },
  };

  test.each([
    ['percent', 1],
    ['decimal', 0.01],
  ])('in annual percent become variances of %s returns, and are pointed out until they do', (unit, scale) => {
    const drawn = sampleWithColumns(120, request);
    const fitWith = (values, annualPercent) =>
      fitInProcess(
        buildProblem(
          {
            ...request,
            options: { ...request.options, annualPercent },
            fixed: { ...request.fixed, mu: PLAIN.mu + 2 * Math.log(scale), 'noise[rv]': 3 },
          },
          {
            ...drawn,
            unit,
            values: [drawn.values[0].map((y) => y * scale)],
            covariates: { names: ['rv'], values: [values] },
          },
        ),
      );
    const variances = columnOf(drawn, 'rv');
    const quoted = variances.map((value) => Math.sqrt(252 * value));
    const [plain, converted] = [
      fitWith(variances.map((value) => value * scale ** 2)),
      fitWith(quoted, ['rv']),
    ];
    expect(converted.logLikelihood).toBeCloseTo(plain.logLikelihood, 8);
    expect([...plain.warnings, ...converted.warnings]).toEqual([]);
    expect(withFlags(fitWith(quoted).warnings.join())).toMatch(/--annual-percent/);
  });

  test('follow the returns’ own rows, and must be positive only there', () => {
    const column = (name, kind, values) => ({ name, kind, values: Float64Array.from(values) });
    const table = {
      times: Float64Array.from([1, 2, 3, 4, 5], (day) => Date.UTC(2020, 0, day)),
      columns: [
        column('P', 'prices', [1, 2, NaN, 3, 4]),
        column('RV', 'levels', [0, 20, -1, NaN, 50]),
        column('Z', 'levels', [1, 1, 1, 0, -2]),
      ],
      mainColumn: 'P',
      frequency: { name: 'daily', periodsPerYear: 252 },
    };
    const { sample, notes } = select(table, {}, ['rv']);
    expect(sample.covariates).toEqual({ names: ['rv'], values: [Float64Array.of(20, NaN, 50)] });
    expect(notes).toContain('"rv" is missing in 1 period');
    expect(select(table, { from: '2020-01-05' }, ['RV']).sample.covariates.values[0]).toEqual(
      Float64Array.of(50),
    );
    expect(() => select(table, {}, ['Z'])).toThrow(
      /"Z" on 2020-01-04 is 0, the first of 2.*must be positive/,
    );
    expect(() => select(table, {}, ['rv', 'RV'])).toThrow(/two ways/);
  });

  test('are refused where they cannot serve', () => {
    const sample = sampleWithColumns(40, request);
    const build =
      (options, values = columnOf(sample, 'rv')) =>
      () =>
        buildProblem({ options }, { ...sample, covariates: { names: ['rv'], values: [values] } });
    expect(build({ measures: ['rv', 'rv'] })).toThrow(/"rv" twice/);
    expect(build({ measures: 'rv' })).toThrow(/a list of columns/);
    expect(flagged(build({ measures: ['rv'], annualPercent: ['vix'] }))).toThrow(
      /"vix".*--measures or --exog/,
    );
    expect(build(request.options, new Float64Array(40).fill(2))).toThrow(/"rv" is constant/);
    expect(build(request.options, new Float64Array(40).fill(NaN))).toThrow(/"rv" is too short/);
  });

  test('that go stale as regressors are pointed out', () => {
    const stale = { method: 'grid', options: { exog: ['x'] }, fixed: { ...PLAIN, 'exog[x]': 0.2 } };
    const sample = sampleWithColumns(120, stale);
    columnOf(sample, 'x').fill(NaN, 110);
    expect(fitInProcess(buildProblem(stale, sample)).warnings.join()).toMatch(
      /"x" is missing for the last 10/,
    );
    const plan = planBacktest(
      buildProblem(stale, sample),
      { refitEvery: 'never' },
      { testFrom: 100, returns: 'log' },
    );
    expect(runWindow(windowTask(plan, 0)).report.warnings.join()).toMatch(/"x" is missing for the last 10/);
  });
});

test('a model offers an estimated mean only if it has the parameter', () => {
  const offering = models.filter(({ options }) =>
    options.some(({ name, choices }) => name === 'mean' && choices.some(({ value }) => value === 'constant')),
  );
  expect(offering).toContain(sv);
  for (const model of offering)
    expect(model.parameters({ mean: 'constant' }, { names: ['y'] }).map(({ name }) => name)).toContain(
      'mean',
    );
});

test('only fits with the same measures share a likelihood, and regressors and means nest', () => {
  const sample = sampleWithColumns(40, EVERYTHING);
  const problem = (options, data = sample) =>
    buildProblem({ method: 'grid', options: { mean: 'zero', ...options } }, data);
  const subject = (...given) => sv.likelihood(problem(...given)).of;
  const doubled = {
    ...sample,
    covariates: { ...sample.covariates, values: sample.covariates.values.map((x) => x.map((v) => v * v)) },
  };
  expect(subject({ exog: ['x'] })).toBeUndefined();
  expect(subject({ measures: ['rv', 'iv'] })).toBe(subject({ measures: ['iv', 'rv'] }));
  expect(
    new Set([subject({}), subject({ measures: ['rv'] }), subject({ measures: ['rv'] }, doubled)]).size,
  ).toBe(3);

  const larger = problem({ exog: ['x', 'w'], mean: 'ar1' });
  expect(sv.nests(larger, problem({ exog: ['w'] })).values).toEqual({ mean: 0, ar1: 0, 'exog[x]': 0 });
  for (const other of [
    problem({ mean: 'sample' }),
    problem({ measures: ['rv'] }),
    problem({ exog: ['rv'] }),
    problem({ exog: ['w'] }, doubled),
  ])
    expect(sv.nests(larger, other)).toBeUndefined();
});
