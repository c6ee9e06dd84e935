import { describe, expect, test } from 'vitest';
import { findModel } from '../../src/engine/models/catalogue.ts';
import { fitInProcess } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { mean, variance } from '../../src/engine/numerics/statistics.ts';
import { hasReference, referenceCases } from '../support/reference.js';
import { realSample, sampleOf, simulatedSample } from '../support/samples.js';

const returns = simulatedSample(200).values[0];
const LEVERAGE = {
  options: { leverage: true, errors: 't' },
  fixed: { mu: 0, phi: 0.9, sigma: 0.4, nu: 9, rho: -0.7 },
};
const GED = { options: { leverage: true, errors: 'ged' }, fixed: { ...LEVERAGE.fixed, nu: 1.3 } };
const TWO_FACTORS = {
  model: 'sv-two-factor',
  fixed: { mu: 1, phi1: 0.95, sigma1: 0.2, phi2: -0.6, sigma2: 0.5 },
};

function forecasterOf(values, request, draws) {
  const problem = buildProblem({ method: 'grid', ...request }, sampleOf(values));
  const parameters = Object.entries(request.fixed).map(([name, estimate]) => ({ name, estimate }));
  return findModel(problem.model).forecaster(problem, { parameters, draws }, Random.from('forecaster'));
}
const next = (forecaster) => forecaster.predict().portfolio([1]);

describe.skipIf(!hasReference)('one-step forecasts equal the reference', () => {
  test.each(referenceCases('reference', 'forecast.json'))('$name', async ({ data, args, expected }) => {
    const words = args.split(' ');
    const flag = (name) => (words.includes(`--${name}`) ? words[words.indexOf(`--${name}`) + 1] : undefined);
    const sample = await realSample(data, {
      columns: [flag('columns')],
      values: flag('values'),
      from: flag('from'),
      to: flag('to'),
    });
    const fixed = Object.fromEntries(
      flag('fix')
        .split(',')
        .map((pair) => pair.split('='))
        .map(([name, value]) => [name, Number(value)]),
    );
    const options = { mean: flag('mean'), errors: flag('errors'), leverage: words.includes('--leverage') };
    const forecaster = forecasterOf(sample.values[0].slice(0, -expected.forecasts), { options, fixed });
    const rows = Array.from(sample.values[0].slice(-expected.forecasts), (realized) => {
      const law = next(forecaster);
      forecaster.update([realized]);
      return {
        realized,
        sd: law.sd,
        pit: law.cdf(realized),
        log_density: law.logDensity(realized),
        'var_0.01': law.quantile(0.01),
        'es_0.01': law.tailMean(0.01),
      };
    });
    expect(rows.filter((row) => row.realized < row['var_0.01'])).toHaveLength(expected.exceedances);
    expected.rows.forEach((reference, i) => {
      for (const [name, value] of Object.entries(rows[40 * i]))
        expect(value, name).toBeCloseTo(reference[name], 4);
    });
  });
});

