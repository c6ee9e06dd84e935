// Particle learning at its defaults against the joint sampler under the same priors, and a longer calibration.
import { judged, skipped } from '../bench/support/report.js';
import { fitInProcess } from '../src/engine/fitting/fit.ts';
import { buildProblem } from '../src/engine/models/problem.ts';
import { GEWEKE_LIMIT } from '../test/support/geweke.js';
import { realizedProblem, sampleWithColumns } from '../test/support/measures.js';
import { calibration, wrongPrior } from '../test/support/particles.js';
import { hasReference } from '../test/support/reference.js';
import { realSample } from '../test/support/samples.js';

/** In Monte Carlo errors. */
const ALLOWED_GAP = 4;

function calibrations() {
  const design = { samples: 600, length: 30, settings: { particles: 600, refresh: 'never' } };
  const [sound, planted] = [calibration(design), calibration({ ...design, samples: 300, plant: wrongPrior })];
  const inWords = ({ statistic, z }) => `largest |z| ${z.toFixed(1)} (${statistic})`;
  return [
    judged(sound.z < GEWEKE_LIMIT, `Calibration: ${inWords(sound)}`),
    judged(planted.z > GEWEKE_LIMIT, `With a wrong prior planted: ${inWords(planted)}`),
  ];
}

function agreement(label, request, sample) {
  const before = process.cpuUsage();
  const learnt = fitInProcess(buildProblem({ ...request, method: 'particle-learning' }, sample));
  const seconds = process.cpuUsage(before).user / 1e6;
  const sampled = fitInProcess(buildProblem({ ...request, method: 'joint' }, sample));
  const rowsOf = ({ tables }, name) => tables.find((table) => table.name === name)?.rows ?? [];
  const pairs = [
    ...learnt.parameters.map((ours, i) => [ours, sampled.parameters[i]]),
    ...rowsOf(learnt, 'last-odds').map((row, i) =>
      [row, rowsOf(sampled, 'bayes-factors')[i]].map(([, estimate, mcse]) => ({
        name: 'log odds',
        estimate,
        mcse,
      })),
    ),
  ];
  const inWords = ({ estimate, sd, mcse }) =>
    `${estimate.toFixed(3)} ${sd ? `(${sd.toFixed(3)})` : `± ${mcse.toFixed(2)}`}`;
  const gap = Math.max(
    ...pairs.map(([a, b]) => Math.abs(a.estimate - b.estimate) / Math.hypot(a.mcse, b.mcse)),
  );
  const holds = judged(
    gap < ALLOWED_GAP && learnt.verdict.level === 'good',
    `${label}: largest gap ${gap.toFixed(1)} errors, ${seconds.toFixed(0)} CPU seconds. ${learnt.verdict.detail}`,
  );
  for (const [ours, theirs] of pairs)
    console.log(`  ${ours.name}: ${inWords(ours)}, joint ${inWords(theirs)}`);
  for (const warning of learnt.warnings) console.log(`  ${warning}`);
  return holds;
}

export async function run() {
  const options = { exog: ['x'] };
  const idle = sampleWithColumns(500, { options, fixed: { mu: 0, phi: 0.9, sigma: 0.3, 'exog[x]': 0 } });
  const priors = { phi: 'beta(20,1.5)', 'sigma^2': 'inverse-gamma(2.5,0.025)', 'exog[x]': 'normal(0,0.3)' };
  const outcomes = [
    ...calibrations(),
    agreement('An idle regressor, other priors', { options, priors }, idle),
  ];
  if (!hasReference) return skipped('The S&P 500 is not in VOLSCOPE_REFERENCE') && outcomes.every(Boolean);
  const modelOne = { options: { exog: ['rk'] } };
  const crash = await realSample('sp500_daily.csv', { from: '1986', to: '1989' });
  outcomes.push(
    agreement('S&P 500 with rk, 2006 to 2009', modelOne, (await realizedProblem(modelOne)).sample),
    agreement('S&P 500, 1986 to 1989', {}, crash),
  );
  return outcomes.every(Boolean);
}
