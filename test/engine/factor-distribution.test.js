import { describe, expect, test } from 'vitest';
import { LoadingPrior } from '../../src/engine/models/factor-sv/loading-prior.ts';
import { Panel } from '../../src/engine/models/factor-sv/panel.ts';
import { factorParameters } from '../../src/engine/models/factor-sv/parameters.ts';
import { PathSampler } from '../../src/engine/models/factor-sv/path-sampler.ts';
import { Rotations } from '../../src/engine/models/factor-sv/rotations.ts';
import { FactorSampler } from '../../src/engine/models/factor-sv/sampler.ts';
import { findModel } from '../../src/engine/models/catalogue.ts';
import { LatentPath } from '../../src/engine/models/shared/joint-sampler/latent-path.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { GEWEKE_LIMIT, jointDistributionTest } from '../support/geweke.js';

const NAMES = ['A', 'B', 'C'];
const PERIODS = 7;
const SCALE = 0.8;
const isMissing = (series, t) => t === 2 || (series === 0 && t === 6) || (series > 0 && t === 4);

const beta = (random, a, b) => 1 / (1 + random.gamma(b) / random.gamma(a));
const normal = (mean, sd) => [
  { law: 'normal', arguments: [mean, sd] },
  (random) => mean + sd * random.normal(),
];
const uniform = (a, b) => [{ law: 'uniform', arguments: [a, b] }, (random) => a + (b - a) * random.uniform()];
const LAWS = {
  mu: normal(-0.3, 0.8),
  phi: [{ law: 'beta', arguments: [8, 3] }, (random) => 2 * beta(random, 8, 3) - 1],
  sigma: [{ law: 'half-normal', arguments: [0.8] }, (random) => 0.8 * Math.abs(random.normal())],
  noise: [{ law: 'gamma', arguments: [3, 3] }, (random) => random.gamma(3) / 3],
};

function drawReturns({ loadings, paths }, random) {
  const shocks = paths.map((path) => path.map((h) => Math.exp(h / 2) * random.normal()));
  const returns = loadings.map(([first, second], i) =>
    shocks[i].map((own, t) => (isMissing(i, t) ? NaN : own + first * shocks[3][t] + second * shocks[4][t])),
  );
  return { returns, factors: shocks.slice(3) };
}

/** All bounded or light-tailed, as the loadings are Cauchy. */
function statistics({ loadings, dynamics, paths, returns, factors }) {
  const result = {};
  for (const k of [0, 1]) {
    result[`length ${k}`] = Math.log(Math.hypot(...loadings.map((row) => row[k])));
    loadings.forEach((row, i) => {
      result[`loading ${i} ${k}`] = Math.tanh(row[k]);
      result[`size ${i} ${k}`] = Math.tanh(row[k] ** 2);
    });
  }
  const squares = (k) => loadings.reduce((sum, row) => sum + row[k] ** 2, 0);
  result.parallel = loadings.reduce((sum, row) => sum + row[0] * row[1], 0) ** 2 / (squares(0) * squares(1));
  result.balance = Math.log(squares(0) / squares(1)) ** 2;
  dynamics.forEach(({ mu, phi, sigma }, row) => {
    Object.assign(result, { [`mu ${row}`]: mu, [`phi ${row}`]: phi, [`sigma ${row}`]: sigma });
    if (sigma === 0) return;
    const h = paths[row].map((value) => value - mu);
    result[`level ${row}`] = Math.tanh(h[3]);
    result[`shocks ${row}`] =
      h.reduce(
        (sum, value, t) => sum + (t ? value - phi * h[t - 1] : value * Math.sqrt(1 - phi ** 2)) ** 2,
        0,
      ) /
      sigma ** 2;
  });
  // Shocks in their own deviations are standard normal, whatever the rest of the state.
  const shocks = [
    ...returns.map((values, i) =>
      values.map((value, t) => value - loadings[i][0] * factors[0][t] - loadings[i][1] * factors[1][t]),
    ),
    ...factors,
  ].map((values, row) => values.map((value, t) => value * Math.exp(-paths[row][t] / 2)));
  const total = (values) => values.reduce((sum, value) => sum + (value || 0), 0);
  shocks.forEach((values, row) => {
    result[`fit ${row}`] = total(values.map((z) => z * z));
    result[`feedback ${row}`] = total(
      values.map((z, t) => (z * z - 1) * Math.tanh(paths[row][t] - dynamics[row].mu)),
    );
  });
  result.overlap = total(shocks[3].map((z, t) => z * shocks[4][t])) ** 2;
  return result;
}

