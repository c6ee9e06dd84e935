// Repeats the simulation studies of Clements, Hurn and White (2006): their Tables 3, 4 and 6.
import { judged } from '../bench/support/report.js';
import { maximiseOnGrid } from '../src/engine/models/shared/grid/estimate.ts';
import { buildProblem } from '../src/engine/models/problem.ts';
import { simulateModel } from '../src/engine/models/simulate.ts';
import { svGridProblem } from '../src/engine/models/sv/grid/method.ts';
import { mean, variance } from '../src/engine/numerics/statistics.ts';
import { sampleOf } from '../test/support/samples.js';

const REPLICATIONS = 200;
/** In Monte Carlo errors of the difference between the two studies. */
const ALLOWED_GAP = 4;
/** Half of the last printed digit. */
const ROUNDING = 0.0005;

const THETA1 = { alpha: -0.736, beta: 0.9, sigma: 0.363 };
const THETA2 = { alpha: -0.368, beta: 0.95, sigma: 0.26 };
const THETA3 = { alpha: -0.147, beta: 0.98, sigma: 0.166 };
const TABLE6 = { alpha: -0.363, beta: 0.95, sigma: 0.26 };
const COARSE = { gridPoints: 25, gridWidth: 6 };

// The printed mean and RMSE of each quantity in turn, for N = 50 unless the settings say otherwise.
// prettier-ignore
export const DESIGNS = [
  [3, 500, THETA1, [-0.881, 0.385, 0.881, 0.052, 0.379, 0.081]],
  [3, 500, THETA2, [-0.496, 0.299, 0.933, 0.041, 0.273, 0.066]],
  [3, 500, THETA3, [-0.254, 0.206, 0.965, 0.028, 0.179, 0.053]],
  [3, 2000, THETA1, [-0.765, 0.159, 0.896, 0.021, 0.364, 0.041]],
  [3, 2000, THETA2, [-0.395, 0.1, 0.946, 0.013, 0.263, 0.031]],
  [3, 2000, THETA3, [-0.169, 0.058, 0.977, 0.008, 0.169, 0.022]],
  [3, 2000, THETA3, [-0.201, 0.068, 0.973, 0.009, 0.189, 0.03], COARSE],
  [4, 2000, { ...THETA3, '1/nu': 1 / 6 }, [-0.163, 0.059, 0.977, 0.009, 0.171, 0.027, 0.165, 0.024]],
  [4, 2000, { ...THETA3, '1/nu': 1 / 8 }, [-0.166, 0.062, 0.976, 0.009, 0.17, 0.025, 0.123, 0.025]],
  [4, 2000, { ...THETA3, '1/nu': 1 / 12 }, [-0.167, 0.058, 0.978, 0.008, 0.17, 0.025, 0.081, 0.026]],
  [6, 2000, { ...TABLE6, rho: 0 }, [-0.4, 0.098, 0.946, 0.013, 0.265, 0.03, 0.0003, 0.079]],
  [6, 2000, { ...TABLE6, rho: -0.3 }, [-0.396, 0.092, 0.946, 0.0125, 0.263, 0.029, -0.306, 0.073]],
  [6, 2000, { ...TABLE6, rho: -0.5 }, [-0.386, 0.082, 0.948, 0.011, 0.261, 0.026, -0.502, 0.064]],
  // Beta's RMSE is printed as 0.085. Alpha's error is about 7.3 times beta's, which makes it 0.0085.
  [6, 2000, { ...TABLE6, rho: -0.7 }, [-0.379, 0.063, 0.949, 0.0085, 0.261, 0.023, -0.704, 0.052]],
].map(([table, length, truth, printed, settings], index) => ({ table, length, truth, printed, settings, index }));

/** One simulated series' estimates, in the paper's terms. The fit is not told the true values. */
export function replicate({ length, truth, settings, index }, replication) {
  const { alpha, beta, sigma, rho, '1/nu': inverseNu } = truth;
  const options = { mean: 'zero', errors: inverseNu ? 't' : 'normal', leverage: rho !== undefined };
  const fixed = {
    mu: alpha / (1 - beta),
    phi: beta,
    sigma,
    ...(inverseNu && { nu: 1 / inverseNu }),
    ...(options.leverage && { rho }),
  };
  const [returns] = simulateModel({ options, fixed, seed: 10_000 * index + replication }, length);
  const problem = buildProblem({ method: 'grid', options, settings }, sampleOf(returns.values));
  const { values, verdict } = maximiseOnGrid(svGridProblem(problem));
  const { mu, phi, nu } = values;
  return { ...values, alpha: mu * (1 - phi), beta: phi, '1/nu': 1 / nu, failed: verdict.level === 'bad' };
}

/** Prints our means and RMSEs beside the paper's, and returns whether they agree. */
export function compare({ table, length, truth, printed, settings }, fits) {
  const errorShare = Math.sqrt(1 / fits.length + 1 / (table === 6 ? 500 : 1000));
  const failures = fits.filter(({ failed }) => failed).length;
  console.log(`Table ${table}, T = ${length}${settings ? `, N = ${settings.gridPoints}` : ''}`);
  const verdicts = Object.entries(truth).map(([name, value], i) => {
    const estimates = fits.map((fit) => fit[name]);
    const squares = estimates.map((estimate) => (estimate - value) ** 2);
    const rmse = Math.sqrt(mean(squares));
    const gap = (ours, theirs, sd) => Math.max(Math.abs(ours - theirs) - ROUNDING, 0) / (sd * errorShare);
    const gaps = [
      gap(mean(estimates), printed[2 * i], Math.sqrt(variance(estimates))),
      gap(rmse, printed[2 * i + 1], Math.sqrt(variance(squares)) / (2 * rmse)),
    ];
    return judged(
      Math.max(...gaps) < ALLOWED_GAP,
      `${name} = ${value.toFixed(3)}: ${mean(estimates).toFixed(3)} (${rmse.toFixed(3)}), printed ${printed[2 * i]} ` +
        `(${printed[2 * i + 1]}), Monte Carlo errors apart ${gaps[0].toFixed(1)} (${gaps[1].toFixed(1)})`,
    );
  });
  return [
    ...verdicts,
    judged(failures === 0, `${failures} of ${fits.length} searches found no maximum`),
  ].every(Boolean);
}

export function run() {
  console.log(`Mean (RMSE) of the estimates over ${REPLICATIONS} simulated series`);
  return DESIGNS.map((design) =>
    compare(
      design,
      Array.from({ length: REPLICATIONS }, (_, replication) => replicate(design, replication)),
    ),
  ).every(Boolean);
}