describe.each([
  ['t errors and leverage', LEVERAGE],
  ['GED errors and leverage', GED],
  ['two factors', TWO_FACTORS],
])('with %s', (_, request) => {
  test('the scores add up to the likelihood, and the transforms are the fit’s', () => {
    const zeroMean = { ...request, method: 'grid', options: { ...request.options, mean: 'zero' } };
    const data = returns.with(90, -25).with(100, NaN);
    const [before, whole] = [data.slice(0, 60), data].map((values) =>
      fitInProcess(buildProblem(zeroMean, sampleOf(values))),
    );
    // A later crash refines the grid, which must not reach back.
    expect(whole.series[2].mean.slice(0, 60)).toEqual(before.series[2].mean);
    const forecaster = forecasterOf(data.slice(0, 60), zeroMean);
    let score = before.logLikelihood;
    for (let t = 60; t < data.length; t++) {
      const law = next(forecaster);
      forecaster.update([data[t]]);
      if (Number.isNaN(data[t])) continue;
      score += law.logDensity(data[t]);
      expect(law.cdf(data[t])).toBeCloseTo(whole.series[2].mean[t], 6);
    }
    expect(score).toBeCloseTo(whole.logLikelihood, 3);
  });

  test('the window’s mean is taken out and added back', () => {
    const [plain, shifted] = [0, 5].map((shift) => {
      const forecaster = forecasterOf(
        returns.map((value) => value + shift),
        request,
      );
      forecaster.update([shift - 3]);
      return next(forecaster);
    });
    expect(shifted.mean).toBeCloseTo(mean(returns) + 5, 10);
    expect(shifted.quantile(0.01)).toBeCloseTo(plain.quantile(0.01) + 5, 6);
  });

  test('futures follow the filter, also after a fall', () => {
    const level = mean(returns);
    const forecaster = forecasterOf(returns, request);
    forecaster.update([4]);
    const first = next(forecaster);
    const fill = forecaster.futures(Random.from('futures'));
    const future = { returns: [new Float64Array(2)], volatility: [new Float64Array(2)] };
    const paths = Array.from({ length: 40_000 }, () => {
      fill(future);
      return {
        first: future.returns[0][0],
        second: future.returns[0][1],
        volatility: future.volatility[0][1],
      };
    });
    const expectMean = (values, target) =>
      expect(Math.abs(mean(values) - target) / Math.sqrt(variance(values) / values.length)).toBeLessThan(4);
    expectMean(
      paths.map((path) => Number(path.first < first.quantile(0.05))),
      0.05,
    );
    const falls = paths.filter(
      (path) => path.first > first.quantile(0.03) && path.first < first.quantile(0.07),
    );
    forecaster.update([first.quantile(0.05)]);
    expectMean(
      falls.map((path) => path.volatility ** 2),
      next(forecaster).sd ** 2,
    );
    expectMean(
      falls.map((path) => (path.second - level) ** 2),
      next(forecaster).sd ** 2,
    );
  });
});

test('draws are mixed, and reweighted by what they foresaw', () => {
  const sets = [
    { mu: -1, nu: 5 },
    { mu: 1.5, nu: 30 },
  ];
  const names = ['mu', 'nu'];
  const draws = {
    names,
    values: names.map((name) => sets.map((set) => new Float64Array(500).fill(set[name]))),
  };
  const mixed = forecasterOf(returns, LEVERAGE, draws);
  const singles = sets.map((set) =>
    forecasterOf(returns, { ...LEVERAGE, fixed: { ...LEVERAGE.fixed, ...set } }),
  );
  let shares = [0.5, 0.5];
  for (const value of [3, -4, 0.1, -9]) {
    const [law, ...laws] = [mixed, ...singles].map(next);
    const expectation = (term) => shares[0] * term(laws[0]) + shares[1] * term(laws[1]);
    const density = expectation((single) => Math.exp(single.logDensity(value)));
    expect(law.logDensity(value)).toBeCloseTo(Math.log(density), 4);
    expect(law.sd ** 2 / expectation(({ sd }) => sd * sd)).toBeCloseTo(1, 4);
    expect(expectation((single) => single.cdf(law.quantile(0.01)))).toBeCloseTo(0.01, 6);
    shares = shares.map((share, i) => (share * Math.exp(laws[i].logDensity(value))) / density);
    for (const forecaster of [mixed, ...singles]) forecaster.update([value]);
  }
  expect(Math.abs(shares[0] - 0.5)).toBeGreaterThan(0.2);

  const fill = mixed.futures(Random.from('mixed futures'));
  const future = { returns: [new Float64Array(1)], volatility: [new Float64Array(1)] };
  const variances = Array.from({ length: 20_000 }, () => (fill(future), future.volatility[0][0] ** 2));
  expect(
    Math.abs(mean(variances) - next(mixed).sd ** 2) / Math.sqrt(variance(variances) / 20_000),
  ).toBeLessThan(4);
});