/** A rotation without the other moves, which would repair most of a fault in it. */
function moveAlone({ panel, rotations, factorMoves }, move, random) {
  panel.rebuild();
  panel.drawFactors(random);
  if (move === 'angles') rotations.drawAngles(random);
  else for (let i = 0; i < 4; i++) rotations.carryPaths(factorMoves, random, false);
}

function worstStatistic({
  idiosyncratic = 'stochastic',
  fixed = {},
  own = {},
  alone,
  chains = 300,
  sweeps = 40,
}) {
  const options = { factors: 2, idiosyncratic, mean: 'zero', loadingScale: SCALE };
  const sample = { names: NAMES, unit: 'percent' };
  const free = findModel('factor-sv')
    .parameters(options, sample)
    .map(({ name }) => name)
    .filter((name) => !(name in fixed));
  const lawOf = (name) => own[name] ?? LAWS[/^[a-z]+/.exec(name)[0]];
  const priors = Object.fromEntries(free.filter(lawOf).map((name) => [name, lawOf(name)[0]]));
  const problemOf = (values) => ({ options, priors, fixed, sample: { ...sample, values } });

  function draw(random) {
    const spreads = [0, 1].map(() => SCALE / Math.abs(random.normal()));
    const drawn = free.map((name) => [
      name,
      lawOf(name)?.[1](random) ?? spreads[+name.includes('2')] * random.normal(),
    ]);
    const { loadings, dynamics } = factorParameters(options, NAMES, {
      ...fixed,
      ...Object.fromEntries(drawn),
    });
    const paths = dynamics.map(({ mu, phi, sigma }) => {
      let h = (sigma / Math.sqrt(1 - phi ** 2)) * random.normal();
      return Float64Array.from({ length: PERIODS }, () => mu + (h = phi * h + sigma * random.normal()));
    });
    return { loadings, dynamics, paths, ...drawReturns({ loadings, paths }, random) };
  }

  // Tuned to other data, and so deliberately poor: exactness must not depend on it.
  const other = Random.from('other data');
  const tuned = new FactorSampler(problemOf(draw(other).returns), other).save();

  function chain(start, random) {
    const rows = tuned.rows.map((row, index) => {
      if (typeof row === 'number') return Math.exp(start.dynamics[index].mu / 2);
      const tuning = {
        ...row.tuning,
        center: new Float64Array(PERIODS).fill(0.3),
        spread: new Float64Array(PERIODS).fill(0.4),
        blockLength: 4,
      };
      const proposal = { ...row.proposal, logStep: 0.5, independentShare: 0.1 };
      return {
        ...row,
        tuning,
        proposal,
        parameters: { ...row.parameters, ...start.dynamics[index] },
        logVariance: start.paths[index],
      };
    });
    const rotations = { ...tuned.rotations, logSteps: tuned.rotations.logSteps.map(() => Math.log(0.5)) };
    const saved = { ...tuned, loadings: start.loadings, rows, rotations, efforts: [2, 1, 1, 1, 2] };
    const sampler = new FactorSampler(problemOf(start.returns), random, saved);
    const { panel } = sampler;
    let { returns } = start;
    return () => {
      returns.forEach((values, i) => panel.returns[i].set(values));
      if (alone) moveAlone(sampler, alone, random);
      else sampler.step(0, 0);
      // The chain's own labels, not the reported ones.
      const values = sampler.rows.flatMap((row, index) => {
        const suffix = index < 3 ? `[${NAMES[index]}]` : `${index - 2}`;
        const names = free.filter((name) => /^(mu|phi|sigma|noise)/.test(name) && name.endsWith(suffix));
        return row.parameters().map((value, i) => [names[i], value]);
      });
      const { dynamics } = factorParameters(options, NAMES, { ...fixed, ...Object.fromEntries(values) });
      const state = {
        loadings: panel.loadings,
        dynamics,
        paths: panel.logVariances,
        returns,
        factors: panel.factors,
      };
      ({ returns } = drawReturns(state, random));
      return state;
    };
  }

  const name = JSON.stringify([options, fixed, Object.keys(own), alone]);
  return jointDistributionTest({ name, draw, chain, statistics, chains, sweeps, directDraws: 20 * chains });
}

