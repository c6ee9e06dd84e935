import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { coupledMemory } from '../../src/engine/filters/grid/coupled/memory.ts';
import { fitInProcess, fitParameters } from '../../src/engine/fitting/fit.ts';
import { lawOf } from '../../src/engine/laws/catalogue.ts';
import { emptyFuture } from '../../src/engine/models/forecaster.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { estimatesOf } from '../../src/engine/models/shared/estimation/fitted.ts';
import { maximumLikelihood } from '../../src/engine/models/shared/estimation/maximum-likelihood.ts';
import { svTwoFactor } from '../../src/engine/models/sv-two-factor/model.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { mean, variance } from '../../src/engine/numerics/statistics.ts';
import { evenPoints } from '../support/dense-filter.js';
import { denseTwoFactor } from '../support/dense-two-factor.js';
import { sampleWithColumns } from '../support/measures.js';
import { hasReference, referenceCases } from '../support/reference.js';
import { realSample, sampleOf } from '../support/samples.js';

const model = 'sv-two-factor';
const FACTORS = { mu: 0.2, phi1: 0.8, sigma1: 0.4, phi2: 0.3, sigma2: 0.5 };
const LEVERAGE = { rho1: -0.6, rho2: -0.4 };
const RANGE = { 'intercept[range]': 0.45, 'own[range]': 0.6, 'noise[range]': 0.45 };
const MEASURE = { 'intercept[rv]': -0.2, 'slope[rv]': 0.9, 'noise[rv]': 0.6 };
const SKEWED = { nu: 7, skew: -0.2 };

const PERIODS = [
  { value: 0.7, range: 1.9, rv: 0.8 },
  { value: -4.1, range: 24, rv: 3.5 },
  { value: NaN, range: 5, rv: 2.6 },
  { value: 1.8, range: NaN, rv: 2 },
  { value: 0, range: 0.9, rv: NaN },
  { value: -0.9, range: 6, rv: 0.7 },
];
const column = (name) => Float64Array.from(PERIODS, (period) => period[name]);

/** The problem and the dense filter for the options that these values imply. */
function caseOf(errors, fixed) {
  const names = ['rv', 'range'].filter((name) => `noise[${name}]` in fixed);
  const options = {
    mean: 'zero',
    errors,
    leverage: 'rho1' in fixed,
    ...(names.includes('range') && { range: true }),
    ...(names.includes('rv') && { measures: ['rv'] }),
  };
  const sampleWith = (valuesOf) => ({
    ...sampleOf(valuesOf('value')),
    ...(names.length > 0 && { covariates: { names, values: names.map(valuesOf) } }),
  });
  // The dense filter is too slow for as many periods as a request must have.
  const long = sampleWith((name) =>
    Float64Array.from({ length: 90 }, (_, t) => PERIODS[t % PERIODS.length][name]),
  );
  const periods = PERIODS.map((period) =>
    Object.fromEntries(['value', ...names].map((key) => [key, period[key]])),
  );
  const axes = [evenPoints(-3.6, 4.4, 36), evenPoints(-3.2, 3.8, 34)].map((points) => [...points]);
  return {
    problem: { ...buildProblem({ model, method: 'grid', options, fixed }, long), sample: sampleWith(column) },
    dense: denseTwoFactor(periods, lawOf(options).at(fixed), fixed, axes),
  };
}

const seriesOf = (result, timing) => result.series.find((series) => series.timing === timing).mean;
const largestGap = (ours, theirs) =>
  Math.max(...Array.from(ours, (value, t) => Math.abs(value / theirs[t] - 1)));
const isNumber = (value) => !Number.isNaN(value);

describe('likelihood, filter, smoother and PITs equal the dense ones', () => {
  test.each([
    ['skew, leverage, a range and a measure', 'skew-t', { ...SKEWED, ...LEVERAGE, ...RANGE, ...MEASURE }],
    ['t errors, whose leverage acts through the normal score', 't', { nu: 5, rho1: -0.6, rho2: 0.5 }],
    ['GED errors and no leverage', 'ged', { nu: 1.4, ...RANGE }],
    ['no persistence at all', 'normal', { ...LEVERAGE, phi1: 0, phi2: 0 }],
    // Here phi2 sigma1^2 + phi1 sigma2^2 is zero, so no split makes a step two moves.
    [
      'a second factor that alternates',
      'skew-t',
      { ...SKEWED, rho1: -0.5, rho2: -0.5, phi1: 0.5, sigma1: 0.5, phi2: -0.5 },
    ],
  ])('with %s', (_, errors, values) => {
    const { problem, dense } = caseOf(errors, { ...FACTORS, ...values });
    const result = fitInProcess(problem);
    expect(Math.abs(result.logLikelihood - dense.logLikelihood)).toBeLessThan(1e-4);
    expect(svTwoFactor.likelihood(problem).at(problem.fixed).value).toBe(result.logLikelihood);
    expect(largestGap(seriesOf(result, 'smoothed'), dense.smoothed)).toBeLessThan(1e-4);
    expect(largestGap(seriesOf(result, 'filtered'), dense.filtered)).toBeLessThan(1e-4);
    expect(
      largestGap(seriesOf(result, 'forecast').filter(isNumber), dense.pit.filter(isNumber)),
    ).toBeLessThan(1e-4);
  });
});

