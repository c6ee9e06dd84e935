// Repeats Brown's fit to his 100 training weeks, with his priors and our default settings, beside his Table 1,
// and his portfolio study at that table's values.
import { judged, skipped } from '../bench/support/report.js';
import { ENOUGH_ESS, GOOD_RHAT } from '../src/engine/mcmc/verdict.ts';
import { fitInProcess } from '../src/engine/fitting/fit.ts';
import { buildProblem } from '../src/engine/models/problem.ts';
import { variance } from '../src/engine/numerics/statistics.ts';
import {
  brownCase,
  brownEstimates,
  brownPortfolios,
  brownSample,
  firstPeriods,
  TRAINING_WEEKS,
} from '../test/support/brown.js';

/** 70 hours on 28 cores. */
const PAPER_CPU_HOURS = 70 * 28;
const SEEDS = 25;

function refit(sample) {
  const problem = buildProblem({ model: 'panic-factor-sv', options: { priorSet: 'paper' } }, sample);
  const before = process.cpuUsage();
  const { parameters, acceptance } = fitInProcess(problem);
  const { user, system } = process.cpuUsage(before);
  const seconds = (user + system) / 1e6;

  // His variances are given here as standard deviations, which leaves each inside its interval or outside it.
  const printed = brownEstimates();
  const inside = parameters.map(({ name, estimate, lower, upper }) => {
    const [ours, from, to, his] = [estimate, lower, upper, printed[name]].map((value) =>
      value.toPrecision(3),
    );
    return judged(
      printed[name] > lower && printed[name] < upper,
      `${name}: ${ours} (${from} to ${to}), Table 1 ${his}`,
    );
  });
  const rhat = Math.max(...parameters.map((summary) => summary.rhat));
  const ess = Math.min(...parameters.flatMap(({ essBulk, essTail }) => [essBulk, essTail]));
  const { warmup, draws } = problem.settings;
  const secondsNeeded = (seconds * (warmup + (draws * ENOUGH_ESS) / ess)) / (warmup + draws);
  console.log(
    `Accepted: ${Object.entries(acceptance)
      .map(([move, rate]) => `${move} ${rate.toFixed(2)}`)
      .join(', ')}`,
  );
  console.log(
    `${seconds.toFixed(0)} CPU seconds in all, so ${secondsNeeded.toFixed(0)} to ESS ${ENOUGH_ESS} with the whole ` +
      `warm-up. The paper's run took ${PAPER_CPU_HOURS} core hours.`,
  );
  return [
    ...inside,
    judged(rhat < GOOD_RHAT, `largest R-hat ${rhat.toFixed(4)}, target below ${GOOD_RHAT}`),
    judged(ess >= ENOUGH_ESS, `smallest ESS ${ess.toFixed(0)}, target ${ENOUGH_ESS}`),
  ].every(Boolean);
}

function portfolios(sample) {
  const { minVarianceNormalVar5Exceedances: exact, minVarianceReturnSd } = brownCase.expected;
  const runs = Array.from({ length: SEEDS }, (_, seed) => brownPortfolios(sample, seed + 1));
  const counts = runs.map(({ exceedances }) => exceedances);
  const sds = runs.map(({ earned }) => Math.sqrt(variance(earned)));
  return judged(
    counts.every((count) => Math.abs(count - exact) <= 1) &&
      sds.every((sd) => Math.abs(sd / minVarianceReturnSd - 1) < 0.005),
    `${SEEDS} seeds at Table 1: ${Math.min(...counts)} to ${Math.max(...counts)} exceedances (exact ${exact}), return sd ` +
      `${Math.min(...sds).toFixed(4)} to ${Math.max(...sds).toFixed(4)} (exact ${minVarianceReturnSd.toFixed(4)})`,
  );
}

export async function run() {
  if (!brownCase) return skipped('Brown’s study: the sector funds are not in VOLSCOPE_REFERENCE');
  const sample = await brownSample();
  return [refit(firstPeriods(sample, TRAINING_WEEKS)), portfolios(sample)].every(Boolean);
}
