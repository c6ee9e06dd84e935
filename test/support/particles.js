import { buildProblem } from '../../src/engine/models/problem.ts';
import { Learner } from '../../src/engine/models/sv/particle/learner.ts';
import { setupOf } from '../../src/engine/models/sv/particle/setup.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { sampleWithColumns } from './measures.js';

export const learningProblem = (request, sample) =>
  buildProblem({ method: 'particle-learning', ...request }, sample);

/** One filter, at the end of its data. */
export function learned(problem, random, setup = setupOf(problem)) {
  const learner = new Learner(setup, random);
  for (let t = 0; t < setup.periods.length; t++) learner.learn(t);
  return learner;
}

const PRIORS = {
  mu: 'normal(0,5)',
  phi: 'beta(6,2)',
  'sigma^2': 'inverse-gamma(3,0.6)',
  'exog[x]': 'uniform(-0.2,0.6)',
};

function drawTruth(random) {
  const [a, b] = [random.gamma(6), random.gamma(2)];
  return {
    mu: 5 * random.normal(),
    phi: (2 * a) / (a + b) - 1,
    sigma: Math.sqrt(0.6 / random.gamma(3)),
    'exog[x]': -0.2 + 0.8 * random.uniform(),
  };
}

/**
 * Simulation-based calibration (Talts et al. 2018) of Model 1: with parameters from the prior, the weight of the
 * particles below each true value is uniform. Returns the largest |z| of its mean and of its spread. `plant` alters
 * what the filter is told.
 */
export function calibration({ samples, length, settings, plant = (setup) => setup }) {
  const random = Random.from('particle calibration');
  const options = { exog: ['x'], mean: 'zero' };
  const scores = {};
  for (let seed = 0; seed < samples; seed++) {
    const truth = drawTruth(random);
    const sample = sampleWithColumns(length, { options, fixed: truth, seed });
    sample.values[0][3] = NaN;
    const problem = learningProblem({ options, priors: PRIORS, settings }, sample);
    const { cloud } = learned(problem, random, plant(setupOf(problem)));
    const { rows, weights } = cloud.state;
    Object.entries(truth).forEach(([name, value], place) => {
      const rank = weights.reduce(
        (sum, weight, i) => sum + weight * (rows[i * cloud.width + place] < value),
        0,
      );
      const add = (key, z) => (scores[key] = (scores[key] ?? 0) + z / Math.sqrt(samples));
      add(`mean rank of ${name}`, (rank - 0.5) * Math.sqrt(12));
      add(`spread of the rank of ${name}`, ((rank - 0.5) ** 2 - 1 / 12) * Math.sqrt(180));
    });
  }
  const all = Object.entries(scores).map(([statistic, z]) => ({ statistic, z: Math.abs(z) }));
  return all.reduce((worst, score) => (score.z <= worst.z ? worst : score));
}

/** As if the prior of sigma lacked the Jacobian from its square, twice over. */
export const wrongPrior = (setup) => ({
  ...setup,
  free: setup.free.map((one) =>
    one.name === 'sigma' ? { ...one, logPrior: (value) => one.logPrior(value) - 2 * Math.log(value) } : one,
  ),
});