const OWN_PRIORS = {
  'loading[A]': normal(1, 0.5),
  'loading2[B]': uniform(-1, 2),
  'loading2[C]': normal(-0.5, 1),
};
const ANGLES = { alone: 'angles', own: OWN_PRIORS, idiosyncratic: 'constant', chains: 300, sweeps: 15 };
// Volatile factors, as only those have an angle to get wrong.
const CARRIED = {
  ...ANGLES,
  alone: 'carried',
  own: {},
  fixed: { phi1: 0, sigma1: 1.5, phi2: 0.5, sigma2: 1.2 },
  chains: 600,
};

test.each([
  ['stochastic variances', {}],
  ['constant variances', { idiosyncratic: 'constant' }],
  ['loadings with priors of their own', { own: OWN_PRIORS, idiosyncratic: 'constant' }],
  ['angles alone', ANGLES],
  ['carried paths alone', CARRIED],
  ['a loading fixed at zero', { fixed: { 'loading2[A]': 0, phi1: 0.7, 'mu[B]': -2 }, chains: 200 }],
  [
    'a loading fixed at one',
    { fixed: { 'loading[A]': 1, 'noise[C]': 0.3 }, idiosyncratic: 'constant', chains: 200 },
  ],
])('the factor sampler leaves the joint distribution unchanged with %s', (_name, setup) => {
  const worst = worstStatistic(setup);
  expect(worst.z, worst.statistic).toBeLessThan(GEWEKE_LIMIT);
});

describe('the test finds a planted error', () => {
  // Replaced by hand, as a spy would record every call.
  function planted(owner, method, faulty, work) {
    const original = owner.prototype[method];
    owner.prototype[method] = function (...values) {
      return faulty.call(this, original.bind(this), ...values);
    };
    try {
      return work();
    } finally {
      owner.prototype[method] = original;
    }
  }

  /** Runs one of `Rotations`' moves as if its factors' priors were flat. */
  function withoutPrior(real, ...values) {
    this.logPrior = () => 0;
    real(...values);
    delete this.logPrior;
  }

  test.each([
    [
      'paths blind to the factors’ uncertainty',
      LatentPath,
      'setNoise',
      (real, noise, share) =>
        real(
          noise?.map(() => 0),
          share,
        ),
    ],
    [
      'wide blocks from another sigma',
      PathSampler,
      'proposeWidely',
      function (real, noise) {
        const { current } = this.joint;
        this.joint.current = { ...current, sigma: 0.5 * current.sigma };
        real(noise);
        this.joint.current = current;
      },
    ],
    [
      'a rescaling short of one Jacobian term',
      PathSampler,
      'setLevelPrior',
      (real, prior) => real((mu) => prior(mu) - mu / 2),
    ],
    [
      'the likelihood of another constant variance',
      Panel,
      'logLikelihoodOf',
      (real, variance) => real(0.7 * variance),
    ],
    [
      'too tight a prior in the regression',
      LoadingPrior,
      'drawPrecision',
      (real, ...values) => 1.5 * real(...values),
    ],
    [
      'shears with a wrong precision',
      Panel,
      'product',
      function (real, row, j, k) {
        return real(row, j, k) * (row >= 3 && j === k && row - 3 !== j ? 0.5 : 1);
      },
    ],
    ['angles drawn without the prior', Rotations, 'drawAngles', withoutPrior, ANGLES],
    [
      'paths carried without their density',
      PathSampler,
      'carry',
      (real, ...values) => 0 * real(...values),
      CARRIED,
    ],
  ])('%s', (_name, owner, method, faulty, changes = {}) => {
    const setup = { idiosyncratic: 'constant', chains: 200, ...changes };
    expect(planted(owner, method, faulty, () => worstStatistic(setup)).z).toBeGreaterThan(GEWEKE_LIMIT);
  });
});
