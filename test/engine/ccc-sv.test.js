import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { readFile } from '../../src/data/read-file.ts';
import { select } from '../../src/data/selection.ts';
import { findModel } from '../../src/engine/models/catalogue.ts';
import { Coordinates } from '../../src/engine/models/ccc-sv/coordinates.ts';
import { evidenceAt } from '../../src/engine/models/ccc-sv/estimate.ts';
import { hermiteWeights, measure, noiseCorrelation } from '../../src/engine/models/ccc-sv/measurement.ts';
import { shapeOf } from '../../src/engine/models/ccc-sv/parameters.ts';
import { quasiLikelihood } from '../../src/engine/models/ccc-sv/score.ts';
import { fitInProcess, fitParameters } from '../../src/engine/fitting/fit.ts';
import { emptyFuture } from '../../src/engine/models/forecaster.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { fuller } from '../../src/engine/numerics/fuller.ts';
import { cholesky } from '../../src/engine/numerics/cholesky.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { mean } from '../../src/engine/numerics/statistics.ts';
import { numbersIn } from '../risk/support.js';
import { cccSample, DESIGNS } from '../support/ccc-sv.js';
import { flagged } from '../support/messages.js';
import { hasReference, referencePath } from '../support/reference.js';

const { stationary } = DESIGNS;
const forecasterOf = (problem, fit = fitParameters(problem)) =>
  findModel('ccc-sv').forecaster(problem, fit, Random.from('forecaster'));
const estimates = ({ parameters }) =>
  Object.fromEntries(parameters.map(({ name, estimate }) => [name, estimate]));

function withGaps(sample) {
  for (const [column, t] of [
    [0, 0],
    [1, 5],
    [0, 9],
    [1, 9],
    [2, 9],
    [2, 20],
    [2, 21],
  ])
    sample.values[column][t] = NaN;
  return sample;
}

/** From the autocovariances of the log-variances, with no filter and no state. */
function denseQuasiLikelihood({ options, fixed }, { observations, noiseCovariance }) {
  const of = (family, i) => fixed[`${family}[y${i + 1}]`] ?? 0;
  const shock = (i, j) =>
    options.factors
      ? of('loading', i) * of('loading', j) + of('loading2', i) * of('loading2', j)
      : of('sigma', i) *
        of('sigma', j) *
        (i === j ? 1 : fixed[`shock[y${Math.min(i, j) + 1}][y${Math.max(i, j) + 1}]`]);
  const phi = (i) => fixed.phi ?? of('phi', i);
  function covariance(a, b) {
    const [s, i, t, j] = [Math.floor(a / 3), a % 3, Math.floor(b / 3), b % 3];
    if (s < t) return covariance(b, a);
    const memory = options.volatility === 'random-walk' ? t : phi(i) ** (s - t) / (1 - phi(i) * phi(j));
    return shock(i, j) * memory + (s === t ? noiseCovariance[3 * Math.min(i, j) + Math.max(i, j)] : 0);
  }
  const seen = [...observations.keys()].filter((a) => !Number.isNaN(observations[a]));
  const factor = new CholeskyDecomposition(
    seen.map((a) => seen.map((b) => covariance(Math.max(a, b), Math.min(a, b)))),
  );
  const errors = Matrix.columnVector(seen.map((a) => observations[a] - of('mu', a % 3)));
  const logRoots = factor.lowerTriangularMatrix.diag().map((root) => Math.log(root * Math.sqrt(2 * Math.PI)));
  return -0.5 * errors.dot(factor.solve(errors)) - logRoots.reduce((sum, value) => sum + value);
}

