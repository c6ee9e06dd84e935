// Repeats the simulation study of Omori and Watanabe, section 5.1.2, on a new series from their design.
import { judged } from '../bench/support/report.js';
import { fitParameters } from '../src/engine/fitting/fit.ts';
import { buildProblem } from '../src/engine/models/problem.ts';
import { simulatedSample } from '../test/support/samples.js';

const options = { leverage: true };
const TRUTH = { mu: 0, phi: 0.97, sigma: 0.1, rho: -0.5 };
// Their prior for phi, and about what their vague Wishart prior says of sigma.
const priors = { phi: 'beta(20,1.5)', 'sigma^2': 'inverse-gamma(0.005,0.00005)', rho: 'beta(1,1)' };

/** Knots, then the acceptance rates of the acceptance-rejection and Metropolis-Hastings steps. */
const TABLE_4 = [
  [5, 0.82, 0.817],
  [10, 0.878, 0.886],
  [20, 0.926, 0.935],
  [30, 0.946, 0.955],
  [40, 0.954, 0.962],
  [50, 0.964, 0.972],
  [100, 0.981, 0.986],
  [200, 0.99, 0.993],
];
/** The rates depend on the series, which is not theirs. */
const ALLOWED_GAP = 0.05;
/** The inefficiency of the block sampler and of the single-move one. */
const TABLES_1_AND_2 = { phi: [260.1, 2199.2], sigma: [432.7, 3506.6], rho: [68.7, 1038] };
const MIN_RATIO = 3;

export function run() {
  const sample = simulatedSample(1000, { options, fixed: TRUTH });
  const fit = (method, settings) =>
    fitParameters(
      buildProblem(
        { method, options: { ...options, mean: 'zero' }, priors, settings: { chains: 1, ...settings } },
        sample,
      ),
    );

  const rates = TABLE_4.map(([knots, ...printed]) => {
    const { acceptance } = fit('block', { knots, warmup: 1000, draws: 4000 });
    const ours = [acceptance['acceptance-rejection candidates'], acceptance['path blocks']];
    return judged(
      ours.every((rate, i) => Math.abs(rate - printed[i]) < ALLOWED_GAP),
      `${knots} knots: accepted ${ours.map((rate) => rate.toFixed(3)).join(' and ')}, printed ${printed.join(' and ')}`,
    );
  });

  // The paper keeps 50,000 block draws, from which the inefficiency can come out several times too large.
  const [block, single] = [
    ['block', { knots: 40, warmup: 5000, draws: 250_000 }],
    ['single-move', { warmup: 25_000, draws: 250_000 }],
  ].map(([method, settings]) => {
    const { parameters } = fit(method, settings);
    console.log(
      `${method}: ${parameters.map((p) => `${p.name} ${p.estimate.toFixed(3)} (${p.sd.toFixed(3)})`).join(', ')}`,
    );
    return Object.fromEntries(parameters.map(({ name, essBulk }) => [name, settings.draws / essBulk]));
  });
  const ratios = Object.entries(TABLES_1_AND_2).map(([name, printed]) =>
    judged(
      single[name] > MIN_RATIO * block[name],
      `Inefficiency of ${name}: block ${block[name].toFixed(0)}, single-move ${single[name].toFixed(0)}, ` +
        `${(single[name] / block[name]).toFixed(1)} times; printed ${printed.join(' and ')}`,
    ),
  );
  return [...rates, ...ratios].every(Boolean);
}