test.skipIf(!hasReference)('the likelihood with skew and leverage equals the reference', async () => {
  const { args, data, observations, expected } = referenceCases('reference', 'skew-t.json')[3];
  const flag = (name) => args.match(new RegExp(`--${name} (\\S+)`))[1];
  const pairs = flag('fix')
    .split(',')
    .map((pair) => pair.split('='));
  const fixed = Object.fromEntries(pairs.map(([name, value]) => [name, Number(value)]));
  const sample = await realSample(data, {
    columns: ['close'],
    unit: 'percent',
    from: flag('from'),
    to: flag('to'),
  });
  const request = { model, method: 'grid', options: { errors: 'skew-t', leverage: true }, fixed };
  expect(sample.values[0]).toHaveLength(observations);
  expect(
    Math.abs(fitInProcess(buildProblem(request, sample)).logLikelihood - expected.logLikelihood),
  ).toBeLessThan(0.01);
});

test('forecasts follow new periods, and futures start from the joint law of the factors', () => {
  const values = { ...FACTORS, ...SKEWED, ...LEVERAGE, ...RANGE, phi2: -0.2 };
  const { problem, dense } = caseOf('skew-t', values);
  const earlier = {
    ...sampleOf(column('value').slice(0, 2)),
    covariates: { names: ['range'], values: [column('range').slice(0, 2)] },
  };
  const forecaster = svTwoFactor.forecaster({ ...problem, sample: earlier }, fitParameters(problem));
  for (const { value, range } of PERIODS.slice(2)) forecaster.update([value], [range]);
  const law = lawOf(problem.options).at(values);
  expect(forecaster.predict().portfolio([1]).cdf(-3)).toBeCloseTo(
    dense.nextMean(({ h }) => law.cdf(-3 * Math.exp(-h / 2))),
    5,
  );

  const { mu, phi1, sigma1, rho1, phi2, sigma2, rho2 } = values;
  const carried = ({ x1, x2 }) => mu + phi1 * x1 + phi2 * x2;
  const centre = dense.nextMean(carried);
  const spread =
    dense.nextMean((cell) => (carried(cell) - centre) ** 2) +
    sigma1 ** 2 +
    sigma2 ** 2 +
    2 * sigma1 * rho1 * sigma2 * rho2;
  const fill = forecaster.futures(Random.from('two factors'));
  const future = emptyFuture(1, 2);
  const paths = 40_000;
  const logVariances = Float64Array.from({ length: paths }, () => {
    fill(future);
    return 2 * Math.log(future.volatility[0][1]);
  });
  expect(Math.abs(mean(logVariances) - centre)).toBeLessThan(4 * Math.sqrt(spread / paths));
  expect(Math.abs(variance(logVariances) / spread - 1)).toBeLessThan(4 * Math.sqrt(2 / paths));
});

test('the search by scores finds the maximum and the standard errors of the ordinary one', () => {
  const options = { mean: 'zero', leverage: true, range: true };
  const truth = { ...FACTORS, ...LEVERAGE, ...RANGE };
  const { sigma1, rho1, 'intercept[range]': intercept, ...fixed } = truth;
  const sample = sampleWithColumns(200, { model, options, fixed: truth });
  const problem = buildProblem({ model, method: 'grid', options, fixed }, sample);
  const fit = fitParameters(problem);
  const { evaluate } = svTwoFactor.likelihood(problem).near(estimatesOf(fit));
  const ordinary = maximumLikelihood({
    definitions: svTwoFactor.parameters(options),
    fixed,
    starts: [{ sigma1, rho1, 'intercept[range]': intercept }],
    logLikelihood: evaluate,
  });
  expect(fit.verdict.headline).toBe('Converged');
  expect(Math.abs(fit.logLikelihood - ordinary.logLikelihood)).toBeLessThan(0.01);
  ordinary.parameters.forEach(({ estimate, sd }, i) => {
    if (sd === undefined) return expect(fit.parameters[i].fixed).toBe(true);
    expect(Math.abs(fit.parameters[i].estimate - estimate)).toBeLessThan(0.15 * sd);
    expect(Math.abs(fit.parameters[i].sd / sd - 1)).toBeLessThan(0.1);
  });
});