describe.each(Object.entries(DESIGNS))('%s', (_name, design) => {
  const problem = buildProblem(design, withGaps(cccSample(design, 105)));
  const shape = shapeOf(problem.options, problem.sample.names);
  const measurements = measure(problem);
  const evidence = evidenceAt(measurements, shape.names, design.fixed);

  test('reports the quasi-likelihood of a dense computation', () => {
    const [[, reported]] = fitInProcess(problem).tables.find(({ name }) => name === 'quasi-likelihood').rows;
    expect(reported).toBeCloseTo(denseQuasiLikelihood(design, evidence), 8);
  });

  test('has the gradient of its quasi-likelihood', () => {
    const coordinates = new Coordinates(shape, measurements.series, {});
    const objective = coordinates.objective(quasiLikelihood(shape, evidence));
    const point = coordinates.start.map((value, i) => value + 0.1 * Math.sin(3 * i + 1));
    objective(point)
      .gradient()
      .forEach((slope, i) => {
        const [ahead, behind] = [1e-5, -1e-5].map((step) => objective(point.with(i, point[i] + step)).value);
        expect(slope).toBeCloseTo((ahead - behind) / 2e-5, 4);
      });
  });

  test('recovers the parameters of simulated data', () => {
    const { parameters, verdict } = fitParameters(
      buildProblem({ ...design, fixed: {} }, cccSample(design, 3000)),
    );
    expect(verdict.level).toBe('good');
    for (const { name, estimate, sd } of parameters) {
      expect(Math.abs(estimate - design.fixed[name]), name).toBeLessThan(3.5 * sd);
      if (name.startsWith('corr')) expect(sd, name).toBeLessThan(0.03);
    }
  });
});

describe('the noise’s correlation', () => {
  test('is equation 3.4 where there is no offset', () => {
    const weights = hermiteWeights(0);
    for (const rho of [0.3, -0.6, 0.9]) {
      let [term, sum] = [2, 0];
      for (let n = 1; n < 200; term *= n / (n + 0.5), n++) sum += (term / n) * rho ** (2 * n);
      const series = weights.reduce((total, weight, n) => total + weight * rho ** (2 * n + 2), 0);
      // Every term is too large by the share of the variance that lies in the terms left out.
      expect(series / weights[0]).toBeCloseTo(sum / 2, 2);
    }
  });

  test('is that of simulated log squares', () => {
    const random = Random.from('noise');
    const draws = Array.from({ length: 100_000 }, () => {
      const z = random.normal();
      return [z, -0.9 * z + Math.sqrt(0.19) * random.normal()].map((value) => fuller(value * value, 0.02));
    });
    const [first, square, product] = [([x]) => x, ([x]) => x * x, ([x, y]) => x * y].map((term) =>
      mean(draws.map(term)),
    );
    expect(Math.abs(noiseCorrelation(-0.9) - (product - first ** 2) / (square - first ** 2))).toBeLessThan(
      0.01,
    );
  });
});

describe('a forecast', () => {
  const sample = cccSample(stationary, 400);
  const problem = buildProblem(stationary, sample);
  const weights = [0.5, 0.7, -0.2];

  test('has the covariance, VaR and density of its own simulated futures', () => {
    const forecaster = forecasterOf(problem);
    const prediction = forecaster.predict();
    const [fill, future] = [forecaster.futures(Random.from('futures')), emptyFuture(3, 1)];
    const draws = Array.from({ length: 100_000 }, () => {
      fill(future);
      return {
        y: future.returns.map(([value], i) => value - prediction.mean[i]),
        sd: future.volatility.map(([value]) => value),
      };
    });
    for (const [i, j] of [
      [0, 0],
      [0, 1],
      [2, 2],
    ])
      expect(mean(draws.map(({ y }) => y[i] * y[j])) / prediction.covariance[3 * i + j]).toBeCloseTo(1, 1.5);
    const law = prediction.portfolio(weights);
    const loss = law.quantile(0.01) - law.mean;
    expect(
      mean(draws.map(({ y }) => Number(y.reduce((sum, value, i) => sum + weights[i] * value, 0) < loss))),
    ).toBeCloseTo(0.01, 2.7);

    const shocks = [1, -2];
    const density = mean(
      draws.map(({ sd }) => {
        const [a, b] = shocks.map((shock, i) => shock / sd[i]);
        return (
          Math.exp(-(a * a + 1.8 * a * b + b * b) / 0.38) / (2 * Math.PI * Math.sqrt(0.19) * sd[0] * sd[1])
        );
      }),
    );
    const returns = [...shocks, NaN].map((shock, i) => shock + prediction.mean[i]);
    expect(prediction.logDensity(returns)).toBeCloseTo(Math.log(density), 1);
  });

  test('follows new returns as a filter of the longer sample does', () => {
    const request = { ...stationary, options: { mean: 'zero' } };
    const early = forecasterOf(
      buildProblem(request, { ...sample, values: sample.values.map((values) => values.slice(0, 350)) }),
    );
    for (let t = 350; t < 400; t++) early.update(sample.values.map((values) => values[t]));
    const whole = forecasterOf(buildProblem(request, sample)).predict().covariance;
    // The line through Fuller's transformation is matched to each sample, so they differ a little.
    early.predict().covariance.forEach((value, cell) => expect(value / whole[cell]).toBeCloseTo(1, 1.5));
  });

  test('stays positive definite and finite through crashes, zeros and gaps', () => {
    const anyReturn = fc.oneof(fc.constantFrom(0, NaN, -60), fc.double({ min: -5, max: 5, noNaN: true }));
    const periods = fc.array(fc.tuple(anyReturn, anyReturn, anyReturn), { minLength: 1, maxLength: 12 });
    fc.assert(
      fc.property(fc.constantFrom(...Object.values(DESIGNS)), periods, (design, later) => {
        const forecaster = forecasterOf(buildProblem(design, sample));
        for (const returns of later) {
          forecaster.update(returns);
          expect(cholesky(forecaster.predict().covariance, 3)).toBeDefined();
        }
        const prediction = forecaster.predict();
        expect(
          [prediction.logDensity(later[0]), prediction.portfolio(weights).tailMean(0.01)].every(
            Number.isFinite,
          ),
        ).toBe(true);
      }),
      { numRuns: 20 },
    );
  });
});

