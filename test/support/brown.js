import { findModel } from '../../src/engine/models/catalogue.ts';
import { fitParameters } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { cholesky, solveLower } from '../../src/engine/numerics/cholesky.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { normalQuantile } from '../../src/engine/numerics/special.ts';
import { mean } from '../../src/engine/numerics/statistics.ts';
import { referenceCases } from './reference.js';
import { realSample } from './samples.js';

/** Brown's Table 1 on his sector funds, with the answers of an exact filter. Absent without the reference material. */
export const [brownCase] = referenceCases('reference', 'panic.json');

export const TRAINING_WEEKS = 100;

const flag = (name) => brownCase.args.split(`--${name} `)[1].split(' ')[0];

export const brownEstimates = () =>
  Object.fromEntries(
    flag('fix')
      .split(',')
      .map((pair) => [pair.split('=')[0], Number(pair.split('=')[1])]),
  );

const brownSelection = () => ({
  columns: flag('columns').split(','),
  ...Object.fromEntries(['values', 'returns', 'unit', 'from', 'to'].map((name) => [name, flag(name)])),
});

export const firstPeriods = (sample, count) => ({
  ...sample,
  values: sample.values.map((values) => values.slice(0, count)),
});

export const brownSample = () => realSample(brownCase.data, brownSelection());

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** His test weeks at Table 1: the returns of least-variance and equal weights, and breaches of the normal 5% VaR. */
export function brownPortfolios(sample, seed) {
  const request = { model: 'panic-factor-sv', fixed: brownEstimates() };
  const problem = buildProblem(request, firstPeriods(sample, TRAINING_WEEKS));
  const forecaster = findModel(problem.model).forecaster(problem, fitParameters(problem), Random.from(seed));
  const size = sample.names.length;
  const [earned, equal] = [[], []];
  let exceedances = 0;
  for (let t = TRAINING_WEEKS; t < sample.values[0].length; t++) {
    const returns = sample.values.map((values) => values[t]);
    const prediction = forecaster.predict();
    const factor = cholesky(prediction.covariance, size);
    // With L L' the covariance, the least-variance portfolio of any vector x is (L⁻¹1)'(L⁻¹x) / |L⁻¹1|².
    const [ones, means, outcome] = [Array(size).fill(1), prediction.mean, returns].map((x) =>
      Float64Array.from(x),
    );
    for (const vector of [ones, means, outcome]) solveLower(factor, vector);
    const precision = dot(ones, ones);
    earned.push(dot(ones, outcome) / precision);
    equal.push(mean(returns));
    if (earned.at(-1) < dot(ones, means) / precision + normalQuantile(0.05) / Math.sqrt(precision))
      exceedances++;
    forecaster.update(returns);
  }
  return { earned, equal, exceedances };
}
