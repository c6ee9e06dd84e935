import { beforeAll, describe, expect, test } from 'vitest';
import { InputError } from '../../src/engine/input-error.ts';
import { findModel } from '../../src/engine/models/catalogue.ts';
import { fitInProcess, fitParameters } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { simulateModel } from '../../src/engine/models/simulate.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { mean, variance } from '../../src/engine/numerics/statistics.ts';
import {
  brownCase,
  brownEstimates,
  brownPortfolios,
  brownSample,
  firstPeriods,
  TRAINING_WEEKS,
} from '../support/brown.js';
import { flagged } from '../support/messages.js';
import { MODEL, panicCase } from '../support/panics.js';
import { sampleOf } from '../support/samples.js';

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const problemOf = ({ options, fixed, sample }, more) =>
  buildProblem({ model: MODEL, options, fixed, ...more }, sample);
const forecasterOf = (problem) =>
  findModel(MODEL).forecaster(problem, fitParameters(problem), Random.from(1));
const seriesOf = (result, quantity, subject, timing = 'filtered') =>
  result.series.find(
    (entry) => entry.quantity === quantity && entry.subject === subject && entry.timing === timing,
  ).mean;

describe('a request', () => {
  const { sample } = panicCase({ series: 3, length: 30 });
  const wide = (series) => panicCase({ series, maxPanicking: 0, length: 30 }).sample;

  test('has the published parameter names', () => {
    const names = (options, data) =>
      Object.keys(buildProblem({ model: MODEL, options }, data).priors).join(' ');
    const shared = 'loading[y2] loading[y3] noise[y1] noise[y2] noise[y3] mu1 phi1 sigma1';
    expect(names({}, sample)).toBe(`${shared} mu2 phi2 sigma2 premium stay`);
    expect(names({ maxPanicking: 0 }, sample)).toBe(`${shared} premium`);
    expect(names({ factors: 2 }, wide(5))).toMatch(/\[y5] loading2\[y3] .* sigma4 premium premium2 stay$/);
  });

  test.each([
    [{ options: { maxPanicking: 5 } }, 30, /Too many regimes.*174,437.*--max-panicking 3/],
    [{ options: { maxPanicking: 60 } }, 100, /Too many regimes.*--max-panicking 2/],
    [{ options: { factors: 6 } }, 30, /Too many regimes.*--max-panicking 1/],
    [{ options: { maxPanicking: 3 } }, 3, /below the number of series/],
    [{ options: { factors: 4 } }, 5, /cannot identify 4 factors. Use --factors 2/],
    [{ settings: { particles: 1e6 } }, 9, /would not fit in memory/],
  ])('is refused before any work: %j', (request, series, message) => {
    const build = () => buildProblem({ model: MODEL, ...request }, wide(series));
    expect(flagged(build)).toThrow(InputError);
    expect(flagged(build)).toThrow(message);
  });

  test.each(['default', 'paper'])('gives one posterior in either unit under the %s priors', (priorSet) => {
    const decimal = {
      ...sample,
      unit: 'decimal',
      values: sample.values.map((values) => values.map((x) => x / 100)),
    };
    const request = { model: MODEL, options: { priorSet }, settings: { chains: 1, warmup: 100, draws: 500 } };
    const [a, b] = [sample, decimal].map((data) => fitParameters(buildProblem(request, data)).parameters);
    a.forEach(({ name, estimate, sd }, i) => {
      const { estimate: other } = b[i];
      const inPercent = /^mu/.test(name)
        ? other + Math.log(1e4)
        : /^(noise|premium)/.test(name)
          ? 100 * other
          : other;
      expect(Math.abs(inPercent - estimate), name).toBeLessThan(sd);
    });
  });

  test('is refused if a series repeats another', () => {
    const repeated = sampleOf(
      ...sample.values,
      sample.values[1].map((x, t) => (t === 3 ? NaN : -2 * x)),
    );
    expect(() => buildProblem({ model: MODEL }, repeated)).toThrow(/"y4" is a copy or a multiple of "y2"/);
  });

  test('says so when fixed values cannot explain the returns', () => {
    const given = panicCase({ series: 3, length: 30 });
    expect(() => fitInProcess(problemOf(given, { fixed: { ...given.fixed, 'noise[y1]': 1e-200 } }))).toThrow(
      /too improbable/,
    );
  });
});

test('a fit recovers the parameters and the panics of a simulation with gaps', () => {
  const { fixed, options } = panicCase({ series: 5, length: 1 });
  Object.assign(fixed, { mu2: 2.5, stay: 0.9 });
  const columns = simulateModel({ model: MODEL, options, fixed }, 300);
  const column = (name) => columns.find((entry) => entry.name === name).values;
  const sample = sampleOf(
    ...[1, 2, 3, 4, 5].map((i) => column(`y${i}`).map((x, t) => ((t + i) % 17 ? x : NaN))),
  );
  const result = fitInProcess(
    buildProblem({ model: MODEL, settings: { chains: 1, warmup: 150, draws: 300 } }, sample),
  );
  for (const { name, estimate, sd } of result.parameters)
    expect(Math.abs(estimate - fixed[name]), name).toBeLessThan(4 * sd);
  const [probability, panics] = [seriesOf(result, 'panic probability', 'y1'), column('panic[y1]')];
  expect(mean(probability.filter((_, t) => panics[t]))).toBeGreaterThan(
    mean(probability.filter((_, t) => !panics[t])) + 0.25,
  );
  const errors = seriesOf(result, 'volatility', 'y1', 'smoothed').map((sd, t) =>
    Math.log(sd / column('volatility[y1]')[t]),
  );
  expect(Math.abs(mean(errors))).toBeLessThan(0.15);
  const table = (name) => result.tables.find((entry) => entry.name === name).rows;
  expect(table('panic-prior')[0]).toEqual(['y1', 5 / 16]);
  expect(table('loadings')[0]).toEqual(['y1', 'Factor 1', 1, null, null]);
  for (const [, ...shares] of table('variance-explained'))
    expect(shares.reduce((a, b) => a + b)).toBeCloseTo(1, 9);
  expect(result.correlations.values).toHaveLength(300 * 10);
});

