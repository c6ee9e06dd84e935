import { expect, test } from 'vitest';
import { findModel } from '../../src/engine/models/catalogue.ts';
import { factorParameters } from '../../src/engine/models/factor-sv/parameters.ts';
import { fitParameters } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { simulateModel } from '../../src/engine/models/simulate.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { mean } from '../../src/engine/numerics/statistics.ts';

const NAMES = ['A', 'B', 'C'];
const OPTIONS = { factors: 1, mean: 'zero' };
const [TRAINING, PERIODS, PARTICLES] = [30, 230, 4000];

/** A and B are pegged to each other, and nothing tells which of them a gap between them is due to. */
const fixed = { phi1: 0.97, sigma1: 0.15 };
for (const [name, loading, mu, phi, sigma] of [
  ['A', 1, -8, 0.95, 0.6],
  ['B', 1, -8, 0.95, 0.6],
  ['C', 0.6, -1, 0.9, 0.2],
]) {
  for (const [family, value] of Object.entries({ loading, mu, phi, sigma }))
    fixed[`${family}[${name}]`] = value;
}

/** With one factor, by the Sherman-Morrison formula. */
function density(loadings, variances, returns) {
  let [precision, pull, squares, determinant] = [1 / variances[3], 0, 0, variances[3]];
  for (let i = 0; i < 3; i++) {
    precision += loadings[i][0] ** 2 / variances[i];
    pull += (loadings[i][0] * returns[i]) / variances[i];
    squares += returns[i] ** 2 / variances[i];
    determinant *= variances[i];
  }
  return (
    Math.exp((pull ** 2 / precision - squares) / 2) / Math.sqrt((2 * Math.PI) ** 3 * determinant * precision)
  );
}

/** A bootstrap particle filter's forecasts: the deviation of A less B, and the log density of all the returns. */
function particleForecasts(periods) {
  const { loadings, dynamics } = factorParameters(OPTIONS, NAMES, fixed);
  const random = Random.from('particles');
  let cloud = Array.from({ length: PARTICLES }, () =>
    dynamics.map(({ mu, phi, sigma }) => mu + (sigma / Math.sqrt(1 - phi ** 2)) * random.normal()),
  );
  return periods.map((returns) => {
    const variances = cloud.map((state) => state.map(Math.exp));
    let total = 0;
    const cumulative = variances.map((own) => (total += density(loadings, own, returns)));
    const offset = random.uniform();
    let parent = 0;
    cloud = cloud.map((_, i, parents) => {
      while (cumulative[parent] < ((i + offset) / PARTICLES) * total) parent++;
      return dynamics.map(
        ({ mu, phi, sigma }, row) => mu + phi * (parents[parent][row] - mu) + sigma * random.normal(),
      );
    });
    return { sd: Math.sqrt(mean(variances.map(([a, b]) => a + b))), logDensity: Math.log(total / PARTICLES) };
  });
}

test('the forecasts of two pegged series follow a particle filter in every period', () => {
  const columns = simulateModel({ model: 'factor-sv', options: { factors: 1 }, fixed, seed: 1 }, PERIODS);
  const values = columns.slice(0, 3).map((column) => column.values);
  const periods = Array.from(values[0], (_, t) => values.map((series) => series[t]));
  const sample = { names: NAMES, unit: 'percent', values: values.map((series) => series.slice(0, TRAINING)) };
  const problem = buildProblem({ model: 'factor-sv', options: OPTIONS, fixed }, sample);
  const forecaster = findModel('factor-sv').forecaster(
    problem,
    fitParameters(problem),
    Random.from('forecaster'),
  );

  const [sdErrors, densityErrors] = [[], []];
  particleForecasts(periods).forEach(({ sd, logDensity }, t) => {
    if (t < TRAINING) return;
    const prediction = forecaster.predict();
    sdErrors.push(Math.log(prediction.portfolio([1, -1, 0]).sd / sd));
    densityErrors.push(prediction.logDensity(periods[t]) - logDensity);
    forecaster.update(periods[t]);
  });
  expect(Math.max(...sdErrors.map(Math.abs))).toBeLessThan(Math.log(1.6));
  expect(mean(sdErrors.map(Math.abs))).toBeLessThan(0.1);
  expect(Math.max(...densityErrors.map(Math.abs))).toBeLessThan(1.5);
  expect(Math.abs(mean(densityErrors))).toBeLessThan(0.05);
});
