// The panic model's particle filter beside Brown's Algorithm 1 as it is written, with the same number of particles.
import { ParticleFilter, runFilter } from '../src/engine/models/panic-factor-sv/particle-filter.ts';
import { Random } from '../src/engine/numerics/random.ts';
import { mean, variance } from '../src/engine/numerics/statistics.ts';
import { panicCase } from '../test/support/panics.js';
import { directLogLikelihood } from './support/direct-panic-filter.js';
import { judged } from './support/report.js';

/** The sizes of the paper's study, with the particles of its forecasts. */
const SIZES = { series: 9, maxPanicking: 2, length: 100 };
const PARTICLES = 100;
const TARGET = 100;
const REPEATS = 20;

/** The median CPU time of a pass, in milliseconds, and the variance of the estimates. */
function measure(passes, pass) {
  const times = [];
  const estimates = Array.from({ length: passes }, (_, index) => {
    const before = process.threadCpuUsage();
    const estimate = pass(Random.from('bench', index));
    const { user, system } = process.threadCpuUsage(before);
    times.push((user + system) / 1000);
    return estimate;
  });
  return {
    milliseconds: times.sort((a, b) => a - b)[passes >> 1],
    spread: variance(estimates),
    level: mean(estimates),
  };
}

export function run() {
  const { shape, parameters, sample } = panicCase(SIZES);
  const filter = new ParticleFilter(shape, PARTICLES);
  // A pass is shorter than the CPU clock's tick, so several are timed together.
  const ours = measure(
    25,
    (random) =>
      Array.from({ length: REPEATS }, () => runFilter(filter, parameters, sample.values, random))[0],
  );
  const direct = measure(25, (random) =>
    directLogLikelihood(parameters, shape.regimes, sample.values, PARTICLES, random),
  );
  if (Math.abs(ours.level - direct.level) > 0.5) throw new Error('The two filters disagree.');
  const ratio = (REPEATS * direct.milliseconds) / ours.milliseconds;
  return judged(
    ratio >= TARGET,
    `${PARTICLES} particles, ${shape.regimes.length} regimes, ${SIZES.length} periods: ` +
      `Volscope ${(ours.milliseconds / REPEATS).toFixed(2)} ms (variance ${ours.spread.toFixed(2)}), ` +
      `direct ${direct.milliseconds.toFixed(0)} ms (variance ${direct.spread.toFixed(2)}): ${ratio.toFixed(0)}x, target ${TARGET}x`,
  );
}