describe('a fit', () => {
  const sample = cccSample(stationary, 600);
  const fit = (request, values = sample.values) =>
    fitInProcess(buildProblem({ model: 'ccc-sv', ...request }, { ...sample, values }));

  test('recovers the signs that log squares lose', () => {
    const [[, , correlation, fromSquares]] = fit({}).tables.find(
      ({ name }) => name === 'signed-correlations',
    ).rows;
    expect(correlation).toBeCloseTo(-0.9, 1);
    expect(fromSquares).toBeCloseTo(-0.9, 1);
  });

  test('does not depend on the unit', () => {
    const [percent, decimal] = [1, 0.01].map((scale) =>
      estimates(
        fit(
          {},
          sample.values.map((values) => values.map((value) => scale * value)),
        ),
      ),
    );
    for (const [name, value] of Object.entries(percent))
      expect(decimal[name], name).toBeCloseTo(value + (name.startsWith('mu') ? Math.log(1e-4) : 0), 4);
  });

  test('gives finite figures for zeros, a late start and a crash, and warns of the crash', () => {
    const [a, b, c] = sample.values;
    const result = fit({ options: { mean: 'zero' } }, [
      a.map((value, t) => (t % 9 ? value : 0)),
      b.slice().fill(NaN, 0, 300),
      c.with(400, -40),
    ]);
    expect(numbersIn(result).every(Number.isFinite)).toBe(true);
    expect(result.verdict.headline).toMatch(/understate the variance of .*y3/);
  });

  test('keeps what is fixed', () => {
    const fixed = { 'phi[y2]': 0.9, 'sigma[y1]': 0.1, 'corr[y1][y3]': 0.25 };
    expect(estimates(fit({ fixed }))).toMatchObject(fixed);
  });

  test.each([
    [{ options: { factors: 3 } }, /fewer than the 3 series/],
    [{ fixed: { 'shock[y1][y2]': 0.5 } }, /all together or not at all/],
    [{ fixed: { 'corr[y1][y3]': 0.9, 'corr[y2][y3]': 0.9 } }, /contradict/],
    [{ fixed: { 'mu[y1]': -10 } }, /too far from its returns/],
  ])('refuses %j', (request, message) => expect(() => fit(request)).toThrow(message));

  test('refuses a repeated column, and too many without factors', () => {
    expect(() => fit({}, sample.values.with(2, sample.values[0]))).toThrow(/lockstep/);
    const many = { ...sample, names: [...'abcdefghijklmnopqrstu'], values: Array(21).fill(sample.values[0]) };
    expect(flagged(() => buildProblem({ model: 'ccc-sv' }, many))).toThrow(/up to 20 series.*--factors/);
  });

  test.skipIf(!hasReference)('finds the franc and the euro correlated near -0.9', async () => {
    const { table } = await readFile(readFileSync(referencePath('data', 'fx_h10_daily.csv')), 'fx.csv');
    const currencies = select(table, {
      columns: table.columns.map(({ name }) => name),
      to: '2008-12-31',
    }).sample;
    const result = fitParameters(buildProblem({ model: 'ccc-sv', options: { factors: 1 } }, currencies));
    expect(estimates(result)['corr[CHF][EUR]']).toBeCloseTo(-0.9, 1);
  });
});