const plainSample = sampleOf(Array.from({ length: 60 }, (_, t) => Math.sin(t)));

test('a forced grid is refused beside leverage', () => {
  const request = { model, method: 'grid', options: { leverage: true }, settings: { gridPoints: 30 } };
  expect(() => buildProblem(request, plainSample)).toThrow(/forced grid takes only normal errors/);
});

test.each([
  [{ errors: 't', leverage: true }, model, { values: { skew: 0 } }],
  [{}, model, { values: { nu: Infinity, skew: 0, rho1: 0, rho2: 0 } }],
  [{ errors: 'ged' }, model, undefined],
  [{ errors: 'skew-t', leverage: true, mean: 'zero' }, model, undefined],
  [{ errors: 'skew-t', leverage: true }, 'sv', { values: { sigma2: 0 }, unidentified: 'phi2' }],
  [{ errors: 't' }, 'sv', { values: { skew: 0, rho1: 0, sigma2: 0 }, unidentified: 'phi2' }],
  [{ errors: 't', leverage: true }, 'sv', undefined],
  [{ errors: 'skew-t', leverage: true }, 'garch', undefined],
])('what skew and leverage make of the options %j of %s', (options, smaller, nesting) => {
  const larger = buildProblem({ model, options: { errors: 'skew-t', leverage: true } }, plainSample);
  expect(svTwoFactor.nests(larger, buildProblem({ model: smaller, options }, plainSample))).toEqual(nesting);
});

test('lines move both ways as the dense matrix does, and stay within their margins', () => {
  const { kernel, law, next, centres, offsets, bands, totals } = coupledMemory();
  const between = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((i) => min + ((max - min) * i) / 1e6);
  const source = fc.tuple(fc.oneof(between(0, 1), fc.constant(0)), between(0, 30));
  const DEPTH = 40;
  fc.assert(
    fc.property(
      fc.array(source, { minLength: 1, maxLength: 9 }),
      between(1, 7),
      between(0, 5),
      (sources, sd, shift) => {
        const reach = sd * Math.sqrt(2 * DEPTH);
        const [count, length] = [sources.length, 2 * Math.ceil(reach + 22)];
        const lineOffsets = [reach + 2, reach + 2 + shift];
        const band = (line, j, k) =>
          Math.exp(-0.5 * ((k - sources[j][1] - lineOffsets[line]) / sd) ** 2) /
          (sd * Math.sqrt(2 * Math.PI));
        const cells = Array.from({ length }, (_, k) => k);
        const sum = (values) => values.reduce((total, value) => total + value, 0);
        const move = (backward) =>
          kernel.moveLines(
            law.pointer,
            10,
            count,
            next.pointer,
            length,
            2,
            centres.pointer,
            offsets.pointer,
            backward,
          );
        centres.values.set(sources.map(([, centre]) => centre));
        offsets.values.set(lineOffsets);
        kernel.setBands(bands.pointer, sd, DEPTH, Math.exp(-DEPTH));
        law.values.fill(7, 0, 20);
        for (const line of [0, 1])
          law.values.set(
            sources.map(([weight]) => weight),
            10 * line,
          );
        next.values.fill(0, 0, 3 * length);
        move(false);
        const spread = [0, 1].flatMap((line) =>
          cells.map((k) => sum(sources.map(([weight], j) => weight * band(line, j, k)))),
        );
        expect(Math.max(...spread.map((value, i) => Math.abs(next.values[i] - value)))).toBeLessThan(1e-9);
        kernel.sumLines(totals.pointer, next.pointer, 3, length);
        expect(totals.values[1]).toBeCloseTo(sum(spread.slice(length)), 8);
        expect(totals.values[2]).toBe(0);

        next.values.set([...cells, ...cells].map(Math.cos));
        law.values.fill(1, 0, 20);
        move(true);
        const gathered = [0, 1].flatMap((line) =>
          Array.from(
            { length: 10 },
            (_, j) => 1 + (j < count ? sum(cells.map((k) => Math.cos(k) * band(line, j, k))) : 0),
          ),
        );
        expect(Math.max(...gathered.map((value, i) => Math.abs(law.values[i] - value)))).toBeLessThan(1e-9);
      },
    ),
  );
});
