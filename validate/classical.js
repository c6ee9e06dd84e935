// The classical estimators of SV on simulated series: consistency, coverage, the J test's size, and efficiency.
import { judged } from '../bench/support/report.js';
import { maximiseOnGrid } from '../src/engine/models/shared/grid/estimate.ts';
import { buildProblem } from '../src/engine/models/problem.ts';
import { simulateModel } from '../src/engine/models/simulate.ts';
import { estimateByGmm } from '../src/engine/models/sv/classical/gmm.ts';
import { estimateByQml } from '../src/engine/models/sv/classical/qml.ts';
import { estimateBySimulatedEm } from '../src/engine/models/sv/classical/simulated-em.ts';
import { svGridProblem } from '../src/engine/models/sv/grid/method.ts';
import { Random } from '../src/engine/numerics/random.ts';
import { mean, variance } from '../src/engine/numerics/statistics.ts';
import { sampleOf } from '../test/support/samples.js';

// The second and third designs of Clements, Hurn and White (2006), in percent.
export const USUAL = { mu: 0, phi: 0.95, sigma: 0.26 };
const PERSISTENT = { mu: 0, phi: 0.98, sigma: 0.166 };
const NAMES = Object.keys(USUAL);
const LENGTHS = [1000, 4000, 16000];
const REPLICATIONS = 200;
/** Three Monte Carlo errors of a share of 5% or 95%. */
const SHARE_TOLERANCE = 3 * Math.sqrt((0.05 * 0.95) / REPLICATIONS);
const WALK_SIGMA = 0.1;

const ESTIMATORS = {
  qml: estimateByQml,
  gmm: estimateByGmm,
  grid: (problem) => maximiseOnGrid(svGridProblem(problem)),
  'simulated-em': (problem) => estimateBySimulatedEm(problem, Random.from(1, 'estimate')),
};

const estimate = (method, returns, settings) =>
  ESTIMATORS[method](buildProblem({ method, settings }, sampleOf(returns)));
const simulated = (truth, length, replication) =>
  simulateModel({ fixed: truth, seed: 1000 * length + replication }, length)[0].values;
const percent = (share) => `${(100 * share).toFixed(1)}%`;

/** An interval that is not given counts as one that missed. */
function figuresOf(fits, name, truth) {
  const own = fits.map(({ parameters }) => parameters.find((parameter) => parameter.name === name));
  const errors = own.map((parameter) => parameter.estimate - truth);
  return {
    bias: mean(errors),
    biasError: Math.sqrt(variance(errors) / fits.length),
    rmse: Math.sqrt(mean(errors.map((error) => error ** 2))),
    coverage: mean(own.map(({ lower, upper }) => Number(lower < truth && truth < upper))),
  };
}

const described = (name, { bias, rmse, coverage }) =>
  `${name} ${bias.toFixed(4)} (${rmse.toFixed(4)}) ${percent(coverage)}`;

export function study(method, truth, length, settings, replications = REPLICATIONS) {
  const fits = Array.from({ length: replications }, (_, i) =>
    estimate(method, simulated(truth, length, i), settings),
  );
  const figures = NAMES.map((name) => figuresOf(fits, name, truth[name]));
  const tests = fits.flatMap(({ tables }) => tables?.find(({ name }) => name === 'j-test')?.rows ?? []);
  const size = mean(tests.map((row) => Number(row.at(-1) < 0.05)));
  console.log(
    `        ${method}${settings ? ` ${JSON.stringify(settings)}` : ''}, phi = ${truth.phi}, T = ${length}: ` +
      `${NAMES.map((name, i) => described(name, figures[i])).join(', ')}` +
      `${tests.length > 0 ? `, J rejects ${percent(size)}` : ''}, ` +
      `${fits.filter(({ verdict }) => verdict.level === 'bad').length} failed`,
  );
  return { figures, size };
}