describe.each([
  { label: 'fixed parameters and two factors', sizes: { series: 5, factors: 2 } },
  {
    label: 'posterior draws',
    sizes: { series: 3 },
    request: { fixed: {}, settings: { chains: 1, warmup: 50, draws: 50 } },
  },
])('a forecast from $label', ({ sizes, request }) => {
  const given = panicCase({ ...sizes, length: 60 });
  const weights = [1, -0.5, 0.8, 0.3, -1].slice(0, sizes.series);
  let forecaster;
  beforeAll(() => void (forecaster = forecasterOf(problemOf(given, request))));

  test('has the moments and quantiles of its own simulated futures', () => {
    const { mean: means, covariance, portfolio } = forecaster.predict();
    const fill = forecaster.futures(Random.from('futures'));
    const future = {
      returns: weights.map(() => new Float64Array(1)),
      volatility: weights.map(() => new Float64Array(1)),
    };
    const sums = Float64Array.from(
      { length: 60_000 },
      () => (
        fill(future),
        dot(
          weights,
          future.returns.map(([x]) => x),
        )
      ),
    );
    const law = portfolio(weights);
    expect(law.mean).toBeCloseTo(dot(weights, means), 12);
    expect(law.sd ** 2).toBeCloseTo(
      dot(
        weights.flatMap((a) => weights.map((b) => a * b)),
        covariance,
      ),
      9,
    );
    const squares = sums.map((sum) => (sum - law.mean) ** 2);
    expect(Math.abs(mean(squares) - law.sd ** 2)).toBeLessThan(
      4 * Math.sqrt(variance(squares) / sums.length),
    );
    for (const level of [0.01, 0.05, 0.3]) {
      const share = sums.filter((sum) => sum < law.quantile(level)).length / sums.length;
      expect(Math.abs(share - level)).toBeLessThan(4 * Math.sqrt(level / sums.length));
    }
  });

  test('scores a lone return by its margin, and outlives updates', () => {
    const prediction = forecaster.predict();
    const lone = weights.map((_, i) => (i === 1 ? -2 : NaN));
    const figures = () => [
      prediction.logDensity(lone),
      prediction.portfolio(lone.map((x) => Number(x === -2))).logDensity(-2),
    ];
    const before = figures();
    expect(before[0]).toBeCloseTo(before[1], 1);
    forecaster.update(weights.map(() => -30));
    expect(figures()).toEqual(before);
    expect(forecaster.predict().covariance[0]).toBeGreaterThan(2 * prediction.covariance[0]);
  });
});

describe.skipIf(!brownCase)('at Brown’s Table 1', () => {
  const FIRST_WEEK = Date.parse('2005-12-30');
  const WEEK = 7 * 86_400_000;
  let sample;
  beforeAll(async () => void (sample = await brownSample()));

  test('a fit of his training weeks gives the exact likelihood within its stated error', () => {
    const result = fitInProcess(
      problemOf({ fixed: brownEstimates(), sample: firstPeriods(sample, TRAINING_WEEKS) }),
    );
    const [[logLikelihood, error]] = result.tables.find(({ name }) => name === 'likelihood').rows;
    expect(result).toMatchObject({ logLikelihood, verdict: { headline: 'Evaluated' } });
    expect(result.draws).toBeUndefined();
    expect(error).toBeLessThan(0.03);
    expect(Math.abs(logLikelihood - brownCase.expected.logLikelihoodBeforeTest)).toBeLessThan(4 * error);
  });

  test('the filtered probabilities of panic are the exact ones', () => {
    const result = fitInProcess(
      problemOf({ fixed: brownEstimates(), sample }, { settings: { filters: 1, particles: 10 } }),
    );
    const any = seriesOf(result, 'panic probability', 'any');
    for (const [date, probability] of Object.entries(brownCase.expected.filteredPanicProbability)) {
      expect(Math.abs(any[(Date.parse(date) - FIRST_WEEK) / WEEK] - probability), date).toBeLessThan(0.003);
    }
    expect(result.verdict.level).toBe('caution');
  });

  test.each([1, 2])(
    'minimum-variance portfolios have the exact filter’s exceedances and risk, seed %i',
    (seed) => {
      const { expected } = brownCase;
      const { earned, equal, exceedances } = brownPortfolios(sample, seed);
      expect(earned).toHaveLength(expected.testPeriods);
      expect(Math.abs(exceedances - expected.minVarianceNormalVar5Exceedances)).toBeLessThanOrEqual(1);
      expect(Math.sqrt(variance(earned))).toBeCloseTo(expected.minVarianceReturnSd, 2);
      expect(Math.sqrt(variance(equal))).toBeCloseTo(expected.equalWeightReturnSd, 6);
    },
  );
});
