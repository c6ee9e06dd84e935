// The copula model: the "getting it right" test at length, recovery of known parameters, and the ten currencies of
// chapter 2 of Miller Lira (2012).
import { judged, skipped } from '../bench/support/report.js';
import { copulaFitSeconds } from '../src/engine/models/copula-sv/cost.ts';
import { CopulaSampler } from '../src/engine/models/copula-sv/sampler/sampler.ts';
import { fitInProcess, fitParameters } from '../src/engine/fitting/fit.ts';
import { buildProblem } from '../src/engine/models/problem.ts';
import { simulateModel } from '../src/engine/models/simulate.ts';
import { findModel } from '../src/engine/models/catalogue.ts';
import { correlationDefinitions } from '../src/engine/models/copula-sv/parameters.ts';
import { cholesky } from '../src/engine/numerics/cholesky.ts';
import { Random } from '../src/engine/numerics/random.ts';
import { mean } from '../src/engine/numerics/statistics.ts';
import { copulaDistributionTest, copulaValues } from '../test/support/copula.js';
import { MOVES, PLANTED_ERRORS, withPlanted } from '../test/support/copula-moves.js';
import { GEWEKE_LIMIT } from '../test/support/geweke.js';
import { hasReference } from '../test/support/reference.js';
import { realSample, sampleOf } from '../test/support/samples.js';

const CURRENCIES = ['CHF', 'EUR', 'AUD', 'NZD', 'MXN', 'BRL', 'GBP', 'CAD', 'JPY', 'SGD'];
const model = 'copula-sv';

const currencySample = () =>
  realSample('fx_h10_daily.csv', {
    columns: CURRENCIES,
    values: 'prices',
    from: '1999-01-05',
    to: '2008-12-31',
  });
const listed = (values) => CURRENCIES.map((name, i) => `${name} ${values[i].toFixed(2)}`).join(', ');

function timed(fit, problem) {
  const before = process.cpuUsage();
  const result = fit(problem);
  const seconds = process.cpuUsage(before).user / 1e6;
  console.log(
    `${seconds.toFixed(0)} CPU seconds, where ${copulaFitSeconds(problem).toFixed(0)} were expected`,
  );
  return result;
}

function gettingItRight() {
  const designs = [
    { options: { factors: 0 }, chains: 800, sweeps: 15 },
    { options: { factors: 1 }, chains: 800, sweeps: 15 },
    {
      options: { factors: 2, dynamics: 'independent' },
      fixed: { 'loading2[y1]': 0, 'loading[y2]': 1 },
      chains: 500,
      sweeps: 15,
    },
    { options: { factors: 1 }, chains: 800, sweeps: 60, move: MOVES.rows },
  ];
  const exact = designs.map((design) => {
    const { z, statistic } = copulaDistributionTest(design);
    return judged(
      z < GEWEKE_LIMIT,
      `${JSON.stringify(design)} ${design.move?.name ?? ''}: largest |z| ${z.toFixed(1)} (${statistic})`,
    );
  });
  const caught = PLANTED_ERRORS.map((error) => {
    const design = { options: { factors: 1 }, chains: 200, sweeps: 15, move: error.move };
    const { z, statistic } = withPlanted(error, () => copulaDistributionTest(design));
    return judged(z > GEWEKE_LIMIT, `Planted ${error.name}: largest |z| ${z.toFixed(1)} (${statistic})`);
  });
  return [...exact, ...caught].every(Boolean);
}

export function recovery() {
  const options = { factors: 1, dynamics: 'var', mean: 'zero' };
  const names = ['y1', 'y2', 'y3', 'y4'];
  const families = {
    mu: [-1, -0.5, -1.5, 0],
    phi: [0.96, 0.97, 0.95, 0.975, 0.98],
    total: [0.98, 0.975],
    sigma: [0.15, 0.2, 0.12, 0.1, 0.2],
    common: [0.8, 0.5, 0.9, 0.3],
    nu: [7, 20, 10, 30, 12],
    loading: [0.9, 0.7, -0.4, 0.5],
  };
  const fixed = copulaValues(options, names, families, (i, j) => [0, -0.6, 0.3, 0, 0.2, 0.5][i + j]);
  const sample = sampleOf(
    ...simulateModel({ model, options, fixed }, 2500)
      .slice(0, 4)
      .map(({ values }) => values),
  );
  const { parameters } = timed(
    fitParameters,
    buildProblem({ model, options, settings: { chains: 1, warmup: 150, draws: 400 } }, sample),
  );
  const gaps = parameters.map(({ name, estimate, sd }) => Math.abs(estimate - fixed[name]) / sd);
  const inside = parameters.filter(({ name, lower, upper }) => lower < fixed[name] && fixed[name] < upper);
  return judged(
    inside.length >= 0.85 * parameters.length && Math.max(...gaps) < 3.5,
    `${inside.length} of ${parameters.length} true values are inside their 95% intervals, and the farthest is ` +
      `${Math.max(...gaps).toFixed(1)} sds from its estimate`,
  );
}