function checkEstimator(method, exact) {
  const [short, middle, long] = LENGTHS.map((length) => study(method, USUAL, length));
  const [brief, persistent] = LENGTHS.slice(0, 2).map((length) => study(method, PERSISTENT, length));
  const all = [short, middle, long, brief, persistent];
  const falls = (before, after) => after.figures.every(({ rmse }, i) => rmse < 0.65 * before.figures[i].rmse);
  const ratios = [1, 2].flatMap((i) =>
    [middle, persistent].map(({ figures }, design) => figures[i].rmse / exact[design].figures[i].rmse),
  );
  return [
    judged(
      falls(short, middle) && falls(middle, long),
      `${method}: four times the length about halves each RMSE`,
    ),
    judged(
      long.figures.every(({ bias, rmse }) => Math.abs(bias) < rmse / 3),
      `${method}: on the longest series each bias is under a third of the RMSE`,
    ),
    judged(
      all.every(({ figures }) =>
        figures.every(({ coverage }) => Math.abs(coverage - 0.95) < SHARE_TOLERANCE),
      ),
      `${method}: every coverage is within ${percent(SHARE_TOLERANCE)} of 95%`,
    ),
    method !== 'gmm' ||
      judged(
        all.every(({ size }) => Math.abs(size - 0.05) < SHARE_TOLERANCE),
        'gmm: and the J test’s size as near to 5%',
      ),
    judged(
      Math.min(...ratios) > 1,
      `${method}: the RMSEs of phi and sigma are ${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)} times the grid’s`,
    ),
  ].every(Boolean);
}

function checkRandomWalk() {
  return LENGTHS.map((length) => {
    const fits = Array.from({ length: REPLICATIONS }, (_, replication) => {
      const random = Random.from('walk', length, replication);
      let h = 0;
      const returns = Array.from(
        { length },
        () => Math.exp((h += WALK_SIGMA * random.normal()) / 2) * random.normal(),
      );
      const request = { method: 'qml', options: { mean: 'zero' }, settings: { randomWalk: true } };
      return estimateByQml(buildProblem(request, sampleOf(returns)));
    });
    const figures = figuresOf(fits, 'sigma', WALK_SIGMA);
    return judged(
      Math.abs(figures.coverage - 0.95) < SHARE_TOLERANCE,
      `qml, random walk, T = ${length}: ${described('sigma', figures)}`,
    );
  }).every(Boolean);
}

function checkSimulatedEm(count = 10) {
  return [USUAL, PERSISTENT]
    .map((truth) => {
      const pairs = Array.from({ length: count }, (_, replication) => {
        const [ours, exact] = ['simulated-em', 'grid'].map((method) =>
          estimate(method, simulated(truth, 2000, replication)),
        );
        return ours.parameters.map(({ estimate: value, sd, mcse }, i) => {
          const gap = value - exact.parameters[i].estimate;
          return {
            gap: Math.abs(gap) / exact.parameters[i].sd,
            ratio: sd / exact.parameters[i].sd,
            z: gap / mcse,
          };
        });
      }).flat();
      const [gaps, ratios] = ['gap', 'ratio'].map((key) => pairs.map((pair) => pair[key]));
      return judged(
        Math.max(...gaps) < 1 / 3 && ratios.every((ratio) => Math.abs(Math.log(ratio)) < 0.25),
        `simulated-em, phi = ${truth.phi}, ${count} series of 2000: ${mean(gaps).toFixed(2)} standard errors from the grid on average, ` +
          `${Math.max(...gaps).toFixed(2)} at most, and ${Math.sqrt(mean(pairs.map(({ z }) => z * z))).toFixed(2)} of its stated simulation error; ` +
          `standard errors ${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)} times the grid’s`,
      );
    })
    .every(Boolean);
}

export function run() {
  console.log(`Bias (RMSE) and coverage of 95% intervals, over ${REPLICATIONS} simulated series`);
  const exact = [USUAL, PERSISTENT].map((truth) => study('grid', truth, LENGTHS[1]));
  study('gmm', USUAL, LENGTHS[1], { momentPower: 2, lags: 10 });
  return [
    checkEstimator('qml', exact),
    checkEstimator('gmm', exact),
    checkRandomWalk(),
    checkSimulatedEm(),
  ].every(Boolean);
}
