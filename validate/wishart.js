// The Wishart models: joint-distribution tests, recovery of simulated parameters, and fits to real data.
import { judged, skipped } from '../bench/support/report.js';
import { fitInProcess, fitParameters } from '../src/engine/fitting/fit.ts';
import { buildProblem, problemMethod } from '../src/engine/models/problem.ts';
import { mean } from '../src/engine/numerics/statistics.ts';
import { GEWEKE_LIMIT } from '../test/support/geweke.js';
import { hasReference } from '../test/support/reference.js';
import { realSample } from '../test/support/samples.js';
import { hmcJointTest, longRun, PLANTED_ERRORS, simulatedPanel, starts } from '../test/support/wishart.js';

const UHLIG = { request: { model: 'wishart-uhlig' }, truth: { nu: 40 } };
const SAMPLED = [
  { request: { model: 'wishart-pg' }, truth: { nu: 40, d: 0.93 } },
  {
    request: { model: 'wishart-ar', options: { process: 'precision' } },
    truth: { nu: 9, phi: 0.97 },
  },
  {
    request: { model: 'wishart-ar', options: { process: 'covariance' } },
    truth: { nu: 6, phi: 0.97 },
  },
];
const CURRENCIES = ['CHF', 'EUR', 'AUD', 'NZD', 'MXN', 'BRL', 'GBP', 'CAD', 'JPY', 'SGD'];
const FUNDS = ['XLB', 'XLE', 'XLF', 'XLI', 'XLK', 'XLP', 'XLU', 'XLV', 'XLY'];
const REPLICATIONS = 6;

const label = ({ model, options }) => [model, options?.process].filter(Boolean).join(' ');
const wholeDegrees = ({ model }, nu) => (model === 'wishart-ar' ? { nu } : {});

function jointTests({ request }) {
  const worst = hmcJointTest({ ...request, size: 3, chains: 250, sweeps: 8 });
  return [
    judged(
      worst.z < GEWEKE_LIMIT,
      `${label(request)}: joint distribution, largest |z| ${worst.z.toFixed(1)}`,
    ),
    ...Object.entries(PLANTED_ERRORS).map(([error, plant]) => {
      const { z } = hmcJointTest({ ...request, size: 2, chains: 250, sweeps: 8, plant });
      return judged(z > GEWEKE_LIMIT, `${label(request)}: catches ${error}, |z| ${z.toFixed(1)}`);
    }),
  ];
}

/** The default method's mean estimate is within three of its standard errors of the truth. */
function defaultRecovery({ request, truth }) {
  const fixed = { ...truth, ...(request === UHLIG.request ? starts(3) : longRun(3)) };
  const fits = Array.from({ length: REPLICATIONS }, (_, seed) =>
    fitParameters(buildProblem(request, simulatedPanel({ ...request, fixed, seed }, 1500).sample)),
  );
  return Object.entries(truth).map(([name, value], k) => {
    const [estimate, sd] = ['estimate', 'sd'].map((figure) =>
      mean(fits.map(({ parameters }) => parameters[k][figure])),
    );
    return judged(
      Math.abs(estimate - value) < (3 * sd) / Math.sqrt(REPLICATIONS),
      `${label(request)}: ${name} ${value} is estimated at ${estimate.toPrecision(3)}, each fit ± ${sd.toPrecision(2)}`,
    );
  });
}

function sampledRecovery({ request, truth }) {
  const values = { ...truth, ...longRun(2) };
  const { sample, volatilities } = simulatedPanel({ ...request, fixed: values }, 1000);
  const settings = { chains: 1, warmup: 80, draws: 200 };
  const fit = fitInProcess(
    buildProblem({ ...request, method: 'hmc', settings, fixed: wholeDegrees(request, truth.nu) }, sample),
  );
  const misses = fit.parameters
    .filter(({ fixed }) => !fixed)
    .map(({ name, estimate, sd }) => Math.abs(estimate - values[name]) / sd);
  const covered = mean(
    fit.series.flatMap(({ lower, upper }, i) =>
      Array.from(volatilities[i], (value, t) => Number(value > lower[t] && value < upper[t])),
    ),
  );
  return judged(
    Math.max(...misses) < 3 && Math.abs(covered - 0.9) < 0.07,
    `${label(request)} by hmc: parameters within ${Math.max(...misses).toFixed(1)} sd, 90% bands cover ${(100 * covered).toFixed(0)}%`,
  );
}

/** It must converge, and put CHF and EUR near -0.9 if they are the first pair. */
function realFit({ request }, sample) {
  const problem = buildProblem(request, sample);
  const before = process.cpuUsage();
  const { parameters, verdict, correlations } = fitInProcess(problem);
  const { user, system } = process.cpuUsage(before);
  const pairs = correlations.values.length / sample.values[0].length;
  const correlation = mean(correlations.values.filter((_, cell) => cell % pairs === 0));
  const dynamics = parameters
    .filter(({ name }) => !name.includes('['))
    .map(({ name, estimate }) => `${name} ${estimate.toPrecision(4)}`);
  return judged(
    verdict.level === 'good' && (sample.names[0] !== 'CHF' || Math.abs(correlation + 0.9) < 0.06),
    `${label(request)} by ${problem.method}, ${sample.names.length} series: ${verdict.headline}, ${dynamics.join(', ')}, ` +
      `${sample.names[0]}-${sample.names[1]} ${correlation.toFixed(3)}, ${((user + system) / 1e6).toFixed(1)} CPU s ` +
      `(expected ${problemMethod(problem).cost(problem).cpuSeconds.toFixed(1)}). ${problem.method === 'hmc' ? verdict.detail : ''}`,
  );
}

async function realFits() {
  if (!hasReference) return [skipped('Real data: the currencies and funds are not in VOLSCOPE_REFERENCE')];
  const samples = [
    await realSample('fx_h10_daily.csv', { columns: CURRENCIES, to: '2008-12-31' }),
    await realSample('sector_spdr_daily.csv', { columns: FUNDS, from: '1999-01-01', to: '2008-12-31' }),
  ];
  const pair = await realSample('fx_h10_daily.csv', { columns: ['CHF', 'EUR'], to: '2000-12-31' });
  return [
    ...samples.flatMap((sample) => [UHLIG, ...SAMPLED].map((entry) => realFit(entry, sample))),
    ...SAMPLED.slice(0, 2).map(({ request }) =>
      realFit({ request: { ...request, method: 'hmc', fixed: wholeDegrees(request, 8) } }, pair),
    ),
  ];
}

export async function run() {
  return [
    ...SAMPLED.flatMap(jointTests),
    ...[UHLIG, ...SAMPLED].flatMap(defaultRecovery),
    ...SAMPLED.map(sampledRecovery),
    ...(await realFits()),
  ].every(Boolean);
}
