// Constant-correlation SV: how well simulated parameters are recovered, and the ten currencies.
import { readFileSync } from 'node:fs';
import { judged, skipped } from '../bench/support/report.js';
import { readFile } from '../src/data/read-file.ts';
import { select } from '../src/data/selection.ts';
import { findModel } from '../src/engine/models/catalogue.ts';
import { fitInProcess, fitParameters } from '../src/engine/fitting/fit.ts';
import { buildProblem } from '../src/engine/models/problem.ts';
import { cholesky } from '../src/engine/numerics/cholesky.ts';
import { Random } from '../src/engine/numerics/random.ts';
import { mean } from '../src/engine/numerics/statistics.ts';
import { cccSample, DESIGNS } from '../test/support/ccc-sv.js';
import { hasReference, referencePath } from '../test/support/reference.js';

const [REPLICATIONS, PERIODS] = [40, 2500];
/** Of nominal 95% intervals, over a family's parameters. */
const MIN_COVERAGE = 0.85;
const rootMeanSquare = (values) => Math.sqrt(mean(values.map((value) => value * value)));

function recovery([title, design]) {
  const fits = Array.from({ length: REPLICATIONS }, (_, seed) =>
    fitInProcess(buildProblem({ ...design, fixed: {} }, cccSample(design, PERIODS, seed))),
  );
  const families = Map.groupBy(
    fits.flatMap(({ parameters }) => parameters),
    ({ name }) => /^[a-z]+/.exec(name)[0],
  );
  const held = [...families].map(([family, all]) => {
    const errors = all.map(({ name, estimate }) => estimate - design.fixed[name]);
    const coverage = mean(
      all.map(({ name, lower, upper }) => Number(lower <= design.fixed[name] && design.fixed[name] <= upper)),
    );
    return judged(
      coverage >= MIN_COVERAGE,
      `${title}, ${family}: bias ${mean(errors).toFixed(4)}, RMSE ${rootMeanSquare(errors).toFixed(4)}, ` +
        `intervals cover ${(100 * coverage).toFixed(0)}%`,
    );
  });
  const rows = fits.flatMap(({ tables }) => tables.find(({ name }) => name === 'signed-correlations').rows);
  const [own, ofSquares] = [2, 3].map((column) =>
    rootMeanSquare(rows.map((row) => row[column] - design.fixed[`corr[${row[0]}][${row[1]}]`])),
  );
  return [
    ...held,
    judged(
      own < ofSquares,
      `${title}: corr has RMSE ${own.toFixed(3)}; from log squares, ${ofSquares.toFixed(3)}`,
    ),
  ];
}

async function currencies() {
  if (!hasReference) return [skipped('The currencies are in the reference material.')];
  const { table } = await readFile(readFileSync(referencePath('data', 'fx_h10_daily.csv')), 'fx.csv');
  const columns = table.columns.map(({ name }) => name);
  const [sample, later] = [{ to: '2008-12-31' }, { from: '2009-01-01' }].map(
    (dates) => select(table, { columns, ...dates }).sample,
  );
  return [{}, { volatility: 'random-walk' }, { factors: 2 }].map((options) => {
    const problem = buildProblem({ model: 'ccc-sv', options }, sample);
    const before = process.cpuUsage();
    const fit = fitParameters(problem);
    const seconds = process.cpuUsage(before).user / 1e6;
    const { estimate, sd } = fit.parameters.find(({ name }) => name === 'corr[CHF][EUR]');
    const forecaster = findModel('ccc-sv').forecaster(problem, fit, Random.from('validate'));
    const regular = later.values[0].filter((_, t) => {
      forecaster.update(later.values.map((values) => values[t]));
      return cholesky(forecaster.predict().covariance, columns.length);
    });
    return judged(
      Math.abs(estimate + 0.9) < 0.05 &&
        regular.length === later.values[0].length &&
        fit.verdict.level !== 'bad',
      `currencies ${JSON.stringify(options)}: CHF-EUR ${estimate.toFixed(3)} (${sd.toFixed(3)}), ${regular.length} of ` +
        `${later.values[0].length} later covariances positive definite, ${seconds.toFixed(1)} CPU s`,
    );
  });
}

export async function run() {
  return [...Object.entries(DESIGNS).flatMap(recovery), ...(await currencies())].every(Boolean);
}