export async function currencies(factors) {
  const problem = buildProblem({ model, options: { factors } }, await currencySample());
  const result = timed(fitInProcess, problem);
  const { verdict, correlations, tables, series } = result;
  const size = CURRENCIES.length;
  const pairs = (size * (size - 1)) / 2;
  let singular = 0;
  for (let next = 0; next < correlations.values.length;) {
    const matrix = new Float64Array(size * size).fill(1);
    for (let i = 0; i < size; i++)
      for (let j = i + 1; j < size; j++) matrix[j * size + i] = correlations.values[next++];
    if (!cholesky(matrix, size)) singular++;
  }
  const franc = mean(correlations.values.filter((_, cell) => cell % pairs === 0));
  const shares = series
    .filter(({ quantity }) => quantity === 'factor share')
    .map((share) => mean(share.mean));
  if (factors > 0) console.log(`Mean share of variance from the factor: ${listed(shares)}`);

  // The filter's belief about the last day, given all returns, should be the chains'.
  const { members } = findModel(model).forecaster(
    { ...problem, sample: withoutLastDay(problem.sample) },
    result,
    Random.from('filter'),
  );
  const last = Float64Array.from(problem.sample.values, (values) => values.at(-1) - mean(values));
  const beliefs = members.map(({ filter, belief }) => filter.observe(belief, last).belief);
  const drawn = tables.find(({ name }) => name === 'last-covariances').rows;
  const ratios = CURRENCIES.map((name, i) => {
    const variances = beliefs.map((belief, member) => {
      const own = (row) => Math.exp(belief.mean[row] + belief.covariance[row * (belief.mean.length + 1)] / 2);
      return own(i) + (factors && members[member].filter.dynamics.parameters.loading[i] ** 2 * own(size));
    });
    return Math.sqrt(mean(variances) / drawn.find(([quantity]) => quantity === `var[${name}]`)[1]);
  });
  return [
    judged(verdict.level === 'good', `${factors} factors: ${verdict.headline}. ${verdict.detail}`),
    judged(singular === 0, `${singular} periods' correlation matrices are not positive definite`),
    judged(Math.abs(franc + 0.9) < 0.05, `The mean correlation of CHF and EUR is ${franc.toFixed(3)}`),
    judged(
      ratios.every((ratio) => Math.abs(ratio - 1) < 0.06),
      `The last day's volatility, filter over chains: ${listed(ratios)}`,
    ),
  ].every(Boolean);
}

const withoutLastDay = (sample) => ({
  ...sample,
  values: sample.values.map((values) => values.slice(0, -1)),
});

/** The factor is European without the copula, and ceases to be once a chain that stands there is given one. */
async function europeanFactor() {
  const sample = await currencySample();
  const random = Random.from('european factor');
  const [WARMUP, DRAWS] = [120, 40];
  function shares(sampler) {
    const sums = CURRENCIES.map(() => 0);
    for (let iteration = 0; iteration < WARMUP + DRAWS; iteration++) {
      sampler.step(iteration, WARMUP);
      if (iteration < WARMUP) continue;
      const paths = sampler.paths();
      const { loading } = sampler.state.point.parameters;
      loading.forEach(
        (value, i) =>
          (sums[i] += mean(paths[i].map((total, t) => ((value * paths.at(-1)[t]) / total) ** 2)) / DRAWS),
      );
    }
    return sums;
  }
  const fixed = Object.fromEntries(correlationDefinitions(CURRENCIES).map(({ name }) => [name, 0]));
  const [without, freed] = [fixed, {}].map(
    (held) =>
      new CopulaSampler(buildProblem({ model, options: { factors: 1 }, fixed: held }, sample), random),
  );
  const before = shares(without);
  Object.assign(freed.state, { point: without.state.point, guide: without.state.guide });
  freed.refitMass();
  const after = shares(freed);
  return [
    judged(
      Math.min(before[0], before[1]) > 0.8,
      `Share of variance from the factor, with no copula: ${listed(before)}`,
    ),
    judged(Math.max(after[0], after[1]) < 0.8, `From there, with the copula: ${listed(after)}`),
  ].every(Boolean);
}

export async function run() {
  const simulated = [gettingItRight(), recovery()].every(Boolean);
  if (!hasReference) return skipped('The reference material is absent.') && simulated;
  return [simulated, await currencies(0), await currencies(1), await europeanFactor()].every(Boolean);
}
