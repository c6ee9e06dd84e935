// Whether SV with skewed t errors, leverage and the range recovers its parameters, with intervals that cover.
import { judged } from '../bench/support/report.js';
import { planStudy } from '../src/engine/study/plan.ts';
import { replicate } from '../src/engine/study/replicate.ts';
import { performanceOf } from '../src/engine/study/summary.ts';

const RANGE = { 'intercept[range]': 0.35, 'own[range]': 0.8, 'noise[range]': 0.45 };
const STUDY = {
  options: { errors: 'skew-t', leverage: true, range: true, mean: 'zero' },
  fixed: { mu: 0, phi: 0.95, sigma: 0.3, nu: 8, skew: -0.2, rho: -0.6, ...RANGE },
  length: 750,
};
const JUDGED = ['skew', ...Object.keys(RANGE)];
/** For the bias in its Monte Carlo errors, and for the shortfall of coverage in binomial deviations. */
const MAX_BIAS = 4;
const MAX_SHORTFALL = 3;

function study(method, replications, settings) {
  const design = planStudy({ ...STUDY, methods: [method], replications, settings });
  const before = process.cpuUsage();
  const outcomes = Array.from({ length: replications }, (_, i) => replicate(design, i, 0));
  const seconds = process.cpuUsage(before).user / 1e6;
  const fits = outcomes.filter(({ estimates }) => estimates);
  const doubtful = fits.filter(({ doubt }) => doubt).length;
  const summary = `${method}: ${fits.length} of ${replications} fitted, ${doubtful} doubtful, ${seconds.toFixed(0)} CPU seconds`;
  const holds = [judged(fits.length === replications, summary)];
  design.estimated.forEach((name, k) => {
    const estimates = fits.map((fit) => fit.estimates[k]);
    const { truth, mean, bias, biasMcse, rmse, coverage, intervals } = performanceOf(
      estimates,
      design.truth[name],
    );
    const line = `${name} of ${truth}: mean ${mean.toFixed(3)}, RMSE ${rmse.toFixed(3)}, ${(100 * coverage).toFixed(0)}% of ${intervals} intervals cover`;
    const covers = coverage > 0.95 - MAX_SHORTFALL * Math.sqrt((0.95 * 0.05) / intervals);
    if (JUDGED.includes(name)) holds.push(judged(covers && Math.abs(bias) < MAX_BIAS * biasMcse, line));
    else console.log(`  ${line}`);
  });
  return holds.every(Boolean);
}

export function run() {
  return [study('grid', 200), study('joint', 40, { chains: 2, warmup: 400, draws: 800 })].every(Boolean);
}
